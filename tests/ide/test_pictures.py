"""Values as the panel draws them."""

import random

import pytest

from jeopardy_core.ide.pictures import pictures
from jeopardy_core.values import from_text, show


def marked(picture):
    return "".join(f"«{it['text']}»" if it["differs"] else it["text"] for it in picture["pieces"])


def outline(node):
    label = f"«{node['label']}»" if node["differs"] else node["label"]
    return f"{label}<{' '.join(map(outline, node['children']))}>" if node["children"] else label


def size(node):
    return 1 + sum(map(size, node["children"]))


@pytest.mark.parametrize(
    "expected",
    [
        ("(«0», 5, «1»)", "(«1», 5, «0»)"),
        ("«10»", "«100»"),
        ("[just «[up]»]", "[just «[down]»]"),
        ("«[just 1]»", "«[none]»"),
        ("1 : 3 : []", "1 : «2» : 3 : []"),
        ("(1, «2») : []", "(1, «3») : []"),
        ("[box («1 : []»)]", "[box «[]»]"),
        ("1 : «[]»", "1 : «_»"),
        ('"a«\\n»c"', '"a«\\t»c"'),
        ('"«\\u{1}»"', '"«\\u{11}»"'),
        ('"ab"', '"a«`<»b"'),
        ("(7, 7)", "(7, 7)"),
    ],
)
def test_the_smallest_parts_that_differ_are_marked(expected):
    values = tuple(it.replace("«", "").replace("»", "") for it in expected)
    assert tuple(map(marked, pictures(values))) == expected


def test_values_too_long_to_take_apart_are_marked_by_whole_words():
    first, second = pictures(tuple(f"{'1 : ' * 5000}{n} : 2 : []" for n in (120, 130)))
    assert marked(first).endswith("1 : «120» : 2 : []")
    assert marked(second).endswith("1 : «130» : 2 : []")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("[node [leaf] 1 [node [leaf] 2 [leaf]]]", "node<leaf 1 node<leaf 2 leaf>>"),
        ('[tag "p" ([text "a"] : [])]', 'tag<"p" […]<text<"a">>>'),
        ("([fork [tip] [tip]], 1 : 2 : [])", "(,)<fork<tip tip> 1 : 2 : []>"),
        ("[node [node [leaf] _ _] 1 _]", "node<node<leaf _ _> 1 _>"),
        ("[up] : [down] : []", None),
        ("[just [true]]", None),
        ("[point 1 2]", None),
    ],
)
def test_only_a_value_that_branches_is_drawn_as_a_tree(value, expected):
    (picture,) = pictures((value,))
    assert marked(picture) == value
    assert (picture["tree"] and outline(picture["tree"])) == expected


def test_trees_are_marked_where_they_part():
    first, second = pictures(("[node [leaf] 1 [leaf]]", "[node [node [leaf] 0 [leaf]] 1 [leaf]]"))
    assert outline(first["tree"]) == "node<«leaf» 1 leaf>"
    assert outline(second["tree"]) == "node<«node»<«leaf» «0» «leaf»> 1 leaf>"


def test_a_large_tree_leaves_out_its_depths_and_its_text_stays_whole():
    value = "[l]"
    for _ in range(9):
        value = f"[n {value} {value}]"
    (picture,) = pictures((value,))
    assert size(picture["tree"]) < 400
    assert "…" in outline(picture["tree"])
    assert marked(picture) == value


def test_a_huge_or_deep_value_is_text_and_says_how_much_is_left():
    value = "[n [l] " * 50_000 + "[l]" + "]" * 50_000
    (picture,) = pictures((value,))
    assert picture["tree"] is None
    assert len(marked(picture)) + picture["omitted"] == len(value)
    assert picture["omitted"] > 0


def random_value(rng, depth):
    kind = rng.randrange(6 if depth else 3)
    if kind < 3:
        return [rng.randrange(3), ("leaf",), from_text("".join(rng.choices('a"\n', k=rng.randrange(3))))][
            kind
        ]
    return (["pair", "cons", "node"][kind - 3], random_value(rng, depth - 1), random_value(rng, depth - 1))


def test_two_values_keep_their_text_and_have_a_mark_just_if_they_differ():
    rng = random.Random(5)
    for _ in range(400):
        values = (show(random_value(rng, 3)), show(random_value(rng, 3)))
        drawn = pictures(values)
        assert tuple("".join(piece["text"] for piece in it["pieces"]) for it in drawn) == values
        assert any("«" in marked(it) for it in drawn) == (values[0] != values[1])
