"""From a proved fact to a plan: calls reordered, and branches chosen by what tells them apart."""

from collections.abc import Sequence
from dataclasses import replace

from jeopardy_core.core import Pattern, Var
from jeopardy_core.invertibility.availability import as_loop, as_one, by_readiness, known_parts, runnable
from jeopardy_core.invertibility.plans import (
    Arm,
    Attempt,
    Fail,
    Invoke,
    Match,
    Plan,
    Procedure,
    Return,
    callees,
)
from jeopardy_core.invertibility.prover import determines_all, is_absurd
from jeopardy_core.invertibility.rows import (
    OpenRow,
    after_failing,
    expects_something,
    guard_test,
    split_guarded,
)
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.frames import Freezer, Goal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.logic.patterns import bits, depth, occurrences, rename, same
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Slot, Term

_BUDGET = 60_000
_MAX_PATTERN_DEPTH = 60
_TESTS_COMPARED = 8
_MAX_UNFOLDINGS = 12
_LOOKS_AHEAD = 2


class _Stuck(Exception):
    """Something that is needed cannot be computed from what is known."""


@remembered
def procedure(knowledge: Knowledge, mode: Mode) -> Procedure | None:
    """None unless the known parts are proved to determine the rest, and a way to compute it is found."""
    found = relation(knowledge, mode.key)
    patterns = [part for path in found.paths for call in path.calls for part in call.parts]
    patterns += [part for path in found.paths for part in path.head]
    if max(map(depth, patterns), default=0) > _MAX_PATTERN_DEPTH or not determines_all(knowledge, mode):
        return None
    known = bits(mode.known)
    order = known + bits(found.everything & ~mode.known)
    rows = [replace(path, head=tuple(path.head[part] for part in order)) for path in found.paths]
    planner = _Planner(knowledge)
    parameters = [planner.register(found.parts[part]) for part in known]
    try:
        return Procedure(mode, tuple(parameters), planner.plan(rows, parameters), tuple(planner.slots))
    except (_Stuck, Exhausted):
        return None


