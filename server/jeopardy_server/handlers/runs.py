"""Running a function from its lens: preparing a value, the run, and its result."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from jeopardy_core.analysis.queries import find_callee
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.examples import abbreviate, call_term
from jeopardy_core.ide.lenses import row_verdict
from jeopardy_core.results import RunResult
from jeopardy_core.types import Signature
from jeopardy_server.document import Document
from jeopardy_server.errors import BY_THE_USER, RequestFailed
from jeopardy_server.handlers.commands import Declined, Target, current_task, progress, while_open
from jeopardy_server.handlers.steps import describe_steps, locator
from jeopardy_server.last_runs import Attempt, LastRun, Running
from jeopardy_server.registry import command, feature
from jeopardy_server.text import Text
from jeopardy_server.traces import Trace
from jeopardy_server.worker import jobs
from jeopardy_server.worker.messages import Source
from jeopardy_server.workers import OverLimit, WorkerLost
from jeopardy_server.workspace import Workspace

_SLOW_SECONDS = 0.3


@dataclass(frozen=True)
class Direction(Target):
    backward: bool = False


@dataclass(frozen=True)
class ValueParams(Target):
    value: str
    backward: bool = False
    given: str | None = None


@dataclass(frozen=True)
class RunParams(Direction):
    value: str | None = None
    given: str | None = None
    trace: bool = False


@feature("jeopardy/prepareRun")
async def prepare_run(workspace: Workspace, params: Direction) -> dict[str, str | None]:
    document = workspace.document(params.uri)
    snapshot, subject = document.snapshot, document.subject(params.function)
    name, backward = subject.function, params.backward != subject.inverted
    signature = runnable(snapshot, name, RequestFailed)
    value = document.runs.values.get((params.function, params.backward))
    if value is None or snapshot.call(name, backward, value).function is None:
        with while_open(document):
            value = await sample_value(workspace, document.source, name, backward)
    expected = signature.output if backward else signature.input
    prepared: dict[str, str | None] = {"type": snapshot.catalogue.show_type(expected), "value": value or ""}
    verdict = row_verdict(document.snapshot, document.verdict, params.function)
    if params.backward and verdict and verdict.given:
        with while_open(document), suppress(OverLimit, WorkerLost):
            job = partial(jobs.given_type, name=name)
            prepared["givenType"] = await workspace.workers.run(
                document.source, job, workspace.settings.limits
            )
    return prepared


@feature("jeopardy/checkValue")
def check_value(workspace: Workspace, params: ValueParams) -> dict[str, str | None]:
    document = workspace.document(params.uri)
    subject = document.subject(params.function)
    query = document.snapshot.call(subject.function, params.backward != subject.inverted, params.value)
    if (
        query.function
        and params.given is not None
        and not (given := document.snapshot.term(params.given)).function
    ):
        return {"message": f"In what is given: {given.message}"}
    return {"message": None if query.function else query.message}


@feature("jeopardy/run")
async def run(workspace: Workspace, params: RunParams) -> dict[str, Any]:
    document = workspace.document(params.uri)
    workspace.look_at_disk()
    row = params.function
    if params.value is None:
        attempt = (document.runs.running.get(row) or last_run(document, row, RequestFailed)).attempt
    else:
        attempt = Attempt(params.backward, params.value, params.given)
    return _describe(workspace, document, row, await _run_at(workspace, document, row, attempt, params.trace))


@feature("jeopardy/result")
def result(workspace: Workspace, params: Target) -> dict[str, Any] | None:
    document = workspace.document(params.uri)
    document.runs.drop_outdated(document.snapshot)
    last = document.runs.shown.get(params.function)
    return _describe(workspace, document, params.function, last) if last else None


@command("jeopardy.server.runOtherWay")
async def run_other_way(workspace: Workspace, params: Target) -> None:
    document = workspace.document(params.uri)
    last = last_run(document, params.function, Declined)
    if last.result.outcome != "value":
        raise Declined("The last run gave no single value to run the other way.")
    with progress(workspace, f"Running {last.function} the other way"):
        await _run_at(
            workspace, document, params.function, Attempt(not last.attempt.backward, last.result.values[0])
        )


@command("jeopardy.server.runAgain")
async def run_again(workspace: Workspace, params: Target) -> None:
    document, row = workspace.document(params.uri), params.function
    last = document.runs.outdated.get(row) or last_run(document, row, Declined)
    with progress(workspace, f"Running {last.function}"):
        await _run_at(workspace, document, row, last.attempt)


@command("jeopardy.server.dismissResult")
async def dismiss_result(workspace: Workspace, params: Target) -> None:
    document = workspace.document(params.uri)
    runs = document.runs
    if running := runs.running.get(params.function):
        running.task.cancel(BY_THE_USER)
    runs.shown.pop(params.function, None)
    runs.outdated.pop(params.function, None)
    _announce(workspace, document, params.function)


def last_run(document: Document, row: str, failure: type[RequestFailed]) -> LastRun:
    document.subject(row)
    document.runs.drop_outdated(document.snapshot)
    if row not in document.runs.shown:
        raise failure(f"`{abbreviate(row, 60)}` has not been run since it was last edited.")
    return document.runs.shown[row]


def runnable(snapshot: Snapshot, name: str, failure: type[RequestFailed]) -> Signature:
    """The type of a function as `main` would name it, if it can be run."""
    declared = snapshot.lookup(name)
    if declared and declared.function.function is None:
        raise failure(f"`{name}` cannot run until its error is fixed.")
    if declared and declared.function.parameters:
        raise failure(f"`{name}` runs only when it is given functions: use it in an example, or in `main`.")
    callee = find_callee(name, False, snapshot.scope)
    if isinstance(callee, Diagnostic):
        raise failure(callee.message)
    return callee.signature


async def sample_value(workspace: Workspace, source: Source, name: str, backward: bool) -> str | None:
    try:
        found = await workspace.workers.run(
            source, partial(jobs.sample, name=name), workspace.settings.limits
        )
    except (OverLimit, WorkerLost):
        return None
    return found and (found.output if backward else found.input)


async def outcome_of(
    workspace: Workspace, source: Source, job: Callable[[jobs.Loaded], RunResult]
) -> RunResult:
    """The job's result, also when its process had to be ended or was lost."""
    try:
        return await workspace.workers.run(source, job, workspace.settings.limits)
    except OverLimit as failure:
        return RunResult("limit", message=failure.message)
    except WorkerLost as failure:
        return RunResult("error", message=failure.message)


