"""Ways to work out one unknown number from equations, given the known ones."""

from collections.abc import Container, Iterator, Sequence
from math import gcd
from typing import NamedTuple

from jeopardy_core.arithmetic.linear import primitive
from jeopardy_core.arithmetic.polynomials import Polynomial, at_most, below, lift, variable
from jeopardy_core.arithmetic.solver import System

_MAX_DEGREE = 6
_MAX_TERMS = 30


class Floor(NamedTuple):
    """The unknown is the greatest number at which `growing` is within `limit`."""

    target: int
    growing: Polynomial
    """Every term of it has the unknown."""
    limit: Polynomial


class Residue(NamedTuple):
    """The unknown is `offset` more than the remainder of `dividend`."""

    target: int
    dividend: Polynomial
    modulus: int
    offset: int


def isolations(
    equations: Sequence[Polynomial], known: int, system: System | None, wanted: Container[int]
) -> Iterator[Floor | Residue]:
    """The variables below `known` are known. `system` is all that holds; without it, nothing is divided."""
    targets = list(dict.fromkeys(each for row in equations for each in row.variables() if each >= known))
    if system is None:
        for equation in equations:
            unknown = [each for each in equation.variables() if each >= known]
            if len(unknown) == 1 and equation.factor_of(unknown[0]) in (lift(1), lift(-1)):
                growing, _, limit = _sides(equation, unknown[0], known)
                yield Floor(unknown[0], growing, limit)
        return
    options = [
        (target, _sides(row, target, known))
        for target in targets
        for row in [*_about(equations, target, known), *_curves(equations, target, known)]
    ]
    options = [each for each in options if each[1][0].is_natural]
    options.sort(
        key=lambda each: (each[1][0].factor_of(each[0]) is None, bool(each[1][1]), each[0] not in wanted)
    )
    for target, (growing, others, limit) in options:
        if found := _residue(target, growing, others, limit, system) or _floor(
            target, growing, others, limit, system
        ):
            yield found
    # Several sums modulo one number are solved together by keeping their quotients to the last.
    for target in targets:
        for row in _about(equations, target, known, smallest_first=True):
            sides = _sides(row, target, known)
            if sides[0].is_natural and (found := _residue(target, *sides, system)):
                yield found


def _about(
    equations: Sequence[Polynomial], target: int, known: int, smallest_first: bool = False
) -> list[Polynomial]:
    """Equations that have the target, as the other unknowns are taken out one by one."""
    rows = list(equations)
    found: list[Polynomial] = []
    while True:
        found += [row for row in rows if target in row.variables() and row not in found]
        pivots = [
            (smallest_first or not _is_defined_by(row, each, known), abs(row[each,]), index, each)
            for index, row in enumerate(rows)
            for each in row.variables()
            if each >= known and each != target and row.factor_of(each) == lift(row.get((each,), 0))
        ]
        if (
            len(rows) < 2
            or not pivots
            or any(row.degree > _MAX_DEGREE or len(row) > _MAX_TERMS for row in rows)
        ):
            return found[::-1]
        *_, index, chosen = min(pivots)
        pivot = rows.pop(index)
        rows = [primitive(each) for row in rows if (each := _without(row, chosen, pivot))]


def _curves(equations: Sequence[Polynomial], target: int, known: int) -> Iterator[Polynomial]:
    """An equation with a power of the target, as each linear one without it is put in."""
    for curve in [row for row in equations if row.factor_of(target) is None]:
        lines = [row for row in equations if row.degree == 1 and target not in row.variables()]
        while shared := [
            (abs(line[each,]), index, each)
            for index, line in enumerate(lines)
            for each in line.variables()
            if each >= known and curve.get((each,))
        ]:
            _, index, chosen = min(shared)
            curve = _without(curve, chosen, lines.pop(index))
            if not curve or curve.degree > _MAX_DEGREE or len(curve) > _MAX_TERMS:
                break
            yield primitive(curve)


def _is_defined_by(row: Polynomial, unknown: int, known: int) -> bool:
    """It is the only unknown on its side of the equation, and there are some on the other."""
    signs = [c > 0 for m, c in row.items() if m != (unknown,) and any(each >= known for each in m)]
    return bool(signs) and (row[unknown,] > 0) not in signs


def _without(row: Polynomial, unknown: int, pivot: Polynomial) -> Polynomial:
    factor = row.factor_of(unknown)
    if factor is not None:
        return row * pivot[unknown,] - pivot * factor if factor else row
    return (
        row.substitute({unknown: variable(unknown) - pivot * pivot[unknown,]})
        if abs(pivot[unknown,]) == 1
        else row
    )


def _sides(equation: Polynomial, target: int, known: int) -> tuple[Polynomial, Polynomial, Polynomial]:
    """As `growing + others = limit`: the terms of the target alone, of other unknowns, and of none."""
    others, rest = equation.split(each for each in equation.variables() if each >= known and each != target)
    growing, constant = rest.split([target])
    sign = 1 if growing.is_natural else -1
    return growing * sign, others * sign, constant * -sign


def _floor(
    target: int, growing: Polynomial, others: Polynomial, limit: Polynomial, system: System
) -> Floor | None:
    """The other unknowns, with a known shift, add less than one more step of the target would."""
    step = growing.substitute({target: variable(target) + 1}) - growing
    shifts = [lift(0)]
    if others and others.is_natural:
        shifts.append(lift(-system.bounds(others)[0]))
    elif others:
        most_taken = system.bounds(others.sides()[1])[1]
        shifts += [step - 1] if target not in step.variables() else []
        shifts += [lift(most_taken)] if most_taken else []
    for shift in shifts if growing else ():
        if system.entails(at_most(0, others + shift)) and system.entails(below(others + shift, step)):
            return Floor(target, growing, limit + shift)
    return None


def _residue(
    target: int, growing: Polynomial, others: Polynomial, limit: Polynomial, system: System
) -> Residue | None:
    """The other unknowns add a multiple of some number, and the target has no more values than that."""
    modulus, factor = gcd(*others.values()), growing.get((target,), 0)
    if modulus < 2 or len(growing) != 1 or gcd(factor, modulus) != 1 or others.is_natural:
        return None
    low, high = system.bounds(variable(target))
    if high is None or high - low >= modulus:
        return None
    offset = 0 if high < modulus else low
    dividend = limit * pow(factor, -1, modulus) - offset
    return Residue(
        target, Polynomial({m: c % modulus for m, c in dividend.items() if c % modulus}), modulus, offset
    )