class _Planner:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._budget = Budget(knowledge, _BUDGET)
        self.slots: list[Slot] = []
        self._unfoldings = 0
        self._looks = 0

    def register(self, slot: Slot) -> int:
        self.slots.append(slot)
        return len(self.slots) - 1

    def plan(self, rows: list[Path], registers: list[int]) -> Plan:
        arms: list[Arm] = []
        while chosen := self._choose_test(rows, len(registers)):
            test, passing = chosen
            names = self._name_variables(test, registers)
            body = self.plan(passing, [names[index] for index in range(len(test.slots))])
            arms.append(Arm(tuple(rename(pattern, names) for pattern in test.head), body))
            rows = [left for row in rows if (left := after_failing(row, test))]
        otherwise = self._run_calls(rows, registers) if rows else Fail()
        return _match(registers, arms, otherwise) if arms else otherwise

    def _name_variables(self, test: Path, registers: list[int]) -> dict[int, int]:
        names: dict[int, int] = {}
        for register, pattern in zip(registers, test.head, strict=True):
            if isinstance(pattern, Var):
                names.setdefault(pattern.index, register)
        for index, slot in enumerate(test.slots):
            if index not in names:
                names[index] = self.register(slot)
        return names

    def _choose_test(self, rows: list[Path], width: int) -> tuple[Path, list[Path]] | None:
        """A test and the rows that may hold when it matches. Best is a test that leaves one row."""
        options: list[tuple[int, int, Path, list[Path]]] = []
        for row in [row for row in rows if expects_something(row, width)][:_TESTS_COMPARED]:
            test = OpenRow(row, width).as_test()
            passing, shared = self._passing(rows, test)
            if len(passing) <= 1:
                return test, passing
            options.append((shared, len(options), test, passing))
        if options:
            return min(options)[2:]
        for index, row in enumerate(rows):
            rows[index], guard = guard_test(row, width)
            if guard is not None:
                return guard, self._passing(rows, guard)[0]
        return None

    def _passing(self, rows: list[Path], test: Path) -> tuple[list[Path], int]:
        """The rows that may hold under a test, and how many of them may also hold without it."""
        passing, shared = [], 0
        for row in rows:
            self._budget.spend()
            opened = OpenRow(row, len(test.head))
            if not opened.passes(test):
                continue
            narrowed = opened.is_narrowed()
            if not (narrowed and is_absurd(self._knowledge, opened.state)):
                passing.append(opened.freeze())
                shared += narrowed
        return passing, shared

    def _run_calls(self, rows: list[Path], registers: list[int]) -> Plan:
        """Go on when no row has anything left to test."""
        self._budget.spend(len(rows) + len(rows[0].calls))
        opened = [OpenRow(row, len(registers)) for row in rows]
        for row, open_row in zip(rows, opened, strict=True):
            self._adopt_names(row, registers)
            if not row.calls:
                return self._by_cases([row], registers, rows) or self._finish(row, open_row, registers)
        for goal in by_readiness(self._knowledge, opened[0].state.goals, opened[0].known):
            if invoke := self._invoke(goal, opened, registers):
                return invoke
        if plan := self._by_cases(rows, registers, rows):
            return plan
        reread = [self._reread(row, open_row) for row, open_row in zip(rows, opened, strict=True)]
        if any(new is not None for new in reread):
            self._unfoldings += 1
            try:
                pairs = zip(rows, reread, strict=True)
                return self.plan(
                    [each for row, new in pairs for each in ([row] if new is None else new)], registers
                )
            finally:
                self._unfoldings -= 1
        if len(rows) == 1:
            raise _Stuck
        return self._tell_apart(rows, opened, registers)

    def _by_cases(self, suspects: list[Path], registers: list[int], rows: list[Path]) -> Plan | None:
        for row in suspects:
            if (cases := split_guarded(self._knowledge, row, len(registers))) is not None:
                index = rows.index(row)
                return self.plan([*rows[:index], *cases, *rows[index + 1 :]], registers)
        return None

    def _adopt_names(self, row: Path, registers: list[int]) -> None:
        for register, index in zip(registers, occurrences(row.head[: len(registers)]), strict=True):
            if row.slots[index].named and not self.slots[register].named:
                self.slots[register] = row.slots[index]

    def _finish(self, row: Path, opened: OpenRow, registers: list[int]) -> Plan:
        """A row with nothing left to do holds, and the fact says that no other gives anything else."""
        values = [_over_registers(result, opened, registers) for result in opened.results]
        if None in values or not all(guard.assumed for guard in row.guards):
            raise _Stuck
        return Return(tuple(value for value in values if value))

    def _invoke(self, goal: Goal, opened: list[OpenRow], registers: list[int]) -> Invoke | None:
        """Run a call of the first row, if every row makes it."""
        parts = [_over_registers(part, opened[0], registers) for part in goal.parts]
        known = sum(1 << index for index, part in enumerate(parts) if part)
        goals = [goal]
        for row in opened[1:]:
            alike = [other for other in row.state.goals if other.key == goal.key]
            if not alike:
                return None
            masks = [known & _agreeing(parts, other, row, registers) for other in alike]
            known = max(masks, key=int.bit_count)
            goals.append(alike[masks.index(known)])
        mode = runnable(self._knowledge, Mode(goal.key, known))
        if mode is None:
            return None
        outputs = [index for index in range(len(parts)) if not mode.known >> index & 1]
        slots = relation(self._knowledge, goal.key).parts
        results = [self.register(Slot("", slots[index].type)) for index in outputs]
        for row, each in zip(opened, goals, strict=True):
            row.state.discharge(each)
            row.registers += [each.parts[index] for index in outputs]
        body = self.plan([row.freeze() for row in opened], registers + results)
        arguments = tuple(part for i in bits(mode.known) if (part := parts[i]))
        return Invoke(mode, arguments, tuple(results), body, goal.scope)

    def _reread(self, row: Path, opened: OpenRow) -> list[Path] | None:
        """The same row in another form, if none of its calls can be run as it stands."""
        knowledge, known = self._knowledge, opened.known
        goals = by_readiness(knowledge, opened.state.goals, known)
        modes = [runnable(knowledge, Mode(goal.key, known_parts(goal.parts, known))) for goal in goals]
        if any(modes) or self._unfoldings >= _MAX_UNFOLDINGS:
            return None
        for goal in goals:
            if reading := as_loop(knowledge, goal, known):
                return [opened.replace_goals([goal], reading)]
        plain = [goal for goal in goals if not summary(knowledge, goal.key).recursive]
        informed = [goal for goal in plain if known_parts(goal.parts, known)]
        if not informed and (joint := as_one(knowledge, opened.state.goals, known)):
            return [opened.replace_goals(*joint)]
        forced = [g for g in goals if len(opened.state.candidates(g, relation(knowledge, g.key).paths)) <= 1]
        choices = informed + plain + forced
        return self._unfold(row, opened, choices[0]) if choices else None

    def _unfold(self, row: Path, opened: OpenRow, goal: Goal) -> list[Path]:
        return inline(row, opened.state.goals.index(goal), relation(self._knowledge, goal.key).paths)

    def _tell_apart(self, rows: list[Path], opened: list[OpenRow], registers: list[int]) -> Plan:
        """Look into the rows' callees for patterns to test; failing that, try one row after another."""
        if self._looks < _LOOKS_AHEAD:
            unfolded = []
            for row, each in zip(rows, opened, strict=True):
                goal = by_readiness(self._knowledge, each.state.goals, each.known)[0]
                unfolded += self._unfold(row, each, goal)
            self._looks += 1
            try:
                return self.plan(unfolded, registers)
            except _Stuck:
                pass
            finally:
                self._looks -= 1
        if self._looks:
            raise _Stuck
        # A wrong option that never ends would hide the right one, so only the last may be such a one.
        options = sorted([self.plan([row], registers) for row in rows], key=self._may_not_end)
        if self._may_not_end(options[-2]):
            raise _Stuck
        return Attempt(tuple(options))

    def _may_not_end(self, plan: Plan) -> bool:
        return False in [is_bounded(self._knowledge, mode) for mode in callees(plan)]


