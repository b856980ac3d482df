"""A printer as a grammar, in each of the forms that it may be parsed by."""

import pytest

from jeopardy_core.rewrites.sequences.grammars import Grammar, rules
from jeopardy_core.rewrites.sequences.lookahead import best_grammar
from jeopardy_core.rewrites.sequences.parsers import Parsed, texts
from jeopardy_core.rewrites.sequences.phrases import Tail
from tests.rewrites.support import answers, as_written, assert_same_runs, knowing, lists

SHAPE = "data shape = [dot] [wrap shape] [both shape shape] [unprintable].\n"


def shapes(size):
    """All with exactly so many constructors."""
    if size == 1:
        return [("dot",), ("unprintable",)]
    pairs = [(one, other) for n in range(1, size - 1) for one in shapes(n) for other in shapes(size - 1 - n)]
    return [("wrap", each) for each in shapes(size - 1)] + [("both", *each) for each in pairs]


SHAPES = [each for size in range(1, 6) for each in shapes(size)]

# No text is shorter than its shape, so the shapes above give every short text.
# With each: its lookahead, whether it is read from the end, and whether it has a loop.
PRINTERS = {
    "prefix": (
        "f [dot] = 0 : []. f [wrap s] = 1 : f s. f [both s t] = 2 : append (f s, f t).",
        (1, False, False),
    ),
    "postfix": (
        "f [dot] = 0 : []. f [wrap s] = append (f s, 0 : 0 : 1 : []).\n"
        "f [both s t] = append (f s, append (f t, 2 : [])).",
        (1, True, False),
    ),
    "left recursion": (
        "atom [dot] = 0 : []. atom [wrap s] = 1 : append (f s, 2 : []).\n"
        "f [both s t] = append (f s, 3 : atom t). f s = atom s.",
        (1, False, True),
    ),
    "two items of lookahead": (
        "ones [dot] = []. ones [wrap s] = 1 : 1 : ones s.\n"
        "f [both s t] = 0 : append (ones s, 1 : 2 : 1 : append (ones t, 0 : [])).",
        (2, False, False),
    ),
}


def start_of(knowledge):
    (start,) = texts(knowledge, "f")
    return start


def assert_same_readings(knowledge, form):
    """Returns the most that a text has."""
    runs = [(shape, text) for shape in SHAPES if (text := as_written(knowledge, shape))]
    assert len(runs) > 2
    counts = []
    for text in [*lists(range(4), 3), *(text for _, text in runs)]:
        expected = {run for run in runs if run[1] == text}
        assert answers(knowledge, form, [None, text]) == expected, text
        counts.append(len(expected))
    return max(counts)


@pytest.mark.parametrize("kind", PRINTERS)
def test_the_chosen_grammar_parses_just_what_the_function_prints(kind):
    source, expected = PRINTERS[kind]
    knowledge = knowing(SHAPE + source)
    grammar, conflicts = best_grammar(knowledge, start_of(knowledge))
    has_loop = any(isinstance(phrase, Tail) for phrase in rules(knowledge, grammar))
    assert not conflicts and (grammar.lookahead, grammar.mirrored, has_loop) == expected
    assert_same_readings(knowledge, Parsed("f", grammar))


@pytest.mark.parametrize("kind", PRINTERS)
def test_a_grammar_with_no_lookahead_prints_what_the_function_does(kind):
    knowledge = knowing(SHAPE + PRINTERS[kind][0])
    assert_same_runs(knowledge, Parsed("f", Grammar(start_of(knowledge), 0)), SHAPES)


def test_an_ambiguous_grammar_has_conflicts_and_keeps_both_readings():
    knowledge = knowing(SHAPE + "f [dot] = 0 : []. f [both s t] = append (f s, 1 : f t).")
    grammar, conflicts = best_grammar(knowledge, start_of(knowledge))
    assert conflicts
    assert assert_same_readings(knowledge, Parsed("f", grammar)) == 2
