"""Examples as tests, in open and closed files alike: listing them, and running one."""

import asyncio
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from jeopardy_core import library
from jeopardy_core.analysis.comments import Example
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.examples import is_result, result_text, without_remark
from jeopardy_core.ide.testing import errors_in, examples_by_function, judge
from jeopardy_core.syntax.source import SourceError, read_import
from jeopardy_server.errors import RequestFailed
from jeopardy_server.features.common import Json, json_range
from jeopardy_server.handlers.examples import LONGEST_RESULT, evaluate
from jeopardy_server.registry import feature
from jeopardy_server.text import Encoding, Text
from jeopardy_server.uris import path_of
from jeopardy_server.workspace import Workspace

_MOST_ERRORS = 20


@dataclass(frozen=True)
class ListParams:
    uris: list[str]


@dataclass(frozen=True)
class TestParams:
    uri: str
    id: str | None = None


@feature("jeopardy/examples")
async def list_examples(workspace: Workspace, params: ListParams) -> list[list[Json]]:
    """On a thread, and with no analysis, so that many files hold up no keystroke."""
    documents = map(workspace.document_for, params.uris)
    files = [(uri, it.text if it else None) for uri, it in zip(params.uris, documents, strict=True)]
    encoding = workspace.client.encoding
    return await asyncio.to_thread(lambda: [_listed(text or _read(uri, encoding)) for uri, text in files])


@feature("jeopardy/test")
async def run_test(workspace: Workspace, params: TestParams) -> Json:
    text, snapshot, source = workspace.to_run(params.uri)
    imports = [workspace.uri_of(path) for path in snapshot.readings if path not in library.PATHS]
    if params.id is None:
        errors = [_problem(text, it) for it in errors_in(snapshot)[:_MOST_ERRORS]]
        return {"mark": "error" if errors else "passed", "problems": errors, "imports": imports}
    example = _find(snapshot, params.id)
    result = await evaluate(workspace, source, example.term)
    mark, report = judge(snapshot, example, result)
    answer: Json = {"mark": mark, "problems": [_problem(text, report)] if report else [], "imports": imports}
    if result.outcome != "error":
        answer["actual"] = _bounded(result_text(result))
    if recorded := example.result:
        answer["expected"] = _bounded(without_remark(recorded) if is_result(recorded) else recorded)
    answer["canAccept"] = mark in ("stale", "unrecorded") and result.outcome != "limit"
    return answer


def _read(uri: str, encoding: Encoding) -> Text:
    """A file that cannot be read has no examples."""
    with suppress(SourceError):
        if path := path_of(uri):
            return Text(read_import(path).text, encoding)
    return Text("", encoding)


def _listed(text: Text) -> list[Json]:
    found = examples_by_function(text.source)
    return [
        {"id": id_, "term": example.term, "function": function, "range": json_range(text, example.span)}
        for id_, (example, function) in zip(_ids(example for example, _ in found), found, strict=True)
    ]


def _find(snapshot: Snapshot, wanted: str) -> Example:
    for id_, example in zip(_ids(snapshot.examples), snapshot.examples, strict=True):
        if id_ == wanted and example.term:
            return example
    raise RequestFailed("That example is no longer there.")


def _ids(examples: Iterable[Example]) -> Iterator[str]:
    """They have no line in them, so that they last while lines move."""
    seen: Counter[str] = Counter()
    for example in examples:
        seen[example.term] += 1
        yield f"{seen[example.term]} {example.term}"


def _problem(text: Text, report: Diagnostic) -> Json:
    return {"message": report.message, "hint": report.hint, "range": json_range(text, report.span)}


def _bounded(result: str) -> str:
    return result if len(result) <= LONGEST_RESULT else f"{result[:LONGEST_RESULT]}…"
