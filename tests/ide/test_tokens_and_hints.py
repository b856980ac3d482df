import pytest

from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.inlay_hints import inlay_hints
from jeopardy_core.ide.semantic_tokens import section_tokens
from tests.ide.support import under, verdicts_of
from tests.support import analyse, edited


def tokens(source, lexical=False):
    snapshot = analyse(source)
    return [
        " ".join([under(snapshot, token.span), token.kind, *token.modifiers])
        for number in range(len(snapshot.declarations) + 1)
        for token in section_tokens(snapshot, number, lexical)
    ]


def hinted(source, *kinds, span=None):
    snapshot = analyse(source)
    hints = inlay_hints(snapshot, span or Span(0, len(source)), kinds, verdicts_of(snapshot))
    return edited(source, [Edit(Span(it.offset, it.offset), f"«{it.label}»") for it in hints])


def test_types_and_constructors():
    assert tokens("data box 'a = [box 'a nat].") == [
        "box type declaration",
        "'a typeParameter declaration",
        "box enumMember declaration",
        "'a typeParameter",
        "nat type defaultLibrary",
    ]


def test_existentials_inverse_calls_and_variables_that_are_not_linear_have_modifiers():
    assert tokens("f (a, b, _) = let c = (invert f) a in (c, c).") == [
        "f function declaration",
        "a parameter declaration",
        "b parameter declaration nonlinear",
        "_ parameter declaration existential",
        "c variable declaration nonlinear",
        "f function inverse",
        "a parameter",
        "c variable nonlinear",
        "c variable nonlinear",
    ]


def test_two_inversions_cancel():
    assert tokens("main (invert (invert f)).") == ["f function"]


def test_a_half_typed_clause_does_not_mark_what_it_has_yet_to_use():
    assert "x parameter declaration" in tokens("f x = ")


def test_examples_are_code_and_other_comments_are_not():
    assert tokens("-- f\nf x =\n  -- >>> f 1\n  -- [zero]\n  x. -- done", lexical=True) == [
        "-- f comment",
        "f function declaration",
        "x parameter declaration",
        "= operator",
        "-- >>>  comment",
        "f function",
        "1 number",
        "--  comment",
        "zero enumMember defaultLibrary",
        "x parameter",
        "-- done comment",
    ]


def test_a_signature_ends_the_first_line_of_a_function_that_has_no_annotation():
    source = "f 0 = 1. -- one\nf n = n.\ng x =\n  x.\nh (x : nat) : nat = x.\nk x = [suc []]."
    assert hinted(source, "signature") == (
        "f 0 = 1. -- one«-- f : nat -> nat»\nf n = n.\ng x =«-- g : 'a -> 'a»\n  x.\n"
        "h (x : nat) : nat = x.\nk x = [suc []]."
    )


def test_a_variable_has_its_type_where_it_is_bound_unless_that_is_written():
    source = "f (n : nat) = let (xs, _) = (n : [], 0) in xs.\n-- >>> let m = 1 in m"
    assert hinted(source, "variable-type") == (
        "f (n : nat) = let (xs«‹list nat›», _) = (n : [], 0) in xs.\n-- >>> let m«‹nat›» = 1 in m"
    )


def test_a_call_has_the_arguments_that_are_implicitly_available():
    source = "plus (0, n) = n.\nplus ([suc k], n) = [suc (plus (k, n))].\nkeep (m, n) = (plus (m, n), m)."
    assert hinted(source, "available").endswith("= (plus (m, n), m).«-- plus is undone given m»")
    assert hinted(source, "available").count("«") == 1


@pytest.mark.parametrize(
    ("clause", "given"),
    [("f n = add (key, n).", "3"), ("f (m, n) = (m, add (case m of 0 -> 1 ; _ -> 2, n)).", "case …")],
)
def test_an_available_argument_with_no_variable_is_still_told(clause, given):
    assert hinted(f"import nat.\nkey = 3.\n{clause}", "available").endswith(f"undone given {given}»")


@pytest.mark.parametrize(
    "source",
    [
        "turn (a, b) = (b, a).\nf input = (turn input, input).",
        "turn (a, b) = (b, a).\nf (a, b) = (turn (a, b), a).",
        "import nat.\nf p = (add p, p).",
        "import nat.\nf (m, n) = add (m, n).",
        "lose (a, _) = a.\nf (a, b) = (lose (a, b), a).",
    ],
)
def test_an_available_argument_that_makes_no_difference_has_no_hint(source):
    assert hinted(source, "available") == source


def test_a_hole_has_its_type():
    assert hinted("k = [suc todo].", "variable-type") == "k = [suc todo«‹nat›»]."


def test_only_the_range_that_was_asked_for_has_hints():
    assert hinted("f x = x.\ng y = y.\nh z = z.", "signature", span=Span(9, 17)).count("«") == 1


def test_imports_constants_parameters_literals_and_holes():
    source = "import list (map).\nk = 'a'.\nimport f x = (map f \"x\", k, todo)."
    assert [it for it in tokens(source, lexical=True) if it != "= operator"] == [
        "import keyword",
        "list namespace defaultLibrary",
        "map function defaultLibrary",
        "k variable declaration readonly",
        "'a' string",
        "import function declaration",
        "f parameter declaration",
        "x parameter declaration",
        "map function defaultLibrary",
        "f parameter",
        '"x" string',
        "k variable readonly",
        "todo keyword",
    ]


def test_a_character_in_a_type_is_a_type_variable():
    assert "'a' typeParameter" in tokens("f (x : 'a') = x.", lexical=True)


def test_constants_and_parameters_have_hints():
    source = "k = 1.\non f x = [suc (f x)]."
    assert hinted(source, "signature", "constant-type", "variable-type") == (
        "k = 1.«-- k : nat»\non f«‹'a -> nat›» x«‹'a›» = [suc (f x)].«-- on : ('a -> nat) -> 'a -> nat»"
    )
