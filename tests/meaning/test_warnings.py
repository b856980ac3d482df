"""Verdicts become diagnostics only where they matter."""

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge

ADD = "add (0, n) = n.\nadd ([suc m], n) = [suc (add (m, n))].\n"


def diagnostics(text):
    return Judge().report(Analyser().update(text)).diagnostics


def loud(text):
    found = [each for each in diagnostics(text) if each.severity != "hint"]
    return {(each.code, each.severity, text[slice(*each.span)]) for each in found}


def test_a_helper_may_lose_information():
    text = ADD + "f (m, n) = (m, add (m, n)).\nmain f."
    assert [(each.code, each.severity) for each in diagnostics(text)] == [("overlapping-results", "hint")]


def test_main_gets_an_error_that_points_at_both_branches():
    text = "f 0 = 0.\nf [suc n] = n.\nmain f."
    assert loud(text) == {
        ("not-invertible", "error", "main f."),
        ("overlapping-results", "warning", "f [suc n] = n."),
    }
    error = diagnostics(text)[-1]
    assert error.message == "`f` is not invertible: `f 0` and `f 1` both give `0`."
    assert [text[slice(*label.span)] for label in error.related] == ["f 0 = 0.", "f [suc n] = n."]


def test_without_main_whatever_nothing_calls_is_an_entry_point():
    assert loud("g (a, _) = a.\nf p = g p.") == {
        ("not-invertible", "warning", "f"),
        ("lost-information", "warning", "g p"),
    }


def test_an_entry_point_that_ignores_a_part_is_at_fault_itself():
    assert ("lost-information", "warning", "_") in loud("f (a, _) = a.")


@pytest.mark.parametrize(
    ("source", "call"),
    [
        ("f (a, b) = [suc (add (a, b))].", "add (a, b)"),
        ("total (x, y) = add (y, x).\nf (a, b) = total (a, b) : [].", "add (y, x)"),
        ("g ([], n) = n.\ng (x : xs, n) = add (x, g (xs, n)).\nf (a, b) = g (a : [], b).", "g (a : [], b)"),
        ("f [] = [].\nf ((a, b) : ps) = add (a, b) : f ps.", "add (a, b)"),
    ],
)
def test_the_last_call_that_keeps_too_little_is_blamed_and_not_the_helper(source, call):
    assert loud(ADD + source) == {("not-invertible", "warning", "f"), ("lost-information", "warning", call)}


def test_a_helper_that_no_part_of_its_input_would_mend_is_blamed():
    found = loud("down 0 = 0.\ndown [suc n] = n.\nf n = down n : [].")
    assert ("overlapping-results", "warning", "down [suc n] = n.") in found


def test_a_discarded_call_is_the_place_of_the_loss():
    assert ("lost-information", "warning", "g b") in loud("g n = [suc n].\nf (a, b) = let _ = g b in a.")


def test_an_inverse_call_with_two_answers():
    assert ("ambiguous-inverse", "warning", "(invert add) n") in loud(ADD + "f n = (invert add) n.")


def test_a_dropped_name_is_not_reported_twice():
    assert loud("f (a, b) = a.") == {("not-invertible", "warning", "f")}


def test_an_undecided_entry_point_says_what_would_help():
    times = "times (0, _) = 0.\ntimes ([suc m], n) = add (n, times (m, n)).\n"
    power = "two-to 0 = 1.\ntwo-to [suc k] = times (2, two-to k).\n"
    found = diagnostics(ADD + times + power + "f (k, m) = times (two-to k, [suc (add (m, m))]).")
    (undecided,) = [each for each in found if each.code == "undecided"]
    assert undecided.severity == "warning"
    assert "given `k`" in undecided.hint


def test_the_reversible_semantics_warns_only_where_its_check_could_fail():
    header = "-- semantics: reversible\n"
    assert loud(header + "f 0 = 0.\nf [suc n] = n.") == {("overlapping-results", "warning", "f [suc n] = n.")}
    assert loud(header + "f 0 = 0.\nf [suc n] = [suc (f n)].") == set()
