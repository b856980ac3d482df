"""Printers and codecs are proved, and their backward runs are parsers."""

import pytest

from tests.meaning import printers
from tests.meaning.ordinary import listed
from tests.meaning.promises import Example, assert_runs_both_ways, assert_slip_is_not_proved

SIZE = 300
DIGITS = [f"[digit {n + 1}]" for n in range(SIZE)]
FIELD = ["[quote]", "[quote]", "[quote]", "[comma]", "[letter 5]", "[quote]"]
VERSION = ["[digit 1]", "[dot]", "[digit 2]"]

EXAMPLES = {
    "brackets": Example(
        printers.BRACKETS,
        printers.deep_group(SIZE),
        listed(["[open]"] * SIZE + ["[text 7]"] + ["[close]"] * SIZE),
        [listed(["[open]"] * SIZE + ["[close]"] * (SIZE + extra)) for extra in (-1, 1)],
        ("[close] : []", "[]"),
    ),
    "separators": Example(
        printers.ROWS,
        listed(["(1 : 2 : [])", "[]"] * SIZE),
        listed(["[cell 1]", "[cell 2]", "[newline]", "[newline]"] * SIZE),
        [listed(["[newline]", "[cell 1]"] * SIZE)],
        ("[newline] : f", "[cell 900] : f"),
    ),
    "escapes": Example(
        printers.ESCAPES,
        f"({listed([0, 1, 2] * SIZE)}, 1 : 0 : [])",
        listed([1, 2, 1, 1, 2] * SIZE + [0, 1, 1, 1, 2]),
        [listed([5] * SIZE + rest) for rest in ([], [0, 1], [0, 1, 3], [0, 0])],
        ("escape 1 = 1 : 1 : [].", ""),
    ),
    "doubled quotes": Example(
        printers.QUOTES,
        listed(["([quote] : [comma] : [letter 5] : [])"] * SIZE),
        listed([*FIELD, "[comma]"] * (SIZE - 1) + FIELD),
        [listed([*FIELD, "[comma]"] * SIZE), listed(["[quote]"] * (2 * SIZE + 1))],
        ("[quote] : [quote] : inside", "[quote] : inside"),
    ),
    "a code table": Example(
        printers.CODE_TABLE,
        listed([2, 0, 1] * SIZE),
        listed(["[i]", "[i]", "[o]", "[o]", "[i]", "[o]"] * SIZE),
        [listed(["[o]"] * SIZE + rest) for rest in (["[i]"], ["[i]", "[i]", "[i]", "[o]"])],
        ("(2, [i] : [i]", "(2, [o] : [i]"),
    ),
    "precedence": Example(
        printers.PRECEDENCE,
        f"[by {printers.left_nested('plus', SIZE)} [number 9]]",
        listed(["[open] : [digit 0]", *(f"[cross] : {d}" for d in DIGITS), "[close] : [star] : [digit 9]"]),
        # The second has brackets that the printer would leave out.
        [listed(f"{d} : [cross]" for d in DIGITS), "[open] : [digit 1] : [close] : []"],
        ("[cross] : product b", "[cross] : f b"),
    ),
    "postfix": Example(
        printers.POSTFIX,
        printers.left_nested("by", SIZE),
        listed(["[digit 0]", *(f"{d} : [star]" for d in DIGITS)]),
        [listed(f"{d} : [star]" for d in DIGITS), listed([*DIGITS, "[cross]"])],
        ("[star] : []", "[]"),
    ),
    "lengths in front": Example(
        printers.COUNTED,
        listed(["(0 : 2 : [])", "[]"] * SIZE),
        listed([2, 0, 2, 0] * SIZE),
        [listed([SIZE + 1] * SIZE)],
        ("length xs :", "quot (length xs, 2) :"),
    ),
    "two halves": Example(
        "f (xs, ys) = let (n, n) = (length xs, length ys) in append (xs, ys).",
        f"({listed(range(SIZE))}, {listed(range(SIZE, 2 * SIZE))})",
        listed(range(2 * SIZE)),
        [listed(range(2 * SIZE + 1))],
        ("(length xs, length ys)", "(rem (length xs, 40), rem (length ys, 40))"),
    ),
    "a join over a map": Example(
        printers.JOINED,
        listed(["(1, 2)"] * SIZE),
        listed([*VERSION, "[gap]"] * (SIZE - 1) + VERSION),
        [listed([*VERSION, "[gap]"] * SIZE), listed(VERSION * SIZE)],
        ("spell (a, b) =", "spell (800, 900) = []. spell (a, b) ="),
    ),
}


@pytest.mark.parametrize("kind", EXAMPLES)
def test_runs_both_ways(kind):
    assert_runs_both_ways(EXAMPLES[kind])


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_near_miss_is_not_proved(kind):
    assert_slip_is_not_proved(EXAMPLES[kind])
