"""Arithmetic is proved, and runs both ways on numbers that could never be counted up to."""

from math import comb, factorial

import pytest

from jeopardy_core import analyse
from tests.meaning.ordinary import HELPERS, listed
from tests.meaning.promises import Example, assert_runs_both_ways, assert_slip_is_not_proved

A, B = 10**25 + 7, 10**19 + 3
LETTERS = [n * n % 26 for n in range(400)]


def running_sums(start, items):
    return [(start + sum(items[: n + 1])) % 26 for n in range(len(items))]


EXAMPLES = {
    "a linear system": Example(
        "f (a, b) = (add (twice a, b), add (a, times (3, b))).",
        f"({A}, {B})",
        f"({2 * A + B}, {A + 3 * B})",
        [f"({2 * A + B + 1}, {A + 3 * B})", f"({5 * A}, 0)"],
        ("add (a, times (3, b))", "add (times (4, a), twice b)"),
    ),
    "three sums of pairs": Example(
        "f (a, b, c) = (add (a, b), add (b, c), add (c, a)).",
        f"({A}, {B}, 5)",
        f"({A + B}, {B + 5}, {A + 5})",
        [f"({A + B + 1}, {B + 5}, {A + 5})", f"({A}, 0, 0)"],
        ("add (c, a)", "add (a, add (twice b, c))"),
    ),
    "a pairing that halves a product": Example(
        "f (x, y) = let s = add (x, y) in add (quot (times (s, [suc s]), 2), y).",
        f"({A}, {B})",
        f"{comb(A + B + 1, 2) + B}",
        [],
        ("[suc s]", "s"),
    ),
    "a quotient and a remainder": Example(
        "f (n, d) = (quot (n, [suc d]), rem (n, [suc d]), d).",
        f"({A}, {B})",
        f"({A // (B + 1)}, {A % (B + 1)}, {B})",
        [f"({A}, {B + 1}, {B})"],
        ("quot (n, [suc d])", "quot (n, [suc [suc d]])"),
    ),
    "minutes and seconds": Example(
        "f (m, s) = let [true] = less (s, 60) in let [true] = less (0, m) in add (times (m, 60), s).",
        f"({A}, 59)",
        f"{A * 60 + 59}",
        ["59"],
        ("less (s, 60)", "less (s, 61)"),
    ),
    "sums modulo a constant round a loop": Example(
        """
        chain (_, []) = [].
        chain (key, x : xs) =
          let [true] = less (x, 26) in let y = rem (add (key, x), 26) in y : chain (y, xs).
        f xs = chain (3, xs).
        """,
        listed(LETTERS),
        listed(running_sums(3, LETTERS)),
        [listed([*LETTERS, 26])],
        ("less (x, 26)", "less (x, 27)"),
    ),
    "a square": Example(
        "f n = times (n, n).", f"{A}", f"{A * A}", [f"{A * A + 1}", "50"], ("(n, n)", "(n, quot (n, 2))")
    ),
    "a product with a kept factor": Example(
        "f (a, b) = (a, times ([suc a], b)).",
        f"({A}, {B})",
        f"({A}, {(A + 1) * B})",
        [f"({A}, {(A + 1) * B + 1})"],
        ("[suc a]", "a"),
    ),
    "a factorial": Example(
        "f n = factorial [suc n].",
        "29",
        f"{factorial(30)}",
        [f"{factorial(30) + 1}", "0"],
        ("[suc n]", "n"),
    ),
    "a power of three": Example("f k = power (3, k).", "90", f"{3**90}", [f"{3**90 - 1}", "0"], ("3", "1")),
    "a power with a kept base": Example(
        "f (b, k) = (b, power ([suc [suc b]], k)).",
        "(8, 40)",
        f"(8, {10**40})",
        [f"(8, {2 * 10**40})"],
        ("[suc [suc b]]", "[suc b]"),
    ),
    "Cantor's pairing": Example(
        "f (a, b) = [suc (add (triangle (add (a, b)), b))].",
        f"({A}, {B})",
        f"{comb(A + B + 1, 2) + B + 1}",
        ["0"],
        (")), b)", ")), twice b)"),
    ),
}


@pytest.mark.parametrize("kind", EXAMPLES)
def test_runs_both_ways(kind):
    assert_runs_both_ways(EXAMPLES[kind])


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_near_miss_is_not_proved(kind):
    assert_slip_is_not_proved(EXAMPLES[kind])


@pytest.mark.parametrize(
    ("term", "values"),
    [
        (f"times ({A}, {B})", (f"{A * B}",)),
        (f"add-onto ({A}, {B})", (f"{A + B}",)),
        (f"less ({A}, {A + 1})", ("[true]",)),
        (f"sub ({B}, {A})", ()),
        (f"(invert twice) {2 * A}", (f"{A}",)),
        (f"(invert twice) {A}", ()),
    ],
)
def test_huge_operands(term, values):
    result = analyse(HELPERS).evaluate(term)
    assert (result.outcome, result.values) == ("value" if values else "no-answer", values)
