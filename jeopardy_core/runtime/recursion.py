"""Which of a procedure's calls to itself need no stack."""

from jeopardy_core.core import Var
from jeopardy_core.invertibility.plans import Attempt, Invoke, Procedure, Return, nodes, registers_read
from jeopardy_core.logic.patterns import same


def is_tail_call(plan: Invoke) -> bool:
    if not isinstance(plan.body, Return) or len(plan.body.values) != len(plan.results):
        return False
    return all(same(value, Var(result)) for value, result in zip(plan.body.values, plan.results, strict=True))


def countable_call(procedure: Procedure) -> Invoke | None:
    """Its only call to itself, if what follows is the same at every depth.

    Then a count can stand for the stack: one loop goes down, and another does what follows that many times.
    """
    plans = nodes(procedure.body)
    own = [plan for plan in plans if isinstance(plan, Invoke) and plan.mode == procedure.mode]
    if len(own) != 1 or any(isinstance(plan, Attempt) for plan in plans):
        return None
    (call,) = own
    passed = zip(procedure.parameters, call.arguments, strict=True)
    unchanged = [parameter for parameter, argument in passed if same(argument, Var(parameter))]
    is_uniform = registers_read(call.body) <= {*call.results, *unchanged}
    return call if call.results and is_uniform and not is_tail_call(call) else None
