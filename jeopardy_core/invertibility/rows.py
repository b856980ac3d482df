"""The paths that a plan has not yet ruled out, and what a test or a call does to one.

A *row* is a path whose head lists what it expects of each register, and then what it returns.
A *test* is a path with nothing but a head: patterns for the registers.
"""

from collections.abc import Sequence
from dataclasses import replace

from jeopardy_core.core import Var
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.domains import census, shapes
from jeopardy_core.logic.frames import Frame, Freezer, Goal
from jeopardy_core.logic.guards import Unequal, narrow
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Guard, Path
from jeopardy_core.logic.patterns import occurrences
from jeopardy_core.logic.relations import Primitive
from jeopardy_core.logic.terms import Node, Unknown, resolve, unknowns
from jeopardy_core.rewrites.simplify import recurs, simplified


class OpenRow:
    """A row over unknowns, to be changed and frozen again."""

    def __init__(self, row: Path, width: int) -> None:
        self.path = row
        self.state = Conjunction()
        head = self.state.assume(row)
        self.registers, self.results = head[:width], head[width:]
        self.known = unknowns(self.registers)

    @property
    def calls(self) -> list[Goal]:
        """Those that still have to be run."""
        return [goal for goal in self.state.pending() if not goal.assumed]

    def freeze(self) -> Path:
        return self.state.freeze(self.registers + self.results)

    def as_test(self) -> Path:
        return Freezer(self.state.frames).path(self.registers, (), (), ())

    def passes(self, test: Path) -> bool:
        """Suppose that the test matched. Its variables become the registers."""
        frame = Frame(test.slots)
        matched = frame.match_all(test.head, self.registers, self.state.trail) and self.state.consistent()
        self.registers = frame.terms
        return matched

    def is_narrowed(self) -> bool:
        """Whether a test has told the row anything that it did not expect anyway."""
        return any(resolve(unknown) is not unknown for unknown in self.known)

    def replace_goals(self, goals: Sequence[Goal], by: Goal) -> Path:
        position = self.state.goals.index(goals[0])
        self.state.goals.insert(position, by)
        for goal in goals:
            self.state.discharge(goal)
        return self.freeze()


def expects_something(row: Path, width: int) -> bool:
    variables = {pattern.index for pattern in row.head[:width] if isinstance(pattern, Var)}
    return len(variables) < width


def after_failing(row: Path, test: Path) -> Path | None:
    """The row, told that the test did not match; None if it needed it to."""
    opened = OpenRow(row, len(test.head))
    frame = Frame(test.slots)
    frame.terms = [Unknown(slot, universal=True) for slot in test.slots]
    pattern = Node("", [frame.build(each) for each in test.head])
    left = narrow([Unequal(Node("", opened.registers), pattern, assumed=True)], opened.state.trail)
    if not left:
        return None if left is None else row
    opened.state.guards += left
    return opened.freeze()


def split_guarded(knowledge: Knowledge, row: Path, width: int) -> list[Path] | None:
    """A row for each value of a finite part that is not known, and that first match narrows down."""
    if all(guard.assumed for guard in row.guards):
        return None
    opened = OpenRow(row, width)
    state = opened.state
    for unknown in unknowns(side for guard in state.guards for side in guard[:2]):
        if unknown not in opened.known and not unknown.universal and census(knowledge, unknown.type).finite:
            mark = state.mark()
            found = []
            for shape in shapes(knowledge, unknown):
                found += [opened.freeze()] if state.equate([unknown], [shape]) else []
                state.undo(mark)
            return found
    return None


def split_by_shapes(knowledge: Knowledge, row: OpenRow, goal: Goal) -> list[Path] | None:
    """A row for each path of a call, if the patterns of each give away an unknown. The call is still made.

    A loop that keeps a running total at the head of its output can so be undone from that output alone.
    """
    state, found = row.state, []
    sought = [each for each in unknowns(goal.parts) if each not in row.known]
    mark = state.mark()
    for path in simplified(knowledge, goal.key).paths:
        if state.unfold(goal, path) and _unfold_forced(knowledge, state, mark.goals):
            known = unknowns(row.registers)
            if any(all(part in known for part in unknowns([each])) for each in sought):
                goals = [each for each in state.goals[: mark.goals] if each.value is None or each is goal]
                found.append(Freezer(state.frames).path(row.registers + row.results, goals, mark.guards, ()))
            else:
                state.undo(mark)
                return None
        state.undo(mark)
    return found


def _unfold_forced(knowledge: Knowledge, state: Conjunction, start: int) -> bool:
    for goal in state.goals[start:]:
        if not isinstance(goal.key, Primitive) and not recurs(knowledge, goal.key):
            paths = state.candidates(goal, simplified(knowledge, goal.key).paths)
            if len(paths) < 2 and not (paths and state.unfold(goal, paths[0])):
                return False
    return True


def guard_test(row: Path, width: int) -> tuple[Path, Path | None]:
    """The row without the guards that earlier tests imply, and a test for the first that can be checked."""
    known = set(occurrences(row.head[:width]))
    for guard in row.guards:
        if guard.assumed or not known.issuperset(set(occurrences(guard[:2])) - guard.universal):
            continue
        test = _breaking(row, guard, width)
        if test is not None:
            return row, test
        row = replace(row, guards=tuple(other for other in row.guards if other is not guard))
    return row, None


def _breaking(row: Path, guard: Guard, width: int) -> Path | None:
    opened = OpenRow(replace(row, guards=tuple(other for other in row.guards if other.assumed)), width)
    frame = opened.state.frames[0]
    broken = opened.state.equate([frame.build(guard.subject)], [frame.build(guard.pattern)])
    return opened.as_test() if broken else None
