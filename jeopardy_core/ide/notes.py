"""Finds what the invertibility analysis has said about a place in a clause."""

from collections.abc import Callable
from typing import TypeAlias

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.diagnostics import Span
from jeopardy_core.results import CallNote, Verdict

Verdicts: TypeAlias = Callable[[str], Verdict | None]
"""A function's verdict, if there is one yet whose sites are true of the snapshot."""


def call_notes(snapshot: Snapshot, verdicts: Verdicts, clause: Declaration | None) -> dict[Span, CallNote]:
    """By the span of the call."""
    verdict, number = _verdict_around(snapshot, verdicts, clause)
    notes = verdict.calls if verdict else ()
    return {Span(note.site.start, note.site.end): note for note in notes if note.site.clause == number}


def case_note(snapshot: Snapshot, verdicts: Verdicts, clause: Declaration | None, start: int) -> str | None:
    """About the `case` that starts there or, at 0, about the clauses of the function."""
    verdict, number = _verdict_around(snapshot, verdicts, clause)
    place = (number if start else 0, start)
    return next((it.text for it in (verdict.cases if verdict else ()) if it.site[:2] == place), None)


def _verdict_around(
    snapshot: Snapshot, verdicts: Verdicts, clause: Declaration | None
) -> tuple[Verdict | None, int]:
    """And the number of the clause. A duplicate definition has no verdict."""
    function = snapshot.owner(clause) if clause else None
    if function is None or function is not snapshot.checked[function.definition.name]:
        return None, 0
    return verdicts(function.definition.name), function.definition.clauses.index(clause)
