"""What is proved of functions that have no closed form."""

from itertools import product

import pytest

from jeopardy_core.rewrites.numbers.growth import Above, domain, growth
from tests.rewrites.support import as_written, knowing, nested

FIRST, SECOND = 0b01, 0b10
TOWER = "f 0 = 0. f [suc n] = [suc (twice (f n))]."


@pytest.mark.parametrize(
    ("source", "name", "floors", "rising", "strict"),
    [
        (TOWER, "f", (0,), FIRST, FIRST),
        ("", "factorial", (0,), FIRST, 0),
        ("", "factorial", (1,), FIRST, FIRST),
        ("", "power", (2, 0), FIRST | SECOND, SECOND),
        ("", "power", (2, 1), FIRST | SECOND, FIRST | SECOND),
        ("", "power", (1, 0), FIRST | SECOND, 0),
    ],
)
def test_growth_is_strict_only_above_the_right_floors(source, name, floors, rising, strict):
    knowledge = knowing(source)
    found = growth(knowledge, Above(name, floors))
    assert (found.rising, found.strict) == (rising, strict)
    assert found.bounds
    for inputs in product(*(range(floor, floor + 4) for floor in floors)):
        result = as_written(knowledge, nested(inputs), name)
        assert all(bound.holds([*inputs, result]) for bound in found.bounds), inputs


@pytest.mark.parametrize("clause", ["f 200 = 3.", "f 200 = f 199."])
def test_a_late_step_that_does_not_rise_is_noticed(clause):
    found = growth(knowing(clause + TOWER), Above("f", (0,)))
    assert found is None or not found.strict


@pytest.mark.parametrize("clause", ["f 200 = f 200.", "f 200 = sub (0, 1)."])
def test_nothing_is_claimed_of_a_function_that_may_have_no_answer(clause):
    assert growth(knowing(clause + TOWER), Above("f", (0,))) is None


def test_the_domain_starts_at_the_first_answer():
    knowledge = knowing("f 1 = 1. f [suc [suc n]] = times ([suc [suc n]], f [suc n]).")
    assert domain(knowledge, Above("f", (0,))).floors == (1,)
    assert domain(knowledge, Above("factorial", (0,))).floors == (0,)