def _over_registers(term: Term, row: OpenRow, registers: Sequence[int]) -> Pattern | None:
    """The term as a pattern over the registers of a row that expects nothing of them, if they suffice."""
    freezer = Freezer()
    freezer.numbers = {unknown: position for position, unknown in enumerate(row.registers)}
    pattern = freezer.pattern(term)
    return rename(pattern, registers) if len(freezer.numbers) == len(registers) else None


def _agreeing(parts: Sequence[Pattern | None], goal: Goal, row: OpenRow, registers: Sequence[int]) -> int:
    others = [_over_registers(part, row, registers) for part in goal.parts]
    pairs = enumerate(zip(parts, others, strict=True))
    return sum(1 << index for index, (one, other) in pairs if one and other and same(one, other))


def _match(registers: list[int], arms: list[Arm], otherwise: Plan) -> Match:
    """A match on only those registers that some arm tests."""
    tested: set[int] = set()
    for arm in arms:
        for register, pattern in zip(registers, arm.patterns, strict=True):
            if not same(pattern, Var(register)):
                tested.update([register, *occurrences([pattern])])
    keep = [position for position, register in enumerate(registers) if register in tested]
    narrow = [Arm(tuple(arm.patterns[position] for position in keep), arm.body) for arm in arms]
    return Match(tuple(registers[position] for position in keep), tuple(narrow), otherwise)
