"""One run under the debugger: its moves, and why each of them stops."""

from collections import Counter, deque
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from jeopardy_core.analysis.runner import Runner
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.debugging.breakpoints import Breakpoints, Placed, Tally, Wanted
from jeopardy_core.debugging.frames import Frame
from jeopardy_core.debugging.stack import Stack
from jeopardy_core.debugging.subject import Subject
from jeopardy_core.debugging.supervisor import OUTDATED, PAUSED, Interrupted, Supervisor
from jeopardy_core.debugging.wording import failure_text, fork_text, refusal_text, result_text, thread_name
from jeopardy_core.limits import Limits
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.recording.walker import Halt, Walker
from jeopardy_core.results import RunResult

__all__ = ["CannotStart", "Ended", "Move", "Placed", "Session", "Stopped", "Wanted"]

Move = Literal["in", "over", "out", "continue", "back", "reverse"]
Reason = Literal["entry", "step", "breakpoint", "function breakpoint", "pause", "failure", "limit", "fork"]

_STEPS_TO_UNDO = 10_000
_BACK = ("back", "reverse")
_STEPS: dict[Move, Callable[[Walker], Halt]] = {
    "in": Walker.step_in,
    "over": Walker.step_over,
    "out": Walker.step_out,
}


class CannotStart(Exception):
    """Its text is the whole message for the user."""


class Stopped(NamedTuple):
    thread: int
    reason: Reason
    text: str = ""
    breakpoints: tuple[int, ...] = ()


class Ended(NamedTuple):
    result: RunResult
    text: str


Event: TypeAlias = Stopped | Ended


class _Thread:
    """The way to one answer."""

    def __init__(self, number: int, breakpoints: Breakpoints) -> None:
        self.number = number
        self.tally = Tally(breakpoints)
        self.walker: Walker | None = None
        """None until the run's first call is known."""
        self.undo: deque[tuple[Cursor, Counter[int]]] = deque(maxlen=_STEPS_TO_UNDO)
        self.stack = Stack()
        self.is_spent = False
        """It is where the run failed or met a limit, so that going on ends the run."""
        self.untold: tuple[Cursor, Halt] | None = None
        """A halt that is still to be told of, as a pause came while that was being worked out."""


