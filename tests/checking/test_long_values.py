"""A long value skips the parser, and must mean what it would have meant there."""

import random
from functools import reduce

import pytest

from jeopardy_core import analyse
from jeopardy_core.limits import MAX_NESTING
from jeopardy_core.values import CHAR, from_letter, from_text, show
from tests.support import analyse as analyse_text

SOURCE = "data t = [leaf] [né t nat]. same x = x. up ns = 0 : ns. leaf n = [suc n]."
PROGRAM = analyse(SOURCE)
PADDING = " " * (MAX_NESTING + 1)


@pytest.mark.parametrize(
    ("function", "value", "outcome"),
    [
        ("same", "[suc [suc 40]]", "value"),
        ("same", "(1, [], ([zero] : []) : [])", "value"),
        ("same", "[ne\u0301 [né [leaf] 1] 2] -- a comment\n", "value"),
        ("same", "[cons ((1)) [nil]]", "value"),
        ("same", "up (1 : [])", "value"),
        ("same", r"""("a -- (b", ' ', '\'', "\u{e9}\n", "") -- it's " """, "value"),
        ("same", "['a', 'b',] : [\"c\",]", "value"),
        ("same", "[1 : [], [], [2,]]", "value"),
        ("same", "[[char 55296], 'a']", "value"),
        ("same", "[up [], up [1,]]", "value"),
        ("same", "[leaf 1, 2]", "value"),
        ("same", "[1,,]", "error"),
        ("same", "[,]", "error"),
        ("same", "[1, 2 :]", "error"),
        ("same", "[1, 2)", "error"),
        ("same", "(1, 2]", "error"),
        ("same", "[1 : []]", "error"),
        ("same", "'ab'", "error"),
        ("same", r'"\u{d800}"', "error"),
        ("up", '"a"', "error"),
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


@pytest.mark.parametrize(
    ("value", "culprit"),
    [
        ('["ab", "", "c", 7, "d"]', "7"),
        ("([1,], [[], [[leaf],]], [\"é -- ]\", ['x', 22]])", "22"),
        ('[1, [suc [zero]], "ab"]', '"ab"'),
        ("[[2, 3,], [4,], ['\"',]]", "'\"'"),
        ("'a' : -- \"\n [leaf] : []", "[leaf]"),
        (r'("fine", "a\qb")', r"\q"),
        ('("fine", "open, 1)', '"open, 1)'),
        ('("a" "b")', '"b"'),
        ('["a"]', "]"),
        ("[[char []],]", "[]"),
    ],
)
def test_a_mistake_among_literals_is_placed(value, culprit):
    (error,) = analyse_text(SOURCE).call("same", False, PADDING + value).diagnostics
    assert error.span == (
        len(PADDING) + value.index(culprit),
        len(PADDING) + value.index(culprit) + len(culprit),
    )


def test_what_is_printed_reads_back():
    letters = random.Random(1).choices("a'\"\\-()[],: \n\r\t\0\x85\u2028\ufeffe\u0301😀", k=3000)
    texts = [from_text("".join(letters[start : start + 10])) for start in range(0, 3000, 10)]
    parts = [*texts, *map(from_letter, set(letters)), ("cons", (CHAR, 0xD800), from_text("ab"))]
    for start in range(0, len(parts), 20):
        printed = show(reduce(lambda rest, part: ("pair", part, rest), parts[start : start + 20], 0))
        assert PROGRAM.run("same", printed).values == (printed,)
        assert PROGRAM.run("same", printed + PADDING).values == (printed,)


@pytest.mark.parametrize(
    ("declaration", "value", "printed"),
    [
        ("import text. data word = [nil] [cons char word].", '"ab"', '"ab"'),
        ("data word = [nil] [cons nat word].", '"ab"', None),
        ("data own = [char nat].", "([char 97], 'a')", "([char 97], 'a')"),
        ("data own = [char nat].", "[[char 97], 'a']", None),
        ("data bit = [0] [1].", "([1], [[0], [1]], [1, 0])", "([1], [0] : [1] : [], 1 : 0 : [])"),
        ("import text. data two = [cons char char].", "[cons 'a' 'b']", "[cons 'a' 'b']"),
    ],
)
def test_sugar_means_the_programs_own_constructors(declaration, value, printed):
    program = analyse(declaration + " same x = x.")
    for text in (value, value + PADDING):
        assert program.run("same", text).values == ((printed,) if printed else ())
