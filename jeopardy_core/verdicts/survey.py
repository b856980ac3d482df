"""What tells each pair of a relation's paths apart, and where the proof gets stuck."""

from typing import Literal, NamedTuple

from jeopardy_core.invertibility.collisions import collisions
from jeopardy_core.invertibility.facts import determines_all, prover_for
from jeopardy_core.invertibility.pairs import rival_paths, suppose
from jeopardy_core.invertibility.proofs import Step
from jeopardy_core.invertibility.prover import Prover
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Mode, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import unify

Difference = Literal["shapes", "order", "arguments", "callees", "stuck"]

_MAX_PAIRS = 2_000
_MAX_STUCK = 12
_STEPS = 1_500


class Rivals(NamedTuple):
    one: Path
    other: Path
    reason: Difference
    steps: tuple[Step, ...] = ()
    """What settles this pair, where the fact as a whole has no proof to say so."""


@remembered
def survey(knowledge: Knowledge, mode: Mode) -> tuple[Rivals, ...]:
    """The pairs that take more than a glance at their results. A path is its own rival only if stuck."""
    found = relation(knowledge, mode.key)
    prover = None if determines_all(knowledge, mode) else prover_for(knowledge, mode, _STEPS)
    colliding = [set(each.routes) for each in collisions(knowledge, mode)] if prover else []
    if prover:
        prover.take_for_granted(mode)
    side = mode.known & found.outputs or mode.known
    rivals: list[Rivals] = []
    stuck = 0
    for number, (one, other) in enumerate(rival_paths(found.paths, side)):
        if number > _MAX_PAIRS + len(found.paths) or stuck >= _MAX_STUCK:
            break
        if one is other and prover is None:
            continue
        try:
            pair = (
                Rivals(one, other, "stuck")
                if {one, other} in colliding
                else _compare(found, one, other, side, mode.known, prover)
            )
        except Exhausted:
            return (*rivals, Rivals(one, other, "stuck"))
        stuck += pair.reason == "stuck"
        if one is not other or pair.reason == "stuck":
            rivals.append(pair)
    return tuple(rivals)


def _compare(found: Relation, one: Path, other: Path, side: int, known: int, prover: Prover | None) -> Rivals:
    supposed = suppose(one, other, known, found.everything & ~known)
    if supposed is not None:
        steps = prover.argue(*supposed) if prover else ()
        return Rivals(one, other, "stuck") if steps is None else Rivals(one, other, "callees", steps)
    state = Conjunction()
    left, right = state.assume(one), state.assume(other)
    if not all(unify(left[part], right[part], state.trail) for part in bits(side)):
        return Rivals(one, other, "shapes")
    return Rivals(one, other, "arguments" if state.consistent() else "order")


def stuck_pairs(knowledge: Knowledge, mode: Mode) -> list[Rivals]:
    return [each for each in survey(knowledge, mode) if each.reason == "stuck"]