class Session:
    def __init__(self, snapshot: Snapshot, term: str, limits: Limits, given: str | None = None) -> None:
        query = snapshot.term(term)
        run = Runner().prepare(snapshot, query, limits, given)
        if isinstance(run, RunResult):
            raise CannotStart(refusal_text(snapshot, query, run))
        self.subject = Subject(snapshot, run.linked, term, limits)
        self._run, self._record = run, run.record
        self._breakpoints = Breakpoints(self.subject)
        self._threads = [_Thread(1, self._breakpoints)]
        self._supervisor = Supervisor(self.subject, run, self._breakpoints)
        self._runs_as_written = self._record.is_ordinary
        """Known to. Finding out for other runs may take as long as a plan does, so it too can be paused."""

    def set_lines(self, path: str | None, wanted: Sequence[Wanted]) -> list[Placed]:
        return self._breakpoints.set_lines(path, wanted)

    def set_functions(self, wanted: Sequence[Wanted]) -> list[Placed]:
        return self._breakpoints.set_functions(wanted)

    def threads(self) -> list[tuple[int, str]]:
        forked = self._supervisor.result if len(self._threads) > 1 else None
        return [(each.number, thread_name(self.subject.term, forked, each.number)) for each in self._threads]

    def depth(self, thread: int) -> int:
        return self._threads[thread - 1].stack.depth

    def frames(self, thread: int, start: int, count: int | None) -> list[Frame]:
        """The innermost first."""
        return [Frame(self.subject, each) for each in self._threads[thread - 1].stack.page(start, count)]

    def pause(self) -> None:
        """For another thread to call."""
        self._supervisor.pause()

    def forget_pause(self) -> None:
        """One that came too late for its move would stop the next."""
        self._supervisor.is_pausing = False

    def run(self) -> Ended:
        """With no stops."""
        result = self._run.result(self.subject.limits)
        return Ended(result, result_text(result))

    def start(self, stop_on_entry: bool) -> Event:
        return self._attempt(self._threads[0], lambda thread: self._start(thread, stop_on_entry))

    def move(self, thread: int, how: Move) -> Event:
        return self._attempt(self._threads[thread - 1], lambda moved: self._move(moved, how), how in _BACK)

    def _attempt(self, thread: _Thread, go: Callable[[_Thread], Event], is_backward: bool = False) -> Event:
        try:
            event = self._with_latest_breakpoints(thread, go)
        except Interrupted as interruption:
            event = self._interrupted(thread, str(interruption), is_backward)
        self._supervisor.is_pausing = False
        for each in self._threads:
            cursor = each.walker.cursor if each.walker else None
            each.stack.show(cursor if cursor and cursor.depth else self._record.unentered(cursor))
        return event

    def _with_latest_breakpoints(self, thread: _Thread, go: Callable[[_Thread], Event]) -> Event:
        """Code at full speed cannot meet a new breakpoint, so the move is made again."""
        walker, is_spent = thread.walker, thread.is_spent
        cursor = walker.cursor if walker else None
        while True:
            self._supervisor.note_breakpoints()
            counts, undo = thread.tally.counts.copy(), thread.undo.copy()
            try:
                return go(thread)
            except Interrupted as interruption:
                if str(interruption) != OUTDATED:
                    raise
            thread.walker, thread.is_spent, thread.tally.counts, thread.undo = walker, is_spent, counts, undo
            if walker and cursor:
                walker.cursor = cursor

    def _start(self, thread: _Thread, stop_on_entry: bool) -> Event:
        self._supervisor.within(self._plan)
        if (
            not stop_on_entry
            and not self._breakpoints.reaching
            and self._supervisor.outcome().outcome == "value"
        ):
            return self._ended()
        halt = self._begin(thread)
        if stop_on_entry and halt == "breakpoint":
            halt = "start"
        is_passed = halt == "start" and not stop_on_entry
        return self._move(thread, "continue") if is_passed else self._halted(thread, halt)

    def _plan(self) -> None:
        self._runs_as_written = self._record.runs_as_written(self._record.plain_root)

    def _begin(self, thread: _Thread) -> Halt:
        """Go to the first stop."""
        record = self._record
        if not self._runs_as_written and self._supervisor.outcome().outcome == "limit":
            raise Interrupted
        entered: list[Cursor] = []
        self._supervisor.within(lambda: entered.append(record.enter(record.roots()[thread.number - 1], None)))
        thread.walker = Walker(record, entered[0], thread.tally, self._run.library, self._run.stock)
        return self._supervisor.walk(thread.walker, Walker.begin)

    def _move(self, thread: _Thread, how: Move) -> Event:
        was_spent, thread.is_spent = thread.is_spent, False
        if was_spent and (how == "continue" or (thread.walker is None and how in _STEPS)):
            return self._ended(thread)
        walker = thread.walker
        if walker is None:
            thread.is_spent = was_spent
            return Stopped(thread.number, "entry") if how in _BACK else self._start(thread, how != "continue")
        if how not in _BACK and thread.untold and thread.untold[0] is walker.cursor:
            return self._halted(thread, thread.untold[1])
        if how in _STEPS:
            if was_spent and how != "in" and walker.cursor.call.fails:
                return self._ended(thread)
            thread.undo.append((walker.cursor, thread.tally.counts.copy()))
            return self._halted(thread, self._supervisor.walk(walker, _STEPS[how]))
        if how == "back" and thread.undo:
            walker.cursor, thread.tally.counts = thread.undo.pop()
            return Stopped(thread.number, "step")
        thread.undo.clear()
        if how != "continue":
            return self._halted(
                thread, self._supervisor.walk(walker, Walker.step_back if how == "back" else Walker.go_back)
            )
        if not self._breakpoints.reaching and (outcome := self._supervisor.outcome().outcome) in (
            "value",
            "limit",
        ):
            if outcome == "limit":
                raise Interrupted
            return self._ended()
        return self._halted(thread, self._supervisor.walk(walker, Walker.go_on))

    def _halted(self, thread: _Thread, halt: Halt) -> Event:
        assert thread.walker is not None
        thread.untold = thread.walker.cursor, halt
        event = self._event(thread, *thread.untold)
        thread.untold = None
        return event

    def _event(self, thread: _Thread, cursor: Cursor, halt: Halt) -> Event:
        number, tally = thread.number, thread.tally
        if halt == "end":
            return self._ended(thread)
        if halt == "failure":
            text = failure_text(self._supervisor.outcome(), cursor)
            thread.is_spent = True
            return Stopped(number, "failure", text)
        if halt == "fork":
            self._add_second_answer()
            return Stopped(number, "fork", fork_text(cursor))
        if halt == "breakpoint":
            reason: Reason = (
                "breakpoint" if any(each.is_on_line for each in tally.hit) else "function breakpoint"
            )
            return Stopped(number, reason, tally.complaint, tuple([each.id for each in tally.hit]))
        return Stopped(number, "entry" if halt == "start" else halt)

    def _add_second_answer(self) -> None:
        """It is taken to where the answers part, past any breakpoint."""
        if len(self._threads) == 1:
            second = _Thread(2, Breakpoints(self.subject))
            halt = self._begin(second)
            assert second.walker is not None
            if halt not in ("fork", "pause"):
                halt = self._supervisor.walk(second.walker, Walker.go_on)
            if halt == "pause":
                raise Interrupted(PAUSED)
            second.tally = second.walker.watch = Tally(self._breakpoints)
            second.tally.counts = self._threads[0].tally.counts.copy()
            self._threads.append(second)

    def _interrupted(self, thread: _Thread, reason: str, is_backward: bool) -> Event:
        """With no reason, it is the run as a whole that has met a limit."""
        record = self._record
        if thread.walker is None and self._runs_as_written:
            first = record.enter(record.roots()[0], None)
            thread.walker = Walker(record, first, thread.tally, self._run.library, self._run.stock)
        if thread.walker and thread.walker.cursor.depth <= 1 and not is_backward and not thread.untold:
            record.machine.within(self.subject.limits, thread.walker.sink)
        if reason == PAUSED:
            return Stopped(thread.number, "pause")
        thread.is_spent = True
        text = f"{reason} in following the run" if reason else self._supervisor.outcome().message
        return Stopped(thread.number, "limit", f"limit: {text}")

    def _ended(self, thread: _Thread | None = None) -> Ended:
        result = self._supervisor.outcome()
        return Ended(result, result_text(result, thread.number if thread and self._threads[1:] else None))
