"""What is known about a document's functions: the list, and the reason for a verdict."""

from dataclasses import dataclass
from typing import Any

from lsprotocol import types as lsp

from jeopardy_core.analysis.queries import find_callee
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.following import row_at
from jeopardy_core.ide.lenses import MAIN, row_verdict, rows
from jeopardy_core.results import Verdict
from jeopardy_server.document import Document
from jeopardy_server.errors import RequestFailed
from jeopardy_server.handlers.commands import Target, while_open
from jeopardy_server.registry import COMMANDS, command, feature
from jeopardy_server.workspace import Workspace

_KEEP = ("Keep as examples", "jeopardy.server.keepCounterexample")
_SHOW = ("Show inverse", "jeopardy.showInverse")
_INSERT = ("Insert inverse", "jeopardy.server.insertInverse")


@dataclass(frozen=True)
class FunctionsParams:
    uri: str
    position: lsp.Position | None = None


@feature("jeopardy/functions")
def functions(workspace: Workspace, params: FunctionsParams) -> dict[str, Any]:
    document = workspace.document(params.uri)
    snapshot, text = document.snapshot, document.text
    listed = []
    for row in sorted(rows(snapshot), key=lambda row: row != MAIN):
        name, inverted, _ = document.subject(row)
        type_ = type_of(snapshot, name, inverted)
        verdict = row_verdict(snapshot, document.verdict, row)
        listed.append({"name": row, "type": type_, "verdict": verdict and verdict.label})
    current = row_at(snapshot, text.offset(params.position)) if params.position else None
    if current:
        document.attend(document.subject(current).span)
    return {"functions": listed, "current": current}


@feature("jeopardy/explain")
async def explanation(workspace: Workspace, params: Target) -> dict[str, Any]:
    document = workspace.document(params.uri)
    verdict = await _verdict(document, params.function)
    actions = actions_on(document, params.function, verdict, workspace.client.is_extension)
    return {"label": verdict.label, "explanation": verdict.explanation, "actions": actions}


@command("jeopardy.server.explain")
async def explain(workspace: Workspace, params: Target) -> None:
    document = workspace.document(params.uri)
    verdict = await _verdict(document, params.function)
    actions = {it["title"]: it["command"] for it in actions_on(document, params.function, verdict, False)}
    choice = await workspace.client.offer(" ".join(verdict.explanation), list(actions))
    if choice in actions:
        await COMMANDS[actions[choice]].handler(workspace, params)


def type_of(snapshot: Snapshot, name: str, inverted: bool) -> str | None:
    show = snapshot.catalogue.show_signature
    if declared := snapshot.lookup(name):
        return show(declared.function.signature, inverted, declared.function.parameters or ())
    callee = find_callee(name, False, snapshot.scope)
    return None if isinstance(callee, Diagnostic) else show(callee.signature, inverted)


async def _verdict(document: Document, row: str) -> Verdict:
    document.subject(row)
    with while_open(document):
        verdict = await document.verdict_of(row)
    if verdict is None:
        raise RequestFailed(f"`{row}` has no verdict.")
    return verdict


def actions_on(document: Document, row: str, verdict: Verdict, is_extension: bool) -> list[dict[str, Any]]:
    is_proved = verdict.kind == "invertible"
    writing = [_INSERT] if is_proved else [_KEEP] if verdict.counterexample else []
    offered = [*([_SHOW] if is_proved and is_extension else []), *([] if document.is_read_only else writing)]
    target = {"uri": document.uri, "function": row}
    return [{"title": title, "command": name, "arguments": [target]} for title, name in offered]
