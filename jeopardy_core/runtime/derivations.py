"""How a run went, worked out afterwards from its two ends, so that running records nothing."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from jeopardy_core.invertibility.availability import Stage, runnable, stages
from jeopardy_core.invertibility.ending import Prospect, prospect
from jeopardy_core.invertibility.pairs import agreement
from jeopardy_core.logic.domains import all_inhabited
from jeopardy_core.logic.frames import Frame, Goal, enter
from jeopardy_core.logic.guards import narrow
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Choice, Mode, Path
from jeopardy_core.logic.patterns import occurrences
from jeopardy_core.logic.relations import function_of, relation
from jeopardy_core.logic.terms import Node, Slot, Term, Unknown, identical, settle, undo, unify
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


@remembered
def order_of(knowledge: Knowledge, subject: tuple[Path, int]) -> list[Stage]:
    """Of a path's calls, from the parts that are known."""
    return stages(knowledge, *subject)


@remembered
def _order_apart(knowledge: Knowledge, subject: tuple[Path, int]) -> list[Stage]:
    return stages(knowledge, *subject, jointly=False)


def is_in_group(knowledge: Knowledge, call: Goal, caller: Goal) -> bool:
    return knowledge.group(function_of(call.key))[0] == knowledge.group(function_of(caller.key))[0]


def _mode(search: Search, call: Goal) -> Mode:
    known = [type(settle(part, search.trail)) is not Unknown for part in call.parts]
    return Mode(call.key, sum([1 << index for index, is_known in enumerate(known) if is_known]))


def is_sure_to_end(search: Search, call: Goal) -> bool:
    """It has a plan for what is known of it now, which ends whether it has an answer or not."""
    known = _mode(search, call)
    mode = runnable(search.knowledge, known) if search.has_plan(known) else None
    return mode is not None and prospect(search.knowledge, mode) == Prospect.ENDS


def candidates(search: Search, goal: Goal) -> list[Path]:
    mark = len(search.trail)
    found = []
    for path in relation(search.knowledge, goal.key).paths:
        search.budget.spend()
        is_possible = all_inhabited(search.knowledge, path.slots, goal.scope)
        found += [path] if is_possible and enter(path, goal, search.trail) else []
        undo(search.trail, mark)
    return found


def derive(search: Search, goal: Goal) -> Derivation:
    """The goal must hold. Its recursive calls are run only if nothing else tells how they went."""
    paths = candidates(search, goal)
    if len(paths) > 1:
        paths = [path for path in paths if _may_hold(search, goal, path)]
    for path in paths:
        mark = len(search.trail)
        entered = enter(path, goal, search.trail)
        assert entered is not None
        calls = [entered[0].goal(call) for call in path.calls]
        everything = Node("", [Node("", list(call.parts)) for call in calls])
        left = _unsolved(search, goal, calls) if path is paths[-1] else calls
        values = settle(everything, search.trail)
        if left or path is not paths[-1]:
            values = search.first(left, entered[1], everything)
        undo(search.trail, mark)
        if values is not None:
            solved = [
                Goal(c.key, each[1:], c.scope, c.origin) for c, each in zip(calls, values[1:], strict=True)
            ]
            return Derivation(goal, path, solved)
    raise AssertionError("only a goal that holds is derived")


def _may_hold(search: Search, goal: Goal, path: Path) -> bool:
    """As far as the calls outside its own recursion can tell."""
    mark = len(search.trail)
    entered = enter(path, goal, search.trail)
    assert entered is not None
    calls = [entered[0].goal(call) for call in path.calls]
    calls = [call for call in calls if not is_in_group(search.knowledge, call, goal)]
    holds = True
    while holds and (ready := next((call for call in calls if is_sure_to_end(search, call)), None)):
        calls.remove(ready)
        holds = _solve(search, ready) and narrow(entered[1], search.trail) is not None
    undo(search.trail, mark)
    return holds


def _unsolved(search: Search, goal: Goal, calls: list[Goal]) -> list[Goal]:
    """On a path that is sure to hold, run the calls that have a plan, for as long as any part is unknown."""
    knowledge = search.knowledge
    while True:
        modes = [_mode(search, call) for call in calls]
        pending = [
            pair for pair in zip(calls, modes, strict=True) if pair[1].known.bit_count() < len(pair[0].parts)
        ]
        calls = [call for call, _ in pending]
        ready = [call for call, mode in pending if search.has_plan(mode)]
        if not ready or not _solve(search, min(ready, key=lambda call: is_in_group(knowledge, call, goal))):
            return calls


def _solve(search: Search, call: Goal) -> bool:
    parts = Node("", list(call.parts))
    values = search.first([call], [], parts)
    return values is not None and unify(parts, values, search.trail)


def forks(search: Search, left: Goal, right: Goal, known: int) -> Iterator[Fork]:
    """Follow two runs down to the call where they part."""
    while True:
        one, other = derive(search, left), derive(search, right)
        found = parting_call(search, one, other, known)
        yield Fork(one, other, known, found[0] if found else None)
        if found is None:
            return
        left, right, known = one.calls[found[0].call], found[1], found[0].known


def parting_call(
    search: Search,
    one: Derivation,
    other: Derivation,
    known: int,
    compare: Callable[[Sequence[Term], Sequence[Term]], int] = agreement,
) -> tuple[Stage, Goal] | None:
    """The call in which two runs that agree on their known parts come to differ, as each has it."""
    for stage in _order_apart(search.knowledge, (one.path, known)):
        call = one.calls[stage.call]
        twin = next(
            (each for each in other.calls if each.origin == call.origin and each.key == call.key), None
        )
        if twin is None or (one.path is not other.path and not stage.known):
            return None
        agreed = compare(call.parts, twin.parts)
        if agreed.bit_count() < len(call.parts):
            # What they agree on becomes one object, which is quick to compare further down.
            parts = [(call if agreed >> index & 1 else twin).parts[index] for index in range(len(call.parts))]
            return None if stage.known & ~agreed else (stage, Goal(twin.key, parts, twin.scope, twin.origin))
    return None


def diverging(one: Path, other: Path) -> tuple[Choice, Choice] | None:
    """The two branches of the first `case` at which paths go different ways, the earlier first."""
    for mine, theirs in zip(one.choices, other.choices, strict=False):
        if mine != theirs:
            return (mine, theirs) if mine.number < theirs.number else (theirs, mine)
    return None


def differing_variable(one: Derivation, other: Derivation) -> Slot | None:
    """A variable that two runs along one path disagree on, though no call does."""
    path = one.path
    frames = Frame(path.slots), Frame(path.slots)
    for frame, run in zip(frames, (one, other), strict=True):
        if not frame.match_all(path.head, run.goal.parts, []):
            return None
    differing = [i for i in occurrences(path.head) if not identical(frames[0].terms[i], frames[1].terms[i])]
    return path.slots[differing[0]] if differing else None
