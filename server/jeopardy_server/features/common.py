"""What the translations share. Most results are plain JSON, as lsprotocol's classes are slow to encode."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcContentModified

from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.prose import Block, Code, markdown, plain_text
from jeopardy_server.client import Client, as_plain
from jeopardy_server.document import Document
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace

T = TypeVar("T")
Json: TypeAlias = dict[str, Any]

_TURN_SECONDS = 0.003
_LAST_ORIGINAL_KIND = 18
"""Of symbols and of completion items alike."""


class AtPosition(Protocol):
    text_document: lsp.TextDocumentIdentifier
    position: lsp.Position


def locate(workspace: Workspace, params: AtPosition) -> tuple[Document, int]:
    document = workspace.document(params.text_document.uri)
    offset = document.text.offset(params.position)
    document.attend(Span(offset, offset))
    return document, offset


def json_range(text: Text, span: Span) -> Json:
    line, character, end_line, end_character = text.coordinates(span)
    return {
        "start": {"line": line, "character": character},
        "end": {"line": end_line, "character": end_character},
    }


def markup(client: Client, capability: str, blocks: Sequence[Block]) -> Json:
    """In the first format of those that the capability lists."""
    if next((it for it in client.choices(capability) if it in ("markdown", "plaintext")), None) == "markdown":
        return {"kind": "markdown", "value": markdown(blocks)}
    return {"kind": "plaintext", "value": _plain(blocks)}


def documentation(client: Client, capability: str, blocks: Sequence[Block]) -> Json | str:
    """An editor that lists no formats may know only strings."""
    return markup(client, capability, blocks) if client.choices(capability) else _plain(blocks)


def _plain(blocks: Sequence[Block]) -> str:
    return plain_text([it if isinstance(it, Code) else it._replace(text=as_plain(it.text)) for it in blocks])


def known_kind(client: Client, capability: str, kind: int, fallback: int) -> int:
    """An editor that lists no kinds knows only those of the protocol's first version."""
    return kind if kind <= _LAST_ORIGINAL_KIND or kind in client.choices(capability) else fallback


async def paced(document: Document, items: Iterable[T]) -> AsyncIterator[T]:
    """Lets other messages in during work on a whole file, and gives up if one of them edits it."""
    text, turn_ends = document.text, time.perf_counter() + _TURN_SECONDS
    for item in items:
        yield item
        if time.perf_counter() > turn_ends:
            await asyncio.sleep(0)
            require_unchanged(document, text)
            turn_ends = time.perf_counter() + _TURN_SECONDS


def require_unchanged(document: Document, text: Text) -> None:
    if document.text is not text or not document.is_open:
        raise JsonRpcContentModified("The document has changed.")
