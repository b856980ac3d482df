from pathlib import PurePath

import pytest

from jeopardy_core.diagnostics import Edit
from jeopardy_core.ide.candidates import MOST_ITEMS
from jeopardy_core.ide.completion import completions
from jeopardy_core.ide.prose import Text
from tests.ide.support import at_cursor, in_project, under
from tests.support import analyse, edited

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
        ("f x $0", {"constructor"}),
        ("f (x) $0", set()),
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
        ("f x = $0", ["todo", "case", "let"]),
        ("f x = ($0", ["todo", "invert", "case", "let"]),
        ("f x = case flip x $0", ["of"]),
        ("f x = let y = flip x i$0", ["in"]),
        ("f x = flip $0", ["todo"]),
        ("\n$0", ["data", "import", "main"]),
        ("main flip.\n$0", ["data", "import"]),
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
        ("f x = $0", "plus", "plus", "plus (${1:k}, ${2:n})"),
        ("f x = [suc $0]", "count", "count", "(count ${1:bit})"),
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


TAKERS = "import list (map).\nlow = [o].\nboth f g (a, b) = (f a, g b).\n"


@pytest.mark.parametrize(
    "source",
    [
        "f (x : list bit) : list nat = map $0",
        "f (x : list bit) : list nat = map $0 x.",
        "f x = both flip $0.",
        "f x = map (map $0",
        "f x = map (map $0).",
        "f x = (invert (map $0",
        "f x = map (invert $0",
        "f x = [suc (map c$0)].",
        "main (map $0",
        "-- >>> both $0",
    ],
)
def test_only_functions_are_offered_where_one_is_to_be_passed(source):
    found = items(TAKERS + source)
    assert {"flip", "count"} <= found.keys()
    assert {item.kind for item in found.values()} <= {"function", "snippet", "keyword"}
    assert found["count"].snippet is None and found["map"].snippet == "(map ${1:f})"


@pytest.mark.parametrize(
    ("source", "first"),
    [
        ("f (x : list bit) : list nat = map $0 x.", "count"),
        ("f g x = map $0", "g"),
        ("f x = map flip $0", "x"),
        ("f 0 = flip $0", "low"),
        ("k = map flip [[o], $0", "low"),
    ],
)
def test_what_suits_a_call_with_functions_comes_first(source, first):
    assert labels(TAKERS + source)[0] == first


def test_a_call_has_places_for_its_functions():
    found = items(TAKERS + "f g x = (g [o], $0")
    assert found["both"].snippet == "both ${1:f} ${2:g} (${3:a}, ${4:b})"
    assert (found["g"].snippet, found["low"].snippet, found["low"].detail) == ("g ${1:bit}", None, "bit")
    assert items(TAKERS + "$0")["both"].snippet == "both f g ${1:_} = ${0:_}."


def test_what_is_hidden_is_not_offered():
    assert labels(TAKERS + "f low = $0", "constant") == labels("k = $0", "constant") == []
    assert [
        it.detail
        for word, it in completions(*at_cursor(PROGRAM + "f flip x = (flip 1, $0")).items
        if word == "flip"
    ] == ["nat -> 'a"]


def test_a_letter_after_a_bracket_may_start_a_list():
    assert not completions(*at_cursor("f xs = [$0]")).is_complete
    assert "xs" in labels("f xs = [x$0]") and "xs" in labels("f xs = [x$0")


@pytest.mark.parametrize(
    ("source", "label", "expected"),
    [
        ("f x = rev$0 x.", "reverse", "import list (reverse).\n\nf x = reverse x."),
        (
            "import list (map).\nf x = map $0 x.",
            "reverse",
            "import list (map, reverse).\nf x = map reverse x.",
        ),
        ("f x = [tr$0].", "true", "import bool (bool).\n\nf x = [true]."),
        ("f (x : ch$0) = x.", "char", "import text (char).\n\nf (x : char) = x."),
        ("-- >>> dec$0 1", "decimal", "import text (decimal).\n\n-- >>> decimal 1"),
    ],
)
def test_a_name_of_the_library_comes_last_and_brings_its_import(source, label, expected):
    snapshot, cursor = at_cursor(source)
    found = completions(snapshot, cursor)
    are_new = [item.import_ is not None for _, item in found.items]
    assert are_new == sorted(are_new)
    (item,) = [item for _, item in found.items if item.label == label]
    assert edited(snapshot.text, [Edit(found.span, item.text), item.import_]) == expected
    assert not analyse(expected).first_error


def test_the_library_offers_nothing_that_is_there_or_would_clash():
    assert items("reverse x = x.\nf x = $0")["reverse"].import_ is None
    _, snapshot, cursor = in_project({"a.jeo": 'import "b.jeo".\nf x = $0', "b.jeo": "data bool = [no]."})
    words = [word for word, _ in completions(snapshot, cursor).items]
    assert "add" in words and "less" not in words


@pytest.mark.parametrize("source", ['k = "fl$0".', 'k = "fl$0', "k = '$0a'.", 'k = "a"$0', '-- >>> "a $0 b"'])
def test_nothing_is_offered_in_a_literal(source):
    assert labels(source) == []


def in_import(text):
    folders = {"/project": (["lib"], ["a.jeo", "b.jeo"]), "/project/lib": ([], ["c d.jeo"])}
    _, snapshot, cursor = in_project({"a.jeo": text, "b.jeo": "data t = [c].\nk = 1.\nf x = x."})
    found = completions(snapshot, cursor, lambda path: folders.get(PurePath(path).as_posix(), ([], [])))
    return under(snapshot, found.span), [item.text for _, item in found.items if item.text]


@pytest.mark.parametrize(
    ("text", "replaced", "offered"),
    [
        ("import $0", "", ["bool", "nat", "list", "text"]),
        ("import l$0\nf x = x.", "l", ["list", "bool", "nat", "text"]),
        ('import "$0".', "", ["b.jeo", "lib/", "../"]),
        ('import "lib/$0', "", ["c d.jeo"]),
        ('import "lib/c$0.jeo" (f).', "c.jeo", ["c d.jeo"]),
        ('import "l$0/c.jeo".', "l", ["lib", "b.jeo", ".."]),
        ('import "/$0".', "", []),
        ("import text ($0", "", ["char", "decimal"]),
        ('import "b.jeo" ($0', "", ["t", "k", "f"]),
        ('import "b.jeo" ($0).\ng x = x.', "", ["t", "k", "f"]),
        ('import "b.jeo" (t, $0, f).', "", ["k"]),
        ('import "b.jeo" (t, $0\ng k = k.', "", ["k", "f"]),
        ("import list $0", "", []),
    ],
)
def test_an_import_completes_its_module_its_path_and_its_names(text, replaced, offered):
    assert in_import(text) == (replaced, offered)
