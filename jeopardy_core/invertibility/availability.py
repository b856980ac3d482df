"""Implicitly available arguments: what is known of each call on a path, and so how it can be run."""

from collections.abc import Container, Sequence
from typing import Literal, NamedTuple

from jeopardy_core.invertibility.facts import determines_all
from jeopardy_core.invertibility.readings import as_loops, companions, is_read_from_exit, together
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Mode, Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, summary
from jeopardy_core.logic.terms import Term, Unknown, unknowns
from jeopardy_core.rewrites.forms import Rewritten
from jeopardy_core.rewrites.simplify import recurs

Method = Literal["forwards", "backwards", "loop", "together", "search"]


class Stage(NamedTuple):
    """One call, in the order in which a run reaches it."""

    call: int
    """Its position among the path's calls."""
    known: int
    method: Method

    @property
    def is_guess(self) -> bool:
        return self.method in ("search", "together")


def known_parts(parts: Sequence[Term], known: Container[Unknown]) -> int:
    return sum(
        1 << index for index, part in enumerate(parts) if all(each in known for each in unknowns([part]))
    )


@remembered
def runnable(knowledge: Knowledge, mode: Mode) -> Mode | None:
    """How to run a call as written, using no more than it needs. None if it may have several answers."""
    shape = summary(knowledge, mode.key)
    forwards = Mode(mode.key.forwards() if isinstance(mode.key, Derived) else mode.key, shape.inputs)
    is_written = isinstance(mode.key, str) or shape.functional
    if is_written and not shape.inputs & ~mode.known and determines_all(knowledge, forwards):
        return forwards
    if not mode.known & shape.outputs and shape.outputs:
        return None
    if isinstance(mode.key, Rewritten) and (found := runnable(knowledge, Mode(mode.key.key, mode.known))):
        return found
    if is_read_from_exit(knowledge, mode) or not determines_all(knowledge, mode):
        return None
    plain = Mode(mode.key, shape.outputs)
    if mode.known & shape.outputs == shape.outputs and not is_bounded(knowledge, mode):
        # The known inputs are no help in ending the recursion, so they may as well be checked afterwards.
        mode = plain if not is_read_from_exit(knowledge, plain) and determines_all(knowledge, plain) else mode
    for part in bits(mode.known & shape.inputs):
        less = Mode(mode.key, mode.known & ~(1 << part))
        if is_bounded(knowledge, less) and determines_all(knowledge, less):
            mode = less
    return mode


def _runs(knowledge: Knowledge, goal: Goal, known: Container[Unknown]) -> bool:
    return runnable(knowledge, Mode(goal.key, known_parts(goal.parts, known))) is not None


def as_loop(
    knowledge: Knowledge, goal: Goal, beside: Sequence[Goal], known: Container[Unknown]
) -> Goal | None:
    """The call read from its loop's exit, if that is proved to leave one answer."""
    if (
        not recurs(knowledge, goal.key)
        or not known_parts(goal.parts, known) & summary(knowledge, goal.key).outputs
    ):
        return None
    return next(
        (each for (each,) in as_loops(knowledge, [goal], [beside]) if _runs(knowledge, each, known)), None
    )


def as_one(
    knowledge: Knowledge, goals: Sequence[Goal], known: Container[Unknown]
) -> tuple[Sequence[Goal], Goal] | None:
    """Some of the recursive calls, and one call that stands for them and is proved to leave one answer."""
    recursive = [goal for goal in goals if recurs(knowledge, goal.key)]
    for group in [*[(goal,) for goal in recursive], *companions(recursive, known.__contains__)]:
        reading = together(knowledge, [group])
        if reading and _runs(knowledge, reading[0], known):
            return group, reading[0]
    return None


def by_readiness(knowledge: Knowledge, goals: Sequence[Goal], known: Container[Unknown]) -> list[Goal]:
    """Calls whose inputs are known, as written; then the others, last first."""
    ready = [
        goal for goal in goals if not summary(knowledge, goal.key).inputs & ~known_parts(goal.parts, known)
    ]
    return ready + [goal for goal in reversed(goals) if goal not in ready]


def stages(
    knowledge: Knowledge, path: Path, given: int, as_written: Container[Key] = (), jointly: bool = True
) -> list[Stage]:
    """Order a path's calls from the `given` parts. Each call makes all of its own known to the next.

    No other reading is tried for one of `as_written`, and unless `jointly` no calls are taken together.
    """
    state = Conjunction()
    head = state.assume(path)
    known = set(unknowns(head[part] for part in bits(given)))
    pending = state.goals
    found = []
    while pending:
        chosen, method = _next(knowledge, pending, known, as_written, jointly)
        found += [Stage(state.goals.index(goal), known_parts(goal.parts, known), method) for goal in chosen]
        known.update(unknowns(part for goal in chosen for part in goal.parts))
        pending = [goal for goal in pending if goal not in chosen]
    return found


def _next(
    knowledge: Knowledge, pending: list[Goal], known: set[Unknown], as_written: Container[Key], jointly: bool
) -> tuple[Sequence[Goal], Method]:
    ordered = by_readiness(knowledge, pending, known)
    for goal in ordered:
        mode = runnable(knowledge, Mode(goal.key, known_parts(goal.parts, known)))
        if mode is not None:
            return [goal], "forwards" if mode.known == summary(knowledge, goal.key).inputs else "backwards"
        if goal.key not in as_written and as_loop(knowledge, goal, pending, known):
            return [goal], "loop"
    if jointly and (
        joint := as_one(knowledge, [goal for goal in pending if goal.key not in as_written], known)
    ):
        return joint[0], "together" if len(joint[0]) > 1 else "backwards"
    informed = [goal for goal in ordered if _is_informed(knowledge, goal, known)]
    return (informed or ordered)[:1], "search"


def _is_informed(knowledge: Knowledge, goal: Goal, known: Container[Unknown]) -> bool:
    shape, parts = summary(knowledge, goal.key), known_parts(goal.parts, known)
    return not shape.inputs & ~parts or not shape.outputs & ~parts
