"""The paper's rules, keeping the tree of calls as they go."""

from collections.abc import Callable
from dataclasses import field

from jeopardy_core.core import Branch, Case, Function, Program
from jeopardy_core.logic.environments import Environment
from jeopardy_core.records import record
from jeopardy_core.results import Place, Step
from jeopardy_core.runtime.reversible import Rules, Stuck
from jeopardy_core.runtime.tracing import CUT_SHORT, MAX_DEPTH, MAX_STEPS, WIDTH
from jeopardy_core.values import Value, show


@record()
class _OpenCall:
    steps: list[Step] = field(default_factory=list)
    branch: Place | None = None
    cut: bool = False
    abandoned: dict[Exception, list[Step]] = field(default_factory=dict)


class TracingRules(Rules):
    def __init__(self, program: Program, explain: Callable[[Stuck], str]) -> None:
        super().__init__(program)
        self._explain = explain
        self._calls = [_OpenCall()]
        self._steps_left = MAX_STEPS

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._calls[0].steps)

    def apply(self, function: Function, argument: Value) -> Value:
        return self._record(function, argument, False)

    def unapply(self, function: Function, result: Value) -> Value:
        return self._record(function, result, True)

    def took(self, owner: Function, case: Case, branch: Branch) -> None:
        if owner.name and (len(case.branches) > 1 or case is owner.body):
            call = self._calls[-1]
            place = Place(owner.name, branch.site)
            # Backwards, the innermost branch is known first.
            if call.branch is None or place.site.start > call.branch.site.start:
                call.branch = place

    def attempt(
        self, owner: Function, branch: Branch, value: Value, environment: Environment
    ) -> Exception | None:
        call = self._calls[-1]
        count, place, steps_left = len(call.steps), call.branch, self._steps_left
        failure = super().attempt(owner, branch, value, environment)
        if failure is not None:
            # They come back into the tree only if this failure turns out to be the run's.
            call.abandoned[failure] = [*call.steps[count:], *call.abandoned.get(failure, [])]
            del call.steps[count:]
            call.branch, self._steps_left = place, steps_left
        return failure

    def _record(self, function: Function, value: Value, backward: bool) -> Value:
        outer = self._calls[-1]
        shown = self._steps_left > 0 and len(self._calls) <= MAX_DEPTH
        self._steps_left -= 1
        call = _OpenCall()
        self._calls.append(call)
        result, note = None, None
        try:
            result = Rules.unapply(self, function, value) if backward else Rules.apply(self, function, value)
            return result
        except Stuck as stuck:
            call.steps += call.abandoned.get(stuck, [])
            if shown and not any(step.focus for step in call.steps):
                note = self._explain(stuck)
            raise
        finally:
            self._calls.pop()
            outer.cut |= not shown
            if shown:
                text = None if result is None else show(result, WIDTH)
                note = "; ".join(filter(None, [CUT_SHORT if call.cut else None, note])) or None
                branch = call.branch or Place(function.name, function.body.site)
                steps = tuple(call.steps)
                outer.steps.append(
                    Step(function.name, backward, show(value, WIDTH), text, branch, steps, note, text is None)
                )
