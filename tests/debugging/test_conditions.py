"""Conditions and hit counts."""

import pytest

from jeopardy_core.debugging.conditions import Condition, hit_test
from jeopardy_core.debugging.session import Wanted
from jeopardy_core.debugging.surroundings import NoValue, Surroundings
from tests.debugging.stops import answer, frame_in, hurry, session_of

PROGRAM = """
import nat (less, power).
import bool.
look (n, word, xs) = (n, word, xs).
count 0       = [].
count [suc n] = n : count n.
spin n = spin [suc n].
main not.
"""


@pytest.fixture(scope="module")
def frame():
    return frame_in(PROGRAM, 'look (3, "a<b", [1, 2])', "look")


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("n == 3", True),
        ("n=4", False),
        ("n != 3", False),
        ("n /= 4", True),
        ("n<3", False),
        ("n<=3", True),
        ("4>n", True),
        ("n >= 4", False),
        ('word == "a<b"', True),
        ('word < "b"', True),
        ("'=' > '<'", True),
        ("xs == [1, 2]", True),
        ("xs == 1 : _", True),
        ("xs != _ : []", True),
        ("xs == n : _", False),
        ("let m = [suc n] in m = 4", True),
        ("(case n of 0 -> 1 ; _ -> 2) == 2", True),
        ("n == 3 || n == 4 && n == 5", True),
        ("(n == 3 || n == 4) && n == 5", False),
        ("less (n, 4) && ((n > 1))", True),
        ("n == 3 || spin n == 0", True),
        ("n == 3 -- or 4 < 5", True),
    ],
)
def test_comparisons(frame, condition, holds):
    assert answer(frame, condition) == ("[true]" if holds else "[false]")


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("n ==", "`==` needs a term on each side."),
        ("&& n == 1", "`&&` needs a term on each side."),
        ("1 < n < 4", "A comparison has two sides."),
        ("not (n == 3)", "A comparison cannot stand inside a term."),
        ("n == word", "`n` has type `nat`, and cannot be compared with `word`, which has type `list char`."),
        ("xs < [3,]", "Only numbers, characters and texts have an order, but `xs` is `1 : 2 : []`."),
        ("n && n > 1", "A condition is a comparison, or gives `[true]` or `[false]`, but `n` is `3`."),
        ("wrod == []", "There is no variable `wrod` here. Did you mean `word`?"),
    ],
)
def test_a_condition_that_cannot_be_tested_says_why(frame, condition, message):
    assert answer(frame, condition).startswith(f"! {message}")


@pytest.mark.parametrize("text", ["n +", "(n == 3", "n == [", "n == 3)"])
def test_a_condition_that_cannot_be_read_is_refused_at_once(text):
    with pytest.raises(NoValue):
        Condition(session_of(PROGRAM, "count 1").subject, text)


@pytest.mark.parametrize(("condition", "checks"), [("n == 2", 2), ("less (n, 3)", 1)])
def test_a_condition_is_checked_once_however_often_it_is_tested(monkeypatch, condition, checks):
    texts, check = [], Surroundings.check
    monkeypatch.setattr(Surroundings, "check", lambda *given: texts.append(given[1]) or check(*given))
    assert frame_in(PROGRAM, "count 500", "count", condition=condition).name == "count 3"
    assert len(texts) == checks


def test_a_run_stops_where_a_conditions_variable_is_not_bound():
    session = session_of(PROGRAM, "count 1")
    session.set_functions([Wanted("count", "n == 7")])
    assert session.start(False).text.endswith("`n` is not bound in this clause.")


@pytest.mark.parametrize("condition", ["spin 0 == 1", "power (9, 999999999) > 1"])
def test_a_run_stops_at_a_condition_that_takes_too_long(condition):
    session = session_of(PROGRAM, "count 1")
    hurry(session)
    session.set_functions([Wanted("count", condition)])
    text = session.start(False).text
    assert "condition" in text
    assert "time ran out" in text or "took too long" in text


@pytest.mark.parametrize(
    ("text", "hits"),
    [
        ("3", [3]),
        (" == 3", [3]),
        (">=4", [4, 5]),
        ("> 4", [5]),
        ("<2", [1]),
        ("% 2", [2, 4]),
        ("!= 1", [2, 3, 4, 5]),
    ],
)
def test_hit_counts(text, hits):
    assert list(filter(hit_test(text), range(1, 6))) == hits


@pytest.mark.parametrize("text", ["", "three", "% 0", "-1", "3 4", "9" * 5000])
def test_a_bad_hit_count_is_refused(text):
    with pytest.raises(NoValue, match="is not a hit count"):
        hit_test(text)
