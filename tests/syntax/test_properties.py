import re
from functools import reduce
from random import Random

import pytest

from jeopardy_core.syntax import grammar, recogniser
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.syntax.tokens import END, TYPE_COLON, tokenize
from tests.syntax.mutations import WORDS, damaged, relaid, varied
from tests.syntax.properties import check_all, check_formatter, check_parser
from tests.syntax.reading import PROGRAM, errors, outlines

SEEDS = range(6)


def excerpts(random, count):
    paragraphs = PROGRAM.split("\n\n")
    return ["\n\n".join([paragraphs[0], *random.sample(paragraphs[1:], 2)]) for _ in range(count)]


@pytest.mark.parametrize("seed", SEEDS)
def test_layout_means_nothing_and_formatting_changes_only_layout(seed):
    random = Random(seed)
    for text in excerpts(random, 8):
        messy = relaid(text, random)
        assert (outlines(messy), errors(messy)) == (outlines(text), [])
        check_formatter(messy)


@pytest.mark.parametrize("seed", SEEDS)
def test_there_is_one_style(seed):
    random = Random(seed)
    clause = PROGRAM.split("\n\n")[-2] + "\n"
    spaced = "".join(random.choice([" ", "\n", "\t", "   "]) if each.isspace() else each for each in clause)
    assert format_source(spaced) == clause


@pytest.mark.parametrize("seed", SEEDS)
def test_a_damaged_program(seed):
    random = Random(seed)
    for text in excerpts(random, 8):
        for change in random.choices([damaged, varied], k=random.randint(1, 4)):
            text = change(text, random)
        check_all(text)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_text_gives_a_tree(seed):
    random = Random(seed)
    for _ in range(15):
        text = random.choice(["", " "]).join(random.choices(WORDS, k=random.randint(1, 20)))
        check_parser(text)
        check_formatter(text)


def random_term(random, depth):
    """Often valid, and often just not."""
    if depth == 0:
        return random.choice(["x", "x", "x", "0", "'a'", "[]"])
    shape = random.choice(
        ["# #", "# # #", "(# #)", "(invert #)", "[# #]", "[#,]", "[#, #]", "[#, #,]", "(# : #)"]
    )
    return re.sub("#", lambda _: random_term(random, random.randrange(depth)), shape)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_recogniser_accepts_just_what_the_grammar_does(seed):
    random, accepted = Random(seed), 0
    for _ in range(200):
        tokens = tokenize(f"f {random_term(random, random.randrange(3))} = {random_term(random, 3)}.")
        tokens.kinds = tokens.kinds.replace(":", random.choice([":", TYPE_COLON]))
        state = reduce(recogniser.advance, tokens.kinds + END, recogniser.start("declaration"))
        assert bool(state) == (grammar.match("declaration", tokens) is not None), tokens.text
        accepted += bool(state)
    assert 20 < accepted < 180
