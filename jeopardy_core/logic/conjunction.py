"""A set of calls and guards that are supposed to hold together, with steps that can be taken back."""

from collections.abc import Sequence
from typing import NamedTuple

from jeopardy_core.logic.frames import Frame, Freezer, Goal, enter
from jeopardy_core.logic.guards import Unequal, narrow
from jeopardy_core.logic.paths import Choice, Path
from jeopardy_core.logic.terms import Scope, Term, Trail, undo, unify


class Mark(NamedTuple):
    trail: int
    goals: int
    frames: int
    choices: int
    guards: list[Unequal]


class Conjunction:
    def __init__(self) -> None:
        self.trail: Trail = []
        self.goals: list[Goal] = []
        """A goal that has been unfolded stays here, with its `value` set."""
        self.guards: list[Unequal] = []
        self.frames: list[Frame] = []
        self.choices: list[Choice] = []

    def mark(self) -> Mark:
        return Mark(len(self.trail), len(self.goals), len(self.frames), len(self.choices), self.guards)

    def undo(self, mark: Mark) -> None:
        undo(self.trail, mark.trail)
        del self.goals[mark.goals :], self.frames[mark.frames :], self.choices[mark.choices :]
        self.guards = mark.guards

    def pending(self) -> list[Goal]:
        return [goal for goal in self.goals if goal.value is None]

    def assume(self, path: Path, side: int = 0, scope: Scope = None) -> list[Term]:
        """Add a path over new unknowns, and return its head."""
        frame = Frame(path.slots, scope)
        head = [frame.build(pattern) for pattern in path.head]
        self._add(path, frame, list(map(frame.guard, path.guards)), 0, side)
        return head

    def unfold(self, goal: Goal, path: Path) -> bool:
        """Replace a goal by one of its relation's paths. After a failure the caller undoes."""
        entered = enter(path, goal, self.trail)
        if entered is None:
            return False
        self.discharge(goal)
        self._add(path, *entered, goal.depth + 1, goal.side)
        return self.consistent()

    def _add(self, path: Path, frame: Frame, guards: list[Unequal], depth: int, side: int) -> None:
        self.frames.append(frame)
        self.choices += path.choices
        self.goals += [frame.goal(call, depth, side) for call in path.calls]
        self.guards = self.guards + guards

    def discharge(self, goal: Goal) -> None:
        goal.value = True
        self.trail.append(goal)

    def require(self, guard: Unequal) -> bool:
        self.guards = [*self.guards, guard]
        return self.consistent()

    def equate(self, lefts: Sequence[Term], rights: Sequence[Term]) -> bool:
        for left, right in zip(lefts, rights, strict=True):
            if not unify(left, right, self.trail):
                return False
        return self.consistent()

    def consistent(self) -> bool:
        guards = self.guards and narrow(self.guards, self.trail)
        if guards is not None:
            self.guards = guards
        return guards is not None

    def candidates(self, goal: Goal, paths: Sequence[Path]) -> list[Path]:
        """The paths that the goal could take, going by their heads and by guards."""
        found = []
        mark = len(self.trail)
        for path in paths:
            if enter(path, goal, self.trail) and narrow(self.guards, self.trail) is not None:
                found.append(path)
            undo(self.trail, mark)
        return found

    def freeze(self, head: Sequence[Term]) -> Path:
        return Freezer(self.frames).path(head, self.pending(), self.guards, self.choices)


def inline(path: Path, call: int, paths: Sequence[Path]) -> list[Path]:
    """The path once for each way through one of its calls."""
    state = Conjunction()
    head = state.assume(path)
    mark = state.mark()
    found = []
    for inner in paths:
        if state.unfold(state.goals[call], inner):
            # The callee's calls take its place, which keeps the order of evaluation.
            goals = state.goals[:call] + state.goals[mark.goals :] + state.goals[call + 1 : mark.goals]
            found.append(Freezer(state.frames).path(head, goals, state.guards, state.choices))
        state.undo(mark)
    return found
