"""The verdicts that a second pass finds first, for the user's view. They are shown if the pass goes on."""

import asyncio
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.results import Verdict
from jeopardy_server.document import Document
from jeopardy_server.marks import Marks, Style

if TYPE_CHECKING:
    from jeopardy_core.verdicts.findings import Finding

_QUIET_SECONDS, _LONGEST_SECONDS = 0.1, 0.4
"""After the last verdict of a batch, and after its first. Each showing has the editor ask for all lenses."""


class EarlyVerdicts:
    def __init__(
        self,
        document: Document,
        snapshot: Snapshot,
        style: Style,
        announce: Callable[[Mapping[str, Verdict]], None],
    ) -> None:
        self._document, self._snapshot, self._style, self._announce = document, snapshot, style, announce
        self._loop = asyncio.get_running_loop()
        self._findings: dict[str, Finding] = {}
        self._is_closed = False
        self._timer: asyncio.TimerHandle | None = None
        self._due = 0.0

    def deliver(self, name: str, finding: "Finding") -> None:
        """From the thread of the pass."""
        self._loop.call_soon_threadsafe(self._take, name, finding)

    def close(self) -> None:
        self._is_closed = True

    @property
    def _is_current(self) -> bool:
        return not self._is_closed and self._document.is_at(self._snapshot)

    def _take(self, name: str, finding: "Finding") -> None:
        if not self._is_current:
            return
        self._findings[name] = finding
        now = self._loop.time()
        if self._timer:
            self._timer.cancel()
        else:
            self._due = now + _LONGEST_SECONDS
        self._timer = self._loop.call_at(min(now + _QUIET_SECONDS, self._due), self._show)

    def _show(self) -> None:
        from jeopardy_core.analysis.judge import report_on  # The pass has loaded it by now.

        self._timer = None
        if not self._is_current:
            return
        document, snapshot, main = self._document, self._snapshot, self._snapshot.main
        judged = [snapshot.functions[name].span for name in self._findings if name in snapshot.functions]
        judged += [main.span] if main and main.name in self._findings else []
        report = report_on(snapshot, self._findings)
        found = Marks.of(report.diagnostics, self._style)
        document.verdict_marks = document.verdict_marks.updated(judged, found)
        document.add_verdicts(report.verdicts)
        self._announce(report.verdicts)
