"""An inverse that was inserted is recognised for as long as it is the inverse."""

import pytest

from jeopardy_core.analysis.inverse import write_inverse
from jeopardy_core.analysis.inverse_copies import find_copy
from tests.meaning.library import LIBRARY, PLANNED, SEARCHED
from tests.meaning.test_inverse_across_files import CASES, FILES
from tests.support import analyser_with

RAISED = """
data tower = [base] [floor tower].
raise (0, t) = t.
raise ([suc m], t) = [floor (raise (m, t))].
f (m, t) = (m, raise (m, t)).
"""
PROGRAMS = {
    "a printer": LIBRARY + PLANNED["a printer"][0],
    "a search": LIBRARY + SEARCHED["a number added to itself by way of a list"][0],
    "an instance": CASES["an instance"][0],
    "an import": CASES["a function that is not in scope"][0],
    "a copied type": CASES["a constructor that the file has too"][0],
    "a constant": CASES["a constant that the file hides"][0],
    "parameters": "f g h [] = []. f g h (x : xs) = g (h x) : f g h xs.",
}


def copy_in(text):
    snapshot = analyser_with(FILES).update(text)
    return find_copy(snapshot, "f", write_inverse(snapshot, "f"))


def inserted(text):
    return f"{text}\n{write_inverse(analyser_with(FILES).update(text), 'f')}"


@pytest.mark.parametrize("kind", PROGRAMS)
def test_what_was_inserted_is_found(kind):
    assert copy_in(inserted(PROGRAMS[kind])).name == "f-inverse"


def test_its_text_is_the_files_with_the_helpers():
    text = (
        inserted(RAISED).replace("f-inverse", "lower").replace("(m, t) = (m, raise-", "(m, t)  = (m, raise-")
    )
    assert copy_in(text) == ("lower", text.removeprefix(f"{RAISED}\n"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("raise (0, t) = t.", "raise (0, t) = [floor t]."),
        ("f (m, t) = (m, raise (m, t)).", "f (t, m) = (m, raise (m, t))."),
        ("[floor t])", "[floor [floor t]])"),
        ("(m, raise-inverse-given-m (m, t))", "(0, raise-inverse-given-m (m, t))"),
        ("(m, raise-inverse-given-m (m, t))", "(m, raise-inverse-given-m (m, todo))"),
        ("(m, raise-inverse-given-m (m, t))", "(m, missing (m, t))"),
    ],
)
def test_after_an_edit_to_either_side_a_fresh_one_is_needed(old, new):
    text = inserted(RAISED)
    assert old in text
    text = text.replace(old, new)
    assert copy_in(text) is None
    assert copy_in(inserted(text)).name == "f-inverse-2"


@pytest.mark.parametrize(
    "text",
    [
        "f n = [suc n]. f-inverse n = n.",
        "f (a, b) = (b, a). f-inverse (p : (nat, nat)) = case p of ; (b, a) -> (a, b).",
        "f g h x = g (h x). f-inverse g h x = (invert g) ((invert h) x).",
    ],
)
def test_the_name_alone_does_not_make_an_inverse(text):
    assert copy_in(text) is None
