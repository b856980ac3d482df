"""Pieces of a text that a grammar knows more of than their function says: each keeps the function's runs."""

import pytest

from jeopardy_core.rewrites.sequences.checks import Passing
from jeopardy_core.rewrites.sequences.grammars import Grammar, rules
from jeopardy_core.rewrites.sequences.joins import leader
from jeopardy_core.rewrites.sequences.parsers import Parsed
from jeopardy_core.rewrites.sequences.phrases import Output, owner
from tests.rewrites.support import assert_same_runs, knowing, lists

LISTS = lists(range(3), 3)
BOOLEANS = "and ([true], b) = b. and ([false], _) = [false]. not [true] = [false]. not [false] = [true].\n"


def phrases(source, arguments):
    knowledge = knowing(source)
    grammar = Grammar(Output("f", 1), 0)
    assert_same_runs(knowledge, Parsed("f", grammar), arguments)
    return list(rules(knowledge, grammar))


@pytest.mark.parametrize("outcome", ["[true]", "[false]"])
@pytest.mark.parametrize(
    "test",
    [
        "ok [] = [true]. ok (x : xs) = and (less (0, x), ok xs).",
        "ok [] = [true]. ok (2 : _) = [false]. ok (_ : xs) = ok xs.",
        "ok [] = [true]. ok (0 : xs) = ok xs. ok (1 : xs) = not (ok xs).",
        "has (_, []) = [false]. has (x, x : _) = [true]. has (x, _ : xs) = has (x, xs).\n"
        "ok (x : xs) = and (less (x, 2), has (1, xs)).",
    ],
)
def test_a_list_is_copied_as_it_is_tested(test, outcome):
    found = phrases(f"{BOOLEANS}{test} f xs = let {outcome} = ok xs in append (xs, 7 : []).", LISTS)
    assert any(isinstance(owner(each), Passing) for each in found)


def test_a_list_that_is_not_empty_has_a_phrase_of_its_own():
    source = "g [] = 5 : []. g (x : xs) = append (g xs, x : []). f (x : xs) = append (g (x : x : xs), g xs)."
    assert {each.filled for each in phrases(source, LISTS) if each.key == "g"} == {0, 1}


@pytest.mark.parametrize(
    ("call", "is_unrolled"),
    [
        ("let [true] = less (n, 8) in let [true] = less (3, n) in append (bits n, 7 : [])", True),
        ("let [true] = less (n, 8) in append (bits n, 7 : [])", False),
        ("append (pad (3, n), 7 : [])", True),
    ],
)
def test_a_recursion_is_unrolled_only_if_its_width_is_fixed(call, is_unrolled):
    source = f"""
        bits 0 = []. bits n = append (bits (quot (n, 2)), rem (n, 2) : []).
        pad (0, 0) = []. pad ([suc w], n) = append (pad (w, quot (n, 2)), rem (n, 2) : []).
        f n = {call}.
    """
    assert (len(phrases(source, range(10))) == 1) == is_unrolled


def test_a_padded_piece_has_a_production_for_each_length():
    source = """
        bits 0 = []. bits n = append (bits (quot (n, 2)), rem (n, 2) : []).
        blanks 0 = []. blanks [suc n] = 7 : blanks n.
        f n = let s = bits n in append (blanks (sub (3, length s)), s).
    """
    assert len(phrases(source, range(10))) == 1


@pytest.mark.parametrize(
    ("step", "leads"),
    [
        ("step (text, x) = append (text, x : []).", True),
        ("step (text, x) = concat (text : (x : x : []) : []).", True),
        ("step (text, x) = concat ((x : []) : text : []).", False),
        ("step (text, x) = append (text, x : text).", False),
        ("step (text, _) = append (text, length text : []).", False),
        ("step ([], x) = x : []. step (text, x) = append (text, 7 : x : []).", False),
    ],
)
def test_a_text_that_a_loop_only_adds_to_is_taken_out_of_it(step, leads):
    source = f"go (text, []) = text. go (text, [suc x] : xs) = go (step (text, x), xs). {step}"
    source += "f xs = go (go (9 : [], xs), xs)."
    assert leader(knowing(source), "go") == (0 if leads else None)
    if leads:
        phrases(source, LISTS)
