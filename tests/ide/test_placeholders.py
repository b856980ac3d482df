"""A completed call names the parts of its argument as the function's clauses do."""

import pytest

from jeopardy_core.ide.completion import completions
from tests.ide.support import at_cursor, in_project

BIT = "data bit = [o] [i].\n"
PAIRING = "pairing (left, right) = let both = (left, right) in (both, [suc left]).\n"


def item(snapshot, cursor, word):
    return next(it for found, it in completions(snapshot, cursor).items if found == word)


@pytest.mark.parametrize(
    ("declared", "argument"),
    [
        ("g (a, b) = (b, a).", "(${1:a}, ${2:b})"),
        (BIT + "g ([o], b) = b.\ng (a, [o]) = a.", "(${1:a}, ${2:b})"),
        ("g (0, _rest) = 0.\ng (n, _) = n.\ng (total, x) = x.", "(${1:total}, ${2:x})"),
        ("g (_key, _) = 0.", "(${1:key}, ${2:x})"),
        (BIT + "g ([o], [i], []) = 0.", "(${1:bit1}, ${2:bit2}, ${3:list})"),
        ("g (0, []) = 0.\ng ([suc k], x : xs) = k.", "(${1:k}, ${2:xs})"),
        ("g (n, n) = n.", "(${1:n1}, ${2:n2})"),
        ("g ((a, b), (c, d)) = 0.", "((${1:a}, ${2:b}), ${3:c}, ${4:d})"),
        ("g (point : (nat, nat)) = point.", "${1:point}"),
        ("g ((a, rest) : (nat, nat, nat)) = rest.", "(${1:a}, ${2:rest})"),
        ("g (0, b) = (0, b).\ng p = p.", "(${1:nat}, ${2:b})"),
        ("g f (state, input) = (state, f input).", "${1:f} (${2:state}, ${3:input})"),
    ],
)
def test_each_part_has_its_best_name_or_that_of_its_type(declared, argument):
    assert item(*at_cursor(f"{declared}\nuse x = $0"), "g").snippet == f"g {argument}"


def test_imported_functions_and_the_library_have_their_names():
    _, snapshot, cursor = in_project({"a.jeo": 'import "b.jeo".\nuse x = $0', "b.jeo": PAIRING})
    assert item(snapshot, cursor, "pairing").snippet == "pairing (${1:left}, ${2:right})"
    assert "ys}" in item(*at_cursor("use x = appen$0"), "append").snippet


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("use x = (invert $0)", "use x = (invert pairing) (${1:both}, ${2:left})"),
        ("use x = (invert pa$0) .", "use x = (invert pairing) (${1:both}, ${2:left})."),
        ("-- >>> (invert $0)", "-- >>> (invert pairing) (${1:both}, ${2:left})"),
        ("use x = (invert $0) x.", "use x = (invert pairing) x."),
        ("use x = (invert $0)\n  x.", "use x = (invert pairing)\n  x."),
        ("main (invert $0).", "main (invert pairing)."),
    ],
)
def test_an_inverse_that_lacks_its_argument_gets_one_named_by_the_results(before, after):
    snapshot, cursor = at_cursor(PAIRING + before)
    (start, end), found = completions(snapshot, cursor).span, item(snapshot, cursor, "pairing")
    text = snapshot.text[:start] + (found.snippet or found.text) + snapshot.text[end + found.overwrites :]
    assert text == PAIRING + after
