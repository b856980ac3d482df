"""A call that runs as it is written, told a stretch at a time, so that an endless one can be followed too."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from jeopardy_core.core import HOLE, Apply, Case, Function, Site, Term
from jeopardy_core.logic.environments import Environment, Unbound, build, takes
from jeopardy_core.recording.calls import Call, Moment, end_of, merge_branches
from jeopardy_core.runtime.failures import WIDTH
from jeopardy_core.runtime.reversible import NO_EXISTENTIALS
from jeopardy_core.values import Value, show

SideCondition: TypeAlias = Callable[[Function, Case, int, Value], Moment | None]
"""The failure, if the branch with this number may not give this value."""

_Waiting: TypeAlias = tuple[Case, int, Any] | None
"""A linked list of the cases around a term, each with the branch that it took."""
_FOR_ITS_SUBJECT = -1

AT_A_HOLE = "the run comes to this `todo`"


class Forwards:
    def __init__(self, functions: Mapping[str, Function], side_condition: SideCondition | None) -> None:
        self._functions = functions
        self._side_condition = side_condition

    def begin(self, call: Call) -> list[Moment]:
        """The moments up to its first inner call, or its end."""
        body = call.function.body
        waiting = (body, _FOR_ITS_SUBJECT, None)
        return self._stretch(call, {0: call.argument}, call.argument, waiting, body.site)

    def resume(self, call: Call, moment: Moment, answer: Value) -> list[Moment]:
        """The next such stretch, once the moment's inner call has given this."""
        assert moment.environment is not None
        waiting, tail = moment.rest
        return self._stretch(call, moment.environment, answer, waiting, tail)

    def _stretch(
        self, call: Call, environment: Environment, value: Value, waiting: _Waiting, tail: Site
    ) -> list[Moment]:
        function = call.function
        moments: list[Moment] = []
        while waiting is not None:
            case, taken, waiting = waiting
            if taken != _FOR_ITS_SUBJECT:
                assert self._side_condition is not None
                if failure := self._side_condition(function, case, taken, value):
                    failure.environment = environment
                    return merge_branches([*moments, failure])
                continue
            environment = environment.copy()
            for taken, branch in enumerate(case.branches):  # noqa: B007
                if takes(branch, value, environment):
                    break
            else:
                return merge_branches([*moments, _refusal(function, case, value, environment)])
            if len(case.branches) > 1 or case is function.body:
                moments.append(Moment("branch", branch.site, None, environment))
                tail = branch.site if waiting is None or _is_tail(waiting) else tail
            if taken and self._side_condition:
                waiting = (case, taken, waiting)
            term: Term = branch.body
            while type(term) is Case:
                waiting, term = (term, _FOR_ITS_SUBJECT, waiting), term.scrutinee
            try:
                value = build(term.argument if type(term) is Apply else term, environment)  # type: ignore[arg-type]
            except Unbound:
                failure = Moment("failure", branch.site, None, environment, NO_EXISTENTIALS)
                return merge_branches([*moments, failure])
            if type(term) is Apply:
                moments.append(self._calling(term, value, environment))
                moments[-1].rest = waiting, tail
                return merge_branches(moments)
        if call.result is None:
            call.result = value
        moments.append(Moment("return", end_of(tail), None, environment))
        return merge_branches(moments)

    def _calling(self, term: Apply, argument: Value, environment: Environment) -> Moment:
        if term.function == HOLE:
            return Moment("failure", term.site, None, environment, AT_A_HOLE)
        return Moment(
            "call", term.site, Call(self._functions[term.function], term.inverted, argument), environment
        )


def _is_tail(waiting: _Waiting) -> bool:
    while waiting is not None and waiting[1] != _FOR_ITS_SUBJECT:
        waiting = waiting[2]
    return waiting is None


def _refusal(function: Function, case: Case, subject: Value, environment: Environment) -> Moment:
    value, owner = f"`{show(subject, WIDTH)}`", f"`{function.name}`" if function.name else "the term"
    if case is function.body:
        note = f"no branch of {owner} accepts {value}"
    elif len(case.branches) > 1:
        note = f"no branch of the `case` in {owner} accepts {value}"
    else:
        note = f"the pattern in {owner} does not match {value}"
    return Moment("failure", case.site, None, environment, note)
