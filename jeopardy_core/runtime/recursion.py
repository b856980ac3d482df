"""Which of a procedure's calls to itself need none of Python's stack."""

from typing import NamedTuple

from jeopardy_core.core import Var
from jeopardy_core.invertibility.plans import Attempt, Fail, Invoke, Procedure, Return, nodes, registers_read
from jeopardy_core.logic.patterns import same


class Descent(NamedTuple):
    """One loop goes down as far as the call leads, and another does what follows it at each depth."""

    call: Invoke
    saved: list[int]
    """The registers to keep for the way up. If there are none, a count will do."""


def is_tail_call(plan: Invoke) -> bool:
    if not isinstance(plan.body, Return) or len(plan.body.values) != len(plan.results):
        return False
    return all(same(value, Var(result)) for value, result in zip(plan.body.values, plan.results, strict=True))


def descent(procedure: Procedure) -> Descent | None:
    """If it calls itself in just one place, and has more to do after that."""
    plans = nodes(procedure.body)
    own = [plan for plan in plans if isinstance(plan, Invoke) and plan.mode == procedure.mode]
    if len(own) != 1 or any(isinstance(plan, Attempt) for plan in plans):
        return None
    (call,) = own
    if not call.results or is_tail_call(call):
        return None
    passed = zip(procedure.parameters, call.arguments, strict=True)
    unchanged = [parameter for parameter, argument in passed if same(argument, Var(parameter))]
    saved = registers_read(call.body) - {*call.results, *unchanged}
    if saved and any(isinstance(plan, Fail) for plan in nodes(call.body)):
        saved |= {*procedure.parameters} - {*unchanged}  # A failure tells what it was called with.
    return Descent(call, sorted(saved))
