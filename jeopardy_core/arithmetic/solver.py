"""Refuting conditions on natural numbers. A refutation is always right, but one may be missed."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, starmap
from math import prod

from jeopardy_core.arithmetic.linear import has_no_solution, primitive
from jeopardy_core.arithmetic.polynomials import (
    Condition,
    Polynomial,
    at_most,
    below,
    equals,
    variable,
)

MAX_FACTOR_BITS = 20_000
"""Larger constants are not multiplied out, as a few squarings would never end."""

_MAX_DEGREE = 8
_MAX_TERMS = 60
_MAX_SPLITS = 4
_MAX_DISEQUALITIES = 8
_LARGEST_BOUND = 1 << 64


class System:
    """Conditions that hold together, with each variable that an equation defines put out of the way."""

    def __init__(self, conditions: Iterable[Condition] = (), older: "System | None" = None) -> None:
        self._definitions: dict[int, Polynomial] = dict(older._definitions) if older else {}
        self._left: list[Condition] = list(older._left) if older else []
        for condition in conditions:
            self._add(condition)

    def given(self, *conditions: Condition) -> "System":
        return System(conditions, self)

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """Two that reduce alike are equal. One that would grow too large stays as it is."""
        is_kept = not self._definitions or _is_too_large(polynomial, self._definitions)
        return polynomial if is_kept else polynomial.substitute(self._definitions)

    def entails(self, condition: Condition) -> bool:
        reduced = Condition(self.reduce(condition.polynomial), condition.sign)
        return _is_trivial(reduced) or self.given(reduced.negated()).is_refuted()

    def bounds(self, polynomial: Polynomial) -> tuple[int, int | None]:
        """Numbers between which a natural polynomial is shown to lie, as close as can be shown."""
        return _last(lambda bound: self.entails(at_most(bound, polynomial))), self.ceiling(polynomial)

    def ceiling(self, polynomial: Polynomial) -> int | None:
        if not polynomial.degree:
            return polynomial.constant
        if not self.entails(below(polynomial, _LARGEST_BOUND)):
            return None
        return _last(lambda bound: not self.entails(below(polynomial, bound)))

    def _add(self, condition: Condition) -> None:
        polynomial = self.reduce(condition.polynomial)
        if condition.sign == "=" and polynomial:
            polynomial = primitive(polynomial)
            if (found := _definition(polynomial)) and self._define(*found):
                return
        if not _is_trivial(Condition(polynomial, condition.sign)):
            self._left.append(Condition(polynomial, condition.sign))

    def _define(self, index: int, value: Polynomial) -> bool:
        users = [*self._definitions.values(), *[each.polynomial for each in self._left]]
        is_stale = index in self._definitions or not self._definitions.keys().isdisjoint(value.variables())
        if is_stale or any(_is_too_large(each, {index: value}) for each in users):
            return False
        for other, old in self._definitions.items():
            if any(index in monomial for monomial in old):
                self._definitions[other] = old.substitute({index: value})
        self._definitions[index] = value
        changed = [each for each in self._left if any(index in monomial for monomial in each.polynomial)]
        self._left = [each for each in self._left if each not in changed]
        for condition in [*changed, Condition(value, "≥")]:
            self._add(condition)
        return True

    def is_refuted(self) -> bool:
        if self._is_refuted_as_it_stands():
            return True
        unequal = [polynomial for polynomial, sign in self._left if sign == "≠"][-_MAX_DISEQUALITIES:]
        if not unequal:
            return False
        system = System((), self)
        system._left = [each for each in self._left if each.sign != "≠"]
        # Where one side of a disequality is refuted, the other holds.
        while True:
            for polynomial in reversed(unequal):
                sides = [system.given(below(0, polynomial * sign)) for sign in (1, -1)]
                possible = [side for side in sides if not side._is_refuted_as_it_stands()]
                if not possible:
                    return True
                if len(possible) == 1:
                    system = possible[0]
                    unequal.remove(polynomial)
                    break
            else:
                return False

    def _is_refuted_as_it_stands(self) -> bool:
        if self._is_refuted_linearly():
            return True
        if all(each.polynomial.degree < 2 for each in self._left):
            return False
        return self._is_refuted_with_slack() or any(
            all(case._is_refuted_linearly() or case._is_refuted_with_slack() for case in cases)
            for cases in (starmap(self.given, each) for each in islice(self._by_factors(), _MAX_SPLITS))
        )

    def _is_refuted_linearly(self) -> bool:
        if any(sign == "≠" and not polynomial for polynomial, sign in self._left):
            return True
        equations = [polynomial for polynomial, sign in self._left if sign == "="]
        return has_no_solution(equations, [polynomial for polynomial, sign in self._left if sign == "≥"])

    def _is_refuted_with_slack(self) -> bool:
        """`a < b` as `b = a + 1 + k`, so that products of the two can be compared term by term."""
        system = System((), self)
        used = [each for polynomial, _ in self._left for each in polynomial.variables()]
        slack = min([0, *used, *self._definitions])
        # A minus sign hides which of two products is larger, so those that bring one come last.
        for allows_minus in (False, True):
            before = slack
            for polynomial in [each for each, sign in reversed(self._left) if sign == "≥"]:
                polynomial = system.reduce(polynomial)
                multiplied = {each for row, _ in system._left for m in row if len(m) > 1 for each in m}
                larger = [m[0] for m, c in polynomial.items() if m and c == 1 and m[0] in multiplied]
                if larger and polynomial.degree == 1 and not polynomial.is_natural:
                    smaller = variable(larger[0]) - polynomial
                    if allows_minus or smaller.is_natural:
                        slack -= 1
                        system._define(larger[0], smaller + variable(slack))
                        if allows_minus and system._is_refuted_linearly():
                            return True
            if not allows_minus and slack < before and system._is_refuted_linearly():
                return True
        return False

    def _by_factors(self) -> Iterator[list[tuple[Condition, ...]]]:
        """By Euclid's lemma, `d·a` is zero or at least `d` from it; and two squares come in some order."""
        for polynomial, sign in sorted(self._left, key=lambda each: each.sign != "="):
            multiplied = dict.fromkeys(each for m in polynomial if len(m) > 1 for each in m)
            for index in multiplied if sign != "≠" else ():
                factor = polynomial.factor_of(index)
                if factor is not None and len(factor) > 1 and factor.degree == 1:
                    away = [factor - 1, -factor - 1]
                    cases = [(at_most(0, each), at_most(0, each * variable(index))) for each in away]
                    yield [*cases, (equals(factor, 0),)]
            squared = [variable(m[0]) for m in polynomial if len(m) == 2 and m[0] == m[1]]
            if len(squared) == 2:
                yield [(below(*squared),), (equals(*squared),), (below(*squared[::-1]),)]


