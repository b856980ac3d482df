"""`jeopardy test`: runs the `-- >>>` examples against their recorded results."""

from argparse import Namespace
from collections import Counter
from typing import Literal, get_args

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.comments import Example
from jeopardy_core.analysis.excesses import excess_diagnostics
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.cli import status
from jeopardy_core.cli.arguments import limits_of
from jeopardy_core.cli.console import Console, Output, count
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.cli.inputs import Sources
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.examples import abbreviate, holds, result_text, stale_example
from jeopardy_core.results import RunResult
from jeopardy_core.syntax.source import read_import

_Mark = Literal["passed", "failed", "reached a limit", "not recorded"]
_RESULT_WIDTH = 160


def execute(options: Namespace, console: Console) -> int:
    sources, out = Sources(options, console), console.out
    marks: Counter[_Mark] = Counter()
    files, errors, modules = 0, 0, Modules(read_import)
    for path, source in sources:
        files += 1
        snapshot, runner = file_analyser(path, modules).update(source.text, options.semantics), Runner()
        listing = Listing(path, source.text, out)
        for error in _errors(snapshot):
            errors += 1
            listing.report(error)
        for example in snapshot.examples:
            if example.term:
                result = runner.evaluate(snapshot, example.term, limits_of(options))
                marks[_mark(snapshot, example, result, listing, out)] += 1
    if files:
        out.line(_summary(marks, files, errors))
    failed = errors or marks["failed"] or marks["reached a limit"]
    return max(sources.status, status.FAILURE if failed else status.SUCCESS)


def _errors(snapshot: Snapshot) -> list[Diagnostic]:
    """All that need no proof. A `main` that is not invertible still runs, and is left to `check`."""
    found = [
        each for each in (*snapshot.diagnostics, *excess_diagnostics(snapshot)) if each.severity == "error"
    ]
    return sorted(found, key=lambda each: each.span.start)


def _mark(snapshot: Snapshot, example: Example, result: RunResult, listing: Listing, out: Output) -> _Mark:
    if result.outcome == "error":
        listing.report(
            Diagnostic("stale-example", "warning", f"This example cannot run. {result.message}", example.span)
        )
        return "failed"
    if example.result is None:
        line = result_text(result)
        hint = f"To record it, add this line below: `-- {line}`"
        if result.outcome == "value" and len(line) > _RESULT_WIDTH:
            hint = f"It gives `{abbreviate(line, _RESULT_WIDTH)}`. `jeopardy eval` prints all of it."
        message = "This example has no recorded result."
        if result.outcome == "limit":
            message += f" It reaches a limit: {result.message}."
        listing.report(Diagnostic("stale-example", "information", message, example.span, hint=hint))
        return "not recorded"
    if holds(snapshot, example.result, result):
        return "passed"
    if result.outcome == "limit":
        message = f"{result.message}, so the recorded result could not be checked"
        out.line(listing.heading(example.span, "limit", "yellow", message))
        listing.quote(example.span, "yellow")
        out.line()
        return "reached a limit"
    listing.report(stale_example(example, result))
    return "failed"


def _summary(marks: Counter[_Mark], files: int, errors: int) -> str:
    tally = ", ".join(f"{marks[mark]:,} {mark}" for mark in get_args(_Mark) if marks[mark])
    examples = f"{count(marks.total(), 'example')} in {count(files, 'file')}"
    summary = f"Ran {examples}: {tally}." if tally else f"Found {examples}."
    return f"{summary} The code has {count(errors, 'error')}." if errors else summary
