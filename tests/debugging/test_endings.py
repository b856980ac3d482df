"""Runs with no answer, with two, and with no end."""

import threading
from unittest.mock import Mock

import pytest

from jeopardy_core.debugging.breakpoints import Wanted
from jeopardy_core.debugging.session import CannotStart
from jeopardy_core.debugging.supervisor import PAUSED, Interrupted
from jeopardy_core.limits import Limits
from tests.debugging.driving import Driver

BOTH_SEMANTICS = pytest.mark.parametrize("semantics", ["invertible", "reversible"])

TWICE = "twice 0 = 0.\ntwice [suc n] = [suc [suc (twice n)]].\n"
SPIN = "spin (x : xs) = spin (x : xs).\nf x = (spin x, 0).\n"


@BOTH_SEMANTICS
def test_a_backward_run_stops_where_it_fails(semantics):
    driver = Driver(TWICE, "(invert twice) 5", semantics).start(False)
    assert driver.event.reason == "failure"
    assert driver.event.text.startswith("no answer: no branch of `twice` gives `1`")
    assert driver.stack == ["(invert twice) 1", "(invert twice) 3", "(invert twice) 5"]
    assert driver.go("back").top == ("(invert twice) 3", 2)
    assert driver.variables["n"] == "_"
    assert driver.go("continue").event.reason == "failure"
    assert driver.go("continue").event.result.outcome == "no-answer"


@BOTH_SEMANTICS
def test_a_forward_run_stops_where_it_fails_however_deep(semantics):
    text = "walk (0 : xs) = 0 : walk xs.\nzeros 0 = [1,].\nzeros [suc n] = 0 : zeros n."
    driver = Driver(text, "walk (zeros 3000)", semantics).start(False)
    assert driver.event.text == "no answer: no branch of `walk` accepts `1 : []`"
    assert driver.session.depth(1) == 3_001


def test_a_pattern_that_does_not_fit_is_the_failure():
    driver = Driver("g n = [suc n].\nf n =\n  let 0 = g n in\n  n.", "f 1").start(False)
    assert (driver.top, driver.event.reason) == (("f 1", 3), "failure")
    assert "`g 1` gives `2`" in driver.event.text


def test_the_side_condition_of_the_reversible_semantics_is_a_failure():
    driver = Driver("f 0 = 0.\nf [suc n] = n.", "f 1", "reversible").start(False)
    assert driver.top == ("f 1", 2)
    assert "as the earlier one on line 1 could" in driver.event.text


def test_a_library_call_fails_as_one_step_that_can_be_entered():
    driver = Driver("import nat.\nf (a, b) =\n  [sub (a, b),].", "f (1, 2)").start(False)
    assert (driver.top, driver.event.reason) == (("f (1, 2)", 3), "failure")
    assert "`sub (1, 2)` has no answer" in driver.event.text
    assert driver.go("in", "continue").stack == ["sub (0, 1)", "sub (1, 2)", "f (1, 2)"]


def test_the_users_function_is_found_failing_inside_the_library():
    driver = Driver("import list.\n" + TWICE + "f xs = map twice xs.", "(invert f) [2, 3]").start(False)
    assert driver.stack[:2] == ["(invert twice) 1", "(invert twice) 3"]


def test_arithmetic_on_a_huge_number_fails_without_being_unrolled():
    driver = Driver(TWICE, f"(invert twice) {10**30 + 1}").start(False)
    assert (driver.event.reason, driver.session.depth(1)) == ("failure", 1)


@BOTH_SEMANTICS
def test_a_todo_is_stopped_at(semantics):
    driver = Driver("f 0 = 0.\nf [suc n] =\n  [suc (g n)].\ng n = todo.", "f 1", semantics).start(False)
    assert (driver.top[1], driver.event.text) == (4, "the run comes to this `todo`")
    assert driver.go("continue").event.result.outcome == "error"


@pytest.mark.parametrize("thread", [1, 2])
def test_either_answer_can_be_followed_from_where_they_part(thread):
    driver = Driver("g 0 = 0.\ng [suc n] = n.\nf x = [suc (g x)].", "(invert f) 1").start(False)
    assert driver.event.reason == "fork"
    answer = dict(driver.session.threads())[thread][-1]
    inner, _ = driver.frames(thread=thread)
    assert (inner.name, inner.position.line) == ("(invert g) 0", int(answer))
    assert driver.go("out", thread=thread).top[0] == f"(invert f) 1 = {answer}"
    assert f"{answer}  (followed)" in driver.go("continue").event.text


