"""`jeopardy test`: runs the `-- >>>` examples against their recorded results."""

from argparse import Namespace
from collections import Counter
from typing import Literal

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.comments import Example
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.cli import status
from jeopardy_core.cli.arguments import limits_of
from jeopardy_core.cli.console import Console, count
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.cli.inputs import Sources
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.examples import abbreviate, holds, result_text, stale_example
from jeopardy_core.results import RunResult
from jeopardy_core.syntax.source import read_import

_Mark = Literal["passed", "failed", "not recorded"]
_MARKS: tuple[_Mark, ...] = ("passed", "failed", "not recorded")
_RESULT_WIDTH = 160


def execute(options: Namespace, console: Console) -> int:
    sources = Sources(options.paths, console)
    marks: Counter[_Mark] = Counter()
    files, modules = 0, Modules(read_import)
    for path, source in sources:
        files += 1
        snapshot, runner = file_analyser(path, modules).update(source.text, options.semantics), Runner()
        listing = Listing(path, source.text, console.out)
        for example in snapshot.examples:
            if example.term:
                result = runner.evaluate(snapshot, example.term, limits_of(options))
                marks[_mark(snapshot, example, result, listing)] += 1
        if errors := sum(diagnostic.severity == "error" for diagnostic in snapshot.diagnostics):
            console.complain(f"{path} has {count(errors, 'error')}: see `jeopardy check`")
    if files:
        tally = ", ".join(f"{marks[mark]:,} {mark}" for mark in _MARKS if marks[mark])
        examples = f"{count(marks.total(), 'example')} in {count(files, 'file')}"
        console.out.line(f"Ran {examples}: {tally}." if tally else f"Found {examples}.")
    return max(sources.status, status.FAILURE if marks["failed"] else status.SUCCESS)


def _mark(snapshot: Snapshot, example: Example, result: RunResult, listing: Listing) -> _Mark:
    if example.result is not None:
        if holds(snapshot, example.result, result):
            return "passed"
        listing.report(stale_example(example, result))
        return "failed"
    if result.outcome == "error":
        listing.report(
            Diagnostic("stale-example", "warning", f"This example cannot run. {result.message}", example.span)
        )
        return "failed"
    hint = f"To record it, add this line below: `-- {abbreviate(result_text(result), _RESULT_WIDTH)}`"
    message = "This example has no recorded result."
    listing.report(Diagnostic("stale-example", "information", message, example.span, hint=hint))
    return "not recorded"
