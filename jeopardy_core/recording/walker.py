"""Moving through a run's record, either way, as a debugger does."""

import time
from collections.abc import Callable, Container
from typing import Literal, Protocol, TypeAlias

from jeopardy_core.recording.calls import Call
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.recording.record import KEPT_CALLS, LOOKAHEAD, Record
from jeopardy_core.values import Value

Halt = Literal["step", "breakpoint", "pause", "failure", "fork", "start", "end"]
_Test: TypeAlias = Callable[[Cursor], bool]

_LARGEST_UNROLLED = 300_000
"""Arithmetic on larger numbers fails as one operation, since its recursion would take minutes to follow."""


class Watch(Protocol):
    """Breakpoints, as a walk meets them."""

    @property
    def reaching(self) -> Container[str]:
        """The functions that have one, or can come to one."""

    def arrive(self, cursor: Cursor, forwards: bool) -> bool:
        """Whether to stop."""

    def withdraw(self, cursor: Cursor) -> None:
        """The walk goes back from here."""


class Walker:
    def __init__(
        self, record: Record, cursor: Cursor, watch: Watch, library: Container[str], stock: Container[str]
    ) -> None:
        """`stock` has those of the library's functions that are given no function to call."""
        self.cursor = cursor
        self.is_pausing = False
        self.busy_since: float | None = None
        """Only while this is set may the walk be stopped from outside. It then stays where it was."""
        self.watch = watch
        self._record, self._library, self._stock = record, library, stock
        self._lookahead = self._stride = LOOKAHEAD

    def step_in(self) -> Halt:
        start = self.cursor
        return self._forwards(self._is_stop, lambda cursor: cursor is start or not self._is_closed(cursor))

    def step_over(self) -> Halt:
        start = self.cursor
        if start.moment.kind == "return":
            return self.step_out()
        if start.depth == 0:
            return self.step_in()
        by_calls = start.moment.kind == "call"

        def stops(cursor: Cursor) -> bool:
            moment = cursor.moment
            return cursor.depth == start.depth and (not moment.quiet or (by_calls and moment.kind == "call"))

        return self._forwards(stops, _never)

    def step_out(self) -> Halt:
        start = self.cursor

        def stops(cursor: Cursor) -> bool:
            if start.depth <= 1:
                return cursor.depth == 1 and cursor.call is not start.call and self._is_stop(cursor)
            return cursor.depth < start.depth and (cursor.moment.kind == "call" or self._is_stop(cursor))

        return self._forwards(stops, lambda cursor: cursor.depth == 0)

    def go_on(self) -> Halt:
        return self._forwards(_never, _never)

    def sink(self) -> None:
        """Go a little way into the work ahead, running none of it at full speed, to see what it is.

        It stays short of wherever the run might stop, which the next move would otherwise miss.
        """
        for _ in range(LOOKAHEAD):
            cursor = self.cursor
            moment = cursor.moment
            if self._halt_at(cursor) or (moment.kind == "return" and cursor.depth <= 1):
                return
            inner = moment.inner
            if inner and inner.result is None and not self._record.runs_as_written(inner):
                return
            following = self._after(cursor, _is_unrun) or cursor
            if following.call.function.name in self.watch.reaching or self._halt_at(following):
                return
            self.cursor = following

    def step_back(self) -> Halt:
        return self._backwards(self._is_stop, lambda cursor: not self._is_closed(cursor), LOOKAHEAD)

    def go_back(self) -> Halt:
        return self._backwards(_never, _never, KEPT_CALLS - LOOKAHEAD)

    def begin(self) -> Halt:
        """From the term's first moment to the first stop."""
        if self._is_stop(self.cursor):
            return self._halt_at(self.cursor) or "start"
        halt = self.step_in()
        return "start" if halt == "step" else halt

    def _forwards(self, stops: _Test, enters: _Test) -> Halt:
        self._lookahead = self._stride = LOOKAHEAD
        watch, cursor = self.watch, self.cursor
        if cursor.moment.kind == "failure":
            return "end"
        while True:
            self.busy_since = time.monotonic()
            following = self._after(cursor, enters)
            self.busy_since = None
            if following is cursor:
                return "failure"
            if following is None:
                return "end"
            cursor = self.cursor = following
            is_hit = cursor.call.function.name in watch.reaching and watch.arrive(cursor, True)
            if halt := self._halt_at(cursor):
                return halt
            if is_hit:
                return "breakpoint"
            if stops(cursor):
                return "step"
            if self.is_pausing and self._is_stop(cursor):
                return "pause"

    def _after(self, cursor: Cursor, enters: _Test) -> Cursor | None:
        """The cursor itself, if it is at a call that fails as one step."""
        record, moment = self._record, cursor.moments[cursor.index]
        inner = moment.inner
        if moment.kind == "return":
            record.leave(cursor.call)
            return cursor.caller and record.following(cursor.caller)
        if inner is None:
            return record.following(cursor)
        name = inner.function.name
        if name in self.watch.reaching or enters(cursor) or (inner.forks and not self._is_whole(cursor)):
            return record.enter(inner, cursor)
        if self._lookahead > 0 and record.is_worth_following(inner) and not self._is_whole(cursor):
            self._lookahead -= 1
            return record.enter(inner, cursor)
        if not inner.fails and record.run(inner) is not None:
            return record.following(cursor)
        if self._is_whole(cursor) or (
            record.is_arithmetic(name) and _largest(inner.argument) > _LARGEST_UNROLLED
        ):
            return cursor
        # Each run at full speed is spent for nothing, so they become rarer on the way down.
        if self._lookahead <= 0:
            self._lookahead = self._stride = 2 * self._stride
        return record.enter(inner, cursor)

    def _backwards(self, stops: _Test, enters: _Test, lookahead: int) -> Halt:
        watch, cursor = self.watch, self.cursor
        while True:
            self.busy_since = time.monotonic()
            earlier = self._before(cursor, enters, lookahead)
            self.busy_since = None
            if cursor.call.function.name in watch.reaching:
                watch.withdraw(cursor)
            if earlier is None:
                halt = self.begin()
                return halt if halt in ("pause", "end") else "start"
            cursor = self.cursor = earlier
            if cursor.call.function.name in watch.reaching and watch.arrive(cursor, False):
                return "breakpoint"
            if stops(cursor):
                return "step"
            if self.is_pausing and self._is_stop(cursor):
                return "pause"

    def _before(self, cursor: Cursor, enters: _Test, lookahead: int) -> Cursor | None:
        if cursor.index == 0:
            self._record.leave(cursor.call)
            return cursor.caller
        earlier = Cursor(cursor.call, cursor.moments, cursor.index - 1, cursor.caller)
        inner = earlier.moment.inner
        if inner and (inner.function.name in self.watch.reaching or enters(earlier)):
            return self._record.last(inner, earlier, lookahead)
        return earlier

    def _halt_at(self, cursor: Cursor) -> Halt | None:
        moment = cursor.moments[cursor.index]
        if moment.note is not None:
            return "failure" if moment.kind == "failure" else "fork"
        return "fork" if moment.inner and moment.inner.forks and self._is_whole(cursor) else None

    def _is_stop(self, cursor: Cursor) -> bool:
        moment = cursor.moment
        if moment.inner:
            return self._is_closed(cursor)
        return moment.note is not None or (cursor.depth > 0 and not moment.quiet)

    def _is_closed(self, cursor: Cursor) -> bool:
        """The call at the cursor is one step. What the term calls is not, nor is a recursion once entered."""
        callee = self._callee(cursor)
        return callee is not None and (callee in self._library or self._record.is_arithmetic(callee))

    def _is_whole(self, cursor: Cursor) -> bool:
        """It is one step, and has none of the user's calls inside, so a failure or a fork is shown at it."""
        callee = self._callee(cursor)
        if callee is None or callee in self._stock:
            return callee is not None
        # The user's arithmetic is entered from the library, so that the stop is in the user's own text.
        return self._record.is_arithmetic(callee) and cursor.call.function.name not in self._library

    def _callee(self, cursor: Cursor) -> str | None:
        """Unless it is called by the term, or by its own group."""
        inner: Call | None = cursor.moment.inner
        if inner is None or cursor.depth == 0:
            return None
        callee, caller, groups = inner.function.name, cursor.call.function.name, self._record.program.groups
        return None if callee == caller or groups[callee][0] == groups[caller][0] else callee


def _never(cursor: Cursor) -> bool:
    return False


def _is_unrun(cursor: Cursor) -> bool:
    inner = cursor.moment.inner
    return inner is not None and inner.result is None


def _largest(value: Value) -> int:
    """Of the numbers in the argument of an arithmetic function."""
    return value if isinstance(value, int) else max([_largest(field) for field in value[1:]], default=0)