def _last(holds: Callable[[int], bool]) -> int:
    """A number that is 0 or passes the test, and whose successor fails it or is beyond all bounds."""
    high = 1
    while high < _LARGEST_BOUND and holds(high):
        high *= 2
    low = high // 2
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _is_trivial(condition: Condition) -> bool:
    polynomial, sign = condition
    if sign == "≠":
        return polynomial.constant != 0 and (polynomial * polynomial.constant).is_natural
    return polynomial.is_natural if sign == "≥" else not polynomial


def _definition(equation: Polynomial) -> tuple[int, Polynomial] | None:
    """A variable that the equation gives the value of, best without a minus sign."""
    multiplied = {each for monomial in equation if len(monomial) > 1 for each in monomial}
    found = None
    for monomial, coefficient in equation.items():
        if len(monomial) == 1 and abs(coefficient) == 1 and monomial[0] not in multiplied:
            found = monomial[0], variable(monomial[0]) - equation * coefficient
            if found[1].is_natural:
                break
    return found


def _is_too_large(polynomial: Polynomial, values: dict[int, Polynomial]) -> bool:
    for monomial in polynomial:
        factors = [values[each] for each in monomial if each in values] if len(monomial) > 1 else []
        degree = len(monomial) + sum([factor.degree - 1 for factor in factors])
        if factors and (degree > _MAX_DEGREE or prod(map(len, factors)) > _MAX_TERMS):
            return True
        if len(factors) > 1 and any(
            c.bit_length() > MAX_FACTOR_BITS for factor in factors for c in factor.values()
        ):
            return True
    return False
