"""The server's buffer against the obvious, slow reading of the specification."""

import random
from types import SimpleNamespace

import pytest
from lsprotocol import types as lsp

from jeopardy_core.diagnostics import Edit, Span
from jeopardy_server.text import Text, difference
from tests.server.editor import File

PIECES = ["a", "bc", " ", "\n", "\r", "\r\n", "é", "→", "😀", "\f", "\u2028", "\x85"]
ENCODINGS = ["utf-8", "utf-16", "utf-32"]


def some_text(chance, most):
    return "".join(chance.choices(PIECES, k=chance.randint(0, most)))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_positions_stay_right_through_random_edits(encoding):
    chance = random.Random(encoding)
    text = Text(some_text(chance, 20), encoding)
    for _ in range(500):
        span = Span(*sorted(chance.choices(range(len(text.source) + 1), k=2)))
        text = text.edited(Edit(span, some_text(chance, 8)))
        model = File(SimpleNamespace(encoding=encoding), "", text.source)
        for offset in range(len(text.source) + 1):
            if text.source[offset - 1 : offset + 1] != "\r\n":
                position = lsp.Position(**model.position(offset))
                assert (text.position(offset), text.offset(position)) == (position, offset)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("first", ["ab", "é😀"])
def test_a_position_past_an_end_means_that_end(encoding, first):
    text = Text(f"{first}\r\n\nc", encoding)
    assert [text.offset(lsp.Position(line, 99)) for line in range(5)] == [2, 4, 6, 6, 6]


def test_a_position_inside_a_character_means_its_start():
    assert Text("a😀b", "utf-16").offset(lsp.Position(0, 2)) == 1
    assert Text("a😀b", "utf-8").offset(lsp.Position(0, 4)) == 1


def test_a_whole_new_text_becomes_the_smallest_edit():
    assert difference("one two three", "one 2 three") == Edit(Span(4, 7), "2")
    chance = random.Random(1)
    for _ in range(500):
        old, new = some_text(chance, 4), some_text(chance, 4)
        assert Text(old, "utf-16").edited(difference(old, new)).source == new
