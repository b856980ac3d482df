"""The commands that write examples and their results."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from jeopardy_core.analysis.comments import Example
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Edit
from jeopardy_core.ide.examples import (
    abbreviate,
    add_examples,
    call_term,
    record_result,
    result_text,
    would_lose,
)
from jeopardy_core.results import RunResult
from jeopardy_server.changes import Changes, names_in
from jeopardy_server.document import Anchor, Document
from jeopardy_server.handlers.commands import Declined, Target, progress, while_open, write
from jeopardy_server.handlers.runs import Direction, last_run, outcome_of, runnable, sample_value
from jeopardy_server.registry import command
from jeopardy_server.worker import jobs
from jeopardy_server.worker.messages import Source
from jeopardy_server.workspace import Workspace

LONGEST_RESULT = 100_000
_EDITED = "was edited during the run, so its result was not written."


@dataclass(frozen=True)
class ExamplesParams:
    uri: str
    line: int | None = None
    term: str | None = None


class _Evaluated(NamedTuple):
    example: Example
    anchor: Anchor
    result: str


@command("jeopardy.server.evaluateExamples")
async def evaluate_examples(workspace: Workspace, params: ExamplesParams) -> None:
    document = workspace.document(params.uri)
    before, source = document.snapshot, document.source
    chosen = [(example, document.anchor(example.span.start)) for example in _choose(document, params)]
    evaluated: list[_Evaluated] = []
    problems: list[str] = []
    outdated: list[str] = []
    with while_open(document), progress(workspace, "Evaluating examples") as bar:
        for done, (example, anchor) in enumerate(chosen):
            if len(chosen) > 1:
                bar.report(done, len(chosen))
            result = await evaluate(workspace, source, example.term)
            try:
                evaluated.append(
                    _Evaluated(example, anchor, _recordable(example.term, result, example.result))
                )
            except Declined as problem:
                problems.append(problem.message)

    def plan() -> list[Edit]:
        snapshot = document.snapshot
        changes = Changes(before, snapshot)
        present = {example.span.start: example for example in snapshot.examples}
        outdated.clear()
        edits = []
        for old, anchor, result in evaluated:
            new = None if anchor.offset is None else present.get(anchor.offset)
            if (
                not new
                or (new.term, new.result) != (old.term, old.result)
                or changes.affect(names_in(old.term))
            ):
                outdated.append(f"`{abbreviate(old.term, 60)}`, or what it calls, {_EDITED}")
            else:
                edits += record_result(snapshot, new, result)
        return edits

    wrote = await write(workspace, document, "Record results", plan)
    if problems := problems + outdated:
        others = f" {len(problems) - 1} more got no result." if len(problems) > 1 else ""
        raise Declined(f"{problems[0].removesuffix('.')}.{others}")
    if not wrote:
        workspace.client.show(
            "The result is up to date." if len(chosen) == 1 else "The results are up to date."
        )


@command("jeopardy.server.addExample")
async def add_example(workspace: Workspace, params: Direction) -> None:
    document = workspace.document(params.uri)
    before, source = document.snapshot, document.source
    name, inverted, _ = document.subject(params.function)
    backward = params.backward != inverted
    runnable(before, name, Declined)
    with while_open(document), progress(workspace, f"Running {name}"):
        value = await sample_value(workspace, source, name, backward)
        if value is None:
            term = call_term(name, backward, "VALUE")
            raise Declined(
                f"Found no small value on which `{name}` has an answer. Write one as `-- >>> {term}`."
            )
        term = call_term(name, backward, value)
        result = await evaluate(workspace, source, term)
    await _add(workspace, document, params.function, before, [(term, result)])


@command("jeopardy.server.keepResult")
async def keep_result(workspace: Workspace, params: Target) -> None:
    document = workspace.document(params.uri)
    last = last_run(document, params.function, Declined)
    before, term, result = last.snapshot, last.term, last.result
    if last.attempt.given is not None:
        if not last.can_be_kept:
            raise Declined("An example cannot say what is given, and this run found no input to keep.")
        term = call_term(last.function, False, result.values[0])
        with while_open(document), progress(workspace, f"Running {last.function}"):
            result = await evaluate(workspace, document.source, term)
    await _add(workspace, document, params.function, before, [(term, result)])


@command("jeopardy.server.keepCounterexample")
async def keep_counterexample(workspace: Workspace, params: Target) -> None:
    document = workspace.document(params.uri)
    with while_open(document):
        await document.verdict_of(params.function)
        before, name = document.snapshot, document.subject(params.function).function
        verdict = document.verdict(name)
        if verdict is None or verdict.counterexample is None:
            raise Declined(f"`{name}` has no counterexample.")
        first, second = verdict.counterexample
        # One input with two outputs would be the same example twice; backwards, it is two.
        backward = first.input == second.input
        terms = [call_term(name, backward, run.output if backward else run.input) for run in (first, second)]
        source = document.source
        with progress(workspace, f"Running {name}"):
            examples = [(term, await evaluate(workspace, source, term)) for term in terms]
    await _add(workspace, document, params.function, before, examples)


def _choose(document: Document, params: ExamplesParams) -> list[Example]:
    examples = [it for it in document.snapshot.examples if it.term and params.term in (None, it.term)]
    if params.line is not None:
        wanted = params.line

        def distance(example: Example) -> int:
            line = document.text.line(example.line.start)
            return 0 if example.result and line + 1 == wanted and params.term is None else abs(line - wanted)

        nearest = sorted(examples, key=distance)[:1]
        examples = [it for it in nearest if params.term is not None or distance(it) == 0]
    if not examples:
        if params.term is not None:
            raise Declined("That example is no longer there.")
        where = "in this file" if params.line is None else "on this line"
        raise Declined(f"There is no example {where}. Write one as a comment: `-- >>> TERM`.")
    return examples


async def evaluate(workspace: Workspace, source: Source, term: str) -> RunResult:
    return await outcome_of(
        workspace, source, partial(jobs.evaluate, term=term, limits=workspace.settings.limits)
    )


def _recordable(term: str, result: RunResult, recorded: str | None) -> str:
    text = result_text(result)
    if would_lose(recorded, result):
        raise Declined(f"`{abbreviate(term, 60)}` reached a limit and keeps its result: {result.message}")
    if result.outcome == "error":
        raise Declined(f"`{abbreviate(term, 60)}` did not run: {result.message}")
    if len(text) + len(term) > LONGEST_RESULT:
        raise Declined(f"`{abbreviate(term, 60)}` and its result are too long for a comment.")
    return text


async def _add(
    workspace: Workspace,
    document: Document,
    row: str,
    before: Snapshot,
    examples: Sequence[tuple[str, RunResult]],
) -> None:
    """Add examples whose results come from `before` above a row."""
    present = {example.term: example.result for example in document.snapshot.examples}
    recorded = [(term, _recordable(term, result, present.get(term))) for term, result in examples]

    def plan() -> list[Edit]:
        changes = Changes(before, document.snapshot)
        if any(changes.affect(names_in(term)) for term, _ in recorded):
            raise Declined(f"`{row}`, or what it calls, {_EDITED}")
        return add_examples(document.snapshot, document.subject(row).span.start, recorded)

    if not await write(workspace, document, "Add example", plan):
        workspace.client.show(f"`{abbreviate(recorded[0][0], 60)}` is an example already.")
