"""Every way that is offered to work out an unknown gives its true value."""

from collections import Counter
from itertools import count, product
from random import Random

import pytest

from jeopardy_core.arithmetic.isolating import Floor, Residue, isolations
from jeopardy_core.arithmetic.polynomials import Condition, at_most, below, variable
from jeopardy_core.arithmetic.solver import System

KNOWN = 2
first, second, x, y = map(variable, range(4))


def ways(equations, conditions):
    system = System([*(Condition(each, "=") for each in equations), *conditions])
    return list(isolations(equations, KNOWN, system, {2, 3}))


def worked_out(way, known):
    if isinstance(way, Residue):
        return way.dividend.at(known) % way.modulus + way.offset
    return next(n for n in count() if way.growing.at({**known, way.target: n + 1}) > way.limit.at(known))


def check(equations, conditions):
    """Each equation has `first` only with the factor 1, so the first of them gives its value."""
    found, solved = ways(equations, conditions), 0
    for rest in product(range(9), repeat=3):
        point = [-equations[0].at([0, *rest]), *rest]
        holds = all(each.holds(point) for each in conditions) and not any(e.at(point) for e in equations)
        if point[0] >= 0 and holds:
            solved += 1
            for way in found:
                assert worked_out(way, dict(enumerate(point[:KNOWN]))) == point[way.target], (way, point)
    return found if solved else []


@pytest.mark.parametrize(
    ("equations", "conditions", "kind"),
    [
        ([first - x * 3 - 2], [], Floor),
        ([first - x * 5 - y], [below(y, 5)], Floor),
        ([first - x * 5 - y], [at_most(2, y), below(y, 7)], Floor),
        ([first - x * 5 + y], [below(y, 5)], Floor),
        ([first - x * second - y], [below(y, second)], Floor),
        ([first - x * x], [], Floor),
        ([first - x * x - y], [at_most(y, x * 2)], Floor),
        ([first - x - y, second - x + y], [], Floor),
        ([first - x * 3 - second + y * 7], [below(x, 7)], Residue),
        ([first - x * 2 + y * 5], [at_most(3, x), below(x, 8)], Residue),
    ],
)
def test_isolates(equations, conditions, kind):
    assert (kind, 2) in {(type(way), way.target) for way in check(equations, conditions)}


@pytest.mark.parametrize(
    ("equation", "conditions"),
    [
        (first - x - y, []),
        (first - x * 5 - y, [at_most(y, 5)]),
        (first - x * second - y, [at_most(y, second)]),
        (first - x * 3 + y * 7, [at_most(x, 7)]),
        (first - x * 2 + y * 6, [below(x, 6)]),
    ],
)
def test_an_unknown_with_two_values_is_not_isolated(equation, conditions):
    assert 2 not in [way.target for way in ways([equation], conditions)]


def test_without_a_system_nothing_is_divided():
    assert list(isolations([first - x - 4], KNOWN, None, {2})) == [Floor(2, x, first - 4)]
    assert list(isolations([first - x * 2], KNOWN, None, {2})) == []


def test_random_equations():
    random, offered = Random(0), Counter()
    for _ in range(300):
        growing = random.choice((x, x, x, x * x, x * second, x * x + x)) * random.randint(1, 5)
        equation = first - growing + y * random.choice((-2, -1, -1, 1, 3, 5, 7)) + random.randint(-3, 3)
        limited, low = random.choice((x, y)), random.choice((0, 0, 1, 3))
        limit = random.choice((second, low + 2, low + 3, low + 4, low + 5))
        offered.update(map(type, check([equation], [at_most(low, limited), below(limited, limit)])))
    assert offered[Floor] >= 20 and offered[Residue] >= 10
