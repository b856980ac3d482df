"""Testing a fact on a relation's shortest runs, so that no effort goes into proving what is false."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from jeopardy_core.invertibility.pairs import rival_paths, suppose
from jeopardy_core.invertibility.trials import QUICK, refuted
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import is_constraint
from jeopardy_core.logic.guards import Unequal, satisfiable
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Mode, Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import fits

_STEPS = 200
_ENOUGH_RUNS = 10
_RUNS_PER_ROUND = 3
_ROUNDS = 6
_MAX_PAIRS = 120
_MAX_SIZE = 150


class Collision(NamedTuple):
    """Two runs, as paths with no calls left, that agree on the known parts and differ on `parts`."""

    one: Path
    other: Path
    parts: int
    routes: tuple[Path, Path]
    """The relation's own paths that they take."""


@remembered
def short_runs(knowledge: Knowledge, key: Key) -> dict[Path, Path]:
    """Each with the path that it takes, shortest first. What a run does not look at is left open."""
    whole = relation(knowledge, key)
    budget = Budget(knowledge, _STEPS)
    found: dict[Path, Path] = {}
    with suppress(Exhausted):
        for length in range(_ROUNDS):
            for path in whole.paths if len(found) < _ENOUGH_RUNS else ():
                budget.spend()
                state = Conjunction()
                head = state.assume(path)
                left = length - (whole.recursive and bool(path.calls))
                for _ in islice(_completions(knowledge, state, left, budget), _RUNS_PER_ROUND * (left >= 0)):
                    if fits(head, _MAX_SIZE):
                        found[state.freeze(head)] = path
    return found


def _completions(knowledge: Knowledge, state: Conjunction, length: int, budget: Budget) -> Iterator[None]:
    """The ways to solve every call by taking exactly `length` paths that recur."""
    pending = state.pending()
    if not pending:
        yield from [None] if length == 0 else []
    if not pending or any(map(is_constraint, pending)):
        return  # Constraints would need solving, and this is only a quick test.
    goal = pending[0]
    found = relation(knowledge, goal.key)
    mark = state.mark()
    for path in found.paths:
        left = length - (found.recursive and bool(path.calls))
        if left >= 0:
            budget.spend()
            if state.unfold(goal, path):
                yield from _completions(knowledge, state, left, budget)
            state.undo(mark)


@remembered
def collisions(knowledge: Knowledge, mode: Mode) -> tuple[Collision, ...]:
    """Those of the shortest runs first. One that says nothing new is left out."""
    runs = short_runs(knowledge, mode.key)
    everything = relation(knowledge, mode.key).everything
    budget = Budget(knowledge, _STEPS)
    seen: dict[frozenset[Path], int] = {}
    found = []
    with suppress(Exhausted):
        for one, other in islice(rival_paths(list(runs), mode.known), _MAX_PAIRS):
            routes = runs[one], runs[other]
            old = seen.get(frozenset(routes), mode.known)
            if old == everything or not (supposed := suppose(one, other, mode.known, everything & ~old)):
                continue
            state, claim = supposed
            parts = 0
            for part in bits(claim.unproved()):
                guards = [*state.guards, Unequal(claim.left[part], claim.right[part])]
                parts |= satisfiable(knowledge, guards, state.trail, budget) << part
            if parts:
                seen[frozenset(routes)] = old | parts
                found.append(Collision(one, other, parts, routes))
    return tuple(found)


def undetermined(knowledge: Knowledge, mode: Mode) -> int:
    """Parts that the known ones are shown not to determine."""
    parts = 0
    for collision in collisions(knowledge, mode):
        parts |= collision.parts
    return parts or refuted(knowledge, mode, QUICK)
