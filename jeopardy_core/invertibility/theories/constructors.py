"""Constructors: what the patterns of a callee's paths say of its parts. A plan's matches undo them."""

from jeopardy_core.invertibility.plans import Fail, Procedure
from jeopardy_core.invertibility.refutation import is_impossible, shape_of
from jeopardy_core.invertibility.returning import may_return
from jeopardy_core.invertibility.theories.theory import Absurd, Rule, Supposition, Theory
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.rewrites.cases import unfoldable
from jeopardy_core.rewrites.simplify import recurs, simplified

UNFOLDING = "unfolding"
"""A call has only one path left to take, or none. Its subject is the callee's key."""
SHAPE = "shape"
"""By induction, no run of a callee has these constructors. Its subject is a `Shape`."""
NO_RUNS = "no-runs"
"""Every path makes a call that never returns, so the plan is to give no answer."""

MAX_DEPTH = 7
MAX_GOALS = 80


def candidates(supposed: Supposition, goal: Goal) -> list[Path]:
    paths = simplified(supposed.knowledge, goal.key).paths
    supposed.budget.spend(len(paths))
    return supposed.state.candidates(goal, paths)


def _unfold_forced(supposed: Supposition) -> bool:
    state = supposed.state
    for goal in unfoldable(state):
        paths = candidates(supposed, goal)
        is_forced = len(paths) == 1 and goal.depth < MAX_DEPTH and len(state.goals) < MAX_GOALS
        if not paths or (is_forced and not state.unfold(goal, paths[0])):
            raise Absurd(goal.key)
        supposed.subjects += [goal.key] if is_forced else []
    return bool(supposed.subjects)


def _refute_shapes(supposed: Supposition) -> bool:
    for goal in unfoldable(supposed.state):
        if recurs(supposed.knowledge, goal.key) and is_impossible(supposed.knowledge, shape_of(goal)):
            raise Absurd(shape_of(goal))
    return False


class Constructors(Theory):
    rules = (Rule(UNFOLDING, 2, _unfold_forced), Rule(SHAPE, 4, _refute_shapes))

    def method(self, knowledge: Knowledge, mode: Mode) -> tuple[str, Procedure] | None:
        key, known = mode
        if (
            not isinstance(key, str)
            or not summary(knowledge, key).inputs & ~known
            or may_return(knowledge, key)
        ):
            return None
        slots = tuple(relation(knowledge, key).parts[part] for part in bits(known))
        return NO_RUNS, Procedure(mode, tuple(range(len(slots))), Fail(), slots)
