"""Two runs of one relation, side by side."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.patterns import bits, earlier_overlaps
from jeopardy_core.logic.terms import Scope, Term, identical


class Claim(NamedTuple):
    """That two heads are equal on the `wanted` parts."""

    left: Sequence[Term]
    right: Sequence[Term]
    wanted: int

    def unproved(self) -> int:
        left, right, wanted = self
        return sum([1 << part for part in bits(wanted) if not identical(left[part], right[part])])


def agreement(left: Sequence[Term], right: Sequence[Term]) -> int:
    parts = 0
    for part, term in enumerate(left):
        if identical(term, right[part]):
            parts |= 1 << part
    return parts


def rival_paths(paths: Sequence[Path], known: int) -> Iterator[tuple[Path, Path]]:
    """The pairs of paths whose constructors do not already tell them apart, each path with itself too."""
    rows = [[path.head[part] for part in bits(known)] for path in paths]
    for later, earlier in zip(paths, earlier_overlaps(rows), strict=True):
        yield from ((paths[index], later) for index in earlier)
        yield later, later


def suppose(
    one: Path, other: Path, known: int, wanted: int, scope: Scope = None
) -> tuple[Conjunction, Claim] | None:
    """Two runs along the paths that agree on the known parts; None if patterns alone rule that out."""
    state = Conjunction()
    left, right = state.assume(one, 0, scope), state.assume(other, 1, scope)
    parts = bits(known)
    agree = state.equate([left[part] for part in parts], [right[part] for part in parts])
    return (state, Claim(left, right, wanted)) if agree else None
