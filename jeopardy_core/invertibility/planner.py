"""From a proved fact to a plan: calls reordered, and branches chosen by what tells them apart."""

from collections.abc import Sequence
from dataclasses import replace

from jeopardy_core.arithmetic.polynomials import Polynomial, equals, variable
from jeopardy_core.core import Pattern, Var
from jeopardy_core.invertibility.availability import as_loop, as_one, by_readiness, known_parts, runnable
from jeopardy_core.invertibility.facts import is_absurd
from jeopardy_core.invertibility.plans import (
    Arm,
    Attempt,
    Calculate,
    Compare,
    Fail,
    Invoke,
    Match,
    Plan,
    Return,
    callees,
    registers_read,
)
from jeopardy_core.invertibility.rows import (
    OpenRow,
    after_failing,
    expects_something,
    guard_test,
    split_by_shapes,
    split_guarded,
)
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.invertibility.theories.registry import THEORIES
from jeopardy_core.invertibility.theories.theory import Calculation, Test
from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.constraints import Constraint, constraint, fold_constraints, is_constraint
from jeopardy_core.logic.frames import Freezer, Goal
from jeopardy_core.logic.functions import is_parameter
from jeopardy_core.logic.knowledge import Budget, Knowledge
from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.logic.patterns import bits, earlier_overlaps, occurrences, rename, same
from jeopardy_core.logic.relations import Primitive, relation
from jeopardy_core.logic.terms import ANY_TYPE, Slot, Term, Unknown
from jeopardy_core.rewrites.cases import unfoldable
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.rewrites.sizes import bounds_on_numbers

_BUDGET = 60_000
_TESTS_COMPARED = 8
_MAX_UNFOLDINGS = 32
_LOOKS_AHEAD = 2
_COST_OF_A_MOVE = 20


class Stuck(Exception):
    """Something that is needed cannot be computed from what is known."""


