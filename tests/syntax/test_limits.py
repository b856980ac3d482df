import sys

import pytest

from jeopardy_core.limits import MAX_NESTING
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.syntax.size import MAX_DIGITS
from tests.syntax.reading import errors, parse

NESTINGS = {
    "parentheses": lambda depth: "f x = " + "(" * depth + "x" + ")" * depth + ".",
    "constructors": lambda depth: "f x = " + "[suc " * depth + "[zero]" + "]" * depth + ".",
    "patterns": lambda depth: "f " + "[suc " * depth + "x" + "]" * depth + " = x.",
    "calls": lambda depth: "f x = " + "f (" * depth + "x" + ")" * depth + ".",
    "lists": lambda depth: "f x = " + "[f " * depth + "x" + ", x]" * depth + ".",
    "functions": lambda depth: "f x = f " + "(on " * depth + "f" + " f)" * depth + " x.",
    "lets": lambda depth: "f x = " + "let x = x in " * depth + "x.",
    "cases": lambda depth: "f x = " + "case x of x -> " * depth + "x.",
    "types": lambda depth: "f (x : nat) : " + "list (" * depth + "nat" + ")" * depth + " = x.",
    "inverses": lambda depth: "main " + "(invert " * depth + "f" + ")" * depth + ".",
}
LENGTHS = {
    "list": lambda size: "f x = " + "x : " * size + "[].",
    "list of type names": lambda size: "f nat = (" + "nat : " * size + "[]).",
    "list literal": lambda size: "a = [" + "'a', " * size + "].",
    "text": lambda size: 'a = "' + "a.\\n" * size + '".',
    "parameters": lambda size: "f " + "g " * size + "x = f " + "g " * size + "x.",
    "tuple": lambda size: "f x = (" + "[suc x], " * size + "x).",
    "branches": lambda size: "f x = case x of" + "\n  ; 0 -> (let y = x in y)" * size + ".",
    "data": lambda size: "data t =" + " [c nat]" * size + ".",
}
BROKEN = {
    "no dots": lambda size: "f x = x\n" * size,
    "broken branches": lambda size: "f x = case x of" + "\n  ; 0 ->" * size + ".",
    "open list": lambda size: "f x = [" + "1, " * size + "1.",
    "open brackets": lambda size: "f x = " + "[f (g " * (size // 2) + "?.",
    "words": lambda size: "word " * size,
}


@pytest.mark.parametrize("kind", NESTINGS)
def test_nesting_is_read_and_formatted_up_to_the_limit_and_refused_past_it(kind):
    deepest = NESTINGS[kind](MAX_NESTING)
    assert errors(deepest) == []
    assert "".join(format_source(deepest).split()).replace(";", "") == "".join(deepest.split())
    assert [error.code for error in errors(NESTINGS[kind](MAX_NESTING + 1))] == ["too-large"]


@pytest.mark.parametrize("kind", LENGTHS)
def test_length_is_not_nesting(kind):
    assert errors(LENGTHS[kind](MAX_NESTING + 500)) == []


def test_a_declaration_that_is_too_deep_keeps_its_name_and_its_neighbours():
    text = "deep x = " + "(" * 3000 + "\ng y = y."
    assert [(parsed.tree.name.text, len(parsed.errors)) for _, parsed in parse(text)] == [
        ("deep", 1),
        ("g", 0),
    ]


def test_a_long_numeral():
    ((_, parsed),) = parse("f x = 1" + "0" * 5000 + ".")
    assert parsed.tree.body.value == 10**5000
    assert [error.code for error in errors("f x = " + "9" * (MAX_DIGITS + 1) + ".")] == ["too-large"]


def calls_made(text):
    count = 0

    def note(*_):
        nonlocal count
        count += 1

    sys.setprofile(note)
    try:
        format_source(text)
    finally:
        sys.setprofile(None)
    return count


@pytest.mark.parametrize("kind", [*NESTINGS, *LENGTHS, *BROKEN])
def test_work_grows_linearly(kind):
    text_of = {**NESTINGS, **LENGTHS, **BROKEN}[kind]
    assert calls_made(text_of(1000)) < 4.5 * calls_made(text_of(250))
