"""Code lenses. A large file has ten thousand, so each row is encoded once and only its line is filled in."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from jeopardy_core.ide import lenses
from jeopardy_core.ide.broken import culprits
from jeopardy_core.ide.lenses import Action, Lens
from jeopardy_server.client import inert
from jeopardy_server.connection import Encoded, to_json
from jeopardy_server.document import Document
from jeopardy_server.handlers.debugging import debug_command
from jeopardy_server.last_runs import LastRuns
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace

_EXTENSION_COMMANDS: dict[Action, str] = {
    "explain": "jeopardy.explain",
    "run": "jeopardy.run",
    "run-backwards": "jeopardy.runBackwards",
    "inverse": "jeopardy.showInverse",
    "result": "jeopardy.showResult",
    "other-way": "jeopardy.server.runOtherWay",
    "keep": "jeopardy.server.keepResult",
    "steps": "jeopardy.showSteps",
    "debug": "jeopardy.debugResult",
    "dismiss": "jeopardy.server.dismissResult",
}
_PLAIN_COMMANDS: dict[Action, str] = {
    "explain": "jeopardy.server.explain",
    "run": "jeopardy.server.addExample",
    "run-backwards": "jeopardy.server.addExample",
    "inverse": "jeopardy.server.insertInverse",
}
_WRITING_COMMANDS = [f"jeopardy.server.{it}" for it in ("addExample", "insertInverse", "keepResult")]
_MOST_EAGER_ROWS = 300
"""Beyond this, VS Code resolves the lenses in view. Other editors would resolve them all, one by one."""
_MOST_LINES_TO_RESULT = 12
_RANGE = b'{"range":{"start":{"line":\0,"character":0},"end":{"line":\0,"character":0}},'
"""JSON never holds a bare NUL, so that can stand for the line."""


_Patterns: TypeAlias = dict[str, tuple[object, bytes]]
"""For each row, what its lenses depend on, and their JSON."""
_last_answers: WeakKeyDictionary[Document, tuple[object, _Patterns]] = WeakKeyDictionary()


@feature(lsp.TEXT_DOCUMENT_CODE_LENS)
async def code_lenses(workspace: Workspace, params: lsp.CodeLensParams) -> Encoded:
    client, uri = workspace.client, params.text_document.uri
    # An editor that cannot be told to ask again would keep an early answer until the next edit.
    opened, can_refresh = workspace.document(uri), client.supports("workspace.codeLens.refreshSupport")
    await (opened.judged_in_view(0.3) if can_refresh else opened.judged(30))
    document = workspace.document(uri)
    snapshot, line = document.snapshot, document.text.line
    document.runs.drop_outdated(snapshot)
    rows = lenses.rows(snapshot)
    patterns = _patterns(workspace, document, rows)
    encoded = [patterns[row][1].replace(b"\0", b"%d" % line(offset)) for row, offset in rows.items()]
    examples = {line(it.line.start): it for it in snapshot.examples if it.term}
    for number, example in examples.items():
        if not document.is_read_only:
            pattern = _encode_example(document.uri, example.term, example.result)
            encoded.append(pattern.replace(b"\0", b"%d" % number))
        if client.is_extension:
            encoded.append(_encode_debug(document.uri, example.term).replace(b"\0", b"%d" % number))
    if client.is_extension and (runs := _run_lenses(document.runs)):
        taken = {*map(line, rows.values()), *examples}
        for row in runs.keys() & rows.keys():
            pattern = _encode(document.uri, row, _allowed(document, runs[row], True), True)
            encoded.append(pattern.replace(b"\0", b"%d" % _result_line(document, row, taken)))
    return Encoded(b"[%b]" % b",".join(encoded))


@feature(lsp.CODE_LENS_RESOLVE)
def resolve_lens(workspace: Workspace, params: lsp.CodeLens) -> lsp.CodeLens:
    if params.command:
        return params
    match params.data:
        case [int(number), str(row), int(index)]:
            for document in workspace.documents:
                if document.number == number and 0 <= index < len(own := _row(workspace, document, row)):
                    document.attend(document.text.span(params.range))
                    params.command = lsp.Command(**_command(document.uri, row, own[index], True))
                    return params
            raise JsonRpcContentModified("The lens is gone.")
    raise JsonRpcInvalidParams("This is not a lens of this server.")


def _patterns(workspace: Workspace, document: Document, rows: Collection[str]) -> _Patterns:
    """A row that is as it was in the last answer is not made again."""
    snapshot, is_extension = document.snapshot, workspace.client.is_extension
    is_lazy = is_extension and len(rows) > _MOST_EAGER_ROWS
    common = (is_lazy, workspace.settings.signature_hints, snapshot.catalogue.constructors.get("pair"))
    before, old = _last_answers.get(document, (None, {}))
    old = old if before == common else {}
    new: _Patterns = {}
    broken = culprits(snapshot)
    for row in rows:
        basis = (
            None if row == lenses.MAIN else (snapshot.checked[row], document.verdict(row), broken.get(row))
        )
        known = old.get(row)
        if known is None or basis is None or known[0] != basis:
            own = _row(workspace, document, row, is_counted=is_lazy)
            if is_lazy:
                known = basis, _encode_lazily(document.number, row, len(own))
            else:
                known = basis, _encode(document.uri, row, own, is_extension)
        new[row] = known
    _last_answers[document] = common, new
    return new


def _row(workspace: Workspace, document: Document, row: str, is_counted: bool = False) -> tuple[Lens, ...]:
    """Where the lenses are only counted, the type is not worked out."""
    snapshot, type_ = document.snapshot, ""
    if workspace.settings.signature_hints and lenses.shows_type(snapshot, row):
        type_ = "…" if is_counted else lenses.row_type(snapshot, row)
    verdict = lenses.row_verdict(snapshot, document.verdict, row)
    own = lenses.function_lenses(verdict, lenses.can_run(snapshot, row), type_)
    return _allowed(document, own, workspace.client.is_extension)


def _allowed(document: Document, own: tuple[Lens, ...], is_extension: bool) -> tuple[Lens, ...]:
    if not document.is_read_only:
        return own
    commands = _EXTENSION_COMMANDS if is_extension else _PLAIN_COMMANDS
    return tuple([lens for lens in own if commands[lens.action] not in _WRITING_COMMANDS])


def _run_lenses(runs: LastRuns) -> dict[str, tuple[Lens, ...]]:
    results = {
        row: lenses.result_lenses(last.title, last.result, last.can_be_kept)
        for row, last in runs.shown.items()
    }
    return results | dict.fromkeys(runs.slow, lenses.RUNNING)


def _result_line(document: Document, row: str, taken: set[int]) -> int:
    """Just below the function if that is near and free: its own row is crowded, and cannot scroll."""
    text = document.text
    first, last = map(text.line, document.subject(row).span)
    is_free = last + 1 not in taken and last < text.line(len(text.source))
    return last + 1 if is_free and last - first < _MOST_LINES_TO_RESULT else first


def _command(uri: str, row: str, lens: Lens, is_extension: bool) -> dict[str, Any]:
    target: dict[str, object] = {"uri": uri, "function": row}
    title = inert(lens.title)
    if is_extension:
        title = title.replace(
            "  ", " \N{NO-BREAK SPACE}"
        )  # VS Code would show the spaces of a literal as one.
        return {"title": title, "command": _EXTENSION_COMMANDS[lens.action], "arguments": [target]}
    if lens.action == "run-backwards":
        target["backward"] = True
    title = "Insert inverse" if lens.action == "inverse" else title
    return {"title": title, "command": _PLAIN_COMMANDS[lens.action], "arguments": [target]}


def _encode(uri: str, row: str, own: tuple[Lens, ...], is_extension: bool) -> bytes:
    commands = [to_json(_command(uri, row, lens, is_extension)) for lens in own]
    return b",".join([_RANGE + b'"command":%b}' % command for command in commands])


def _encode_lazily(document: int, row: str, count: int) -> bytes:
    name = to_json(row)
    return b",".join([_RANGE + b'"data":[%d,%b,%d]}' % (document, name, index) for index in range(count)])


@lru_cache(maxsize=2048)
def _encode_example(uri: str, term: str, result: str | None) -> bytes:
    command = b'"command":{"title":"%b","command":"jeopardy.server.evaluateExamples",' % (
        lenses.example_title(result).encode()
    )
    argument = b'{"uri":%b,"line":\0,"term":%b}' % (to_json(uri), to_json(term))
    return _RANGE + command + b'"arguments":[%b]}}' % argument


@lru_cache(maxsize=2048)
def _encode_debug(uri: str, term: str) -> bytes:
    return _RANGE + b'"command":%b}' % to_json(debug_command("Debug", uri, term))
