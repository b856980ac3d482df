"""What a backward run with no answer says."""

import re

import pytest

from jeopardy_core import analyse
from tests.meaning import printers
from tests.meaning.library import COUNTER, SEARCHED
from tests.meaning.ordinary import HELPERS


def message(source, value):
    result = analyse(HELPERS + source).run("f", value, backward=True)
    assert result.outcome == "no-answer"
    return re.sub(r" \(line \d+\)$", "", result.message)


MISREADINGS = {
    "a wrong item": (
        printers.PRECEDENCE,
        "[digit 1] : [cross] : [star] : [digit 2] : []",
        "the text has `[star]` as item 3, where `f` would have `[digit _]` or `[open]`",
    ),
    "a wrong item far in": (
        printers.PRECEDENCE,
        "[digit 1] : [cross] : " * 500 + "[close] : []",
        "the text has `[close]` as item 1,001, where `f` would have `[digit _]` or `[open]`",
    ),
    "an early end": (
        printers.BRACKETS,
        "[open] : [text 1] : []",
        "the text stops after 2 items, where `f` would go on with `[text _]`, `[open]` or `[close]`",
    ),
    "an item too many": (
        printers.BRACKETS,
        "[open] : [close] : [text 2] : []",
        "the text has `[text 2]` as item 3, where `f` would stop",
    ),
    "an unknown escape": (
        printers.ESCAPES,
        "5 : 1 : 3 : 0 : []",
        "the text has `3` as item 3, where `f` would have `1` or `2`",
    ),
}


@pytest.mark.parametrize("kind", MISREADINGS)
def test_a_failed_parse_names_the_item_and_what_could_have_stood_there(kind):
    source, text, expected = MISREADINGS[kind]
    assert message(source, text) == expected


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("f n = times (n, n).", "50"),
        (COUNTER, "[o] : []"),
        (SEARCHED["a number added to itself by way of a list"][0], "7"),
        ("f (xs, ys) = append (xs, 0 : ys).", "1 : 2 : 3 : []"),
    ],
    ids=["a square", "undecided", "undone by search", "not invertible"],
)
def test_no_dead_end_is_given_as_the_cause(source, value):
    assert message(source, value) == f"no input of `f` gives `{value}`"
