"""Closed forms that agree with a function's small runs. Each is only a guess until it is checked."""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, permutations, product
from math import prod
from typing import Any, NamedTuple

from jeopardy_core.arithmetic.linear import null_space
from jeopardy_core.arithmetic.polynomials import (
    Condition,
    Monomial,
    Polynomial,
    at_most,
    below,
    equals,
    lift,
    variable,
)
from jeopardy_core.logic.knowledge import Exhausted
from jeopardy_core.logic.layouts import Layout
from jeopardy_core.logic.terms import fits
from jeopardy_core.rewrites.evaluator import Evaluator
from jeopardy_core.rewrites.numbers.pieces import (
    ClosedForm,
    Outcome,
    Piece,
    Ratio,
    Region,
    arranged,
)
from jeopardy_core.values import Value

_AXES = {1: 13, 2: 6, 3: 5, 4: 3}
"""How many small numbers each input takes, by the number of inputs."""
_HIGHEST_DEGREE = {1: 5, 2: 3, 3: 3, 4: 2}
_LARGEST_RESULT = 12
_FEW_REMAINDERS = 8
_RESULT = (-1,)


class Sample(NamedTuple):
    inputs: tuple[int, ...]
    result: Value | None


def samples(
    evaluator: Evaluator, name: str, layout: Layout, floors: Sequence[int], landmarks: Sequence[int] = ()
) -> list[Sample] | None:
    """Runs on a grid from `floors` up, and around `landmarks`. None if a result is no small tuple."""
    near = {each for mark in landmarks for each in (mark - 1, mark, mark + 1, 2 * mark + 1, 3 * mark + 2)}
    axes = [sorted({*range(floor, floor + _AXES[len(floors)]), *near}) for floor in floors]
    found = []
    for inputs in product(*axes):
        try:
            result = evaluator.run(name, arranged(layout, inputs), 40 + 4 * min(sum(inputs), 1_000))
        except Exhausted:
            if evaluator.is_spent:
                raise
            continue
        if result is not None and not fits([result], _LARGEST_RESULT):
            return None
        found.append(Sample(inputs, result))
    return found


def guesses(runs: Sequence[Sample], count: int, divisors: Sequence[int]) -> Iterator[ClosedForm]:
    """The simplest first."""
    partitions = list(_partitions(count, divisors))
    # Few points fit almost any curve, so curves over a part of the inputs come last.
    options = [([Region()], _HIGHEST_DEGREE[count]), *[(each, 1) for each in partitions]]
    options += [(each, _HIGHEST_DEGREE[count]) for each in partitions if not each[0].division]
    for regions, degree in options:
        pieces = []
        for region in regions:
            inside = [(at, run.result) for run in runs if (at := region.locate(run.inputs)) is not None]
            if all(result is None for _, result in inside):
                pieces.append(Piece(region, None))
            elif outcome := _fit(inside, degree):
                pieces.append(Piece(region, outcome))
            else:
                break
        else:
            yield tuple(pieces)


def _partitions(count: int, divisors: Sequence[int]) -> Iterator[list[Region]]:
    inputs = [variable(index) for index in range(count)]
    for one, other in permutations(inputs, 2):
        yield _regions(below(one, other), at_most(other, one))
    for one, other in combinations(inputs, 2):
        yield _regions(equals(one, other), equals(one, other).negated())
        yield _regions(below(one, other), equals(one, other), below(other, one))
    for each in inputs:
        yield _regions(equals(each, 0), below(0, each))
        yield _regions(equals(each, 0), equals(each, 1), below(1, each))
    remainder = variable(count + 1)
    for dividend, divisor in product(inputs, [*inputs, *map(lift, divisors)]):
        if dividend == divisor:
            continue
        by_zero = _regions(equals(divisor, 0)) if divisor.degree else []
        ways: list[list[tuple[Condition, ...]]] = [[()], [(equals(remainder, 0),), (below(0, remainder),)]]
        if not divisor.degree and 2 < divisor.constant <= _FEW_REMAINDERS:
            ways.append([(equals(remainder, each),) for each in range(divisor.constant)])
        for tests in ways:
            yield [*[Region(each, (dividend, divisor)) for each in tests], *by_zero]
        # A counter that wraps round, as long as it starts below the point where it does.
        for start in [each for each in inputs if each not in (dividend, divisor)]:
            wrapping = Region((below(start, divisor),), (dividend + start, divisor))
            yield [wrapping, *_regions(at_most(divisor, start))]
    # Dividing by a successor is how a program rules out zero.
    for dividend, lesser in permutations(inputs, 2):
        yield [Region((), (dividend, lesser + 1))]


def _regions(*tests: Condition) -> list[Region]:
    return [Region((test,)) for test in tests]


def _fit(points: Sequence[tuple[Sequence[int], Any]], degree: int) -> Outcome | None:
    """One shape for all the results, with a polynomial for each number in it."""
    first = points[0][1]
    if any(type(result) is not type(first) for _, result in points):
        return None
    if type(first) is int:
        return next(filter(None, (_interpolate(points, each) for each in range(degree + 1))), None)
    if any(result[0] != first[0] for _, result in points):
        return None
    fields = [_fit([(at, result[i]) for at, result in points], degree) for i in range(1, len(first))]
    return None if None in fields else (first[0], *fields)


def _interpolate(points: Sequence[tuple[Sequence[int], int]], degree: int) -> Ratio | None:
    # The quotient and remainder come first, as a monomial that earlier ones make up is left out.
    variables = range(len(points[0][0]))[::-1]
    monomials: list[Monomial] = [
        each[::-1] for size in range(degree + 1) for each in combinations_with_replacement(variables, size)
    ]
    rows: list[Polynomial] = []
    numerator, denominator = Polynomial(), 1
    # Each round adds some of the points that the last one got wrong, so one of them soon settles it.
    while wrong := [(at, result) for at, result in points if numerator.at(at) != denominator * result]:
        for at, result in wrong[:: len(wrong) // len(monomials) + 1]:
            values = {monomial: prod([at[each] for each in monomial]) for monomial in monomials}
            rows.append(Polynomial(values | {_RESULT: -result}))
        basis = null_space(rows, [*monomials, _RESULT])
        if not basis or _RESULT not in basis[-1]:
            return None
        numerator = basis[-1] * (1 if basis[-1][_RESULT] > 0 else -1)
        denominator = numerator.pop(_RESULT)
    return Ratio(numerator, denominator) if len(points) >= 2 * len(numerator) or degree < 2 else None
