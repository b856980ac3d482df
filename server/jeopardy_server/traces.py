"""The traced runs whose steps an editor can still ask for. They outlive edits, later runs and their file."""

import os
from collections.abc import Callable
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.results import RunResult
from jeopardy_server.errors import RequestFailed
from jeopardy_server.worker.messages import Source

_MOST_KEPT = 4
"""Each keeps an old version of its files alive."""


class Trace(NamedTuple):
    """All that it takes to repeat a run."""

    source: Source
    snapshot: Snapshot
    job: Callable[..., RunResult]
    """`jobs.call`, with the run's arguments."""


class Traces:
    def __init__(self) -> None:
        self._kept: dict[str, Trace] = {}

    def keep(self, trace: Trace) -> str:
        """Gives its key. That is random, as an editor may still hold one from before a restart."""
        key = os.urandom(6).hex()
        self._kept[key] = trace
        for old in list(self._kept)[:-_MOST_KEPT]:
            del self._kept[old]
        return key

    def get(self, key: str) -> Trace:
        if key not in self._kept:
            raise RequestFailed("The server no longer has this run. Ask for its steps again.")
        self._kept[key] = self._kept.pop(key)
        return self._kept[key]