def test_answers_that_part_in_the_library_are_shown_at_its_call():
    driver = Driver("import nat.\nf (a, b) =\n  add (a, b).", "(invert f) 3").start(False)
    assert (driver.top, driver.event.reason) == (("(invert f) 3", 3), "fork")
    assert driver.variables != driver.go("back", thread=2).variables


def test_answers_that_take_two_branches_part_in_the_subject_of_the_case():
    text = "g 0 = 0.\ng [suc n] = n.\nf x = case (invert g) x of ; 0 -> 5 ; 1 -> 6."
    driver = Driver(text, "f 0").start(False)
    assert (driver.event.reason, driver.stack) == ("fork", ["(invert g) 0", "f 0"])


def test_a_pause_before_the_second_answer_is_at_hand_does_not_lose_it(monkeypatch):
    driver = Driver("g 0 = 0.\ng [suc n] = n.\nh x = g x.\nf x = [suc (h x)].", "(invert f) 1").start()
    add = driver.session._add_second_answer
    with monkeypatch.context() as patch:
        patch.setattr(driver.session, "_add_second_answer", lambda: (driver.session.pause(), add()))
        assert driver.go("continue").event.reason == "pause"
    assert driver.go("continue").event.reason == "fork"
    assert [driver.frames(thread=each)[0].name for each in (1, 2)] == ["(invert g) 0"] * 2


def test_a_pause_before_a_failure_is_told_of_does_not_lose_it(monkeypatch):
    driver = Driver("g 0 = 0.\nf x = g x.", "f 1").start()
    with monkeypatch.context() as patch:
        patch.setattr(driver.session._supervisor, "outcome", Mock(side_effect=Interrupted(PAUSED)))
        assert driver.go("in").event.reason == "pause"
    assert (driver.go("continue").event.reason, driver.top) == ("failure", ("g 1", 1))


def paused(driver, go):
    """The pause is asked for again and again, as one that comes before the move is for no move."""
    done = threading.Event()

    def keep_asking():
        while not done.wait(0.05):
            driver.session.pause()

    asker = threading.Thread(target=keep_asking)
    asker.start()
    try:
        go()
    finally:
        done.set()
        asker.join()
    return driver.event.reason


@BOTH_SEMANTICS
def test_an_endless_run_can_be_stepped_through(semantics):
    driver = Driver("spin x = spin [suc x].", "spin 0", semantics).start().go("in", "in")
    assert driver.stack == ["spin 2", "spin 1", "spin 0"]


@pytest.mark.parametrize("move", ["continue", "over", "out"])
def test_an_endless_run_is_paused_inside_its_loop(move):
    driver = Driver(SPIN, "f [1,]").start()
    assert paused(driver, lambda: driver.go(move)) == "pause"
    assert driver.top[0] == "spin (1 : [])"


@pytest.mark.parametrize("move", ["continue", "over", "out"])
def test_an_endless_run_meets_a_breakpoint_that_is_set_meanwhile(move):
    driver = Driver(SPIN, "f [1,]", limits=Limits(120)).start()
    setter = threading.Timer(0.1, driver.session.set_functions, [[Wanted("spin", hits="3")]])
    setter.start()
    assert driver.go(move).event.reason == "function breakpoint"
    assert sum(name.startswith("spin") for name in driver.stack) == 3


def test_a_search_with_no_end_is_paused_at_its_call():
    driver = Driver(ENDLESS_SEARCH, "(invert f) [yes]")
    assert paused(driver, driver.start) == "pause"
    assert driver.stack == ["(invert f) [yes]"]


def test_a_limit_is_a_stop_and_then_the_result():
    driver = Driver(SPIN, "f [1,]", limits=Limits(0.1)).start(False)
    assert driver.event.reason == "limit"
    assert "time ran out" in driver.event.text
    assert driver.top[0] == "spin (1 : [])"
    assert driver.go("continue").event.result.outcome == "limit"


ENDLESS_SEARCH = """\
data answer = [yes] [no].
same (0, 0) = [yes].
same ([suc a], [suc b]) = same (a, b).
same _ = [no].
size [] = 0.
size (_ : xs) = [suc (size xs)].
double [] = [].
double (x : xs) = x : x : double xs.
f (xs, ys) = same (size (double xs), size (0 : double ys)).
"""


@pytest.mark.parametrize(
    ("text", "term", "said"),
    [
        ("f x = nope x.", "f 1", "`f` has an error on line 1"),
        (TWICE, "twice (", "The term `twice (` cannot be run"),
        ("f x = x.\rg x = (x.", "nope 1", "The program has an error too, on line 2."),
        (TWICE, "twice []", "The term `twice []` cannot be run"),
    ],
)
def test_what_cannot_run_says_why(text, term, said):
    with pytest.raises(CannotStart) as refusal:
        Driver(text, term)
    assert said in str(refusal.value)
