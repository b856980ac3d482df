"""What a verdict says: its caveat, the reasons in its proof, or how far the attempt got."""

import re

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.judge import Judge
from tests.meaning import printers
from tests.meaning.library import COUNTER, LIBRARY, ODD_TIMES_A_POWER, SEARCHED
from tests.meaning.promises import BY_SEARCH, MAY_NOT_END, snapshot_of, verdict_of


def explanation(source):
    return " ".join(verdict_of(source).explanation)


@pytest.mark.parametrize("kind", SEARCHED)
def test_a_proof_with_no_plan_says_so_and_is_still_undone(kind):
    source, value = SEARCHED[kind]
    verdict = verdict_of(source)
    assert verdict.label == BY_SEARCH and "may reach its limit" in verdict.explanation[-1]
    assert analyse(LIBRARY + source).evaluate(f"(invert f) (f ({value}))").values == (value,)


def test_a_plan_that_may_not_end_says_so():
    # Undoing a turn keeps the size of the state, so nothing shows that the start is ever reached.
    verdict = verdict_of("""
        turn (a, b, c) = (b, c, a).
        go (s, 0) = s.
        go (s, [suc n]) = let [false] = is-start (turn s) in go (turn s, n).
        is-start (0, 1, 2) = [true]. is-start _ = [false].
        f n = go ((0, 1, 2), n).
    """)
    assert verdict.label == MAY_NOT_END and "not proved to end" in verdict.explanation[-1]


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (printers.ROWS, "What `cells` writes ends at `[newline]`"),
        (printers.BRACKETS, "a parser that looks one item ahead"),
        (printers.QUOTES, "a parser that looks two items ahead"),
        (printers.PRECEDENCE, "`product` groups to the left: it goes on at `[star]`"),
        (printers.COUNTED, "cut at a place that follows from the lengths"),
        ("f n = times (n, n).", "`result = n²` can hold in only one way"),
        (
            "f (m, s) = let [true] = less (s, 60) in add (times (m, 60), s).",
            "`s < 60` and `result = 60·m + s`",
        ),
        ("f k = power (3, k).", "`power` strictly increases"),
        ("f n = let [true] = less (n, 11) in rem (times (n, times (n, n)), 11).", "each was tried"),
        ("f n = fetch (n, 4 : 0 : 9 : []).", "No two of the entries that `fetch` can find in its table"),
        ("f (k, s) = (k, put-at (k, [suc (fetch (k, s))], s)).", "Each write to a list is undone"),
    ],
    ids=lambda each: each[:30].strip(),
)
def test_the_reason_is_the_one_in_the_proof(source, reason):
    text = explanation(source)
    assert reason in text and "can return" not in text


def test_an_undecided_function_says_how_much_was_tried_and_gives_no_empty_advice():
    source = COUNTER + "main f."
    (warning,) = [
        each for each in Judge().report(snapshot_of(source)).diagnostics if each.code == "undecided"
    ]
    for text in (explanation(source), warning.hint):
        assert int(re.search(r"No counterexample was found among (\d+) inputs", text)[1]) >= 20
        assert not re.search("[Rr]eturn|whole input", text)


def test_advice_for_an_undecided_function_works():
    verdict = verdict_of(ODD_TIMES_A_POWER)
    assert verdict.kind == "unknown" and "given `k`: returning that too would do" in verdict.explanation[-1]
    followed = ODD_TIMES_A_POWER.replace("f (k, m)", "g (k, m)") + "f (k, m) = (k, g (k, m))."
    assert verdict_of(followed).kind == "invertible"


def test_branches_that_are_told_apart_say_how_though_the_function_is_not_proved():
    verdict = verdict_of("""
        even-part n = twice n.
        odd-part n = [suc (twice n)].
        f ([o], n, _) = even-part n.
        f ([i], n, _) = odd-part n.
    """)
    assert verdict.kind == "not-invertible"
    assert "told apart by arithmetic" in verdict.cases[0].text


def test_an_underscore_in_a_value_is_not_an_open_part():
    assert "`last` never gives `[no_mark]`" in explanation("""
        data sign = [no_mark] [mark] [other].
        last [] = [mark].
        last (_ : rest) = last rest.
        f (0, xs) = ([no_mark], xs).
        f (1, xs) = (last xs, xs).
    """)
