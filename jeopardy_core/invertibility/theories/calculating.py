"""The next piece of arithmetic in a plan: a test of known numbers, or an unknown one worked out from them."""

from collections.abc import Iterator, Sequence
from itertools import chain

from jeopardy_core.arithmetic.isolating import Floor, Residue, isolations
from jeopardy_core.arithmetic.polynomials import Condition, Polynomial, at_most, below, equals, lift, variable
from jeopardy_core.arithmetic.solver import System
from jeopardy_core.invertibility.rows import OpenRow
from jeopardy_core.invertibility.theories.bisection import Bisection
from jeopardy_core.invertibility.theories.theory import Calculation, Move, Test
from jeopardy_core.logic.constraints import Numbering, fold_constraints, is_constraint
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.terms import Unknown


def next_move(rows: Sequence[OpenRow], is_stuck: bool) -> Move | None:
    """Before any call come the tests, and the unknowns that are one sum or difference away."""
    numbers = [_Numbers(index, row) for index, row in enumerate(rows) if any(map(is_constraint, row.calls))]
    simpler = {each.row: left for each in numbers if (left := each.simpler()) is not None}
    if simpler:
        return [path for row in rows for path in simpler.get(row, [row.path])]
    tests = (test for each in numbers for test in each.tests())
    return next(chain(tests, (move for each in numbers for move in each.solutions(is_stuck))), None)


class _Numbers:
    """One row's constraints. The variables below `_width` are the registers."""

    def __init__(self, index: int, row: OpenRow) -> None:
        self._index, self.row, self._width = index, row, len(row.registers)
        self._numbering = numbering = Numbering(row.registers)
        goals, guards = [goal for goal in row.state.goals if is_constraint(goal)], row.state.guards
        self._needs = {goal: numbering.condition(goal) for goal in goals if not goal.assumed}
        self._facts = numbering.conditions([g for g in goals if g.assumed], [g for g in guards if g.assumed])
        self._known = System(self._facts)
        self._supposed = [*self._needs.values(), *numbering.guards(guards)]
        """What holds too, if this is the row that is taken."""

    def _is_known(self, polynomial: Polynomial) -> bool:
        return all(each < self._width for each in polynomial.variables())

    def _holds(self, condition: Condition) -> bool:
        return condition in self._facts or self._known.entails(condition)

    def simpler(self) -> list[Path] | None:
        """Without the constraints that earlier steps have shown, or that a pattern can test."""
        state = self.row.state
        mark = state.mark()
        for goal, condition in self._needs.items():
            if self._is_known(condition.polynomial) and self._holds(condition):
                state.discharge(goal)
        if not fold_constraints(state):
            return []
        return None if state.mark().trail == mark.trail else [self.row.freeze()]

    def tests(self) -> Iterator[Test]:
        for goal, (polynomial, sign) in self._needs.items():
            if self._is_known(polynomial):
                yield Test(self._index, Condition(self._shortest(polynomial), sign), goal)

    def _shortest(self, polynomial: Polynomial) -> Polynomial:
        """The same number in fewer terms, by way of what has been calculated."""
        equations = [each for each, sign in self._facts if sign == "=" and self._is_known(each)]
        options = [polynomial, *[polynomial + each * sign for each in equations for sign in (1, -1)]]
        return min(options, key=lambda each: (len(each), each.degree, not each.is_natural))

    def solutions(self, is_stuck: bool) -> Iterator[Move]:
        equations = [polynomial for polynomial, sign in self._needs.values() if sign == "="]
        system = self._known.given(*self._supposed) if is_stuck else None
        wanted = [index for each, index in self._numbering.numbers.items() if each.slot.named]
        for found in isolations(equations, self._width, system, wanted):
            yield self._residue(found) if isinstance(found, Residue) else self._floor(found)

    def _floor(self, found: Floor) -> Move:
        target, growing, limit = found
        limit, factor = self._shortest(limit), growing.factor_of(target)
        result, unknown = variable(self._width), self._numbering.unknowns[target]
        finds = (unknown, result) if factor == lift(1) else None
        if not self._holds(at_most(0, limit)):
            return Test(self._index, at_most(0, limit), None)
        # What a register holds is never calculated again, or the plan could do so without end.
        held = self._register_with(limit) if finds or not limit.is_natural else None
        if held is not None and finds:
            return Calculation(self._index, None, (), (), (unknown, held))
        limit = held or limit
        if not limit.is_natural:
            return Calculation(self._index, "difference", limit.sides(), (equals(result, limit),), finds)
        if finds:
            return Calculation(self._index, "value", (limit,), (equals(result, limit),), finds)
        rises = below(0, growing.substitute({target: lift(1)}))
        if not self._holds(rises):
            return Test(self._index, rises, None)
        if factor is not None:
            return self._division(limit, factor, unknown, result)
        others = [each for each in growing.variables() if each != target]
        shape = growing.substitute({each: variable(i) for i, each in enumerate([target, *others])})
        at, after = (growing.substitute({target: result + step}) for step in (0, 1))
        operands = (lift(0), lift(1), limit, *map(variable, others))
        mode = Bisection(shape.frozen(), 0, 1 + len(others)).mode
        return Calculation(
            self._index, mode, operands, (at_most(at, limit), below(limit, after)), (unknown, result)
        )

    def _register_with(self, number: Polynomial) -> Polynomial | None:
        registers = map(variable, [*number.variables(), *self._calculated()])
        return next((each for each in registers if not self._known.reduce(number - each)), None)

    def _calculated(self) -> list[int]:
        found = {each for fact, sign in self._facts if sign == "=" for each in fact.variables()}
        return sorted(each for each in found if each < self._width)

    def _residue(self, found: Residue) -> Move:
        target, dividend, modulus, offset = found
        return self._division(
            dividend, lift(modulus), self._numbering.unknowns[target], variable(self._width + 1) + offset
        )

    def _division(
        self, dividend: Polynomial, divisor: Polynomial, unknown: Unknown, value: Polynomial
    ) -> Move:
        system = self._known.given(*self._supposed)
        for register in self._calculated():
            if system.entails(equals(self._numbering.polynomial(unknown), variable(register))):
                return Calculation(self._index, None, (), (), (unknown, variable(register)))
        quotient, remainder = variable(self._width), variable(self._width + 1)
        facts = equals(dividend, quotient * divisor + remainder), below(remainder, divisor)
        return Calculation(self._index, "division", (dividend, divisor), facts, (unknown, value))
