"""Arithmetic as constraints, constants worked out, and tables unfolded."""

import pytest

from jeopardy_core.logic.constraints import Constraint
from jeopardy_core.logic.relations import relation
from jeopardy_core.rewrites.simplify import Simplified, Table
from tests.rewrites.support import assert_same_runs, called, knowing, tuples

SIMPLIFIED = Simplified("f")


@pytest.mark.parametrize(
    "source",
    [
        "f (a, b) = sub (times (a, b), add (a, 3)).",
        "f (a, b) = let _ = sub (a, b) in add (a, b).",
        "f (a, b) = let [true] = less (a, b) in (rem (b, 3), quot (b, [suc a])).",
        "fits (a, b) = case less (b, a) of [true] -> [o]; [false] -> [i].\n"
        "f (a, b) = let [i] = fits (twice a, b) in add (a, b).",
        "f (a, b) = sub (add (a, b), length (7 : 7 : 7 : [])).",
    ],
)
def test_calls_of_arithmetic_become_constraints(source):
    knowledge = knowing(source)
    assert all(isinstance(key, Constraint) for key in called(knowledge, SIMPLIFIED))
    assert_same_runs(knowledge, SIMPLIFIED, tuples(range(7), range(7)))


def test_a_branch_whose_constant_call_fails_is_dropped_and_still_hides_later_ones():
    knowledge = knowing("f 2 = fetch (5, 1 : []). f n = n.")
    assert len(relation(knowledge, SIMPLIFIED).paths) == 1
    assert_same_runs(knowledge, SIMPLIFIED, range(5))


@pytest.mark.parametrize(
    "source",
    [
        "f n = fetch (n, 4 : 0 : 4 : 9 : []).",
        "f n = find (n, (3, 1) : (0, 2) : (3, 7) : (5, 2) : []).",
        "f n = put-at (n, n, 8 : 8 : 8 : []).",
        "at (x, x : _) = 0. at (x, _ : xs) = [suc (at (x, xs))]. f n = at (n, 2 : 6 : 2 : 1 : []).",
    ],
)
def test_a_recursion_over_a_constant_becomes_a_table(source):
    knowledge = knowing(source)
    (table,) = called(knowledge, SIMPLIFIED)
    assert isinstance(table, Table) and not called(knowledge, table)
    assert_same_runs(knowledge, SIMPLIFIED, range(8))


def test_a_test_made_of_comparisons_becomes_the_ranges_that_it_tells_apart():
    knowledge = knowing(
        "or ([true], _) = [true]. or (_, b) = b.\n"
        "inside (a, n, b) = case less (n, a) of [false] -> less (n, b).\n"
        "f n = or (inside (1, n, 3), or (less (11, n), less (n, 2)))."
    )
    assert all(isinstance(key, Constraint) for key in called(knowledge, SIMPLIFIED))
    assert_same_runs(knowledge, SIMPLIFIED, range(14))


def test_rounds_of_arithmetic_over_a_constant_stay_a_loop():
    loop = "go (n, []) = n. go (n, k : ks) = go (rem (add (times (n, n), k), 7), ks).\n"
    knowledge = knowing(loop + "f n = go (n, 1 : 2 : 3 : 4 : 5 : []).")
    assert called(knowledge, SIMPLIFIED) == {"go"}
