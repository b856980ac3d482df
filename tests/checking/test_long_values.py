"""A long value skips the parser, and must mean what it would have meant there."""

import pytest

from jeopardy_core import analyse
from jeopardy_core.limits import MAX_NESTING

PROGRAM = analyse("data t = [leaf] [né t nat]. same x = x. up ns = 0 : ns.")
PADDING = " " * (MAX_NESTING + 1)


@pytest.mark.parametrize(
    ("function", "value", "outcome"),
    [
        ("same", "[suc [suc 40]]", "value"),
        ("same", "(1, [], ([zero] : []) : [])", "value"),
        ("same", "[ne\u0301 [né [leaf] 1] 2] -- a comment\n", "value"),
        ("same", "[cons ((1)) [nil]]", "value"),
        ("same", "up (1 : [])", "value"),
        ("same", "1 : 2", "error"),
        ("same", "1 : [] : []", "error"),
        ("same", "[né [leaf]]", "error"),
        ("same", "[suc []]", "error"),
        ("same", "[laef]", "error"),
        ("same", "(1, 2", "error"),
        ("same", "(1,, 2)", "error"),
        ("same", "1 2", "error"),
        ("up", "[leaf] : []", "error"),
    ],
)
def test_padding_changes_nothing(function, value, outcome):
    short, long = PROGRAM.run(function, value), PROGRAM.run(function, value + PADDING)
    assert (long.outcome, long.values) == (short.outcome, short.values)
    assert long.outcome == outcome


def test_a_mistake_far_into_a_value_is_placed():
    result = PROGRAM.run("up", "1 : " * 5000 + "[leaf] : []")
    assert result.message == "At column 20001: Expected `nat`, but found `[leaf]`."


def test_a_value_may_nest_far_deeper_than_a_program():
    assert PROGRAM.run("same", "[suc " * 14_000 + "[zero]" + "]" * 14_000).values == ("14000",)
