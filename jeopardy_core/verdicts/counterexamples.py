"""Two real runs that agree on exactly one side."""

from collections.abc import Iterator
from itertools import islice

from jeopardy_core.invertibility.collisions import collisions
from jeopardy_core.invertibility.facts import determines_all
from jeopardy_core.invertibility.pairs import agreement, suppose
from jeopardy_core.invertibility.trials import QUICK, THOROUGH, Trial, runs
from jeopardy_core.logic.domains import small_values
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Node, fits
from jeopardy_core.records import record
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


@record(frozen=True, slots=True, eq=False)
class Witness:
    left: list[Value]
    right: list[Value]
    known: int
    """The side on which they agree."""
    was_run: bool = False


def find_witness(knowledge: Knowledge, name: str) -> Witness | None:
    """From the shortest runs, then from many inputs, then from the pairs on which the proof got stuck."""
    shape = summary(knowledge, name)
    sides = [
        side for side in (shape.outputs, shape.inputs) if not determines_all(knowledge, Mode(name, side))
    ]
    return next(
        (each for each in _candidates(knowledge, name, sides) if each and _is_real(knowledge, name, each)),
        None,
    )


def inputs_tried(knowledge: Knowledge, name: str) -> int:
    """By a search for a counterexample that has found none."""
    if summary(knowledge, name).functional:
        return runs(knowledge, Trial(name, input_type(knowledge, name), THOROUGH)).tried
    return _try_small_inputs(knowledge, name)[1]


def _candidates(knowledge: Knowledge, name: str, sides: list[int]) -> Iterator[Witness | None]:
    shape = summary(knowledge, name)
    for side in sides:
        for each in collisions(knowledge, Mode(name, side)):
            yield _solve(knowledge, name, (each.one, each.other), side, _QUICK_STEPS)
    for size in (QUICK, THOROUGH) if shape.functional else ():
        for one, other in islice(
            runs(knowledge, Trial(name, input_type(knowledge, name), size)).collisions(shape.outputs), 1
        ):
            yield Witness(list(one), list(other), shape.outputs, was_run=True)
    stuck = [(side, rivals) for side in sides for rivals in stuck_pairs(knowledge, Mode(name, side))]
    for steps in (_QUICK_STEPS, _THOROUGH_STEPS // max(1, len(stuck))):
        for side, rivals in stuck:
            yield _solve(knowledge, name, (rivals.one, rivals.other), side, steps)
    if shape.outputs in sides and not shape.functional:
        yield _try_small_inputs(knowledge, name)[0]


def _solve(
    knowledge: Knowledge, name: str, paths: tuple[Path, Path], side: int, steps: int
) -> Witness | None:
    supposed = suppose(*paths, side, 0, writable_scope(knowledge, name))
    if supposed is None:
        return None
    state, (left, right, _) = supposed
    both = [Node("", list(left)), Node("", list(right))]
    search = Search(knowledge, Budget(knowledge, steps), trail=state.trail)
    try:
        found = state.require(Unequal(both[0], both[1])) and search.first(
            state.goals, state.guards, Node("", both)
        )
    except Exhausted:
        return None
    return Witness(list(found[1][1:]), list(found[2][1:]), side) if isinstance(found, tuple) else None


@remembered
def _try_small_inputs(knowledge: Knowledge, name: str) -> tuple[Witness | None, int]:
    """For a function that has to be searched even forwards. It also says how many inputs it tried."""
    tried = 0
    found = relation(knowledge, name)
    budget = Budget(knowledge, _STEPS_FOR_SMALL_INPUTS)
    by_output: dict[str, list[Value]] = {}
    try:
        for argument in islice(small_values(knowledge, input_type(knowledge, name)), _SMALL_INPUTS):
            tried += 1
            if parts := run_once(knowledge, name, argument, budget, _STEPS_PER_INPUT):
                earlier = by_output.setdefault(
                    show(("", *parts[found.input_count :]), _STEPS_FOR_SMALL_INPUTS), parts
                )
                if earlier is not parts:
                    return Witness(earlier, parts, found.outputs), tried
    except Exhausted:
        pass
    return None, tried


def _is_real(knowledge: Knowledge, name: str, witness: Witness) -> bool:
    if not fits([*witness.left, *witness.right], MAX_SHOWN_PARTS):
        return False
    agreed = agreement(witness.left, witness.right)
    if witness.known & ~agreed or agreed == summary(knowledge, name).everything:
        return False
    if witness.was_run:
        return True
    search = Search(knowledge, Budget(knowledge, _STEPS_TO_REPLAY))
    goals = [Goal(name, parts, writable_scope(knowledge, name)) for parts in (witness.left, witness.right)]
    try:
        return None not in [search.first([goal], [], 0) for goal in goals]
    except Exhausted:
        return False
