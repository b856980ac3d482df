"""`jeopardy test`: runs the `-- >>>` examples against their recorded results."""

from argparse import Namespace
from collections import Counter

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.cli import status
from jeopardy_core.cli.arguments import limits_of
from jeopardy_core.cli.console import Console, Output, count
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.cli.inputs import Sources
from jeopardy_core.ide.testing import Judgement, errors_in, judge
from jeopardy_core.syntax.source import read_import

_TALLIED_AS = {
    "passed": "passed",
    "stale": "failed",
    "error": "failed",
    "limit": "reached a limit",
    "unrecorded": "not recorded",
}


def execute(options: Namespace, console: Console) -> int:
    sources, out = Sources(options, console), console.out
    marks: Counter[str] = Counter()
    files, errors, modules = 0, 0, Modules(read_import)
    for path, source in sources:
        files += 1
        snapshot, runner = file_analyser(path, modules).update(source.text, options.semantics), Runner()
        listing = Listing(path, source.text, out)
        for error in errors_in(snapshot):
            errors += 1
            listing.report(error)
        for example in snapshot.examples:
            if example.term:
                result = runner.evaluate(snapshot, example.term, limits_of(options))
                judgement = judge(snapshot, example, result)
                marks[_TALLIED_AS[judgement.mark]] += 1
                _report(judgement, listing, out)
    if files:
        out.line(_summary(marks, files, errors))
    failed = errors or marks["failed"] or marks["reached a limit"]
    return max(sources.status, status.FAILURE if failed else status.SUCCESS)


def _report(judgement: Judgement, listing: Listing, out: Output) -> None:
    mark, report = judgement
    if report and mark == "limit":
        out.line(listing.heading(report.span, "limit", "yellow", report.message))
        listing.quote(report.span, "yellow")
        out.line()
    elif report:
        listing.report(report)


def _summary(marks: Counter[str], files: int, errors: int) -> str:
    tally = ", ".join(
        f"{marks[mark]:,} {mark}" for mark in dict.fromkeys(_TALLIED_AS.values()) if marks[mark]
    )
    examples = f"{count(marks.total(), 'example')} in {count(files, 'file')}"
    summary = f"Ran {examples}: {tally}." if tally else f"Found {examples}."
    return f"{summary} The code has {count(errors, 'error')}." if errors else summary
