"""How a run went, worked out afterwards from its two ends, so that running records nothing."""

from collections.abc import Iterator
from typing import NamedTuple

from jeopardy_core.invertibility.availability import Stage, stages
from jeopardy_core.invertibility.pairs import agreement
from jeopardy_core.logic.frames import Frame, Goal, enter
from jeopardy_core.logic.paths import Choice, Path
from jeopardy_core.logic.patterns import occurrences
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Node, Slot, Unknown, identical, settle, undo
from jeopardy_core.runtime.search import Search


class Derivation(NamedTuple):
    """A goal over values, the path it takes, and that path's calls over values."""

    goal: Goal
    path: Path
    calls: list[Goal]


class Fork(NamedTuple):
    """Two runs of one call that agree on its known parts and not on the others."""

    left: Derivation
    right: Derivation
    known: int
    inside: Stage | None
    """The call of `left` in which they part. None if they part here."""


def candidates(search: Search, goal: Goal) -> list[Path]:
    mark = len(search.trail)
    found = []
    for path in relation(search.knowledge, goal.key).paths:
        search.budget.spend()
        found += [path] if enter(path, goal, search.trail) else []
        undo(search.trail, mark)
    return found


def derive(search: Search, goal: Goal) -> Derivation:
    """The goal must hold."""
    paths = candidates(search, goal)
    for path in paths:
        mark = len(search.trail)
        entered = enter(path, goal, search.trail)
        assert entered is not None
        calls = [entered[0].goal(call) for call in path.calls]
        everything = Node("", [Node("", list(call.parts)) for call in calls])
        values = settle(everything, search.trail)
        if type(values) is Unknown or path is not paths[-1]:
            values = search.first(calls, entered[1], everything)
        undo(search.trail, mark)
        if values is not None:
            solved = [
                Goal(c.key, each[1:], c.scope, c.origin) for c, each in zip(calls, values[1:], strict=True)
            ]
            return Derivation(goal, path, solved)
    raise AssertionError("only a goal that holds is derived")


def forks(search: Search, left: Goal, right: Goal, known: int) -> Iterator[Fork]:
    """Follow two runs down to the call where they part."""
    while True:
        one, other = derive(search, left), derive(search, right)
        found = _parting_call(search, one, other, known)
        yield Fork(one, other, known, found[0] if found else None)
        if found is None:
            return
        left, right, known = one.calls[found[0].call], found[1], found[0].known


def _parting_call(
    search: Search, one: Derivation, other: Derivation, known: int
) -> tuple[Stage, Goal] | None:
    for stage in stages(search.knowledge, one.path, known, jointly=False):
        call = one.calls[stage.call]
        twin = next(
            (each for each in other.calls if each.origin == call.origin and each.key == call.key), None
        )
        if twin is None or (one.path is not other.path and not stage.known):
            return None
        agreed = agreement(call.parts, twin.parts)
        if agreed.bit_count() < len(call.parts):
            return None if stage.known & ~agreed else (stage, twin)
    return None


def diverging(one: Path, other: Path) -> tuple[Choice, Choice] | None:
    """The two branches of the first `case` at which paths go different ways, the earlier first."""
    for mine, theirs in zip(one.choices, other.choices, strict=False):
        if mine != theirs:
            return (mine, theirs) if mine.number < theirs.number else (theirs, mine)
    return None


def differing_variable(fork: Fork) -> Slot | None:
    """A variable that two runs along one path disagree on, though no call does."""
    path = fork.left.path
    frames = Frame(path.slots), Frame(path.slots)
    for frame, run in zip(frames, (fork.left, fork.right), strict=True):
        if not frame.match_all(path.head, run.goal.parts, []):
            return None
    differing = [i for i in occurrences(path.head) if not identical(frames[0].terms[i], frames[1].terms[i])]
    return path.slots[differing[0]] if differing else None
