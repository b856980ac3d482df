"""Following a run that has no answer down to where it fails."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from jeopardy_core.invertibility.availability import Stage, known_parts
from jeopardy_core.invertibility.termination import runs_from_exit
from jeopardy_core.logic.frames import Goal, enter
from jeopardy_core.logic.guards import Unequal, narrow
from jeopardy_core.logic.knowledge import TERM
from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Node, Term, Unknown, settle, undo, unify, unknowns
from jeopardy_core.runtime.derivations import candidates, is_in_group, is_sure_to_end, order_of
from jeopardy_core.runtime.failures import Failure, ReachedHole, failure_of
from jeopardy_core.runtime.search import Search
from jeopardy_core.values import Value


class Level(NamedTuple):
    """A call with no answer, and how far its most promising path got."""

    call: Failure
    known: int
    path: Path | None
    done: list[tuple[Goal, int]]
    """The calls that had answers, over values, each with the parts that were known of it."""
    last: bool
    failure: Failure | None = None
    """In the last level: the call that no path can take, or whose answer does not fit."""
    is_one_of_many: bool = False
    """It has other paths, or a call that is searched for, so what follows is one dead end of several."""


def descend(search: Search, goal: Goal) -> Iterator[Level]:
    """The goal must have no answer. Bindings stay on the search's trail."""
    culprit: Goal | None = goal
    while culprit is not None:
        level, culprit = examine(search, culprit)
        yield level


def examine(search: Search, goal: Goal) -> tuple[Level, Goal | None]:
    """One level, and the call in it that has no answer, if the fault is not its own."""
    knowledge, trail = search.knowledge, search.trail
    known = known_parts(goal.parts, ())
    call = failure_of(goal)
    paths = candidates(search, goal)
    if not paths or runs_from_exit(knowledge, Mode(goal.key, known)):
        return Level(call, known, None, [], True, _failure_of(search, goal) if paths else call), None
    path = paths[0] if len(paths) == 1 else max(paths, key=lambda each: _progress(search, goal, each, known))
    is_one_of_many = len(paths) > 1 and bool(relation(knowledge, goal.key).inputs & ~known)
    mark = len(trail)
    done, culprit, guards = _follow(search, goal, path, known, is_sole=len(paths) == 1)
    guesses = [stage.is_guess for stage in order_of(knowledge, (path, known))]
    is_one_of_many |= goal.key != TERM and True in guesses[: len(done) + 1]
    if True in guesses[: len(done)]:
        # Those calls have other answers too, so no one way through them tells the story.
        undo(trail, mark)
        return Level(call, known, path, [], True, _failure_of(search, goal), is_one_of_many), None
    if culprit is None:
        return Level(call, known, path, done, True, call, is_one_of_many), None
    if rejected := _rejected_answer(search, culprit, guards):
        failure = failure_of(culprit, rejected[0].parts)
        return Level(call, known, path, [*done, rejected], True, failure, is_one_of_many), None
    for part in culprit.parts:
        settle(part, trail)
    return Level(call, known, path, done, False, None, is_one_of_many), culprit


def towards_hole(search: Search, goal: Goal) -> tuple[Level, Goal] | None:
    """One level, and the call in it that comes to a `todo`, or is one. The search must stop at holes."""
    known, call = known_parts(goal.parts, ()), failure_of(goal)
    for path in candidates(search, goal):
        mark = len(search.trail)
        entered = enter(path, goal, search.trail)
        assert entered is not None
        done: list[tuple[Goal, int]] = []
        for stage in order_of(search.knowledge, (path, known)):
            inner = entered[0].goal(path.calls[stage.call])
            if comes_to_hole(search, inner):
                return Level(call, known, path, done, False), inner
            parts = Node("", list(inner.parts))
            values = search.first([inner], entered[1], parts)
            if not isinstance(values, tuple):
                break
            unify(parts, values, search.trail)
            done.append((Goal(inner.key, values[1:], inner.scope, inner.origin), stage.known))
        undo(search.trail, mark)
    return None


def comes_to_hole(search: Search, goal: Goal) -> bool:
    """Before or after it has found an answer."""
    mark = len(search.trail)
    try:
        deque(search.solutions([goal], []), maxlen=0)
    except ReachedHole:
        return True
    finally:
        undo(search.trail, mark)
    return False


def _failure_of(search: Search, goal: Goal) -> Failure | None:
    search.forget_failure()
    search.first([goal], [], 0)
    return failure_of(goal)._replace(is_summary=True) if search.has_guessed else search.failure


def _progress(search: Search, goal: Goal, path: Path, known: int) -> int:
    mark = len(search.trail)
    done = _follow(search, goal, path, known)[0]
    undo(search.trail, mark)
    return len(done)


def _follow(
    search: Search, goal: Goal, path: Path, known: int, is_sole: bool = False
) -> tuple[list[tuple[Goal, int]], Goal | None, list[Unequal]]:
    """Solve a path's calls for as long as they can all hold; name the first that cannot."""
    entered = enter(path, goal, search.trail)
    assert entered is not None
    frame, guards = entered
    order = order_of(search.knowledge, (path, known))
    calls = [frame.goal(path.calls[stage.call]) for stage in order]
    parts = [Node("", list(call.parts)) for call in calls]
    solved: Term = ("",)
    last = _sure_culprit(search, goal, calls, order) if is_sole and not guards else None
    for count in range(1, len(calls) if last is None else last + 1):
        values = search.first(calls[:count], guards, Node("", parts[:count]))
        if values is None:
            break
        solved = values
    count = len(solved) - 1
    unify(Node("", parts[:count]), solved, search.trail)
    done = [
        (Goal(c.key, v[1:], c.scope, c.origin), s.known)
        for c, v, s in zip(calls, solved[1:], order, strict=False)
    ]
    return done, calls[count] if calls else None, narrow(guards, search.trail) or []


def _sure_culprit(search: Search, goal: Goal, calls: list[Goal], order: list[Stage]) -> int | None:
    """The one recursive call, if the others hold by themselves. To run it at each level is quadratic."""
    recursive = [index for index, call in enumerate(calls) if is_in_group(search.knowledge, call, goal)]
    if len(recursive) != 1 or recursive[0] == len(calls) - 1:
        return None
    others = [call for index, call in enumerate(calls) if index != recursive[0]]
    own = unknowns(calls[recursive[0]].parts)
    is_apart = own.keys().isdisjoint(unknowns([part for call in others for part in call.parts]))
    if not is_apart or not all([is_sure_to_end(search, call) for call in others]):
        return None
    return recursive[0] if search.first(others, [], 0) is not None else None


def _rejected_answer(search: Search, goal: Goal, guards: list[Unequal]) -> tuple[Goal, int] | None:
    """The call over values, if it has an answer and the fault is with the pattern that awaits it."""
    found = relation(search.knowledge, goal.key)
    known = known_parts(goal.parts, ())
    side = found.inputs if not found.inputs & ~known else found.outputs
    others = [settle(part, search.trail) is part for i, part in enumerate(goal.parts) if not side >> i & 1]
    unconstrained = all(others) and known == side and not guards
    if side & ~known or unconstrained or (side == found.outputs and not guards):
        return None
    parts = [
        part if side >> index & 1 else Unknown(slot, goal.scope)
        for index, (part, slot) in enumerate(zip(goal.parts, found.parts, strict=True))
    ]
    answer: Value | None = search.first([Goal(goal.key, parts, goal.scope)], [], Node("", parts))
    return (Goal(goal.key, answer[1:], goal.scope, goal.origin), side) if isinstance(answer, tuple) else None
