"""Values of any size and shape, as lines with parts."""

import random

import pytest

from jeopardy_core.debugging.abbreviations import brief
from jeopardy_core.debugging.items import ValueItem, Viewer
from jeopardy_core.debugging.spines import Spines
from jeopardy_core.values import NIL, OPEN, from_text, show
from tests.support import analyse

SNAPSHOT = analyse("data tree 'a = [leaf] [fork (tree 'a) 'a (tree 'a)].")


def item(value, like, snapshot=SNAPSHOT):
    """`like` is a term of the value's type."""
    type_ = snapshot.term(like).function.signature.output
    return ValueItem(Viewer(snapshot.catalogue, Spines()), "v", value, type_, "v")


def counting(length, end=NIL):
    for number in reversed(range(length)):
        end = ("cons", number, end)
    return end


def rows(items):
    return [(each.name, each.text, each.type, each.term) for each in items]


def test_a_tuple_has_all_its_items_as_fields():
    triple = item(("pair", 1, ("pair", from_text("ab"), NIL)), '(0, "a", [0,])')
    assert (triple.text, triple.named, triple.indexed) == ('(1, "ab", [])', 3, 0)
    assert rows(triple.children(1, None)) == [
        ("1", '"ab"', "list char", "let (_, it, _) = v in it"),
        ("2", "[]", "list nat", "let (_, _, it) = v in it"),
    ]


def test_a_constructor_has_its_fields_at_their_types():
    fork = item(("fork", ("leaf",), 7, ("leaf",)), "[fork [leaf] 0 [leaf]]")
    assert rows(fork.children(0, 2)) == [
        ("0", "[leaf]", "tree nat", "let [fork it _ _] = v in it"),
        ("1", "7", "nat", "let [fork _ it _] = v in it"),
    ]


def test_a_long_list_is_counted_and_paged():
    numbers = item(counting(100_000), "[0,]")
    assert numbers.text.startswith("0 : 1 : 2")
    assert numbers.text.endswith("… (100,000 items)")
    assert (numbers.named, numbers.indexed) == (0, 100_000)
    assert [each.text for each in numbers.children(99_998, 100)] == ["99998", "99999"]
    assert numbers.children(100_000, 5) == []
    assert numbers.whole().endswith("99999 : []")


def test_a_text_has_items_only_if_it_is_cut_short():
    short, long = item(from_text("tea"), '"a"'), item(from_text("tea " * 100), '"a"')
    assert (short.text, short.named, short.indexed) == ('"tea"', 0, 0)
    assert long.text.endswith("… (400 characters)")
    assert [(each.text, each.named) for each in long.children(397, 2)] == [("'e'", 0), ("'a'", 0)]


def test_parts_that_are_not_known():
    assert item(counting(2, OPEN), "[0,]").text == "0 : 1 : _"
    assert item(counting(999, OPEN), "[0,]").text.endswith("(at least 999 items)")
    for value, like, text in [(OPEN, "[0,]", "_"), (("suc", OPEN), "0", "[suc _]")]:
        shown = item(value, like)
        assert (shown.text, shown.named, shown.indexed) == (text, 0, 0)


def test_a_programs_own_cons_need_not_make_a_list():
    odd = item(("cons", 1, 2), "[cons 0 0]", analyse("data odd = [cons nat nat]."))
    assert (odd.indexed, [each.text for each in odd.children(0, None)]) == (0, ["1", "2"])


def test_huge_values_are_abbreviated_without_being_written():
    assert item(("pair", 1, 1 << 100_000_000), "(0, 0)").text == "(1, <about 30,103,000 digits>)"
    shared = ("leaf",)
    for _ in range(10_000):
        shared = ("fork", shared, 0, shared)
    assert item(shared, "[fork [leaf] 0 [leaf]]").text.endswith("…")


@pytest.mark.parametrize("width", [1, 5, 30, 100])
def test_an_abbreviation_is_what_printing_would_give(width):
    chance = random.Random(width)

    def value(depth):
        kind = chance.randrange(5 if depth else 2)
        if kind < 2:
            return from_text("x " * chance.randrange(width)) if kind else chance.randrange(10)
        if kind == 2:
            return counting(chance.randrange(width))
        return ("pair" if kind == 3 else "c", value(depth - 1), value(depth - 1))

    for each in [value(5) for _ in range(200)]:
        assert brief(each, width) == show(each, width)


def test_lists_that_share_a_tail_are_all_measured_rightly():
    chance, spines, lists = random.Random(1), Spines(), [(NIL, 0)]
    for _ in range(150):
        cell, length = chance.choice(lists)
        dropped, added = chance.randint(0, length), chance.choice([0, 1, 255, 256, 257, 5000])
        cell, length = spines.after(cell, dropped), length - dropped
        for _ in range(added):
            cell, length = ("cons", length + 1, cell), length + 1
        assert spines.extent(cell).length == length
        assert length == 0 or cell[1] == length
        lists.append((cell, length))
