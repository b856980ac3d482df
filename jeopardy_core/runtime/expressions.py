"""Patterns and polynomials as Python expressions, which build values or test them."""

from collections.abc import Sequence
from typing import Protocol

from jeopardy_core.arithmetic.polynomials import Polynomial
from jeopardy_core.core import Con, Lit, Pattern, Suc, Var
from jeopardy_core.logic.terms import fits

_LARGEST_INLINE_NUMBER = 1 << 62
_LARGEST_SPELT_OUT = 12
"""A constant with no more parts than this is tested part by part, which is quicker than a call."""


class Constants(Protocol):
    def constant(self, value: object) -> str:
        """A name for it."""

    def has_siblings(self, constructor: str) -> bool: ...


class Expressions:
    """Over the registers of one procedure."""

    def __init__(self, constants: Constants, letter: str) -> None:
        self._constants, self._letter = constants, letter
        self.aliases: dict[int, str] = {}
        """The registers that go by a caller's name."""

    def register(self, number: int) -> str:
        return self.aliases.get(number) or f"{self._letter}{number}"

    def registers(self, numbers: Sequence[int]) -> str:
        return ", ".join(map(self.register, numbers))

    def polynomial(self, polynomial: Polynomial) -> str:
        terms = [
            [
                *([self.value(Lit(factor), {})] if factor > 1 or not monomial else []),
                *map(self.register, monomial),
            ]
            for monomial, factor in polynomial.items()
        ]
        return " + ".join(map(" * ".join, terms)) or "0"

    def test(self, pattern: Pattern, place: str, places: dict[int, str], conditions: list[str]) -> None:
        """Adds what must hold of the value at `place`, and where in it each register is."""
        if isinstance(pattern, Var):
            other = places.setdefault(pattern.index, place)
            if other != place:
                conditions.append(
                    f"({other} == {place} if type({other}) is int else equal({other}, {place}))"
                )
        elif isinstance(pattern, Suc):
            count = self.value(Lit(pattern.count), {})
            conditions.append(place if pattern.count == 1 else f"{place} >= {count}")
            self.test(pattern.base, f"({place} - {count})", places, conditions)
        elif isinstance(pattern, Con):
            if self._constants.has_siblings(pattern.name):
                conditions.append(f"{place}[0] == {pattern.name!a}")
            for index, field in enumerate(pattern.fields, 1):
                self.test(field, f"{place}[{index}]", places, conditions)
        elif isinstance(pattern.value, int):
            conditions.append(f"{place} == {self.value(pattern, {})}")
        elif fits([pattern.value], _LARGEST_SPELT_OUT):
            name, *fields = pattern.value
            self.test(Con(name, tuple(map(Lit, fields))), place, places, conditions)
        else:
            conditions.append(f"equal({place}, {self.value(pattern, {})})")

    def values(self, patterns: Sequence[Pattern], built: dict[str, str]) -> str:
        return ", ".join([self.value(pattern, built) for pattern in patterns])

    def value(self, pattern: Pattern, built: dict[str, str]) -> str:
        """`built` has the expressions whose value a register already holds."""
        if isinstance(pattern, Var):
            return self.register(pattern.index)
        if isinstance(pattern, Lit):
            value = pattern.value
            if isinstance(value, int):
                return str(value) if value < _LARGEST_INLINE_NUMBER else self._constants.constant(value)
            return f"({value[0]!a},)" if len(value) == 1 else self._constants.constant(value)
        plain = self._constructed(pattern, {})
        return built.get(plain) or (self._constructed(pattern, built) if built else plain)

    def _constructed(self, pattern: Con | Suc, built: dict[str, str]) -> str:
        if isinstance(pattern, Suc):
            return f"{self.register(pattern.base.index)} + {self.value(Lit(pattern.count), built)}"
        return f"({pattern.name!a}, {self.values(pattern.fields, built)})"