async def _run_at(
    workspace: Workspace, document: Document, row: str, attempt: Attempt, trace: bool = False
) -> LastRun:
    runs, running, snapshot = document.runs, Running(attempt, current_task()), document.snapshot
    name, inverted, _ = document.subject(row)
    backward, value, given = attempt
    source, limits = document.source, workspace.settings.limits
    job = partial(
        jobs.call,
        name=name,
        value=value,
        backward=backward != inverted,
        given=given,
        limits=limits,
        trace=trace,
    )

    def show_running() -> None:
        runs.slow.add(row)
        _announce(workspace, document, row)

    if earlier := runs.running.get(row):
        earlier.task.cancel(BY_THE_USER)
    runs.running[row] = running
    runs.values[row, backward] = value
    timer = asyncio.get_running_loop().call_later(_SLOW_SECONDS, show_running)
    try:
        with while_open(document):
            outcome = await outcome_of(workspace, source, job)
        term = call_term(name, backward != inverted, value)
        key = workspace.traces.keep(Trace(source, snapshot, job)) if outcome.steps else ""
        last = runs.shown[row] = LastRun(name, inverted, attempt, term, outcome, snapshot, key)
        runs.outdated.pop(row, None)
        return last
    finally:
        timer.cancel()
        if runs.running.get(row) is running:
            del runs.running[row]
            runs.slow.discard(row)
        _announce(workspace, document, row)


def _announce(workspace: Workspace, document: Document, row: str) -> None:
    client = workspace.client
    client.refresh("codeLens")
    if client.is_extension:
        client.connection.notify("jeopardy/runChanged", {"uri": document.uri, "function": row})


def _describe(workspace: Workspace, document: Document, row: str, last: LastRun) -> dict[str, Any]:
    snapshot = document.snapshot

    @cache
    def text_of(home: Snapshot) -> Text:
        return document.text if home is snapshot or home.path is None else workspace.text_of(home.path)

    locate = locator(workspace, snapshot if last.is_current(snapshot, row) else None, text_of)
    return {
        "function": row,
        **last.attempt._asdict(),
        "term": last.term,
        "outcome": last.result.outcome,
        "values": last.result.values,
        "message": last.result.message,
        **locate(last.result.place),
        "steps": describe_steps(last.result.steps, last.trace, locate),
    }
