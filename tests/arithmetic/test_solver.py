"""The solver may miss a refutation, but must never make a wrong one."""

from itertools import product
from random import Random

import pytest

from jeopardy_core.arithmetic.polynomials import Condition, at_most, below, equals, lift, variable
from jeopardy_core.arithmetic.solver import System

a, b, c, d, e = map(variable, range(5))
POINTS = list(product(range(6), repeat=3))


def random_polynomial(random, degree):
    total = lift(random.randint(-6, 6))
    for _ in range(random.randint(1, 3)):
        term = lift(random.choice((-4, -3, -2, -1, -1, 1, 1, 2, 3, 6)))
        for _ in range(random.randint(1, degree)):
            term *= variable(random.randrange(3))
        total += term
    return total


def random_conditions(random, degree):
    count = random.randint(1, 4)
    return [Condition(random_polynomial(random, degree), random.choice("=≥≥≠")) for _ in range(count)]


def solutions(conditions):
    return [point for point in POINTS if all(each.holds(point) for each in conditions)]


@pytest.mark.parametrize(("degree", "share"), [(1, 0.95), (2, 0.7), (3, 0.6)])
def test_a_refuted_system_has_no_solution_and_most_that_have_none_are_refuted(degree, share):
    random, unsolvable, refuted = Random(degree), 0, 0
    for _ in range(500):
        conditions = random_conditions(random, degree) + [below(each, 6) for each in (a, b, c)]
        found = solutions(conditions)
        is_refuted = System(conditions).is_refuted()
        assert not (found and is_refuted), conditions
        unsolvable += not found
        refuted += is_refuted
    assert refuted >= share * unsolvable > 100


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_conditions_built_tightly_round_a_point_are_not_refuted(degree):
    random = Random(degree)
    for _ in range(600):
        point = [random.choice((0, 0, 1, 2, 3, 17, 10**20)) for _ in range(3)]
        conditions = []
        for polynomial, sign in random_conditions(random, degree):
            offset = random.choice((-1, 1)) if sign == "≠" else 0
            conditions.append(Condition(polynomial - polynomial.at(point) + offset, sign))
        assert not System(conditions).is_refuted(), (conditions, point)


def test_every_solution_lies_within_the_bounds():
    random, bounded = Random(0), 0
    for _ in range(250):
        conditions = random_conditions(random, random.randint(1, 2))
        if sums := [(a + b).at(point) for point in solutions(conditions)]:
            low, high = System(conditions).bounds(a + b)
            assert low <= min(sums) and (high is None or max(sums) <= high), conditions
            bounded += low > 0 or high is not None
    assert bounded >= 15


def test_bounds_are_tight():
    assert System([at_most(7, a * 2), below(a * 3 + b, 1000)]).bounds(a) == (4, 333)
    assert System([below(b, a)]).bounds(a) == (1, None)


# What is given, what follows, and the one of the givens without which it does not.
THEOREMS = {
    "parity": ([], equals(a * 2, c).negated(), equals(c, b * 2 + 1)),
    "a constant divisor": ([equals(a * 7 + b, c * 7 + d), below(b, 7)], equals(a, c), below(d, 7)),
    "Euclid's lemma": ([equals(a * e + b, c * e + d), below(b, e)], equals(a, c), below(d, e)),
    "a common factor": ([equals(a * c, b * c)], equals(a, b), below(0, c)),
    "squares": ([equals(a * a + c, b * b)], equals(a, b), equals(c, 0)),
    "a square and a remainder": (
        [equals(a * a + b, c * c + d), at_most(b, a * 2)],
        equals(a, c),
        at_most(d, c * 2),
    ),
    "a sum modulo a constant": (
        [equals(a + c + d * 26, b + c + e * 26), below(a, 26)],
        equals(a, b),
        below(b, 26),
    ),
    "a linear system": ([equals(a + b, c + d)], equals(a, c), equals(a + b * 3, c + d * 3)),
    "no room between two numbers": ([at_most(a, 1), equals(a, 0).negated()], equals(b, 9), equals(a + 8, b)),
}


@pytest.mark.parametrize("kind", THEOREMS)
def test_proves_a_theorem_but_not_with_a_premise_left_out(kind):
    givens, claim, needed = THEOREMS[kind]
    assert System([*givens, needed]).entails(claim)
    assert not System(givens).entails(claim)


def test_supposing_more_leaves_a_system_as_it_was():
    system = System([below(a, b)])
    assert system.given(equals(a, b)).is_refuted()
    assert not system.is_refuted() and not system.entails(equals(a, b))
