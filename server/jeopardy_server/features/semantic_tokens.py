"""Semantic tokens. Editors ask after every edit, so each section is encoded once and kept while it lasts."""

import itertools
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

from lsprotocol import types as lsp

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.semantic_tokens import KINDS, MODIFIERS, colouring_context, section, section_tokens
from jeopardy_server.connection import Encoded
from jeopardy_server.document import Document
from jeopardy_server.features.common import paced
from jeopardy_server.registry import feature
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace

_LEGEND = lsp.SemanticTokensLegend(list(KINDS), list(MODIFIERS))
_BITS = {modifier: 1 << number for number, modifier in enumerate(MODIFIERS)}


class _Section(NamedTuple):
    """Where its first and last tokens start in it, and its numbers but for the position of the first."""

    first: int
    last: int
    numbers: bytes


@dataclass
class _Memory:
    context: object = None
    sections: dict[object, _Section | None] = field(default_factory=dict)
    result_id: str = ""
    sent: list[bytes] = field(default_factory=list)


_memories: WeakKeyDictionary[Document, _Memory] = WeakKeyDictionary()
_result_ids = map(str, itertools.count())


@feature(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
async def all_tokens(workspace: Workspace, params: lsp.SemanticTokensParams) -> Encoded:
    return await _whole_file(workspace, params.text_document.uri, None)


@feature(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, _LEGEND)
async def changed_tokens(workspace: Workspace, params: lsp.SemanticTokensDeltaParams) -> Encoded:
    return await _whole_file(workspace, params.text_document.uri, params.previous_result_id)


@feature(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
async def tokens_in_range(workspace: Workspace, params: lsp.SemanticTokensRangeParams) -> Encoded:
    document = workspace.document(params.text_document.uri)
    document.attend(span := document.text.span(params.range))
    first, last = [bisect_right(document.snapshot.starts, end) for end in span]
    pieces, _ = await _encode(workspace, document, range(first, last + 1))
    return Encoded(b'{"data":[%b]}' % b",".join(pieces))


async def _whole_file(workspace: Workspace, uri: str, previous_id: str | None) -> Encoded:
    document = workspace.document(uri)
    pieces, sections = await _encode(workspace, document, range(len(document.snapshot.starts) + 1))
    memory = _memories[document]
    if previous_id and previous_id == memory.result_id:
        body = b'"edits":[%b]' % _edit(memory.sent, pieces)
    else:
        body = b'"data":[%b]' % b",".join(pieces)
    memory.sections, memory.sent, memory.result_id = sections, pieces, next(_result_ids)
    return Encoded(b'{"resultId":"%b",%b}' % (memory.result_id.encode(), body))


async def _encode(
    workspace: Workspace, document: Document, numbers: Iterable[int]
) -> tuple[list[bytes], dict[object, _Section | None]]:
    """The numbers of each section that has tokens, and the sections that were used."""
    snapshot, text = document.snapshot, document.text
    memory = _memories.setdefault(document, _Memory())
    context = colouring_context(snapshot)
    # Only a pass over the whole file drops what is outdated, and an editor may never ask for one.
    if memory.context != context or len(memory.sections) > 2 * (len(snapshot.starts) + 1):
        memory.context, memory.sections = context, {}
    # Our extension has a grammar for what is not a name. Another editor may have nothing but these tokens.
    lexical = not workspace.client.is_extension
    known, pieces = memory.sections, []
    used: dict[object, _Section | None] = {}
    line = column = 0
    async for number in paced(document, numbers):
        start, end = section(snapshot, number)
        key = (snapshot.declarations[number - 1] if number else None, text.source[start:end])
        if key not in known:
            known[key] = _encode_section(snapshot, text, number, lexical)
        used[key] = found = known[key]
        if found:
            first_line, first_column, last_line, last_column = text.coordinates(
                (start + found.first, start + found.last)
            )
            across = first_column - column if first_line == line else first_column
            pieces.append(b"%d,%d,%b" % (first_line - line, across, found.numbers))
            line, column = last_line, last_column
    return pieces, used


def _encode_section(snapshot: Snapshot, text: Text, number: int, lexical: bool) -> _Section | None:
    tokens = section_tokens(snapshot, number, lexical)
    if not tokens:
        return None
    numbers: list[int] = []
    line = column = 0
    for span, kind, modifiers in tokens:
        at_line, at_column, _, end_column = text.coordinates(span)
        across = at_column - column if at_line == line else at_column
        numbers += (
            at_line - line,
            across,
            end_column - at_column,
            KINDS.index(kind),
            sum(map(_BITS.__getitem__, modifiers)),
        )
        line, column = at_line, at_column
    start = section(snapshot, number).start
    return _Section(
        tokens[0].span.start - start, tokens[-1].span.start - start, ",".join(map(str, numbers[2:])).encode()
    )


def _edit(old: list[bytes], new: list[bytes]) -> bytes:
    """The one edit that turns the old numbers into the new, or nothing."""
    shorter = min(len(old), len(new))
    head = next((n for n in range(shorter) if old[n] != new[n]), shorter)
    tail = next((n for n in range(shorter - head) if old[~n] != new[~n]), shorter - head)
    removed, added = old[head : len(old) - tail], new[head : len(new) - tail]
    if not removed and not added:
        return b""
    return b'{"start":%d,"deleteCount":%d,"data":[%b]}' % (
        _count(old[:head]),
        _count(removed),
        b",".join(added),
    )


def _count(pieces: list[bytes]) -> int:
    return b"".join(pieces).count(b",") + len(pieces)
