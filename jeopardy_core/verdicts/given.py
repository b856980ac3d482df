"""The smallest parts of its input given which a function is invertible."""

from functools import cache
from itertools import combinations, islice

from jeopardy_core.invertibility.collisions import collisions
from jeopardy_core.invertibility.facts import determines_all, readily_determines_all
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import summary

_SUBSETS_TRIED = 24


def needed_parts(knowledge: Knowledge, name: str, differing: int) -> int:
    """Zero if it needs all of them. A counterexample differs on `differing`, so one of those is needed."""
    shape = summary(knowledge, name)
    if not determines_all(knowledge, Mode(name, shape.inputs)):
        return 0

    @cache
    def is_enough(subset: int) -> bool:
        mode = Mode(name, shape.outputs | subset)
        return (
            bool(subset & differing)
            and not collisions(knowledge, mode)
            and readily_determines_all(knowledge, mode)
        )

    # A part that all the others cannot make up for is in every set that will do.
    spare = [1 << part for part in bits(shape.inputs) if is_enough(shape.inputs & ~(1 << part))]
    needed = shape.inputs & ~sum(spare)
    subsets = (needed | sum(each) for size in range(len(spare)) for each in combinations(spare, size))
    for subset in islice(subsets, _SUBSETS_TRIED):
        if is_enough(subset):
            return subset
    # Too many subsets to try: settle for a set from which no one part can be left out.
    subset = shape.inputs
    for part in reversed(spare):
        if is_enough(subset & ~part):
            subset &= ~part
    return subset if spare else 0
