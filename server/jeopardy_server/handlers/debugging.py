"""What an editor needs before it starts the debugger: a term to debug."""

from dataclasses import dataclass
from typing import Any

from lsprotocol import types as lsp

from jeopardy_core.analysis.comments import Example
from jeopardy_core.ide.examples import call_term
from jeopardy_core.ide.following import row_at
from jeopardy_core.ide.lenses import MAIN, can_run, subject
from jeopardy_server.changes import names_in
from jeopardy_server.document import Document
from jeopardy_server.handlers.commands import while_open
from jeopardy_server.handlers.runs import sample_value
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace


@dataclass(frozen=True)
class CursorParams:
    uri: str
    position: lsp.Position | None = None


@dataclass(frozen=True)
class TermParams:
    uri: str
    term: str


@feature("jeopardy/terms")
async def terms(workspace: Workspace, params: CursorParams) -> dict[str, Any]:
    document = workspace.document(params.uri)
    snapshot, row = document.snapshot, None
    examples = [it for it in snapshot.examples if it.term]
    if params.position:
        offset = document.text.offset(params.position)
        if here := next((it for it in examples if _holds(it, offset)), None):
            return {"current": here.term, "terms": []}
        row = row_at(snapshot, offset)
    row = row or MAIN
    found = subject(snapshot, row)
    if found:
        examples = [it for it in examples if names_in(found.function) <= names_in(it.term)]
    offered = [*_last_run(document, row), *map(_example, dict.fromkeys([it.term for it in examples]))]
    if found and not offered and can_run(snapshot, row):
        offered = await _samples(workspace, document, found.function, found.inverted)
    return {"current": None, "terms": offered}


@feature("jeopardy/checkTerm")
def check_term(workspace: Workspace, params: TermParams) -> dict[str, str | None]:
    query = workspace.document(params.uri).snapshot.term(params.term)
    return {"message": None if query.function else query.message}


def debug_command(title: str, uri: str, term: str, **options: object) -> dict[str, Any]:
    return {"title": title, "command": "jeopardy.debug", "arguments": [{"uri": uri, "term": term, **options}]}


def _holds(example: Example, offset: int) -> bool:
    return example.line.start <= offset <= (example.result_line or example.line).end


def _example(term: str) -> dict[str, str | None]:
    return {"term": term, "given": None, "origin": "example"}


def _last_run(document: Document, row: str) -> list[dict[str, str | None]]:
    """Also one from before an edit, which is the usual reason to look at a run again."""
    last = document.runs.shown.get(row) or document.runs.outdated.get(row)
    if last is None or last.result.outcome == "error":
        return []
    return [{"term": last.term, "given": last.attempt.given, "origin": "last run"}]


async def _samples(
    workspace: Workspace, document: Document, name: str, inverted: bool
) -> list[dict[str, str | None]]:
    samples: list[dict[str, str | None]] = []
    with while_open(document):
        for backward in (inverted, not inverted):
            value = await sample_value(workspace, document.source, name, backward)
            if value is None:
                break
            samples.append({"term": call_term(name, backward, value), "given": None, "origin": "sample"})
    return samples
