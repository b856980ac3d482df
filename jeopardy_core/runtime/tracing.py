"""The tree of calls behind a result, under the default semantics."""

import time
from collections import deque
from collections.abc import Callable, Container, Iterable, Sequence
from typing import TypeVar

from jeopardy_core.invertibility.availability import stages
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import TERM
from jeopardy_core.logic.paths import Key, Path
from jeopardy_core.logic.relations import relation
from jeopardy_core.results import Place, Step
from jeopardy_core.runtime.answers import term_goal
from jeopardy_core.runtime.dead_ends import Level, descend
from jeopardy_core.runtime.derivations import Fork, derive, differing_variable, diverging, forks
from jeopardy_core.runtime.failure_messages import describe
from jeopardy_core.runtime.failures import sides
from jeopardy_core.runtime.search import Search
from jeopardy_core.values import Value, show

MAX_STEPS = 300
MAX_DEPTH = 40
WIDTH = 60
CUT_SHORT = "cut short: the calls inside are not shown"

_FIRST_LEVELS = 12
_LAST_LEVELS = 6
_STEPS_BESIDE = 20

_Level = TypeVar("_Level")


class Tracer:
    """Each step is worked out by running again, so the tree is also cut short at a deadline."""

    def __init__(self, search: Search, seconds: float, closed: Container[str]) -> None:
        """The calls inside a `closed` function are shown only on the way to the point of interest."""
        self._closed = closed
        self._search = search
        self._knowledge = search.knowledge
        self._deadline = time.monotonic() + seconds
        self._steps_left = MAX_STEPS
        self._root = relation(search.knowledge, TERM)

    def _term(self, answer: Value) -> Goal:
        assert isinstance(answer, tuple)
        return term_goal(self._knowledge, answer[1:])

    def of_value(self, answer: Value) -> tuple[Step, ...]:
        return self._succeeded(self._term(answer), self._root.inputs, 0)

    def of_ambiguity(self, one: Value, other: Value) -> tuple[Step, ...]:
        return self._spine(
            forks(self._search, self._term(one), self._term(other), self._root.inputs), self._fork
        )

    def of_failure(self) -> tuple[Step, ...]:
        return self._spine(descend(self._search, term_goal(self._knowledge)), self._failed)

    def _spine(
        self,
        levels: Iterable[_Level],
        render: Callable[[_Level, tuple[Step, ...], str | None], tuple[Step, ...]],
    ) -> tuple[Step, ...]:
        """The way down to the point of interest. Of a long one, both ends."""
        first: list[_Level] = []
        last: deque[_Level] = deque(maxlen=_LAST_LEVELS)
        count = 0
        note = None
        for count, level in enumerate(levels, 1):  # noqa: B007
            (first if len(first) < _FIRST_LEVELS else last).append(level)
            if time.monotonic() > self._deadline:
                note = CUT_SHORT
                break
        left_out = count - len(first) - len(last)
        steps: tuple[Step, ...] = ()
        for level in reversed([*first, *last]):
            if left_out and level is first[-1]:
                note = f"cut short: {left_out:,} nested calls are left out here"
            steps, note = render(level, steps, note), None
        return steps

    def _succeeded(self, goal: Goal, known: int, depth: int) -> tuple[Step, ...]:
        self._steps_left -= 1
        if time.monotonic() > self._deadline:
            return self._step(goal.key, goal.parts, known, None, (), CUT_SHORT)
        _, path, calls = derive(self._search, goal)
        if isinstance(goal.key, str) and goal.key in self._closed:
            return self._step(goal.key, goal.parts, known, path, ())
        inside: list[Step] = []
        for stage in stages(self._knowledge, path, known):
            if self._steps_left <= 0 or depth >= MAX_DEPTH:
                return self._step(goal.key, goal.parts, known, path, inside, CUT_SHORT)
            inside += self._succeeded(calls[stage.call], stage.known, depth + 1)
        return self._step(goal.key, goal.parts, known, path, inside)

    def _beside(self, calls: Iterable[tuple[Goal, int]]) -> list[Step]:
        """Calls that went well beside the way down. Each gets few steps, to leave room for the rest."""
        steps: list[Step] = []
        for goal, known in calls:
            spare = max(0, self._steps_left - _STEPS_BESIDE)
            self._steps_left -= spare
            steps += self._succeeded(goal, known, _FIRST_LEVELS + _LAST_LEVELS)
            self._steps_left += spare
        return steps

    def _failed(self, level: Level, inside: tuple[Step, ...], note: str | None) -> tuple[Step, ...]:
        steps = [*self._beside(level.done), *inside]
        if level.last and level.failure:
            note = describe(self._knowledge, level.failure)[0]
        return self._step(
            level.call.key, level.call.parts, level.known, level.path, steps, note, focus=True, failed=True
        )

    def _fork(self, fork: Fork, inside: tuple[Step, ...], note: str | None) -> tuple[Step, ...]:
        left, right, known, stage = fork
        key = left.goal.key
        if stage is not None:
            order = stages(self._knowledge, left.path, known, jointly=False)
            before = self._beside((left.calls[each.call], each.known) for each in order[: order.index(stage)])
            return self._step(key, left.goal.parts, known, left.path, [*before, *inside], note, focus=True)
        variable = differing_variable(fork) or left.path.spelled_out
        reason = "two branches fit"
        if variable and not diverging(left.path, right.path):
            reason = f"nothing fixes `{variable.name or '_'}`"
        answers = self._beside([(left.goal, known), (right.goal, known)])
        return self._step(
            key, left.goal.parts, known, left.path, answers, f"the answers part here: {reason}", True
        )

    def _step(
        self,
        key: Key,
        parts: Sequence[Value],
        known: int,
        path: Path | None,
        steps: Sequence[Step],
        note: str | None = None,
        focus: bool = False,
        failed: bool = False,
    ) -> tuple[Step, ...]:
        """A `case`, and the term itself, are no calls: they show only if there is something to say."""
        found = relation(self._knowledge, key)
        is_call = isinstance(key, str) and key != TERM
        if not is_call and (note is None or key == TERM):
            return tuple(steps)
        input_, output = sides(found, parts)
        if not is_call and isinstance(input_, tuple) and len(input_) > 1:
            input_ = input_[1]
        backward = bool(found.inputs & ~known) and bool(found.outputs & known)
        argument, result = (output, input_) if backward else (input_, output)
        choice = path.choices[-1] if path and path.choices else None
        branch = Place(choice.function, choice.branch) if choice else found.place
        return (
            Step(
                key if isinstance(key, str) else "case",
                backward,
                show(argument, WIDTH),
                None if failed else show(result, WIDTH),
                branch if branch and branch.function != TERM else None,
                tuple(steps),
                note,
                focus,
            ),
        )
