"""A path that is being rewritten."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import fold_constraints, is_contradictory
from jeopardy_core.logic.frames import Freezer, Goal
from jeopardy_core.logic.guards import trimmed
from jeopardy_core.logic.knowledge import Exhausted
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.patterns import occurrences
from jeopardy_core.logic.terms import Scope, Term, Unknown

_NOTHING = Path((), (), (), (), ())


class Draft:
    def __init__(self, path: Path = _NOTHING, scope: Scope = None) -> None:
        self.state = Conjunction()
        self.head = self.state.assume(path, scope=scope)
        self._spelled_out = path.spelled_out

    @property
    def goals(self) -> list[Goal]:
        return self.state.pending()

    def replace(self, goal: Goal, by: Sequence[Goal]) -> None:
        position = self.state.goals.index(goal)
        self.state.goals[position : position + 1] = by

    def unfold(self, goal: Goal, path: Path) -> bool:
        """The callee's calls take its place, which keeps the order of evaluation."""
        goals = self.state.goals
        count = len(goals)
        if not self.state.unfold(goal, path):
            return False
        inner = goals[count:]
        del goals[count:]
        self.replace(goal, inner)
        return True

    def trim_guards(self) -> None:
        self.state.guards = [trimmed(guard) for guard in self.state.guards]

    def uses(self) -> Counter[Unknown]:
        """How often each unknown stands in the head, the calls and the guards."""
        self.trim_guards()
        terms: list[Term] = [*self.head, *(part for goal in self.goals for part in goal.parts)]
        freezer = Freezer()
        patterns = [freezer.pattern(term) for term in terms + [s for g in self.state.guards for s in g[:2]]]
        unknowns = list(freezer.numbers)
        return Counter(unknowns[index] for index in occurrences(patterns))

    def paths(self) -> list[Path]:
        """Itself as a path, unless it turns out that no run can take it."""
        state = self.state
        if not (state.consistent() and fold_constraints(state)) or is_contradictory(state):
            return []
        self.trim_guards()
        return [replace(state.freeze(self.head), spelled_out=self._spelled_out)]


def exhaust(paths: Iterable[Path], step: Callable[[Path], list[Path] | None], steps: int) -> list[Path]:
    """Apply a step for as long as it changes something. Raises `Exhausted` if that takes too long."""
    pending, done = list(paths)[::-1], []
    steps += len(pending)
    while pending:
        steps -= 1
        if steps < 0:
            raise Exhausted
        path = pending.pop()
        following = step(path)
        done += [path] if following is None else []
        pending += reversed(following or ())
    return done
