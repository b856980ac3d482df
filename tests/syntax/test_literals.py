import re

import pytest

from jeopardy_core.syntax import tree
from jeopardy_core.syntax.literals import LITERAL, read_literal
from tests.syntax.reading import errors, parse


@pytest.mark.parametrize(
    ("written", "value"),
    [
        *[(f"'{letter}'", letter) for letter in 'a1_- .,(]"é語🙂–’“\u0301\u212b\u2028\t'],
        (r"'\''", "'"),
        (r"'\\'", "\\"),
        (r"'\u{1F600}'", "😀"),
        ('""', ""),
        (r'"\n\r\t\\\"\'\u{0}\u{10ffff}"', "\n\r\t\\\"'\0\U0010ffff"),
        (r'"\\n"', "\\n"),
        ('"e\u0301 – “it’s” → -- x."', "e\u0301 – “it’s” → -- x."),
    ],
)
def test_a_literal_is_taken_code_point_by_code_point(written, value):
    assert re.fullmatch(LITERAL, written)
    assert read_literal(written) == value
    ((_, parsed),) = parse(f"a = {written}.")
    assert type(parsed.tree.body) is (tree.Text if written[0] == '"' else tree.Character)
    assert (parsed.tree.body.value, parsed.errors) == (value, ())


@pytest.mark.parametrize(
    ("written", "place", "cause"),
    [
        (r'"a\qb"', r"\q", "not an escape"),
        (r'"\u00e9"', r"\u", "in braces"),
        (r"'\u{}'", r"\u", "in braces"),
        (r'"\u{D800}"', r"\u{D800}", "surrogate"),
        (r"'\u{110000}'", r"\u{110000}", "no such code point"),
        ("''", "''", "is empty"),
        ("'" * 3, "'" * 3, "needs a backslash"),
        ("'e\u0301'", "'e\u0301'", "this has 2"),
        (r"'\r\n'", r"'\r\n'", "this has 2"),
        (r"'\'", r"'\'", "no closing"),
        (r'"a\"', r'"a\".', "no closing"),
        ('"one\ntwo"', '"one', "no closing"),
    ],
)
def test_a_bad_literal_gets_one_message_at_its_fault(written, place, cause):
    with pytest.raises(ValueError, match=cause):
        read_literal(written)
    text = f"a = {written}.\nb = 0."
    (error,) = errors(text)
    assert cause in error.message
    assert text[slice(*error.span)] == place


def test_a_quote_left_out_makes_the_whole_declaration_doubtful():
    text = 'f x = ("a, x, "b").'
    ((_, parsed),) = parse(text)
    assert (len(parsed.errors), parsed.doubtful) == (1, ((0, len(text)),))
