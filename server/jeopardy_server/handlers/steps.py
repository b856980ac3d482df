"""The tree of calls behind a result, which an editor opens a part at a time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from lsprotocol import types as lsp

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.results import Place, Step
from jeopardy_core.syntax.source import SourceError
from jeopardy_server.errors import RequestFailed
from jeopardy_server.registry import feature
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace

Locator = Callable[[Place | None], dict[str, Any]]
"""Gives the fields `range` and `location`."""


@dataclass(frozen=True)
class StepsParams:
    more: str


@feature("jeopardy/steps")
async def steps(workspace: Workspace, params: StepsParams) -> dict[str, Any]:
    key, _, address = params.more.partition(":")
    source, snapshot, job = workspace.traces.get(key)
    limits = workspace.settings.limits
    try:
        result = await workspace.workers.run(source, partial(job, limits=limits, at=address), limits)
    finally:
        if all(it.number != source.document for it in workspace.documents):
            workspace.workers.forget(source.document)
    if result.outcome in ("error", "limit"):
        raise RequestFailed(result.message)
    texts: dict[str, str] = {}

    @cache
    def text_then(home: Snapshot) -> Text:
        if home is not snapshot and home.path and _text_now(workspace, home.path) != home.text:
            texts[workspace.uri_of(home.path)] = home.text
        return Text(home.text, workspace.client.encoding)

    described = describe_steps(result.steps, key, locator(workspace, snapshot, text_then))
    return {"steps": described, "texts": texts}


def describe_steps(steps: Iterable[Step], trace: str, locate: Locator) -> list[dict[str, Any]]:
    """`trace` is the run's key in `Workspace.traces`."""
    return [
        {
            "function": step.function,
            "backward": step.backward,
            "argument": step.argument,
            "result": step.result,
            **locate(step.branch),
            "note": step.note,
            "focus": step.focus,
            "steps": describe_steps(step.steps, trace, locate),
            **({} if step.more is None else {"more": f"{trace}:{step.more}"}),
        }
        for step in steps
    ]


def locator(workspace: Workspace, snapshot: Snapshot | None, text_of: Callable[[Snapshot], Text]) -> Locator:
    """Without a snapshot, nothing has a place."""
    uri_of = cache(workspace.uri_of)

    def locate(place: Place | None) -> dict[str, Any]:
        found = snapshot.locate(place) if snapshot and place else None
        if found is None:
            return {"range": None, "location": None}
        range_ = text_of(found.home).range(found.span)
        if found.home is snapshot or found.home.path is None:
            return {"range": range_, "location": None}
        return {"range": None, "location": lsp.Location(uri_of(found.home.path), range_)}

    return locate


def _text_now(workspace: Workspace, path: str) -> str | None:
    try:
        return workspace.text_of(path).source
    except SourceError:
        return None
