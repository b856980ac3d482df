"""A function of a mapped list, without the list in between."""

import pytest

from jeopardy_core.rewrites.sequences.fusion import Fused, Item, is_map
from tests.rewrites.support import assert_same_runs, called, knowing, lists

SPELL = """
    spell 0 = []. spell 1 = 7 : []. spell 2 = 8 : 9 : [].
    each [] = []. each (x : xs) = spell x : each xs.
    f xs = use (each xs).
"""


@pytest.mark.parametrize(
    "consumer",
    [
        "use [] = []. use (w : ws) = append (w, use ws).",
        "use [] = []. use (w : []) = w. use (w : ws) = append (w, 0 : use ws).",
        "use (w : []) = w. use (w : v : ws) = append (w, 0 : use (v : ws)).",
        "use [] = []. use ([] : ws) = use ws. use ((x : _) : ws) = x : use ws.",
        # The map must still fail on an item that is never looked at.
        "use [] = []. use (w : _) = w.",
    ],
)
def test_a_fused_function_has_the_same_runs(consumer):
    knowledge, form = knowing(SPELL + consumer), Fused("use", 0, "each")
    assert Item("each") in called(knowledge, form)
    assert_same_runs(knowledge, form, lists(range(4), 3))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("f ([], _) = []. f (x : xs, k) = add (x, k) : f (xs, k).", True),
        ("f ([], _) = []. f (x : xs, k) = add (x, k) : f (xs, x).", False),
        ("f [] = []. f (0 : xs) = f xs. f (x : xs) = x : f xs.", False),
        ("f [] = 0 : []. f (x : xs) = x : f xs.", False),
        ("f [] = []. f (x : xs) = length xs : f xs.", False),
        ("f ([], 0) = []. f (x : xs, k) = x : f (xs, k).", False),
    ],
)
def test_a_map_treats_each_item_alone(source, expected):
    assert is_map(knowing(source), "f") == expected
