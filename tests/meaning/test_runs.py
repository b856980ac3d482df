"""The five outcomes of the default semantics."""

import time

import pytest

from jeopardy_core import analyse
from jeopardy_core.limits import Limits
from jeopardy_core.runtime.watchdog import run_within
from tests.meaning.library import LIBRARY, PLANNED, SEARCHED

INVERTIBLE = PLANNED | SEARCHED


def evaluate(term, source="", **limits):
    return analyse(LIBRARY + source).evaluate(term, **limits)


@pytest.mark.parametrize("kind", INVERTIBLE)
def test_there_and_back(kind):
    source, value = INVERTIBLE[kind]
    program = analyse(LIBRARY + source)
    (output,) = program.run("f", value).values
    back = program.run("f", output, backward=True)
    assert (back.outcome, back.values) == ("value", (value,))


@pytest.mark.parametrize(
    ("term", "outcome", "values"),
    [
        ("(invert add) 0", "value", ["(0, 0)"]),
        ("(invert add) 1", "ambiguous", ["(0, 1)", "(1, 0)"]),
        ("(invert add-onto) 1", "ambiguous", ["(0, 1)", "(1, 0)"]),
        ("let (n, 2) = (invert add) 7 in n", "value", ["5"]),
        ("let (n, n) = (invert add) 8 in n", "value", ["4"]),
        ("let (n, n) = (invert add) 7 in n", "no-answer", []),
        ("add ((invert add) 5)", "value", ["5"]),
        ("(invert fst) 3", "ambiguous", ["(3, _)"]),
        ("fst ((invert fst) 3)", "value", ["3"]),
        ("(invert length) 2", "ambiguous", ["_ : _ : []"]),
        ("(invert (invert twice)) 2", "value", ["4"]),
        ("let _ = sub (1, 2) in 0", "no-answer", []),
        ("let _x = 1 in let _x = 2 in 0", "no-answer", []),
        ("let _x = _ in let _x = 2 in _x", "value", ["2"]),
        ("let (_x, _x) = (_y, [suc _y]) in 0", "no-answer", []),
        ("case _b of [o] -> sub (0, 1); _ -> let [i] = _b in 7", "value", ["7"]),
        ("add (1, [o])", "error", []),
    ],
)
def test_outcomes(term, outcome, values):
    result = evaluate(term)
    assert (result.outcome, sorted(result.values)) == (outcome, values)


def test_answers_are_counted_as_ground_values():
    source = "data unit = [unit]. g [o] = 0. g _ = 1. h (_ : unit) : nat = 0."
    assert evaluate("(invert g) 1", source).values == ("[i]",)
    assert evaluate("(invert h) 0", source).values == ("[unit]",)


def test_an_open_part_that_is_constrained_is_shown_by_two_values():
    assert evaluate("(invert g) 1", "g 0 = 0. g _ = 1.").values == ("1", "2")


def test_an_endless_branch_does_not_hide_the_answers():
    source = "spin x = spin x. g [o] = spin 0. g [i] = 1. h ([o], n) = spin n. h ([i], _) = 1."
    assert evaluate("(invert h) 1", source).outcome == "ambiguous"


def test_a_wrong_guess_that_never_ends_does_not_hide_the_answer():
    source = "climb (n, n) = [o]. climb (m, n) = climb ([suc m], n). g (m, n) = (add (m, n), climb (n, m))."
    result = evaluate("(invert g) (300, [o])", source)
    assert result.outcome == "ambiguous"


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("sub (1, 3)", "no branch of `sub` accepts `(0, 2)` (line 12)"),
        ("(invert twice) 5", "no branch of `twice` gives `1` (line 16)"),
        ("let 3 = twice 2 in 0", "`twice 2` gives `4`, but `3` is needed"),
    ],
)
def test_no_answer_says_where_and_on_what(term, message):
    assert evaluate(term).message.startswith(message)


def test_an_error_in_a_function_that_the_term_reaches():
    source = "broken x = missing x. g x = broken x."
    assert "`broken` has an error on line" in evaluate("g 1", source).message
    assert evaluate("twice 1", source).values == ("2",)


def test_a_run_that_never_ends_stops_at_its_time_limit_and_the_next_one_works():
    program = analyse("spin x = spin x. next n = [suc n].")
    result = program.evaluate("spin 0", seconds=0.2)
    assert (result.outcome, result.values) == ("limit", ())
    assert "time ran out" in result.message
    assert program.evaluate("next 1").values == ("2",)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_run_is_stopped_though_the_first_stop_arrives_in_a_finaliser():
    def wait():
        for _ in range(3_000):
            time.sleep(0.01)

    class Lingering:
        def __del__(self):
            wait()

    def work():
        Lingering()
        wait()

    assert "time ran out" in run_within(Limits(seconds=0.05), work)


def test_a_run_that_grows_stops_at_its_memory_limit():
    result = evaluate("grow []", "grow xs = grow (0 : xs).", seconds=60, megabytes=64)
    assert result.outcome == "limit"
    assert "memory ran out" in result.message


def test_an_answer_is_unconfirmed_until_a_second_is_ruled_out():
    source = "g (n, 0) = n. g (n, [suc k]) = let 2 = times (k, k) in n."
    result = evaluate("(invert g) 5", source, seconds=1)
    assert result.values == ("(5, 0)",)
    assert result.outcome == "value" or "unconfirmed" in result.message


def test_a_million_calls_deep_in_both_directions():
    program = analyse(LIBRARY)
    assert program.run("twice", "1000000", seconds=120).values == ("2000000",)
    assert program.run("twice", "2000000", backward=True, seconds=120).values == ("1000000",)


def test_long_lists_are_compared_and_printed_without_recursion():
    program = analyse(LIBRARY + "f xs = onto (xs, []). same (a, a) = a.")
    items = "1 : 2 : " * 50_000
    assert program.run("f", items + "[]", backward=True, seconds=120).values == ("2 : 1 : " * 50_000 + "[]",)
    assert program.run("same", f"({items}[], {items}[])", seconds=120).values == (items + "[]",)


def test_names_that_mean_something_to_python_are_just_names():
    source = "data t = [None] [a'b t] [ü]. def [None] = [ü]. def [a'b r0] = [a'b (def r0)]. __import__ x = x."
    assert analyse(source).run("def", "[a'b [a'b [None]]]").values == ("[a'b [a'b [ü]]]",)


def test_a_check_that_gives_nothing_is_still_made_inside_a_loop():
    source = """
        data unit = [unit].
        small 0 = [unit]. small [suc n] = tiny n. tiny 0 = [unit]. tiny 1 = [unit].
        f [] = []. f (x : xs) = let _ = small x in x : f xs.
    """
    program, items = analyse(source), "0 : 1 : 2 : " * 400
    for backward in (False, True):
        assert program.run("f", f"{items}[]", backward=backward).values == (f"{items}[]",)
        assert program.run("f", f"{items}3 : []", backward=backward).outcome == "no-answer"


def test_a_recursion_that_only_counts_takes_no_stack():
    program = analyse("add (0, n) = n. add ([suc m], n) = add (m, [suc n]). f (m, n) = (m, add (m, n)).")
    assert program.run("f", "(3000000, 3000007)", backward=True, megabytes=64).values == ("(3000000, 7)",)
    assert program.run("f", "(3000000, 7)", backward=True, megabytes=64).outcome == "no-answer"
