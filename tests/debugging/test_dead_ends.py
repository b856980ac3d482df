"""Where a run with no answer is stopped, and what is said there."""

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.recording import descent
from tests.debugging.driving import Driver

PRINTER = """\
import list. import text.
data tree = [none] [leaf nat] [nest (list tree)].
write [none] = "none".
write [leaf n] = decimal n.
write [nest items] = concat ["(", join (" ", map write items), ")"].
"""
SUMS = """\
import list.
data sum = [one] [plus sum word].
data word = [yes] [no].
word [yes] = "yes".
word [no] = "no".
write [one] = "1".
write [plus a b] = concat [write a, "+", word b].
"""
PLUS = "plus (0, n) = n.\nplus ([suc m], n) = [suc (plus (m, n))].\n"


def places(driver):
    return [(frame.name, frame.position.line + 1) for frame in driver.frames()]


@pytest.mark.parametrize(
    ("text", "calls", "said"),
    [
        ("(1 (no?e))", [("no?e))", 3), ("(no?e))", 5), ("(1 (no?e))", 5)], 'cannot go on with `"?e))"`'),
        ("(1 (2", [("(2", 5), ("(1 (2", 5)], "`write` would go on where the text stops"),
        ("(?)", [("(?)", 5)], "the text has `'?'` as item 2"),
        ("12x", [("12x", 4)], "the text has `'x'` as item 3"),
    ],
)
def test_a_parser_stops_in_the_calls_that_are_open_at_the_wrong_item(text, calls, said):
    driver = Driver(PRINTER, f'(invert write) "{text}"').start(False)
    assert places(driver) == [(f'(invert write) "{rest}"', line) for rest, line in calls]
    assert said in driver.event.text


def test_a_left_recursive_printer_is_in_its_outermost_clause():
    driver = Driver(SUMS, '(invert write) "1+no+y?s"').start(False)
    assert places(driver) == [('(invert word) "y?s"', 4), ('(invert write) "1+no+y?s"', 7)]


def test_the_steps_of_a_parser_lead_there_too():
    (outer,) = Runner().evaluate(Analyser().update(PRINTER), '(invert write) "(7 n)"', trace=True).steps
    assert [(each.argument, each.focus) for each in outer.steps] == [('"n)"', True)]


def test_a_call_that_has_answers_is_not_said_to_have_none():
    driver = Driver(PLUS + "f (a, b) = (a, plus (a, b)).", "(invert f) (3, 2)").start(False)
    assert driver.event.text.endswith("At this stop, `plus` never takes `(3, _)` to `2`")


def test_what_only_a_proof_rules_out_is_no_limit():
    driver = Driver("import text.", '(invert decimal) "007"').start(False)
    assert (driver.event.reason, driver.stack) == ("failure", ['(invert decimal) "007"'])


def test_a_recursion_that_may_not_end_is_followed_to_a_dead_end_that_it_has():
    text = (
        "inc n = [suc n].\nswap (x : []) = [x,].\nswap (x : y : t) = y : x : t.\n"
        "mix [] = [].\nmix (x : xs) = swap (inc x : mix xs).\n"
        "ones 0 = [0,].\nones [suc n] = 1 : ones n."
    )
    assert Driver(text, "(invert mix) (ones 220)").start(False).session.depth(1) == 221


def test_a_plan_that_has_no_end_outside_its_range_is_not_waited_for():
    text = (
        "g (0, 0, c) = [suc c].\ng (0, [suc b], 0) = [suc b].\ng ([suc a], b, c) = g (a, c, b).\n"
        "f n = g (n, n, n)."
    )
    assert Driver(text, "(invert f) 2").start(False).event.reason == "failure"


@pytest.mark.parametrize("term", ["(invert f) 2", "(invert g) 0"])
def test_a_backward_run_stops_at_the_todo_that_it_comes_to(term):
    driver = Driver("g 0 = 0.\ng [suc n] = todo.\nf x = [suc (g x)].", term).start(False)
    assert (driver.top[1], driver.event.text) == (2, "the run comes to this `todo`")


def test_a_branch_for_a_type_with_no_values_is_not_taken():
    text = (
        "data none = .\nsize [] = 0.\nsize (_ : xs) = [suc (size xs)].\n"
        "f n = let (_ : list none) = (invert size) n in n."
    )
    assert Driver(text, "f 1").start(False).stack == ["(invert size) 1", "f 1"]


def test_a_todo_far_down_is_not_taken_for_no_answer(monkeypatch):
    monkeypatch.setattr(descent, "_STEPS_PER_LEVEL", 10)
    text = "g [0,] = 0 : todo.\ng (x : xs) = x : g xs.\nones 0 = [0,].\nones [suc n] = 1 : ones n."
    driver = Driver(text, "(invert g) (ones 100)").start(False)
    assert "todo" in driver.event.text
