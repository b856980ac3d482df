"""Doing a debugger's work so that a pause, a limit or a new breakpoint can interrupt it."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from jeopardy_core.analysis.prepared_run import PreparedRun
from jeopardy_core.debugging.breakpoints import Breakpoints
from jeopardy_core.debugging.subject import Subject
from jeopardy_core.debugging.terms import inspector_of
from jeopardy_core.limits import Limits
from jeopardy_core.logic.knowledge import Exhausted
from jeopardy_core.recording.walker import Halt, Walker
from jeopardy_core.results import RunResult
from jeopardy_core.runtime.watchdog import out_of_time

PAUSED = "paused"
OUTDATED = "a breakpoint was set in what may be running at full speed"


class Interrupted(Exception):
    """With the limit that was met, `PAUSED` or `OUTDATED`."""


class Supervisor:
    def __init__(self, subject: Subject, run: PreparedRun, breakpoints: Breakpoints) -> None:
        self._subject, self._run, self._record, self._breakpoints = subject, run, run.record, breakpoints
        self._moving: Walker | None = None
        self._reaching = breakpoints.reaching
        self.is_pausing = False
        self.result: RunResult | None = None
        """Once `outcome` has found it."""

    def pause(self) -> None:
        self.is_pausing = True
        if walker := self._moving:
            walker.is_pausing = True

    def note_breakpoints(self) -> None:
        """The work that follows is done with these in mind."""
        self._reaching = self._breakpoints.reaching

    def outcome(self) -> RunResult:
        if self.result is None:
            record = self._record
            reason = record.machine.within(self._subject.limits, record.outcome, self._objection)
            if reason in (PAUSED, OUTDATED):
                raise Interrupted(reason)
            result = record.evaluation.stopped(reason) if reason else record.evaluation.result
            self.result = self._run.in_declarations(result)
        return self.result

    def walk(self, walker: Walker, go: Callable[[Walker], Halt]) -> Halt:
        """Following calls is far slower than running them, so only each stretch at full speed is timed."""
        limits, inspector = self._subject.limits, inspector_of(self._subject)

        def objection() -> str:
            since = walker.busy_since
            if since is None:
                return "a breakpoint's condition took too long" if inspector.is_overdue() else ""
            return out_of_time(limits) if time.monotonic() - since > limits.seconds else self._objection()

        halts: list[Halt] = []
        self._moving, walker.busy_since = walker, None
        walker.is_pausing = self.is_pausing
        self.within(lambda: halts.append(go(walker)), replace(limits, seconds=math.inf), objection)
        return halts[0]

    def within(
        self,
        work: Callable[[], object],
        limits: Limits | None = None,
        objection: Callable[[], str] | None = None,
    ) -> None:
        try:
            reason = self._record.machine.within(
                limits or self._subject.limits, work, objection or self._objection
            )
        except Exhausted as exhausted:
            reason = str(exhausted) or "the values of an open part could not be counted"
        if reason is not None:
            raise Interrupted(reason)

    def _objection(self) -> str:
        if self.is_pausing:
            return PAUSED
        return "" if self._breakpoints.reaching <= self._reaching else OUTDATED
