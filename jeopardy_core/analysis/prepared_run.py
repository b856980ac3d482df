"""A linked term that is ready to run, and its result and steps in the terms of a snapshot."""

import time
from dataclasses import replace
from functools import cached_property

from jeopardy_core import library
from jeopardy_core.analysis.imports import file_name
from jeopardy_core.analysis.linker import Linked
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.core import HOLE
from jeopardy_core.limits import Limits
from jeopardy_core.logic.knowledge import Exhausted
from jeopardy_core.recording.record import Record
from jeopardy_core.recording.tracing import NoSuchCall, Tracer
from jeopardy_core.results import Place, RunResult, Step
from jeopardy_core.runtime.evaluation import Machine, Writer, with_remark
from jeopardy_core.runtime.watchdog import out_of_time
from jeopardy_core.syntax.source import LineIndex

_TRACE_SECONDS = 2.0
_NO_STEPS = "no steps are shown"


class PreparedRun:
    def __init__(self, snapshot: Snapshot, linked: Linked, machine: Machine, write: Writer) -> None:
        def where(place: Place) -> str:
            found = snapshot.locate(place, linked)
            return line_in(snapshot, found.home, found.span.start) if found else "the term"

        self.linked = linked
        self.record = Record(machine, where, write)

    @cached_property
    def library(self) -> frozenset[str]:
        return frozenset([name for name, it in self.linked.origins.items() if it.home in library.PATHS])

    @cached_property
    def stock(self) -> frozenset[str]:
        """The library's functions that are given no function to call."""
        return frozenset([name for name in self.library if not self.linked.origins[name].arguments])

    def result(self, limits: Limits, trace: bool = False, at: str | None = None) -> RunResult:
        record, started = self.record, time.monotonic()
        record.machine.load(record.program, record.term)
        reason = record.machine.within(limits, record.outcome)
        result = record.evaluation.stopped(reason) if reason else record.evaluation.result
        if trace and not reason and result.outcome not in ("limit", "error"):
            result = self._with_steps(result, limits, started + limits.seconds, at or "")
        return self.in_declarations(result)

    def _with_steps(self, result: RunResult, limits: Limits, deadline: float, address: str) -> RunResult:
        traces: list[tuple[Step, ...]] = []
        tracer = Tracer(self.record, min(_TRACE_SECONDS, limits.seconds / 4), self.stock)
        try:
            reason = self.record.machine.within(
                limits,
                lambda: traces.append(tracer.steps(address)),
                lambda: out_of_time(limits) if time.monotonic() > deadline else "",
            )
        except NoSuchCall:
            return RunResult("error", (), "The run has no such call.")
        except Exhausted as exhausted:
            reason = str(exhausted) or "its calls could not be worked out"
        if reason and address:
            return RunResult("limit", (), f"The calls inside cannot be shown: {reason}.")
        return with_remark(result, _NO_STEPS, reason) if reason else replace(result, steps=traces[0])

    def in_declarations(self, result: RunResult) -> RunResult:
        """Its places come to name declarations, which outlast the instances that only this run had."""

        def declared(place: Place | None) -> Place | None:
            if place is None or place.function == HOLE:
                return None
            origin = self.linked.origins.get(place.function)
            return Place(origin.key, place.site, origin.home) if origin else place

        def step(each: Step) -> Step:
            return replace(each, branch=declared(each.branch), steps=tuple([step(it) for it in each.steps]))

        return replace(result, place=declared(result.place), steps=tuple([step(it) for it in result.steps]))


def line_in(snapshot: Snapshot, home: Snapshot, offset: int) -> str:
    line = f"line {LineIndex(home.text).position(offset)[0] + 1}"
    return line if home is snapshot else f"{line} of {file_name(home.path)}"
