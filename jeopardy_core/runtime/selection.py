"""Which goal a search works on next: one that leaves no choice, or else the best known."""

from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from jeopardy_core.invertibility.termination import is_bounded, runs_from_exit
from jeopardy_core.logic.frames import Goal, enter
from jeopardy_core.logic.functions import opaque_dependencies
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Mode, Path, Relation
from jeopardy_core.logic.relations import function_of, staged
from jeopardy_core.logic.terms import Term, Trail, Unknown, resolve, settle, undo
from jeopardy_core.runtime.calculated import Compiled, calculated

if TYPE_CHECKING:  # Verdicts search without a compiler, and start sooner for not loading it.
    from jeopardy_core.runtime.compiler import Compiler

Goals: TypeAlias = tuple[Goal, Any] | None
"""A linked list, which the branches of a search share."""

_WINDOW = 48


class _Prospects(NamedTuple):
    """What follows from a mode alone."""

    relation: Relation
    compiled: Compiled | None
    from_exit: bool
    rank: int
    can_wait: bool


class Outlook(NamedTuple):
    """What can be done with a goal. It stays true until one of the `watched` unknowns is bound."""

    mode: Mode
    parts: list[Term]
    """Values where the mode says so."""
    compiled: Compiled | None
    from_exit: bool
    paths: list[Path]
    rank: int
    watched: list[Unknown]
    can_wait: bool = False
    """It will have a plan once its result is known, which unfolding it now would throw away."""

    @property
    def forced(self) -> bool:
        return self.compiled is not None or len(self.paths) <= (not self.can_wait)


class Selector:
    def __init__(
        self, knowledge: Knowledge, compiler: "Compiler | None", trail: Trail, stops_at_holes: bool
    ) -> None:
        self._stops_at_holes = stops_at_holes
        self._knowledge = knowledge
        self._compiler = compiler
        self._trail = trail
        self._prospects: dict[Mode, _Prospects] = {}

    def select(self, goals: Goals) -> tuple[Goal, Outlook, Goals]:
        """A goal, its outlook, and the other goals."""
        passed: list[Goal] = []
        while (
            goals is not None and len(passed) < _WINDOW and not (passed and self.is_unfinished(goals[0].key))
        ):
            goal, goals = goals
            outlook = self._outlook(goal)
            if outlook.forced or self.is_unfinished(goal.key):
                break
            passed.append(goal)
        else:
            goal = min(passed, key=_urgency)
            outlook = goal.value
        for other in reversed(passed):
            if other is not goal:
                goals = (other, goals)
        return goal, outlook, goals

    def is_unfinished(self, key: Key) -> bool:
        """It can come to a hole, so it is run as it is written, and only once all before it is solved."""
        return self._stops_at_holes and bool(opaque_dependencies(self._knowledge, function_of(key)))

    def _outlook(self, goal: Goal) -> Outlook:
        outlook: Outlook | None = goal.value
        if outlook is not None and all(unknown.value is None for unknown in outlook.watched):
            return outlook
        outlook = self._examine(goal)
        if not outlook.forced:
            goal.value = outlook
            self._trail.append(goal)
        return outlook

    def _examine(self, goal: Goal) -> Outlook:
        trail = self._trail
        parts = [settle(part, trail) for part in goal.parts]
        watched = [part for part in parts if type(part) is Unknown]
        mode = Mode(
            goal.key, sum([1 << index for index, part in enumerate(parts) if type(part) is not Unknown])
        )
        found, compiled, from_exit, rank, can_wait = self._prospects.get(mode) or self._look_ahead(mode)
        if compiled:
            return Outlook(mode, parts, compiled, False, [], rank, watched)
        paths = []
        guessed = len(watched)
        mark = len(trail)
        for path in found.paths:
            if entered := enter(path, goal, trail):
                paths.append(path)
                watched += trail[mark:]
                watched += [unknown for guard in entered[1] for unknown in guard.watched]
            undo(trail, mark)
        paths.sort(key=lambda path: len(path.calls))  # Small answers first.
        # A loop whose input says which way to go is followed from the top for as long as it does.
        from_exit = from_exit and bool(paths) and (len(paths) > 1 or len(watched) > guessed)
        if rank >= _PARTLY_KNOWN and all(type(resolve(part)) is Unknown for part in goal.parts):
            rank += 1
        return Outlook(mode, parts, None, from_exit, paths, rank, watched, can_wait)

    def _look_ahead(self, mode: Mode) -> _Prospects:
        knowledge = self._knowledge
        found = staged(knowledge, mode.key)
        if self.is_unfinished(mode.key):
            return _Prospects(found, None, False, _PARTLY_KNOWN, False)
        compiled = self._compiler.compiled(mode) if self._compiler else calculated(knowledge, mode)
        one_side = not found.inputs & ~mode.known or not found.outputs & ~mode.known
        if found.recursive:
            bounded = mode.known != 0 and is_bounded(knowledge, mode)
            rank = _FINITE if bounded else _ONE_SIDE_KNOWN if one_side else _PARTLY_KNOWN
        else:
            rank = _FINITE if one_side else _ONE_SIDE_KNOWN if mode.known else _PARTLY_KNOWN
        is_open = not found.recursive and not one_side and isinstance(mode.key, str)
        can_wait = bool(is_open and self._compiler and self._compiler.compiled(Mode(mode.key, found.outputs)))
        self._prospects[mode] = _Prospects(found, compiled, runs_from_exit(knowledge, mode), rank, can_wait)
        return self._prospects[mode]


_FINITE, _ONE_SIDE_KNOWN, _PARTLY_KNOWN = range(3)


def _urgency(goal: Goal) -> tuple[int, int]:
    """A recursion that may not end gives way, slowly, to goals that have waited longer."""
    outlook: Outlook = goal.value
    if outlook.rank == _FINITE:
        return 0, 0
    return outlook.rank + goal.depth.bit_length() // 4, goal.depth
