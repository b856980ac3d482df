"""A joined list is cut where the length of a piece is known."""

import pytest

from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.sequences.lengths import Cut, cut_by_length
from tests.rewrites.support import assert_same_runs, called, knowing, lists, tuples


@pytest.mark.parametrize(
    "source",
    [
        "f (xs, y : ys) = (length xs, append (xs, y : ys)).",
        "f (xs, ys) = (sub (length ys, 1), append (xs, ys)).",
        "f (xs, ys) = let (n, n) = (length xs, length ys) in append (xs, ys).",
        "f (x : xs, ys) = (xs, append (xs, x : ys)).",
        "f (xs, y : ys) = (length ys, append (xs, append (ys, y : xs))).",
    ],
)
def test_a_cut_has_the_same_runs(source):
    knowledge = knowing(source)
    (form,) = rewritten(knowledge, "f", cut_by_length)
    assert Cut in map(type, called(knowledge, form))
    assert_same_runs(knowledge, form, tuples(lists((0, 1), 2), lists((0, 2), 2)))


def test_there_is_no_cut_where_no_length_is_known():
    assert rewritten(knowing("f (xs, ys) = append (xs, ys)."), "f", cut_by_length) == []
