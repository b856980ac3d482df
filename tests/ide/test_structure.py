import pytest

from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.formatting import edits_within, formatting_edits
from jeopardy_core.ide.structure import folds, selections
from jeopardy_core.ide.symbols import closeness, definitions_in, outline
from jeopardy_core.syntax.formatter import format_source
from tests.ide.support import at_cursor, under
from tests.support import analyse, edited

PROGRAM = """\
-- One line,
-- and another.
data tree 'e = [leaf] [node (tree 'e) 'e].
size [leaf] = 0.
size [node t _] =
  case size t of
  ; 0 -> 1
  ; n ->
      [suc n].
broken x = (x.
main (invert size).
"""


def test_the_outline_has_functions_types_constructors_and_main():
    snapshot = analyse(PROGRAM)
    tree, size, broken, main = outline(snapshot)
    assert [(it.name, it.kind, it.detail) for it in (tree, *tree.children, size, main)] == [
        ("tree", "type", "'e"),
        ("leaf", "constructor", ""),
        ("node", "constructor", "(tree 'e) 'e"),
        ("size", "function", "tree 'a -> nat"),
        ("main", "main", "(invert size)"),
    ]
    assert under(snapshot, size.span).startswith("size [leaf]") and under(snapshot, size.span).endswith("n].")
    assert under(snapshot, broken.name_span) == "broken"


def test_a_text_that_is_not_analysed_has_the_same_names():
    def names(symbols):
        return [(it.name, it.name_span, it.children) for it in symbols if it.kind != "main"]

    assert names(definitions_in(PROGRAM)) == names(outline(analyse(PROGRAM)))


def test_a_query_prefers_the_closest_name():
    names = ["fib", "FIB-pair", "a-fib", "flip-bit", "bif"]
    assert [closeness("Fib", name) for name in names] == [0, 1, 2, 3, None]


def test_what_takes_several_lines_folds():
    lines = {
        (PROGRAM.count("\n", 0, span.start), PROGRAM.count("\n", 0, span.end), kind)
        for span, kind in folds(analyse(PROGRAM))
    }
    assert lines == {(0, 1, "comment"), (3, 8, ""), (4, 8, ""), (5, 8, ""), (7, 8, "")}


@pytest.mark.parametrize(
    ("source", "pieces"),
    [
        (
            "f 0 = 0.\nf x = g [suc $0x].\ng y = y.",
            ["x", "[suc x]", "g [suc x]", "f x = g [suc x].", "f 0 = 0.\nf x = g [suc x]."],
        ),
        ("f x = x.\n-- >>> f ($01, 2)\n", ["1", "(1, 2)", "f (1, 2)", "-- >>> f (1, 2)"]),
        ('k = ["a $0b",].\n', ["a b", '"a b"', '["a b",]', 'k = ["a b",].']),
        ("f x = x.\n-- a $0remark\n", ["-- a remark"]),
    ],
)
def test_a_selection_grows_by_the_syntax(source, pieces):
    snapshot, cursor = at_cursor(source)
    assert [under(snapshot, span) for span in selections(snapshot, cursor)] == [*pieces, snapshot.text]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_formatting_touches_only_layout(line_end):
    text = "f  x=case x of 0->1\n;[suc n]->n. --a  remark \n\n\n\nbroken  x = (x.\n".replace("\n", line_end)
    edits = formatting_edits(text)
    assert edited(text, edits) == format_source(text) != text
    assert not "".join(text[start:end] + new for (start, end), new in edits).strip(" ;\r\n")
    assert formatting_edits(format_source(text)) == []


def test_formatting_a_range_takes_whole_declarations_and_no_others():
    snapshot = analyse("f  x=x.\ng  y=y.\nh  z=z.\n")
    edits = edits_within(snapshot, Span(9, 10), formatting_edits(snapshot.text))
    assert edited(snapshot.text, edits) == "f  x=x.\ng y = y.\nh  z=z.\n"


def test_constants_are_symbols_and_imports_are_not():
    text = "import list.\nk = 1.\nk f x = f x.\nimport x = x."
    expected = [("k", "constant"), ("k", "function"), ("import", "function")]
    assert [it[:2] for it in outline(analyse(text))] == [it[:2] for it in definitions_in(text)] == expected
    assert [it.detail for it in outline(analyse(text))][:2] == ["nat", "('a -> 'b) -> 'a -> 'b"]


def test_imports_and_lists_fold():
    snapshot = analyse("import list.\nimport nat.\nk =\n  [1,\n  2].")
    found = {(under(snapshot, span), kind) for span, kind in folds(snapshot)}
    assert {("import list.\nimport nat.", "imports"), ("[1,\n  2]", "")} <= found


def test_formatting_leaves_what_is_in_a_literal_alone():
    text = "import  list(map).\nk=[ \"a ;  b\",' ' ,';',].\nf  g x=g  \"--  .\".\n"
    edits = formatting_edits(text)
    assert edited(text, edits) == format_source(text) != text
    assert not "".join(text[start:end] + new for (start, end), new in edits).strip(" ,")
