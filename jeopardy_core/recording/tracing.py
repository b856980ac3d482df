"""A run's record as a tree of abbreviated calls, of which a part is written out at a time."""

import time
from collections import deque
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from jeopardy_core.recording.calls import Call, Moment, last_branch
from jeopardy_core.recording.record import Record
from jeopardy_core.results import Place, Step
from jeopardy_core.values import show

MAX_STEPS = 300
MAX_DEPTH = 40
WIDTH = 60
CUT_SHORT = "cut short: the calls inside are not shown"

_FIRST_LEVELS = 12
_LAST_LEVELS = 6
_STEPS_BESIDE = 20


class NoSuchCall(Exception):
    pass


class _Address(NamedTuple):
    """Which inner call to take at each level, with runs of the same number counted, as they may be long."""

    before: str = ""
    number: int = 0
    times: int = 0

    def __str__(self) -> str:
        return f"{self.before}{self.number}*{self.times}" if self.times else ""

    def inside(self, index: int) -> "_Address":
        if index == self.number or not self.times:
            return _Address(self.before, index, self.times + 1)
        return _Address(f"{self},", index, 1)


class _Node(NamedTuple):
    call: Call
    address: _Address


class Tracer:
    """Each step may take a run of its own, so the tree is also cut short at a deadline."""

    def __init__(self, record: Record, seconds: float, closed: Container[str]) -> None:
        """The calls inside a `closed` function are shown only on the way to the point of interest."""
        self._record, self._closed = record, closed
        self._deadline = time.monotonic() + seconds
        self._steps_left = MAX_STEPS

    def steps(self, address: str = "") -> tuple[Step, ...]:
        """The calls inside the one at that address, which is a step's `more`."""
        node = self._find(address)
        inner = self._inner(node)  # Only now is it known whether the term fails.
        if not _is_focus(node.call):
            self._steps_left -= len(inner)
            return tuple([self._succeeded(each, 1) for each in inner])
        step = self._spine(node)
        if not address and self._parting(node.call):
            return tuple([each for answer in step.steps for each in answer.steps])
        return step.steps

    def _find(self, address: str) -> _Node:
        node = _Node(self._record.roots()[0], _Address())
        try:
            for run in address.split(",") if address else ():
                index, count = map(int, run.split("*"))
                for _ in range(count):
                    node = self._inner(node)[index]
        except (ValueError, IndexError):
            raise NoSuchCall from None
        return node

    def _moments(self, call: Call) -> list[Moment]:
        return self._record.last(call, None).moments

    def _parting(self, call: Call) -> str | None:
        return next((each.note for each in self._moments(call) if each.note), None) if call.forks else None

    def _inner(self, node: _Node) -> list[_Node]:
        """Where two answers part, they are what is inside."""
        if self._parting(node.call):
            calls = self._record.alternatives(node.call)
        else:
            calls = [each.inner for each in self._moments(node.call) if each.inner]
        return [_Node(call, node.address.inside(index)) for index, call in enumerate(calls)]

    def _way_down(self, node: _Node | None) -> Iterator[_Node]:
        while node is not None:
            yield node
            node = next((each for each in self._inner(node) if _is_focus(each.call)), None)

    def _spine(self, top: _Node) -> Step:
        """The way down to the point of interest. Of a long one, both ends."""
        first: list[_Node] = []
        last: deque[_Node] = deque(maxlen=_LAST_LEVELS)
        count = 0
        note = None
        for count, node in enumerate(self._way_down(top), 1):
            (first if len(first) < _FIRST_LEVELS else last).append(node)
            if count > 1 and time.monotonic() > self._deadline:
                note = CUT_SHORT
                break
        left_out = count - len(first) - len(last)
        below: tuple[Step, ...] = ()
        for node in reversed([*first, *last]):
            if left_out and node is first[-1]:
                note = f"cut short: {left_out:,} nested calls are left out here"
            steps = [
                step
                for each in self._inner(node)
                for step in (below if _is_focus(each.call) else [self._beside(each)])
            ]
            own = self._parting(node.call) or self._moments(node.call)[-1].note
            below, note = (self._step(node, steps, own or note, has_more=bool(note and not own)),), None
        return below[0]

    def _beside(self, node: _Node) -> Step:
        """A call that went well beside the way down. Each gets few steps, to leave room for the rest."""
        spare = max(0, self._steps_left - _STEPS_BESIDE)
        self._steps_left -= spare + 1
        step = self._succeeded(node, _FIRST_LEVELS + _LAST_LEVELS)
        self._steps_left += spare
        return step

    def _succeeded(self, node: _Node, depth: int) -> Step:
        """It has been counted already. A call shows all of its own calls, or none."""
        is_late = time.monotonic() > self._deadline
        if is_late or node.call.function.name in self._closed:
            moments = None if is_late else self._record.last(node.call, None, 0).moments
            has_more = moments is None or any(each.inner for each in moments)
            return self._step(node, (), CUT_SHORT if is_late else None, has_more, moments or [])
        inner = self._inner(node)
        if inner and node.call.function.name and (self._steps_left < len(inner) or depth >= MAX_DEPTH):
            return self._step(node, (), CUT_SHORT, has_more=True)
        self._steps_left -= len(inner)
        return self._step(node, [self._succeeded(each, depth + 1) for each in inner])

    def _step(
        self,
        node: _Node,
        steps: Sequence[Step],
        note: str | None = None,
        has_more: bool = False,
        moments: list[Moment] | None = None,
    ) -> Step:
        call, function = node.call, node.call.function
        branch = last_branch(self._moments(call) if moments is None else moments) or function.body.site
        return Step(
            function.name,
            call.backward,
            show(call.argument, WIDTH),
            None if call.result is None or call.fails else show(call.result, WIDTH),
            Place(function.name, branch),
            tuple(steps),
            note,
            _is_focus(call),
            str(node.address) if has_more else None,
        )


def _is_focus(call: Call) -> bool:
    return call.fails or call.forks
