"""Going down towards a failure, a level at a time, and knowing when to give up."""

from collections.abc import Sequence
from contextlib import suppress

from jeopardy_core.core import HOLE
from jeopardy_core.invertibility.availability import known_parts
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import opaque_dependencies
from jeopardy_core.logic.knowledge import TERM, Exhausted
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import function_of
from jeopardy_core.logic.terms import Term, fits
from jeopardy_core.runtime.dead_ends import Level, comes_to_hole, examine, towards_hole
from jeopardy_core.runtime.evaluation import Machine
from jeopardy_core.runtime.failure_messages import describe
from jeopardy_core.runtime.failures import ReachedHole, failure_of
from jeopardy_core.runtime.search import Search

_FIRST_REFUTATION = 16
_DEEPEST_UNBOUNDED = 200
_DEEPEST_HOLE = 12
"""Each level on the way to a `todo` runs the rest again."""
_LARGEST_SIZE = 1 << 18
_STEPS_PER_LEVEL = 2_000
_FUEL = 500_000


class Descent:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._deepest: dict[tuple[str, ...], int] = {}
        self.effort = 0
        """The steps of search that the whole run took. A level may take about as many."""

    def examine(self, goal: Goal) -> tuple[Level, Goal | None] | str:
        """Or else what is known of it. A proof may have ruled out what no search comes to the end of."""
        knowledge = self._machine.knowledge
        has_holes = HOLE in opaque_dependencies(knowledge, function_of(goal.key))
        search = self._machine.search(has_holes)
        search.budget.steps, search.backward_fuel = _STEPS_PER_LEVEL + 2 * self.effort, _FUEL
        summary = failure_of(goal)._replace(is_summary=True)
        with suppress(Exhausted, ReachedHole):
            if has_holes and comes_to_hole(search, goal):
                with suppress(Exhausted, ReachedHole):
                    if goal.depth < _DEEPEST_HOLE and (found := towards_hole(search, goal)):
                        return found
                return "the run comes to a `todo` in this call"
            if not self._is_too_deep(search, goal):
                return examine(search, goal)
        return "the term has no answer" if goal.key == TERM else describe(knowledge, summary)[0]

    def _is_too_deep(self, search: Search, goal: Goal) -> bool:
        """A recursion can have no answer by going on for ever, and then there is no dead end to reach."""
        if not isinstance(goal.key, str):
            return False
        group = search.knowledge.group(goal.key)
        if is_bounded(search.knowledge, Mode(goal.key, known_parts(goal.parts, ()))):
            return False
        if group not in self._deepest:
            self._deepest[group] = _DEEPEST_UNBOUNDED + _size(goal.parts)
        is_hopeless = goal.depth >= _FIRST_REFUTATION and search.is_hopeless(goal)
        return is_hopeless or goal.depth >= self._deepest[group]


def _size(parts: Sequence[Term]) -> int:
    """To within a factor of two."""
    size = 1
    while size < _LARGEST_SIZE and not fits(parts, size):
        size *= 2
    return size
