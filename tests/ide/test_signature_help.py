import pytest

from jeopardy_core.ide.prose import Text
from jeopardy_core.ide.signature_help import signature_help
from tests.ide.support import at_cursor

PROGRAM = """\
data tree = [leaf] [node tree (list nat) tree].
-- Packs three.
pack (0, [leaf], xs) = [node [leaf] xs [leaf]].
pack (1, t, xs) = [node t xs [leaf]].
next n = [suc n].
import list (map).
both f g (a, b) = (f a, g b).
"""


def shown(source):
    found = signature_help(*at_cursor(PROGRAM + source))
    if found is None:
        return None
    start, end = found.parameters[found.active]
    return f"{found.label[:start]}<{found.label[start:end]}>{found.label[end:]}"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("f x = pack $0", "pack : <(nat, tree, list nat)> -> tree"),
        ("f x = pack ($0", "pack : (<nat>, tree, list nat) -> tree"),
        ("f x = pack (next (x), $0).", "pack : (nat, <tree>, list nat) -> tree"),
        ("f x = pack (x, [leaf], (1, 2), $0", "pack : (nat, tree, <list nat>) -> tree"),
        ("f x = pack (next $0", "next : <nat> -> nat"),
        ("f x = pack (next x$0, ", "next : <nat> -> nat"),
        ("f x = pack (x, [leaf$0]", "pack : (nat, <tree>, list nat) -> tree"),
        ("f x = (invert pack) $0", "(invert pack) : <tree> -> (nat, tree, list nat)"),
        ("f x = (invert (invert pack)) (x, $0", "pack : (nat, <tree>, list nat) -> tree"),
        ("f x = [node $0", "[node <tree> (list nat) tree] : tree"),
        ("f x = [node [leaf] (x : $0", "[node tree <(list nat)> tree] : tree"),
        ("f next = [node next [] t$0].", "[node tree (list nat) <tree>] : tree"),
        ("f [node l $0", "[node tree <(list nat)> tree] : tree"),
        ("-- >>> pack (1, $0", "pack : (nat, <tree>, list nat) -> tree"),
        ("g 0 = 1.\ng $0", "g : <nat> -> nat"),
        ("f x = map $0", "map : <('a -> 'b)> -> list 'a -> list 'b"),
        ("f x = map next $0", "map : ('a -> 'b) -> <list 'a> -> list 'b"),
        ("f x = map (invert $0", "map : <('a -> 'b)> -> list 'a -> list 'b"),
        ("f x = (map next) $0", "map : ('a -> 'b) -> <list 'a> -> list 'b"),
        ("f x = map (invert next) [1, $0", "map : ('a -> 'b) -> <list 'a> -> list 'b"),
        ("f x = (invert (map next)) $0", "(invert map) : ('a -> 'b) -> <list 'b> -> list 'a"),
        ("f x = both (map next) $0", "both : ('a -> 'b) -> <('c -> 'd)> -> ('a, 'c) -> ('b, 'd)"),
        ("f x = both next next (1, $0", "both : ('a -> 'b) -> ('c -> 'd) -> ('a, <'c>) -> ('b, 'd)"),
        ("main (map $0", "map : <('a -> 'b)> -> list 'a -> list 'b"),
        ("f next x = (next [leaf], next $0x).", "next : <tree> -> 'a"),
        ("f node = pack (0, [leaf], [node, $0", "pack : (nat, tree, <list nat>) -> tree"),
        ("k = [next $0", "next : <nat> -> nat"),
        ('k = pack (0, "a, ($0', "pack : (nat, <tree>, list nat) -> tree"),
        ("main next $0", None),
        ("import next ($0", None),
        ("f x = pack (x, [leaf], [])$0", None),
        ("f x = (invert pack $0", None),
        ("f x = unknown ($0", None),
        ("f (x, $0", None),
        ("data other = [node $0", None),
        ("f x = x. -- pack ($0", None),
    ],
)
def test_the_innermost_call_or_constructor_is_shown(source, expected):
    assert shown(source) == expected


def test_it_carries_the_doc():
    assert signature_help(*at_cursor(PROGRAM + "f x = pack ($0")).doc == [Text("Packs three.")]
