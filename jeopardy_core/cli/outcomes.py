"""A run's result, for a person or as JSON."""

import json
import re
from collections.abc import Sequence
from typing import Any

from jeopardy_core.analysis.imports import file_name
from jeopardy_core.analysis.queries import Query
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console, Output, Style, inert
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.core import as_callee
from jeopardy_core.results import Place, RunResult, Step
from jeopardy_core.syntax.literals import LITERAL
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.values import escape

_PRINTED_LITERAL = re.compile(rf"""(?<![^ (\[])(?:{LITERAL}|["'].*)""")
"""One that has no end was cut short."""


class Outcomes:
    def __init__(self, snapshot: Snapshot, console: Console, as_json: bool, is_raw: bool = False) -> None:
        """With `is_raw`, a value is written as it is, and all else goes to standard error."""
        self._snapshot, self._console, self._as_json, self._is_raw = snapshot, console, as_json, is_raw
        self._report = console.err if is_raw else console.out
        self._lines: dict[Snapshot, LineIndex] = {}

    def show(self, result: RunResult, query: Query | None = None, name: str = "<term>") -> int:
        """Returns the exit status. A mistake in the query is underlined in its text, which has that name."""
        if self._as_json:
            fields = {"outcome": result.outcome, "values": result.values, "message": result.message}
            steps = {"steps": [self._fields(step) for step in result.steps]} if result.steps else {}
            self._console.out.line(json.dumps(fields | steps))
        elif result.outcome == "error":
            self._error(result, query, name)
        else:
            self._tree(result.steps, None)
            self._answer(result)
        return status.SUCCESS if result.outcome == "value" else status.FAILURE

    def _error(self, result: RunResult, query: Query | None, name: str) -> None:
        err = self._console.err
        # An unknown function to run has no place in the value.
        errors = [
            it for it in (query.diagnostics if query else ()) if it.span.end or it.code == "syntax-error"
        ]
        if query and errors:
            listing = Listing(name, query.text, err)
            for error in errors:
                listing.report(error)
        else:
            err.line(f"{err.paint('error:', 'red')} {inert(result.message)}")
            self._quote(result.place, err, "red")

    def _answer(self, result: RunResult) -> None:
        out = self._report
        if result.outcome == "value":
            if self._is_raw:
                self._console.out.verbatim(result.values[0])
            else:
                out.line(_encodable(result.values[0], out))
            if result.message:
                self._console.complain(result.message)
            return
        style: Style = "red" if result.outcome == "no-answer" else "yellow"
        out.line(f"{out.paint(result.outcome.replace('-', ' ') + ':', style)} {inert(result.message)}")
        for value in result.values:
            out.line(f"  {_encodable(value, out)}")
        self._quote(result.place, out, style)

    def _quote(self, place: Place | None, out: Output, style: Style) -> None:
        """The message has named its file."""
        if place and (found := self._snapshot.locate(place)):
            Listing("", found.home.text, out).quote(found.span, style)

    def _tree(self, steps: Sequence[Step], indent: str | None) -> None:
        """Outermost calls have no `indent`, and no lines to their left."""
        out = self._report
        for step in steps:
            twig, trunk = ("└ ", "  ") if step is steps[-1] else ("├ ", "│ ")
            lead, inner = ("", "") if indent is None else (indent + twig, indent + trunk)
            function = as_callee(step.function, step.backward)
            call = f"{function} {_as_argument(step.argument)}"
            call += " has no answer" if step.result is None else f" = {step.result}"
            number, path = self._position(step.branch)
            line = (f"  line {number}" if number else "") + (f" of {inert(file_name(path))}" if path else "")
            call = out.paint(call, "bold") if step.focus else call
            out.line(f"{out.paint(lead, 'faint')}{call}{out.paint(line, 'faint')}")
            if step.note:
                rail = out.paint(inner + ("│ " if step.steps else "  "), "faint")
                out.line(rail + out.paint(inert(step.note), "yellow" if step.focus else "faint"))
            self._tree(step.steps, inner)

    def _position(self, place: Place | None) -> tuple[int | None, str | None]:
        """Its line, and the path of its file if that is another."""
        found = place and self._snapshot.locate(place)
        if not found:
            return None, None
        home, span = found
        if home not in self._lines:
            self._lines[home] = LineIndex(home.text)
        return self._lines[home].position(span.start)[0] + 1, None if home is self._snapshot else home.path

    def _fields(self, step: Step) -> dict[str, Any]:
        line, path = self._position(step.branch)
        return {
            "function": step.function,
            "backward": step.backward,
            "argument": step.argument,
            "result": step.result,
            "line": line,
            **({"path": path} if path else {}),
            "note": step.note,
            "steps": [self._fields(inner) for inner in step.steps],
        }


def _encodable(value: str, out: Output) -> str:
    """A stand-in would change a literal, so a character that the encoding lacks is escaped there."""
    if value.isascii() or out.as_shown(value) == value:
        return value
    lacking = {ord(letter): escape(letter) for letter in set(value) if out.as_shown(letter) != letter}
    return _PRINTED_LITERAL.sub(lambda literal: literal[0].translate(lacking), value)


def _as_argument(value: str) -> str:
    """Only a list has a `:` outside all brackets and literals, and needs parentheses."""
    depth = 0
    for letter in _PRINTED_LITERAL.sub("", value):
        depth += (letter in "([") - (letter in ")]")
        if letter == ":" and depth == 0:
            return f"({value})"
    return value
