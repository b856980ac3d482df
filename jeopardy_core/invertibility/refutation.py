"""Showing that a call has no answer at all, by induction on the shortest run that would give one."""

from collections.abc import Sequence
from typing import NamedTuple

from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import fold_constraints, is_contradictory
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key
from jeopardy_core.logic.sketches import Sketch, Sketcher, fill, fits
from jeopardy_core.logic.terms import Term, Unknown
from jeopardy_core.rewrites.cases import unfoldable
from jeopardy_core.rewrites.simplify import recurs, simplified

_BUDGET = 120
_MAX_HYPOTHESES = 4
_MAX_UNFOLDINGS = 12
_DEPTH = 2


class Shape(NamedTuple):
    """All the calls of a relation that fit some sketches."""

    key: Key
    sketches: tuple[Sketch, ...]


def shape_of(goal: Goal, depth: int = _DEPTH, largest: int = _DEPTH) -> Shape:
    sketcher = Sketcher()
    return Shape(goal.key, tuple(sketcher.sketch([part], depth, largest) for part in goal.parts))


def is_impossible(knowledge: Knowledge, shape: Shape) -> bool:
    return _says_something(shape) and _impossible(knowledge, shape)


def _says_something(shape: Shape) -> bool:
    return shape.sketches != tuple(range(len(shape.sketches)))


@remembered
def _impossible(knowledge: Knowledge, shape: Shape) -> bool:
    try:
        return _Refuter(knowledge).refutes(shape)
    except Exhausted:
        return False


class _Refuter:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._budget = Budget(knowledge, _BUDGET)
        self._hypotheses: list[Shape] = []

    def refutes(self, shape: Shape) -> bool:
        found = simplified(self._knowledge, shape.key)
        holes: dict[int, Unknown] = {}
        parts = [
            fill(self._knowledge, *each, holes) for each in zip(shape.sketches, found.parts, strict=True)
        ]
        state = Conjunction()
        goal = Goal(shape.key, parts)
        self._hypotheses.append(shape)
        refuted = self._every_path_fails(state, goal, _MAX_UNFOLDINGS)
        self._hypotheses.pop()
        return refuted

    def _every_path_fails(self, state: Conjunction, goal: Goal, fuel: int) -> bool:
        mark = state.mark()
        # A path without calls that fits is the quickest way to learn that there is an answer.
        for path in sorted(simplified(self._knowledge, goal.key).paths, key=lambda path: len(path.calls)):
            fails = not state.unfold(goal, path) or self._fails(state, fuel)
            state.undo(mark)
            if not fails:
                return False
        return True

    def _fails(self, state: Conjunction, fuel: int) -> bool:
        if not fold_constraints(state) or is_contradictory(state):
            return True
        goals = unfoldable(state)
        self._budget.spend(1 + len(goals))
        if any(self._supposed_impossible(goal.key, goal.parts) for goal in state.goals):
            return True
        options = [
            (len(state.candidates(goal, simplified(self._knowledge, goal.key).paths)), goal) for goal in goals
        ]
        for count, goal in sorted(options, key=lambda option: (option[0], option[1].depth)):
            recursive = recurs(self._knowledge, goal.key)
            if count == 0:
                return True
            if fuel > 0 and (not recursive or (count == 1 and goal.depth < _MAX_UNFOLDINGS // 2)):
                return self._every_path_fails(state, goal, fuel - 1)
            shape = shape_of(goal)
            if len(self._hypotheses) < _MAX_HYPOTHESES and _says_something(shape) and self.refutes(shape):
                return True
        return False

    def _supposed_impossible(self, key: Key, parts: Sequence[Term]) -> bool:
        for shape in self._hypotheses:
            holes: dict[int, Term] = {}
            if shape.key == key and all(
                fits(*each, holes) for each in zip(shape.sketches, parts, strict=True)
            ):
                return True
        return False
