"""A closed form: what a function on numbers gives, region by region of its inputs.

Its polynomials have a variable for each part of the input, and then two for a quotient and a remainder.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from jeopardy_core.arithmetic.polynomials import Condition, Polynomial, below, equals, variable
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.functions import is_conventional, signature
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import Layout, Part, layout, part_types
from jeopardy_core.values import Value

_MAX_INPUTS = 4


class Ratio:
    """A polynomial over a constant that divides it wherever it is used."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Polynomial, denominator: int) -> None:
        self.numerator, self.denominator = numerator, denominator

    def __eq__(self, other: object) -> bool:
        is_ratio = isinstance(other, Ratio)
        return is_ratio and all(getattr(self, name) == getattr(other, name) for name in self.__slots__)


Outcome: TypeAlias = Ratio | tuple[Any, ...]
"""A value with ratios for its numbers."""


class Region(NamedTuple):
    tests: tuple[Condition, ...] = ()
    division: tuple[Polynomial, Polynomial] | None = None
    """A dividend, and a divisor that is not zero here."""

    def conditions(self, count: int) -> list[Condition]:
        """All that holds in it, for that many inputs."""
        if self.division is None:
            return list(self.tests)
        (dividend, divisor), quotient, remainder = self.division, variable(count), variable(count + 1)
        return [equals(dividend, quotient * divisor + remainder), below(remainder, divisor), *self.tests]

    def locate(self, inputs: Sequence[int]) -> Sequence[int] | None:
        """The values of the variables, if the inputs lie in it."""
        if self.division is not None:
            divisor = self.division[1].at(inputs)
            if not divisor:
                return None
            inputs = [*inputs, *divmod(self.division[0].at(inputs), divisor)]
        return None if False in [test.holds(inputs) for test in self.tests] else inputs


class Piece(NamedTuple):
    region: Region
    outcome: Outcome | None
    """None where the function has no answer."""


ClosedForm: TypeAlias = tuple[Piece, ...]
"""Every input lies in exactly one of its regions."""


def instantiate(outcome: Outcome, number: Callable[[Ratio], Any]) -> Any:
    if isinstance(outcome, Ratio):
        return number(outcome)
    return (outcome[0], *[instantiate(field, number) for field in outcome[1:]])


def apply(form: ClosedForm, inputs: Sequence[int]) -> Value | None:
    values, outcome = next(
        (values, outcome) for region, outcome in form if (values := region.locate(inputs)) is not None
    )
    if outcome is None:
        return None
    result: Value = instantiate(outcome, lambda ratio: ratio.numerator.at(values) // ratio.denominator)
    return result


def numeric_input(knowledge: Knowledge, name: str) -> Layout | None:
    """The layout of an ordinary function's input, if that is a few numbers and nothing else."""
    found = layout(knowledge, signature(knowledge, name).input)
    types = part_types(found)
    is_numbers = 0 < len(types) <= _MAX_INPUTS and all([is_numeric(knowledge, each) for each in types])
    return found if is_numbers and is_conventional(knowledge, name) else None


def numbers_in(value: Any) -> list[Any]:
    """The leaves of a small value that are not constructors, from left to right."""
    return [each for field in value[1:] for each in numbers_in(field)] if type(value) is tuple else [value]


def arranged(layout: Layout, numbers: Sequence[Any]) -> Any:
    supply = iter(numbers)

    def visit(layout: Layout) -> Any:
        return next(supply) if isinstance(layout, Part) else (layout.name, *map(visit, layout.fields))

    return visit(layout)
