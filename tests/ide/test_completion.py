import pytest

from jeopardy_core.ide.candidates import MOST_ITEMS
from jeopardy_core.ide.completion import completions
from jeopardy_core.ide.prose import Text
from tests.ide.support import at_cursor, under

PROGRAM = """\
data bit = [o] [i].
data tree 'e = [leaf] [node (tree 'e) 'e (tree 'e)].
-- Adds.
plus (0, n) = n.
plus ([suc k], n) = [suc (plus (k, n))].
flip [o] = [i].
flip [i] = [o].
count [o] = 0.
count [i] = 1.
"""


def items(source):
    return {item.label: item for _, item in completions(*at_cursor(PROGRAM + source)).items}


def labels(source, kind=None):
    return [label for label, item in items(source).items() if kind in (None, item.kind)]


@pytest.mark.parametrize(
    ("source", "first"),
    [
        ("f (b : bit) : nat = $0.", ["[zero]", "[suc]", "count", "plus"]),
        ("f ([suc n], b : (nat, bit)) : bit = flip $0.", ["b", "[o]", "[i]", "flip"]),
        ("f ([suc n], b : (nat, bit)) : nat = plus (1, $0).", ["n", "[zero]", "[suc]", "count", "plus"]),
        ("f ([suc n], b : (nat, bit)) : bit = let s = plus ($0", ["n", "[zero]", "[suc]", "count", "plus"]),
        ("f b = [node [leaf] (flip b) [node [leaf] $0", ["b", "[o]", "[i]", "flip"]),
        ("f b = case flip b of\n  ; [o] -> 1\n  ; $0\n\ng x = x.", ["[o]", "[i]"]),
        ("f b = case b of\n  ; [o] -> ) 1\n  ; [i] -> count [$0\n\ng x = x.", ["o", "i"]),
        ("f 0 = [o].\nf 1 = $0", ["[o]", "[i]", "flip"]),
        ("f [leaf] = 0.\nf [$0]", ["leaf", "node"]),
        ("f x = (invert $0) [o].", ["flip"]),
        ("f x = flip ((invert $0) 1).", ["count"]),
        ("f x = plus (1, $0 [o]).", ["count"]),
        ("-- >>> flip [$0", ["o", "i"]),
        ("-- >>> let n = 1 in plus (n, $0)", ["n", "[zero]"]),
    ],
)
def test_what_has_the_expected_type_comes_first(source, first):
    assert labels(source)[: len(first)] == first


def test_a_variable_that_is_not_used_yet_comes_before_one_that_is():
    assert labels("f (a, b) = (a, $0).", "variable") == ["b", "a"]
    assert labels("f (a, b) = (b, $0).", "variable") == ["a", "b"]


def test_only_variables_in_scope_are_offered():
    source = "f a = case a of [suc b] -> b ; c -> let d = $0 in let e = d in e."
    assert sorted(labels(source, "variable")) == ["a", "c"]
    assert items("f x = let x = flip x : [] in $0")["x"].detail == "list bit"


def test_items_carry_types_and_docs():
    found = items("f x = $0")
    assert (found["plus"].detail, found["plus"].doc) == ("(nat, nat) -> nat", (Text("Adds."),))
    assert found["[node]"].detail == "[node (tree 'e) 'e (tree 'e)] : tree 'e"
    assert items("main (invert $0).")["plus"].detail == "nat -> (nat, nat)"


@pytest.mark.parametrize(
    ("source", "kinds"),
    [
        ("f x = [$0", {"constructor"}),
        ("f x = [no$0 x].", {"constructor"}),
        ("f $0", {"constructor"}),
        ("f x = (invert $0", {"function"}),
        ("main $0", {"function"}),
        ("f (x : nat) : $0", {"type", "typevar"}),
        ("f (x : list $0) = x.", {"type", "typevar"}),
        ("data box = [box $0].", {"type"}),
        ("f (x : $0", {"type", "typevar", "constructor"}),
        ("f x = case x $0", {"keyword"}),
        ("data $0", set()),
        ("f x $0", set()),
        ("f x = case x of 0 $0", set()),
        ("data box = [$0", set()),
        ("f x = x. -- $0", set()),
        ("-- >>> 1\n-- $0", set()),
        ("f x = 1$0", set()),
    ],
)
def test_each_place_gets_only_its_kinds(source, kinds):
    assert {item.kind for item in items(source).values()} == kinds


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        ("f x = $0", ["case", "let"]),
        ("f x = ($0", ["invert", "case", "let"]),
        ("f x = case flip x $0", ["of"]),
        ("f x = let y = flip x i$0", ["in"]),
        ("f x = flip $0", []),
        ("\n$0", ["data", "main"]),
        ("main flip.\n$0", ["data"]),
    ],
)
def test_keywords_are_offered_where_the_grammar_takes_them(source, keywords):
    assert labels(source, "keyword") == keywords


def test_type_variables_are_those_of_the_declaration():
    assert labels("data map 'k 'v = [entry 'k '$0].", "typevar") == ["'k", "'v"]
    assert labels("f (x : 'in) : $0 = x.", "typevar") == ["'in"]


@pytest.mark.parametrize(
    ("source", "label", "text", "snippet"),
    [
        ("f x = $0", "plus", "plus", "plus (${1:_}, ${2:_})"),
        ("f x = [suc $0]", "count", "count", "(count ${1:_})"),
        ("f x = fl$0 x.", "flip", "flip", None),
        ("f x = $0", "[suc]", "[suc _]", "[suc ${1:_}]"),
        ("f x = $0", "[]", "[]", None),
        ("f x = [$0]", "suc", "suc", "suc ${1:_}"),
        ("f x = [$0", "leaf", "leaf]", None),
        ("f x = [s$0 x]", "suc", "suc", None),
        ("data box = [box $0].", "tree", "tree", "(tree $1)"),
        ("f (x : nat) : $0 = x.", "tree", "tree", "tree $1"),
        ("$0", "count", "count", "count ${1:_} = ${0:_}."),
        ("-- >>> $0", "let … in", "", "let ${1:x} = ${2:_} in $0"),
    ],
)
def test_what_is_inserted_suits_the_place(source, label, text, snippet):
    item = items(source)[label]
    assert (item.text, item.snippet) == (text, snippet)


def test_the_whole_word_is_replaced_dashes_and_primes_too():
    snapshot, cursor = at_cursor("f xs' = (fib-p$0air' xs').")
    assert under(snapshot, completions(snapshot, cursor).span) == "fib-pair'"


def test_a_long_list_is_narrowed_by_what_is_typed_and_says_so():
    many = "".join(f"step-{number} x = x.\n" for number in range(2 * MOST_ITEMS))
    everything = completions(*at_cursor(many + "f x = $0"))
    assert len(everything.items) == MOST_ITEMS and not everything.is_complete
    narrowed = completions(*at_cursor(many + "f x = st199$0"))
    assert [word for word, _ in narrowed.items] == ["step-199"] and not narrowed.is_complete
    assert completions(*at_cursor("f x = $0")).is_complete
