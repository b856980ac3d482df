"""Calls under the reversible semantics, where the paper's rules say what happens."""

from collections.abc import Callable
from dataclasses import field

from jeopardy_core.core import Apply, Branch, Case, Function, Program, Site, Term
from jeopardy_core.logic.environments import Environment
from jeopardy_core.recording.calls import Call, Moment, undone
from jeopardy_core.recording.forwards import AT_A_HOLE
from jeopardy_core.records import record
from jeopardy_core.runtime.failures import ReachedHole
from jeopardy_core.runtime.reversible import Rules, Stuck
from jeopardy_core.values import Value

_CALLS_AT_ONCE = 5_000
"""A backward call is told by running all of it, so the calls inside are kept too, up to so many."""


class Reversible:
    def __init__(self, program: Program, explain: Callable[[Stuck], str]) -> None:
        self._program, self._explain = program, explain
        self._rules = Rules(program)

    def runs_as_written(self, call: Call) -> bool:
        return not call.backward

    def answer(self, call: Call) -> Value | None:
        try:
            return (self._rules.unapply if call.backward else self._rules.apply)(call.function, call.argument)
        except (Stuck, ReachedHole):
            return None

    def side_condition(self, function: Function, case: Case, index: int, value: Value) -> Moment | None:
        try:
            if function.linear:
                self._rules.check_earlier_results(function, case, index, value)
        except Stuck as stuck:
            return Moment("failure", stuck.places[0].site, note=self._explain(stuck))
        except ReachedHole:
            return Moment(
                "failure", case.site, note="the run comes to a `todo` in checking an earlier branch"
            )
        return None

    def unfold(self, call: Call) -> list[Moment]:
        told = Call(call.function, True, call.argument)
        _Recorder(self._program, self._explain).undo(told)
        assert told.moments is not None
        return told.moments


@record()
class _OpenCall:
    moments: list[Moment] = field(default_factory=list)
    abandoned: dict[Exception, list[Moment]] = field(default_factory=dict)


class _Recorder(Rules):
    def __init__(self, program: Program, explain: Callable[[Stuck], str]) -> None:
        super().__init__(program)
        self._plain, self._explain = Rules(program), explain
        self._open: list[_OpenCall] = []
        self._calls_left = _CALLS_AT_ONCE
        self._site = Site(0, 0, 0)

    def undo(self, call: Call) -> Stuck | ReachedHole | None:
        self._open.append(opened := _OpenCall())
        failure: Stuck | ReachedHole | None = None
        try:
            call.result = super().unapply(call.function, call.argument)
        except (Stuck, ReachedHole) as raised:
            failure, call.fails = raised, True
        self._open.pop()
        moments = opened.moments + (opened.abandoned.get(failure, []) if failure else [])
        is_inside = moments and moments[-1].inner and moments[-1].inner.fails
        if isinstance(failure, Stuck) and not is_inside:
            moments.append(Moment("failure", failure.places[0].site, note=self._explain(failure)))
        elif failure and not is_inside:
            moments.append(Moment("failure", self._site, note=AT_A_HOLE))
        leading = [each.site for each in moments[:1] if each.kind == "branch"]
        for each in moments[1:]:
            if each.kind != "branch":
                break
            leading.append(each.site)
        call.moments = undone(moments, max(leading), not failure) if leading else moments
        return failure

    def infer(self, owner: Function, term: Term, value: Value, environment: Environment) -> None:
        if isinstance(term, Apply):
            self._site = term.site
        super().infer(owner, term, value, environment)

    def apply(self, function: Function, argument: Value) -> Value:
        return self._record(Call(function, False, argument))

    def unapply(self, function: Function, result: Value) -> Value:
        return self._record(Call(function, True, result))

    def attempt(
        self, owner: Function, branch: Branch, value: Value, environment: Environment, case: Case
    ) -> Exception | None:
        opened = self._open[-1]
        count = len(opened.moments)
        if len(case.branches) > 1 or case is owner.body:
            opened.moments.append(Moment("branch", branch.site))
        failure = super().attempt(owner, branch, value, environment, case)
        if failure is not None:
            # They come back only if this failure turns out to be the call's.
            opened.abandoned[failure] = [*opened.moments[count:], *opened.abandoned.get(failure, [])]
            del opened.moments[count:]
        return failure

    def _record(self, call: Call) -> Value:
        self._open[-1].moments.append(Moment("call", self._site, call))
        self._calls_left -= 1
        if call.backward and self._calls_left > 0:
            if failure := self.undo(call):
                raise failure
        else:
            call.fails = True
            call.result = (self._plain.unapply if call.backward else self._plain.apply)(
                call.function, call.argument
            )
            call.fails = False
        assert call.result is not None
        return call.result
