from random import Random

import pytest

from jeopardy_core.syntax.scan import declared_type, split
from jeopardy_core.syntax.tokens import tokenize
from tests.syntax.mutations import damaged
from tests.syntax.properties import check_rescan
from tests.syntax.reading import PROGRAM


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", []),
        (" -- only. a comment\n", []),
        ("f x = x.g y = y.", ["f x = x.", "g y = y."]),
        ("f x = -- one. two\n x.", ["f x = -- one. two\n x."]),
        ("f a--b = a--b. g y = y.", ["f a--b = a--b.", "g y = y."]),
        ("f x = x -- no dot\ng y = y.", ["f x = x", "g y = y."]),
        ("f x = (x,\ndata t = [t].", ["f x = (x,", "data t = [t]."]),
        ("  f x = x\n  g y = y\n  main g", ["f x = x", "g y = y", "main g"]),
        ("f x = case x of 0 -> 1.\n  ; n -> n.", ["f x = case x of 0 -> 1.\n  ; n -> n."]),
        ("f x = x.\n  case x of y -> y.", ["f x = x.", "case x of y -> y."]),
        ("f x = g.\r\n\r\n  (x, x).", ["f x = g.", "(x, x)."]),
        ("f x = g.\r\n  (x, x).", ["f x = g.\r\n  (x, x)."]),
        ("f x = (x. x).", ["f x = (x. x)."]),
        ('a = "x. -- y". b = 1.', ['a = "x. -- y".', "b = 1."]),
        ("a = '.'. b = '\"'. c = '\\''.", ["a = '.'.", "b = '\"'.", "c = '\\''."]),
        ("f x' = x'.g x' = x'.", ["f x' = x'.", "g x' = x'."]),
        ('a = -- it\'s "\n 1. b = "".', ["a = -- it's \"\n 1.", 'b = "".']),
        ("a = ' '-- one. two\n.", ["a = ' '-- one. two\n."]),
        ('a = "open.\nb = "shut".', ['a = "open.', 'b = "shut".']),
        ("a = b\nc = d\nf g x = x.", ["a = b", "c = d", "f g x = x."]),
        ("a = 1 b = 2.", ["a = 1", "b = 2."]),
        ("import a. import b.import c.", ["import a.", "import b.", "import c."]),
        ("import a\nimport b\nc = 1.", ["import a", "import b", "c = 1."]),
        ("f x = x\nimport a (b).", ["f x = x", "import a (b)."]),
        ("import Data.List\nf x = x.", ["import Data.List", "f x = x."]),
        ("new x\n\nf x = x.", ["new x", "f x = x."]),
        ("a\nimport b\n\nf x = x.", ["a", "import b", "f x = x."]),
        ("f\nf x = x.", ["f", "f x = x."]),
    ],
)
def test_declarations(text, expected):
    assert split(text).texts == expected


@pytest.mark.parametrize(
    "text",
    [
        "f x =\nlet\ny = x in\ng\ny.",
        "f\n\nx = x.",
        "import\nx = x.",
        "f x =\nimport x.",
        "f x = [c x\nimport x\nx].",
        "map\nf x = f x.",
        "map\n\nf\n\nx\n\n= f x.",
        "map\n\n  f x = f x.",
    ],
)
def test_layout_does_not_cut_what_parses(text):
    assert split(text).texts == [text]


@pytest.mark.parametrize("seed", range(4))
def test_a_declaration_ends_at_a_dot_only_if_that_is_a_token(seed):
    random = Random(seed)
    for _ in range(300):
        text = "".join(random.choices([*"''\"\\. a-\n’“”", "--", "->", "'.'", "'a'"], k=12))
        tokens = tokenize(text)
        assert {span.end for span in split(text)} <= set(tokens.ends), text


@pytest.mark.parametrize(
    "text",
    [
        "data t = [a].",
        "data t",
        "dta t = [a] [b].",
        "Data t = [a] [b].",
        "? data t = [a].",
        "data ? t = [a].",
    ],
)
def test_a_type_keeps_its_name_through_a_slip(text):
    assert declared_type(text) == "t"


@pytest.mark.parametrize(
    "text", ["date t = [a].", "database t = t.", "data = [a].", "f x = x.", "t = [a, b].", "t = [a]."]
)
def test_no_type_is_declared(text):
    assert declared_type(text) is None


@pytest.mark.parametrize("new", ["f50 x = (x, x).", "f50 x = x", "f50 x = (x.", "", "f50 x = x. g y = y."])
def test_an_edit_is_scanned_only_near_itself(new):
    text = "".join(f"f{number} x = x.\n" for number in range(100))
    start, old_end, _ = split(text.replace("f50 x = x.", new), split(text)).change
    assert 47 <= start <= 50 < old_end <= 53


@pytest.mark.parametrize("seed", range(8))
def test_a_rescan_equals_a_fresh_scan(seed):
    random, text = Random(seed), PROGRAM
    for _ in range(25):
        before, text = text, damaged(text, random)
        check_rescan(before, text)
