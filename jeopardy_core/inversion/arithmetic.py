"""A plan's arithmetic as calls: to the program's own functions where it has them, and else to new ones."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import islice, permutations
from typing import Any

from jeopardy_core.arithmetic.polynomials import Polynomial, at_most, below, variable
from jeopardy_core.inversion.expressions import Call, Constant, Expression, Make
from jeopardy_core.inversion.vocabulary import Vocabulary
from jeopardy_core.logic.functions import broken_dependency, opaque_dependencies
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import Product
from jeopardy_core.rewrites.numbers.closed_forms import closed_form
from jeopardy_core.rewrites.numbers.pieces import Outcome, Ratio, Region, numeric_input

_LONGEST_TOWER = 2
_OTHERS_LOOKED_AT = 100
_QUOTIENT, _REMAINDER = Ratio(variable(2), 1), Ratio(variable(3), 1)

_Outcomes = Callable[[Region], Outcome | None]
_Reader = Callable[[_Outcomes, Polynomial, Polynomial], Any]
"""Whether a closed form does some job with its two inputs, and what else there is to know of that."""


def _sum(outcome: _Outcomes, left: Polynomial, right: Polynomial) -> bool:
    return outcome(Region()) == Ratio(left + right, 1)


def _product(outcome: _Outcomes, left: Polynomial, right: Polynomial) -> bool:
    return outcome(Region()) == Ratio(left * right, 1)


def _difference(outcome: _Outcomes, left: Polynomial, right: Polynomial) -> bool:
    """It has no answer below zero, so a plan's test for that can be left to it."""
    is_partial = outcome(Region((below(left, right),))) is None
    return is_partial and outcome(Region((at_most(right, left),))) == Ratio(left - right, 1)


def _division(outcome: _Outcomes, left: Polynomial, right: Polynomial) -> str | None:
    found = outcome(Region((), (left, right)))
    return str(found[0]) if isinstance(found, tuple) and found[1:] == (_QUOTIENT, _REMAINDER) else None


def _order(outcome: _Outcomes, left: Polynomial, right: Polynomial) -> list[Any] | None:
    answers = [outcome(Region((test,))) for test in (below(left, right), at_most(right, left))]
    are_flags = all(isinstance(each, tuple) and len(each) == 1 for each in answers)
    return answers if are_flags and answers[0] != answers[1] else None


class Arithmetic:
    def __init__(self, knowledge: Knowledge, vocabulary: Vocabulary, name: str) -> None:
        self._knowledge, self._words = knowledge, vocabulary
        self._functions = [name]
        for each in self._functions:
            function = knowledge.function(each)
            self._functions += sorted(function.callees.difference(self._functions)) if function else []
        self._functions += [
            each
            for each in islice(knowledge.program.functions, _OTHERS_LOOKED_AT)
            if each not in self._functions
        ]

    def _call(
        self, reader: _Reader, new: Callable[[], str], operands: Sequence[Expression]
    ) -> tuple[Call, Any]:
        for name in [name for name in self._functions if not broken_dependency(self._knowledge, name)]:
            form, layout = closed_form(self._knowledge, name), numeric_input(self._knowledge, name)
            if (
                not form
                or not isinstance(layout, Product)
                or [isinstance(each, Product) for each in layout.fields] != [False] * 2
            ):
                continue

            def outcome(region: Region, form: Any = form) -> Outcome | None:
                return next((piece.outcome for piece in form if piece.region == region), ())

            for order in permutations(range(2)):
                if (found := reader(outcome, *map(variable, order))) and self._can_call(name):
                    argument = Make(layout.name, tuple(operands[each] for each in order))
                    return Call(self._words.file.callee(name), argument, True), found
        return Call(new(), self._words.tuple(operands), True), None

    def _can_call(self, name: str) -> bool:
        file = self._words.file
        is_plain = not opaque_dependencies(self._knowledge, name) and not file.has_inverse_call(name)
        return is_plain and file.can_call(name)

    def add(self, left: Expression, right: Expression) -> Expression:
        return self._call(_sum, self._words.plus, (left, right))[0]

    def _multiply(self, left: Expression, right: Expression) -> Expression:
        return self._call(_product, self._words.times, (left, right))[0]

    def subtract(self, left: Expression, right: Expression) -> Expression:
        return self._call(_difference, self._words.minus, (left, right))[0]

    def divide(
        self, operands: Sequence[Expression], results: Sequence[Expression]
    ) -> tuple[Expression, Expression]:
        """The call, and the pattern that takes its quotient and remainder."""
        call, pair = self._call(_division, self._words.divide, operands)
        return call, Make(pair, tuple(results)) if pair else self._words.tuple(results)

    def less(self, left: Expression, right: Expression) -> tuple[Expression, Expression, Expression]:
        """The call, and what it gives if the first is less, and if it is not."""
        call, answers = self._call(_order, self._words.less, (left, right))
        yes, no = answers or [(name,) for name in self._words.truth_values()]
        return call, Constant(yes), Constant(no)

    def polynomial(self, polynomial: Polynomial, registers: dict[int, Expression]) -> Expression:
        terms = [
            reduce(
                self._multiply,
                [*([Constant(factor)] if factor > 1 else []), *[registers[each] for each in monomial]],
            )
            for monomial, factor in polynomial.items()
            if monomial
        ]
        constant = polynomial.constant
        if not terms or constant > _LONGEST_TOWER:
            terms, constant = [*terms, Constant(constant)], 0
        total = reduce(self.add, terms)
        for _ in range(constant):
            total = Make("suc", (total,))
        return total
