"""How characters and texts print."""

import pytest

from jeopardy_core.values import CHAR, NIL, OPEN, as_text, from_text, show

A, B = (CHAR, 97), (CHAR, 98)


def chain(*items):
    *heads, value = items
    for head in reversed(heads):
        value = ("cons", head, value)
    return value


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (A, "'a'"),
        ((CHAR, 39), r"'\''"),
        ((CHAR, 34), "'\"'"),
        (from_text('it\'s "ø" \\ 😀'), r'''"it's \"ø\" \\ 😀"'''),
        (from_text("\n\r\t\0\x1b\x7f\x85\u2028\u202e"), r'"\n\r\t\u{0}\u{1B}\u{7F}\u{85}\u{2028}\u{202E}"'),
        (from_text(""), "[]"),
        (chain(from_text("a"), NIL, from_text("b"), NIL), '"a" : [] : "b" : []'),
        (("tag", from_text("a b"), A), "[tag \"a b\" 'a']"),
        ((CHAR, 0xD800), "[char 55296]"),
        ((CHAR, 0x110000), "[char 1114112]"),
        ((CHAR, OPEN), "[char _]"),
        (chain(A, (CHAR, 0xDFFF), B, NIL), "'a' : [char 57343] : 'b' : []"),
        (chain(OPEN, A, NIL), "_ : 'a' : []"),
        (("tag", chain(A, B, OPEN)), "[tag ('a' : 'b' : _)]"),
        (("tag", chain(1, A)), "[tag [cons 1 'a']]"),
        (("tag", chain(A, B, ("pair", A, B))), "[tag ('a' : [cons 'b' ('a', 'b')])]"),
        (chain(("char", 97), NIL), "[char 97] : []"),
    ],
)
def test_printing(value, printed):
    assert show(value) == printed


def test_a_text_is_an_atom():
    assert show(from_text("ab"), atom=True) == '"ab"'


def test_a_text_is_cut_short():
    assert [show(from_text("ab cd"), width) for width in (3, 6, 7)] == ['"…', '"ab …', '"ab cd"']


def test_a_long_list_that_ends_as_no_text():
    assert show(chain(*[A] * 50_000, OPEN)) == "'a' : " * 50_000 + "_"


def test_a_text_comes_back_and_shares_its_characters():
    value = from_text("aa\r\n\ufeff")
    assert as_text(value) == "aa\r\n\ufeff"
    assert value[1] is value[2][1]
