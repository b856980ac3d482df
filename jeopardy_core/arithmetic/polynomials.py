"""Polynomials with integer coefficients, over variables that are numbered."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

Monomial: TypeAlias = tuple[int, ...]
"""Its variables in order, each as often as its power."""
Frozen: TypeAlias = tuple[tuple[Monomial, int], ...]
"""A polynomial that can be part of a key."""

ONE: Monomial = ()


class Polynomial(dict[Monomial, int]):
    """No coefficient is zero, and none is changed once it is made."""

    __slots__ = ()

    def __add__(self, other: "Polynomial | int") -> "Polynomial":
        return combine([(1, self), (1, lift(other))])

    def __sub__(self, other: "Polynomial | int") -> "Polynomial":
        return combine([(1, self), (-1, lift(other))])

    def __neg__(self) -> "Polynomial":
        return self * -1

    def __mul__(self, other: "Polynomial | int") -> "Polynomial":
        if isinstance(other, int):
            return combine([(other, self)])
        return combine(
            (factor, {tuple(sorted(mine + theirs)): c for theirs, c in other.items()})
            for mine, factor in self.items()
        )

    @property
    def constant(self) -> int:
        return self.get(ONE, 0)

    @property
    def degree(self) -> int:
        return max(map(len, self), default=0)

    @property
    def is_natural(self) -> bool:
        """It has no minus sign, so it is never below zero and never falls as a variable grows."""
        return min(self.values(), default=0) >= 0

    def variables(self) -> list[int]:
        return list(dict.fromkeys([each for monomial in self for each in monomial]))

    def sides(self) -> tuple["Polynomial", "Polynomial"]:
        """Two natural polynomials whose difference it is."""
        plus = Polynomial({monomial: c for monomial, c in self.items() if c > 0})
        return plus, plus - self

    def split(self, variables: Iterable[int]) -> tuple["Polynomial", "Polynomial"]:
        """The terms with one of the variables, and the others."""
        chosen = set(variables)
        having = Polynomial({m: c for m, c in self.items() if not chosen.isdisjoint(m)})
        return having, self - having

    def factor_of(self, index: int) -> "Polynomial | None":
        """What a variable is multiplied by. None if it stands to a higher power."""
        having = [(monomial, c) for monomial, c in self.items() if index in monomial]
        if any(monomial.count(index) > 1 for monomial, _ in having):
            return None
        return Polynomial({tuple([each for each in m if each != index]): c for m, c in having})

    def substitute(self, values: Mapping[int, "Polynomial"]) -> "Polynomial":
        terms: list[tuple[int, Mapping[Monomial, int]]] = []
        for monomial, coefficient in self.items():
            if len(monomial) == 1 and monomial[0] in values:
                terms.append((coefficient, values[monomial[0]]))
                continue
            term = Polynomial({tuple([each for each in monomial if each not in values]): 1})
            for each in monomial:
                term = term * values[each] if each in values else term
            terms.append((coefficient, term))
        return combine(terms)

    def at(self, values: Sequence[int] | Mapping[int, int]) -> int:
        total = 0
        for monomial, term in self.items():
            for each in monomial:
                term *= values[each]
            total += term
        return total

    def frozen(self) -> Frozen:
        return tuple(sorted(self.items()))


def variable(index: int) -> Polynomial:
    return Polynomial({(index,): 1})


def lift(value: Polynomial | int) -> Polynomial:
    return Polynomial({ONE: value} if value else {}) if isinstance(value, int) else value


def combine(terms: Iterable[tuple[int, Mapping[Monomial, int]]]) -> Polynomial:
    total: dict[Monomial, int] = {}
    for factor, polynomial in terms:
        for monomial, coefficient in polynomial.items():
            total[monomial] = total.get(monomial, 0) + factor * coefficient
    if 0 in total.values():
        total = {monomial: coefficient for monomial, coefficient in total.items() if coefficient}
    return Polynomial(total)


Sign: TypeAlias = Literal["=", "≥", "≠"]


class Condition(NamedTuple):
    """How a polynomial compares with zero."""

    polynomial: Polynomial
    sign: Sign

    def negated(self) -> "Condition":
        if self.sign == "≥":
            return Condition(-self.polynomial - 1, "≥")
        return Condition(self.polynomial, "≠" if self.sign == "=" else "=")

    def substitute(self, values: Mapping[int, Polynomial]) -> "Condition":
        return Condition(self.polynomial.substitute(values), self.sign)

    def holds(self, values: Sequence[int] | Mapping[int, int]) -> bool:
        value = self.polynomial.at(values)
        return value >= 0 if self.sign == "≥" else (value == 0) == (self.sign == "=")


def equals(left: Polynomial | int, right: Polynomial | int) -> Condition:
    return Condition(lift(left) - right, "=")


def at_most(left: Polynomial | int, right: Polynomial | int) -> Condition:
    return Condition(lift(right) - left, "≥")


def below(left: Polynomial | int, right: Polynomial | int) -> Condition:
    return at_most(lift(left) + 1, right)
