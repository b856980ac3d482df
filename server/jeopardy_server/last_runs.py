"""The last run at each row of lenses in a document."""

import asyncio
from dataclasses import dataclass

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.lenses import subject
from jeopardy_core.results import RunResult
from jeopardy_server.changes import Changes, names_in


@dataclass(slots=True)
class LastRun:
    function: str
    inverted: bool
    """The row is a `main (invert f)`."""
    backward: bool
    """As seen from the row."""
    value: str
    term: str
    result: RunResult
    snapshot: Snapshot
    """A version of the file in which the term has this result."""

    def is_current(self, snapshot: Snapshot, row: str) -> bool:
        found = subject(snapshot, row)
        if found is None or (found.function, found.inverted) != (self.function, self.inverted):
            return False
        if self.snapshot is not snapshot:
            if Changes(self.snapshot, snapshot).affect(names_in(self.term)):
                return False
            self.snapshot = snapshot
        return True


class LastRuns:
    def __init__(self) -> None:
        self.shown: dict[str, LastRun] = {}
        self.values: dict[tuple[str, bool], str] = {}
        """The last value run at a row in a direction. It outlives the result."""
        self.running: dict[str, asyncio.Task[object]] = {}
        self.slow: set[str] = set()
        """The rows whose run has taken long enough to be shown as running."""

    def drop_outdated(self, snapshot: Snapshot) -> bool:
        """Say whether any result went."""
        outdated = [row for row, run in self.shown.items() if not run.is_current(snapshot, row)]
        for row in outdated:
            del self.shown[row]
        return bool(outdated)
