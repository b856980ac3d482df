import re

import pytest

from jeopardy_core.excerpting import shorten, split_code, unquoted
from jeopardy_core.ide.examples import abbreviate
from jeopardy_core.values import show


@pytest.mark.parametrize(
    ("text", "width", "expected"),
    [
        ("(12, 345)", 9, "(12, 345)"),
        ("(12, 345)", 8, "(12, …"),
        ("10 : 200 : []", 9, "10 : …"),
        ("no branch of fib-pair accepts 1", 18, "no branch of …"),
        ("after 1,000,000 steps", 13, "after …"),
        ("within 0.25 s", 10, "within …"),
        ("nat -> nat", 6, "nat …"),
        (r'"a\u{1F600}b"', 8, '"…'),
        (r'"a b\n\n\n"', 8, r'"a b\n…'),
        ("('\"', ' ', 'x')", 9, "('\"', …"),
        ('"hello wonderful world"', 14, '"hello …'),
        ('"' + "acgt" * 20 + '"', 8, '"acgtac…'),
        ('"' + "e\u0301" * 40 + '"', 7, '"e\u0301e\u0301…'),
        ("9" * 50, 20, "<50 digits>"),
        (f"(1, {'9' * 5000}, 2)", 20, "(1, <5,000 digits>…"),
        ("a-very-long-name", 8, "…"),
    ],
)
def test_a_text_is_cut_between_its_words(text, width, expected):
    assert shorten(text, width) == abbreviate(text, width) == expected


def test_at_every_width_what_is_left_is_a_start_of_whole_words():
    text = r"""[node (-12, 'x', '\n') "one two\tthree" [leaf-of x']] : 1234 : []"""
    for width in range(1, len(text)):
        cut = shorten(text, width)
        assert len(cut) <= width and cut.endswith("…") and text.startswith(cut[:-1])
        assert not re.search(r"(?<!\\)\w…|\\…", cut)


def test_a_printed_value_is_cut_in_the_same_way():
    assert show(("pair", 1234, 5678), 10) == "(1234, …"
    assert show(("pair", 10**99, 1), 20) == "(<100 digits>…"


def test_white_space_that_is_left_out_hides_no_cut():
    assert abbreviate("f" + " " * 78 + "1234", 10) == "f 1234"
    assert abbreviate("f" + " " * 76 + "long-name 1", 10) == "f …"


@pytest.mark.parametrize(
    "code", ['"`"', "'`'", '"a`b" : "``" : []', '"\\"`"', "('\"', '`')", '"cut ` …', "x'", "'a -> 'b", '"']
)
def test_a_backtick_in_a_literal_is_content(code):
    message = f"`f` gives `{code}`, not `0`"
    assert split_code(message)[1::2] == ["f", code, "0"]
    assert unquoted(message) == f"f gives {code}, not 0"
