"""Reasoning that needs no induction: going through the paths of the calls that do not recur."""

from collections.abc import Iterator

from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import fold_constraints, is_contradictory
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.relations import Primitive
from jeopardy_core.rewrites.simplify import recurs, simplified

_STEPS = 150


def unfoldable(state: Conjunction) -> list[Goal]:
    return [goal for goal in state.pending() if not (goal.assumed or isinstance(goal.key, Primitive))]


def cases(knowledge: Knowledge, state: Conjunction, budget: Budget) -> Iterator[None]:
    """Yields with the state in each of its cases that is not seen to be impossible."""
    if not fold_constraints(state) or is_contradictory(state):
        return
    goals = [goal for goal in unfoldable(state) if not recurs(knowledge, goal.key)]
    budget.spend(1 + len(goals))
    if not goals:
        yield
        return
    options = [(goal, state.candidates(goal, simplified(knowledge, goal.key).paths)) for goal in goals]
    goal, paths = min(options, key=lambda option: len(option[1]))
    mark = state.mark()
    for path in paths:
        if state.unfold(goal, path):
            yield from cases(knowledge, state, budget)
        state.undo(mark)


def has_no_case(knowledge: Knowledge, state: Conjunction) -> bool:
    mark = state.mark()
    try:
        return not any(True for _ in cases(knowledge, state, Budget(knowledge, _STEPS)))
    except Exhausted:
        return False
    finally:
        state.undo(mark)