class Planner:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._budget = Budget(knowledge, _BUDGET)
        self.slots: list[Slot] = []
        self._unfoldings = 0
        self._looks = 0
        self._has_split_by_shapes = False

    def register(self, slot: Slot) -> int:
        self.slots.append(slot)
        return len(self.slots) - 1

    def plan(self, rows: list[Path], registers: list[int]) -> Plan:
        arms: list[Arm] = []

        def add_arm(test: Path, passing: list[Path]) -> None:
            names = self._name_variables(test, registers)
            body = self.plan(passing, [names[index] for index in range(len(test.slots))])
            arms.append(Arm(tuple(rename(pattern, names) for pattern in test.head), body))

        # In a long table, most rows need not be held against every other.
        loners = _loners(rows, len(registers)) if len(rows) > _TESTS_COMPARED else {}
        for row in loners:
            test = OpenRow(row, len(registers)).as_test()
            add_arm(test, self._passing([row], test)[0])
        rows = [row for row in rows if row not in loners]
        while chosen := self._choose_test(rows, len(registers)):
            add_arm(*chosen)
            rows = [left for row in rows if (left := after_failing(row, chosen[0]))]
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
            if not open_row.calls and (len(rows) == 1 or not _has_hints(row)):
                return self._by_cases([row], registers, rows) or self._finish(row, open_row, registers)
        if plan := self._by_theories(opened, registers, is_stuck=False):
            return plan
        for goal in self._by_readiness(opened[0]):
            if invoke := self._invoke(goal, opened, registers):
                return invoke
        if plan := self._by_cases(rows, registers, rows) or self._by_theories(
            opened, registers, is_stuck=True
        ):
            return plan
        possible = [row.path for row in opened if len(rows) == 1 or not is_absurd(self._knowledge, row.state)]
        if len(possible) < len(rows):
            return self.plan(possible, registers)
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
        if len(rows) == 1 and is_absurd(self._knowledge, opened[0].state):
            return Fail()
        if len(rows) == 1:
            return self._by_shapes(opened[0], registers)
        return self._tell_apart(rows, opened, registers)

    def _by_readiness(self, row: OpenRow) -> list[Goal]:
        return by_readiness(self._knowledge, unfoldable(row.state), row.known)

    def _by_theories(self, rows: list[OpenRow], registers: list[int], is_stuck: bool) -> Plan | None:
        for theory in THEORIES:
            move = theory.advance(self._knowledge, rows, is_stuck)
            if move is not None:
                self._budget.spend(_COST_OF_A_MOVE)
            if isinstance(move, Test):
                return self._test(move, rows, registers)
            if isinstance(move, Calculation):
                return self._calculate(move, rows, registers)
            if move is not None:
                return self.plan(move, registers)
        return None

    def _test(self, test: Test, rows: list[OpenRow], registers: list[int]) -> Plan:
        sides = []
        for condition in (test.condition, test.condition.negated()):
            left = []
            for number, row in enumerate(rows):
                mark = row.state.mark()
                row.state.goals.append(constraint(condition, row.registers, assumed=True))
                if number != test.row:
                    left += [] if is_absurd(self._knowledge, row.state) else [row.freeze()]
                elif condition is test.condition:
                    if test.settles:
                        row.state.discharge(test.settles)
                    left.append(row.freeze())
                row.state.undo(mark)
            sides.append(self.plan(left, registers))
        (holds, fails), (polynomial, sign) = sides, test.condition
        larger, smaller = _in_registers(polynomial, registers).sides()
        if sign == "≥" and smaller.constant:
            return Compare(smaller - 1, "<", larger, holds, fails)
        if sign == "≥":
            return Compare(larger, "<", smaller, fails, holds)
        return Compare(larger, "=", smaller, *(sides if sign == "=" else sides[::-1]))

    def _calculate(self, move: Calculation, rows: list[OpenRow], registers: list[int]) -> Plan:
        operation = move.operation
        count = 0 if operation is None else 2 if operation == "division" else 1
        results = [self.register(Slot("", ANY_TYPE)) for _ in range(count)]
        for row in rows:
            row.registers += [Unknown(self.slots[result]) for result in results]
            row.state.goals += [constraint(fact, row.registers, assumed=True) for fact in move.facts]
        if move.finds:
            (unknown, value), row = move.finds, rows[move.row]
            terms = [*row.registers, unknown]
            row.state.goals.append(constraint(equals(variable(len(terms) - 1), value), terms))
        frozen = [row.freeze() for row in rows if fold_constraints(row.state)]
        body = self.plan(frozen, registers + results)
        operands = tuple(_in_registers(each, registers) for each in move.operands)
        if not isinstance(operation, Mode):
            is_used = not registers_read(body).isdisjoint(results)
            return Calculate(operation, operands, tuple(results), body) if operation and is_used else body
        held = [self.register(Slot("", ANY_TYPE)) for _ in operands]
        plan: Plan = Invoke(operation, tuple(map(Var, held)), tuple(results), body)
        for register, operand in reversed(list(zip(held, operands, strict=True))):
            plan = Calculate("value", (operand,), (register,), plan)
        return plan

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
            raise Stuck
        return Return(tuple(value for value in values if value))

    def _invoke(self, goal: Goal, opened: list[OpenRow], registers: list[int]) -> Invoke | None:
        """Run a call of the first row, if every row makes it."""
        parts = [_over_registers(part, opened[0], registers) for part in goal.parts]
        known = sum(1 << index for index, part in enumerate(parts) if part)
        goals = [goal]
        for row in opened[1:]:
            alike = [other for other in row.calls if other.key == goal.key]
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
            if any(map(is_constraint, row.calls)):
                row.state.goals += bounds_on_numbers(self._knowledge, each)
            row.registers += [each.parts[index] for index in outputs]
        body = self.plan([row.freeze() for row in opened], registers + results)
        arguments = tuple(part for i in bits(mode.known) if (part := parts[i]))
        return Invoke(mode, arguments, tuple(results), body, goal.scope)

    def _reread(self, row: Path, opened: OpenRow) -> list[Path] | None:
        """The same row in another form, if none of its calls can be run as it stands."""
        knowledge, known = self._knowledge, opened.known
        goals = self._by_readiness(opened)
        modes = [runnable(knowledge, Mode(goal.key, known_parts(goal.parts, known))) for goal in goals]
        if any(modes) or self._unfoldings >= _MAX_UNFOLDINGS:
            return None
        goals = [goal for goal in goals if not is_parameter(knowledge, goal.key)]
        for goal in goals:
            if reading := as_loop(knowledge, goal, opened.calls, known):
                return [opened.replace_goals([goal], reading)]
        plain = [goal for goal in goals if not recurs(knowledge, goal.key)]
        informed = [goal for goal in plain if known_parts(goal.parts, known)]
        if not informed and (joint := as_one(knowledge, unfoldable(opened.state), known)):
            return [opened.replace_goals(*joint)]
        forced = [
            g for g in goals if len(opened.state.candidates(g, simplified(knowledge, g.key).paths)) <= 1
        ]
        choices = informed + plain + forced
        return self._unfold(row, opened, choices[0]) if choices else None

    def _by_shapes(self, row: OpenRow, registers: list[int]) -> Plan:
        for goal in () if self._has_split_by_shapes else self._by_readiness(row):
            if (cases := split_by_shapes(self._knowledge, row, goal)) is not None:
                self._has_split_by_shapes = True
                try:
                    return self.plan(cases, registers)
                finally:
                    self._has_split_by_shapes = False
        raise Stuck

    def _unfold(self, row: Path, opened: OpenRow, goal: Goal) -> list[Path]:
        return inline(row, opened.state.goals.index(goal), simplified(self._knowledge, goal.key).paths)

    def _tell_apart(self, rows: list[Path], opened: list[OpenRow], registers: list[int]) -> Plan:
        """Look into the rows' callees for patterns to test; failing that, try one row after another."""
        if self._looks < _LOOKS_AHEAD:
            unfolded = []
            for row, each in zip(rows, opened, strict=True):
                goals = [it for it in self._by_readiness(each) if not is_parameter(self._knowledge, it.key)]
                unfolded += self._unfold(row, each, goals[0]) if goals else [row]
            self._looks += 1
            try:
                return self.plan(unfolded, registers)
            except Stuck:
                pass
            finally:
                self._looks -= 1
        if self._looks:
            raise Stuck
        # A wrong option that never ends would hide the right one, so only the last may be such a one.
        options = sorted([self.plan([_checked(row)], registers) for row in rows], key=self._may_not_end)
        if self._may_not_end(options[-2]):
            raise Stuck
        return Attempt(tuple(options))

    def _may_not_end(self, plan: Plan) -> bool:
        knowledge = self._knowledge
        return False in [
            is_bounded(knowledge, Mode(simplified(knowledge, key).key, known))
            for key, known in callees(plan)
            if not isinstance(key, Primitive)
        ]


def _loners(rows: list[Path], width: int) -> dict[Path, None]:
    """The rows whose constructors clash with those of all the others."""
    overlaps = list(earlier_overlaps([row.head[:width] for row in rows]))
    overlapped = {index for earlier in overlaps for index in earlier}
    return dict.fromkeys(
        row for index, row in enumerate(rows) if not overlaps[index] and index not in overlapped
    )


def _has_hints(row: Path) -> bool:
    """It has been left to the caller to check something of it, so it may seem to hold when it does not."""
    return any(call.assumed and not isinstance(call.key, Constraint) for call in row.calls)


def _checked(row: Path) -> Path:
    calls = [call._replace(assumed=call.assumed and isinstance(call.key, Constraint)) for call in row.calls]
    return replace(row, calls=tuple(calls))


def _in_registers(polynomial: Polynomial, registers: Sequence[int]) -> Polynomial:
    return polynomial.substitute(
        {position: variable(registers[position]) for position in polynomial.variables()}
    )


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
