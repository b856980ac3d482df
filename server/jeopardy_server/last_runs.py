"""The last run at each row of lenses in a document."""

import asyncio
from dataclasses import dataclass
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.examples import one_line
from jeopardy_core.ide.lenses import subject
from jeopardy_core.results import RunResult
from jeopardy_server.changes import Changes, names_in

_MOST_OUTDATED = 8
"""Each keeps an old version of the file alive."""


class Attempt(NamedTuple):
    """What a row is asked to run."""

    backward: bool
    """As seen from the row."""
    value: str
    given: str | None = None
    """The parts of the input that a backward run is supplied with."""


class Running(NamedTuple):
    attempt: Attempt
    task: asyncio.Task[object]


@dataclass(slots=True)
class LastRun:
    function: str
    inverted: bool
    """The row is a `main (invert f)`."""
    attempt: Attempt
    term: str
    result: RunResult
    snapshot: Snapshot
    """A version of the file in which the term has this result."""
    trace: str
    """Its key in `Workspace.traces`, if it has steps."""

    @property
    def title(self) -> str:
        """The term, and what was given, for which the language has no syntax."""
        given = self.attempt.given
        return self.term if given is None else f"{self.term} given {one_line(given)}"

    @property
    def can_be_kept(self) -> bool:
        """A run with something given is kept as the forward run that it found."""
        return (
            self.result.outcome != "error" if self.attempt.given is None else self.result.outcome == "value"
        )

    def is_current(self, snapshot: Snapshot, row: str) -> bool:
        found = subject(snapshot, row)
        if found is None or (found.function, found.inverted) != (self.function, self.inverted):
            return False
        if self.snapshot is not snapshot:
            if Changes(self.snapshot, snapshot).affect(
                names_in(self.term) | names_in(self.attempt.given or "")
            ):
                return False
            self.snapshot = snapshot
        return True


class LastRuns:
    def __init__(self) -> None:
        self.shown: dict[str, LastRun] = {}
        self.outdated: dict[str, LastRun] = {}
        """Those that an edit has taken out of `shown`. The panel offers to run them again."""
        self.values: dict[tuple[str, bool], str] = {}
        """The last value run at a row in a direction. It outlives the result."""
        self.running: dict[str, Running] = {}
        self.slow: set[str] = set()
        """The rows whose run has taken long enough to be shown as running."""

    def drop_outdated(self, snapshot: Snapshot) -> bool:
        """Say whether any result went."""
        outdated = [row for row, run in self.shown.items() if not run.is_current(snapshot, row)]
        for row in outdated:
            self.outdated[row] = self.shown.pop(row)
        for row in list(self.outdated)[:-_MOST_OUTDATED]:
            del self.outdated[row]
        return bool(outdated)
