"""Rewrites that use the range in which a number lies."""

import pytest

from jeopardy_core.invertibility.facts import determines_all
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import relation
from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.numbers.ranges import AtLeast, Within, carry_bounds, enumerate_few
from tests.rewrites.support import assert_same_runs, called, knowing, lists, tuples

CHECKSUM = """
    sum (total, []) = total.
    sum (total, x : xs) = sum (rem (add (total, x), 3), xs).
    f (start, xs) = let [true] = less (start, 3) in (sum (start, xs), xs).
"""


def test_a_ceiling_goes_round_a_loop_that_keeps_it():
    knowledge = knowing(CHECKSUM)
    (form,) = rewritten(knowledge, "f", carry_bounds)
    assert Within in map(type, called(knowledge, form))
    assert_same_runs(knowledge, form, tuples(range(5), lists((0, 2, 4), 2)))


def test_a_ceiling_that_the_loop_breaks_is_not_carried():
    knowledge = knowing(CHECKSUM.replace("rem (add (total, x), 3)", "[suc (rem (add (total, x), 3))]"))
    assert rewritten(knowledge, "f", carry_bounds) == []


def test_a_floor_is_passed_to_a_function_that_grows_above_it():
    knowledge = knowing("f [suc n] = factorial [suc n].")
    (form,) = rewritten(knowledge, "f", carry_bounds)
    assert called(knowledge, form) == {AtLeast("factorial", (1,))}
    assert_same_runs(knowledge, form, range(5))


@pytest.mark.parametrize(
    ("source", "arguments"),
    [
        ("f n = let [true] = less (n, 5) in rem (times (n, times (n, n)), 5).", range(8)),
        ("f n = let [true] = less (n, 9) in sub (times (n, n), 10).", range(12)),
        (
            "f (a, b) = let [true] = less (a, b) in let [true] = less (b, 5) in times (a, b).",
            tuples(range(7), range(7)),
        ),
    ],
)
def test_few_inputs_get_a_path_each(source, arguments):
    knowledge = knowing(source)
    (form,) = rewritten(knowledge, "f", enumerate_few)
    assert len(relation(knowledge, form).paths) == len(assert_same_runs(knowledge, form, arguments))


def test_many_inputs_are_left_alone():
    knowledge = knowing("f n = let [true] = less (n, 100000) in times (n, n).")
    assert rewritten(knowledge, "f", enumerate_few) == []


def test_what_a_table_gives_is_bounded_for_the_arithmetic_on_it():
    source = "at 3 = 9. at n = fetch (n, 4 : 0 : 6 : []). f n = rem (add (at n, 2), 10)."
    knowledge = knowing(source)
    (form,) = rewritten(knowledge, "f", carry_bounds)
    assert_same_runs(knowledge, form, range(6))
    assert determines_all(knowledge, Mode("f", 0b10))
    assert not determines_all(knowing(source.replace("= 9", "= 10")), Mode("f", 0b10))
