"""Small programs whose terms are exponentially large once written out."""

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.inverse import NoInverse, write_inverse
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.values import equal
from tests import support

TREES = "data t = [l] [n t t]. d x = [n x x].\n"
DOUBLING_LETS = TREES + "f x = " + "let x = [n x x] in " * 40 + "x."


def doubled(variable):
    return "d (" * 40 + variable + ")" * 40


def test_two_huge_results_are_compared():
    source = f"f (x, y) = case ({doubled('x')}, {doubled('y')}) of ; (z, z) -> 0 ; _ -> 1."
    program = analyse(TREES + source)
    assert program.functions["f"].verdict == "not-invertible"
    assert [program.evaluate(f"f ([l], {y})").values for y in ("[l]", "[n [l] [l]]")] == [("0",), ("1",)]


def test_an_answer_that_repeats_an_open_part_many_times_is_ambiguous():
    result = analyse(TREES).evaluate("d (" * 14 + "_" + ")" * 14)
    assert (result.outcome, len(set(result.values))) == ("ambiguous", 2)


def test_a_counterexample_too_large_to_show_is_not_claimed():
    assert analyse(f"{TREES}f (x, _) = {doubled('x')}.").functions["f"].verdict == "unknown"


def test_no_sample_is_too_large_to_show():
    assert Runner().sample(support.analyse(f"{TREES}f x = {doubled('x')}."), "f") is None


def test_doubling_lets_are_refused_everywhere():
    program, snapshot = analyse(DOUBLING_LETS), support.analyse(DOUBLING_LETS)
    assert [each.code for each in program.diagnostics if "too large" in each.message] == ["undecided"]
    result = program.run("f", "[l]")
    assert (result.outcome, "too large" in result.message) == ("limit", True)
    assert Runner().sample(snapshot, "f") is None
    with pytest.raises(NoInverse, match="too large"):
        write_inverse(snapshot, "f")


def test_a_difference_behind_shared_parts_is_found():
    one, other = ("l",), tuple("l")
    for _ in range(200):
        one, other = ("n", one, one), ("n", other, other)
    assert equal(("p", one, 1), ("p", other, 1))
    assert not equal(("p", one, ("a",)), ("p", other, ("b",)))
