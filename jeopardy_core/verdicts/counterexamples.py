"""Two real runs that agree on exactly one side."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from jeopardy_core.invertibility.collisions import collisions
from jeopardy_core.invertibility.pairs import agreement, suppose
from jeopardy_core.invertibility.prover import determines_all
from jeopardy_core.logic.domains import small_values
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Node, fits
from jeopardy_core.runtime.samples import MAX_SHOWN_PARTS, input_type, run_once, writable_scope
from jeopardy_core.runtime.search import Search
from jeopardy_core.values import Value, show
from jeopardy_core.verdicts.survey import stuck_pairs

_QUICK_STEPS = 150
_THOROUGH_STEPS = 3_000
_STEPS_FOR_SMALL_INPUTS = 5_000
_STEPS_PER_INPUT = 400
_SMALL_INPUTS = 400
_STEPS_TO_REPLAY = 20_000


@dataclass(frozen=True, slots=True, eq=False)
class Witness:
    left: list[Value]
    right: list[Value]
    known: int
    """The side on which they agree."""


def find_witness(knowledge: Knowledge, name: str) -> Witness | None:
    """From the shortest runs, then from the pairs on which the proof got stuck, then from small inputs."""
    shape = summary(knowledge, name)
    sides = [
        side for side in (shape.outputs, shape.inputs) if not determines_all(knowledge, Mode(name, side))
    ]
    for side, one, other, steps in _suspects(knowledge, name, sides):
        witness = _solve(knowledge, name, (one, other), side, steps)
        if witness and _replays(knowledge, name, witness):
            return witness
    witness = _try_small_inputs(knowledge, name) if shape.outputs in sides else None
    return witness if witness and _replays(knowledge, name, witness) else None


def _suspects(knowledge: Knowledge, name: str, sides: list[int]) -> Iterator[tuple[int, Path, Path, int]]:
    """A side, two paths that might agree on it alone, and how many steps to spend on them."""
    for side in sides:
        for each in collisions(knowledge, Mode(name, side)):
            yield side, each.one, each.other, _QUICK_STEPS
    stuck = [(side, rivals) for side in sides for rivals in stuck_pairs(knowledge, Mode(name, side))]
    for steps in (_QUICK_STEPS, _THOROUGH_STEPS // max(1, len(stuck))):
        for side, rivals in stuck:
            yield side, rivals.one, rivals.other, steps


def _solve(
    knowledge: Knowledge, name: str, paths: tuple[Path, Path], side: int, steps: int
) -> Witness | None:
    supposed = suppose(*paths, side, 0, writable_scope(knowledge, name))
    if supposed is None:
        return None
    state, (left, right, _) = supposed
    runs = [Node("", list(left)), Node("", list(right))]
    search = Search(knowledge, Budget(knowledge, steps), trail=state.trail)
    try:
        found = state.require(Unequal(runs[0], runs[1])) and search.first(
            state.goals, state.guards, Node("", runs)
        )
    except Exhausted:
        return None
    return Witness(list(found[1][1:]), list(found[2][1:]), side) if isinstance(found, tuple) else None


def _try_small_inputs(knowledge: Knowledge, name: str) -> Witness | None:
    found = relation(knowledge, name)
    budget = Budget(knowledge, _STEPS_FOR_SMALL_INPUTS)
    by_output: dict[str, list[Value]] = {}
    try:
        for argument in islice(small_values(knowledge, input_type(knowledge, name)), _SMALL_INPUTS):
            if parts := run_once(knowledge, name, argument, budget, _STEPS_PER_INPUT):
                earlier = by_output.setdefault(
                    show(("", *parts[found.input_count :]), _STEPS_FOR_SMALL_INPUTS), parts
                )
                if earlier is not parts:
                    return Witness(earlier, parts, found.outputs)
    except Exhausted:
        pass
    return None


def _replays(knowledge: Knowledge, name: str, witness: Witness) -> bool:
    if not fits([*witness.left, *witness.right], MAX_SHOWN_PARTS):
        return False
    agreed = agreement(witness.left, witness.right)
    if witness.known & ~agreed or agreed == summary(knowledge, name).everything:
        return False
    search = Search(knowledge, Budget(knowledge, _STEPS_TO_REPLAY))
    goals = [Goal(name, parts, writable_scope(knowledge, name)) for parts in (witness.left, witness.right)]
    try:
        return None not in [search.first([goal], [], 0) for goal in goals]
    except Exhausted:
        return False
