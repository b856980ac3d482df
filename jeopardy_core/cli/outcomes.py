"""A run's result, for a person or as JSON."""

import json
from collections.abc import Callable, Sequence
from typing import Any

from jeopardy_core.analysis.queries import Query
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console, Style, inert
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.core import as_callee
from jeopardy_core.results import Place, RunResult, Step


class Outcomes:
    def __init__(self, path: str, snapshot: Snapshot, console: Console, as_json: bool) -> None:
        self._snapshot, self._console, self._as_json = snapshot, console, as_json
        self._listing = Listing(path, snapshot.text, console.out)

    def show(self, result: RunResult, name: str, text: str, query: Callable[[], Query]) -> int:
        """Returns the exit status. `query` reads `text` again, to underline a mistake in it."""
        out = self._console.out
        if self._as_json:
            fields = {"outcome": result.outcome, "values": result.values, "message": result.message}
            steps = {"steps": [self._fields(step) for step in result.steps]} if result.steps else {}
            out.line(json.dumps(fields | steps))
        elif result.outcome == "error":
            self._error(result, Listing(name, text, self._console.err), query())
        else:
            self._tree(result.steps, None)
            self._answer(result)
        return status.SUCCESS if result.outcome == "value" else status.FAILURE

    def _error(self, result: RunResult, listing: Listing, query: Query) -> None:
        # An unknown function to run has no place in the value.
        errors = [each for each in query.diagnostics if each.span.end or each.code == "syntax-error"]
        for error in errors:
            listing.report(error)
        if not errors:
            err = self._console.err
            err.line(f"{err.paint('error:', 'red')} {inert(result.message)}")

    def _answer(self, result: RunResult) -> None:
        out = self._console.out
        if result.outcome == "value":
            out.line(result.values[0])
            if result.message:
                self._console.complain(result.message)
            return
        style: Style = "red" if result.outcome == "no-answer" else "yellow"
        out.line(f"{out.paint(result.outcome.replace('-', ' ') + ':', style)} {inert(result.message)}")
        for value in result.values:
            out.line(f"  {value}")
        if result.place and (span := self._snapshot.span_of(result.place)):
            self._listing.quote(span, style)

    def _tree(self, steps: Sequence[Step], indent: str | None) -> None:
        """Outermost calls have no `indent`, and no lines to their left."""
        out = self._console.out
        for step in steps:
            twig, trunk = ("└ ", "  ") if step is steps[-1] else ("├ ", "│ ")
            lead, inner = ("", "") if indent is None else (indent + twig, indent + trunk)
            function = as_callee(step.function, step.backward)
            call = f"{function} {_as_argument(step.argument)}"
            call += " has no answer" if step.result is None else f" = {step.result}"
            line = f"  line {self._position(step.branch)}" if step.branch else ""
            call = out.paint(call, "bold") if step.focus else call
            out.line(f"{out.paint(lead, 'faint')}{call}{out.paint(line, 'faint')}")
            if step.note:
                rail = out.paint(inner + ("│ " if step.steps else "  "), "faint")
                out.line(rail + out.paint(inert(step.note), "yellow" if step.focus else "faint"))
            self._tree(step.steps, inner)

    def _position(self, place: Place) -> int | None:
        span = self._snapshot.span_of(place)
        return self._listing.line_number(span.start) if span else None

    def _fields(self, step: Step) -> dict[str, Any]:
        return {
            "function": step.function,
            "backward": step.backward,
            "argument": step.argument,
            "result": step.result,
            "line": self._position(step.branch) if step.branch else None,
            "note": step.note,
            "steps": [self._fields(inner) for inner in step.steps],
        }


def _as_argument(value: str) -> str:
    """Only a list has a `:` outside all brackets, and needs parentheses."""
    depth = 0
    for letter in value:
        depth += (letter in "([") - (letter in ")]")
        if letter == ":" and depth == 0:
            return f"({value})"
    return value
