"""Numbers: constraints on them, and on the sizes of other values."""

from collections.abc import Sequence
from itertools import combinations

from jeopardy_core.arithmetic.polynomials import Frozen, equals
from jeopardy_core.arithmetic.solver import MAX_FACTOR_BITS, System
from jeopardy_core.invertibility.plans import Procedure
from jeopardy_core.invertibility.rows import OpenRow
from jeopardy_core.invertibility.theories.bisection import by_growth
from jeopardy_core.invertibility.theories.calculating import next_move
from jeopardy_core.invertibility.theories.theory import Absurd, Move, Rule, Supposition, Theory
from jeopardy_core.logic.constraints import is_constraint
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import summary
from jeopardy_core.logic.terms import Node, Succ, Term, Unknown, resolve
from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.numbers.ranges import carry_bounds, enumerate_few
from jeopardy_core.rewrites.simplify import Unsimplified, has_lost_helpers, recurs
from jeopardy_core.rewrites.sizes import Measured

ARITHMETIC = "arithmetic"
"""The constraints contradict one another, or make numbers equal. It has no subject."""
SIZES = "sizes"
"""The same, with what is known of the sizes of callees' parts. Its subject is their keys."""
GROWTH = "growth"
"""A function that strictly increases in a number is undone by doubling and bisection."""

_MAX_PLACES = 200
_LONG_SYSTEM = 30


def _by_arithmetic(supposed: Supposition) -> bool:
    goals = [goal for goal in supposed.state.pending() if is_constraint(goal)]
    return bool(goals) and _calculate(supposed, goals, None)


def _by_sizes(supposed: Supposition) -> bool:
    goals = supposed.state.pending()
    callees = tuple(dict.fromkeys(goal.key for goal in goals if recurs(supposed.knowledge, goal.key)))
    return bool(callees) and _calculate(supposed, goals, callees)


def _calculate(supposed: Supposition, goals: Sequence[Goal], subject: object) -> bool:
    measured = Measured(supposed.knowledge, goals, supposed.state.guards)
    conditions = measured.conditions()
    # The solver's time grows much faster than a long system with products in it does.
    products = sum(polynomial.degree > 1 for polynomial, _ in conditions)
    cost = len(conditions) * (1 + products * (len(conditions) > _LONG_SYSTEM))
    supposed.budget.spend(2 * len(goals) + cost)
    system = System(conditions)
    if system.is_refuted():
        raise Absurd(subject)
    size = measured.numbering.polynomial
    firsts: dict[Frozen, Term] = {}
    pairs = []
    for number in measured.numbers:
        value = system.reduce(size(number))
        is_small = not value.degree and value.constant.bit_length() <= MAX_FACTOR_BITS
        first = firsts.setdefault(value.frozen(), value.constant if is_small else number)
        pairs += [(number, first)] if first is not number else []
    # Sizes alone are linear, but they may tell that a factor is not zero.
    is_deep = subject is None or products
    for one, other in _counterparts(supposed, measured.numbers) if is_deep and not pairs else ():
        supposed.budget.spend(3 * cost)
        if system.entails(equals(size(one), size(other))):
            pairs.append((one, other))
            break
    return supposed.equate(subject, [one for one, _ in pairs], [other for _, other in pairs])


def _counterparts(supposed: Supposition, numbers: Sequence[Unknown]) -> list[tuple[Unknown, Unknown]]:
    """Numbers that stand in the same place in the two runs."""
    left, right, wanted = supposed.claim
    pending = [(left[part], right[part]) for part in bits(wanted)]
    for first, second in combinations(
        [goal for goal in supposed.state.pending() if not is_constraint(goal)], 2
    ):
        if first.key == second.key and first.side != second.side:
            pending += zip(first.parts, second.parts, strict=True)
    found = [(one, other) for one, other in combinations(numbers, 2) if one.slot is other.slot]
    for pair in pending:
        one, other = (each.base if type(each) is Succ else each for each in map(resolve, pair))
        if (
            type(one) is Node
            and type(other) is Node
            and one.name == other.name
            and len(pending) < _MAX_PLACES
        ):
            pending += zip(one.fields, other.fields, strict=True)
        elif type(one) is Unknown and type(other) is Unknown and one in numbers and other in numbers:
            found.append((one, other))
    return list({frozenset(pair): pair for pair in found if pair[0] is not pair[1]}.values())


class Numbers(Theory):
    rules = (Rule(ARITHMETIC, 3, _by_arithmetic), Rule(SIZES, 4, _by_sizes))

    def forms(self, knowledge: Knowledge, mode: Mode, promising: bool) -> list[Key]:
        if not summary(knowledge, mode.key).inputs & ~mode.known:
            return []
        if promising:
            return rewritten(knowledge, mode.key, carry_bounds)
        as_written = [Unsimplified(mode.key)] if has_lost_helpers(knowledge, mode.key) else []
        return [*as_written, *rewritten(knowledge, mode.key, enumerate_few)]

    def method(self, knowledge: Knowledge, mode: Mode) -> tuple[str, Procedure] | None:
        found = by_growth(knowledge, mode)
        return (GROWTH, found) if found else None

    def advance(self, knowledge: Knowledge, rows: Sequence[OpenRow], is_stuck: bool) -> Move | None:
        return next_move(rows, is_stuck)
