import pytest

from jeopardy_core.analysis.judge import Judge
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.actions import add_annotation, function_at, quick_fixes
from jeopardy_core.ide.wrappers import make_invertible
from tests.ide.support import at_cursor, verdicts_of
from tests.meaning.library import COUNTER, LIBRARY, ODD_TIMES_A_POWER
from tests.support import analyse, edited

PLUS = "plus (0, n) = n.\nplus ([suc k], n) = [suc (plus (k, n))].\n"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("f x = x$0\ng y = y.", "f x = x.\ng y = y."),
        ("f x = (x, 0$0.", "f x = (x, 0)."),
        ("f x = [suc x$0.", "f x = [suc x]."),
        ("twice x = x.\nf x = tw$0ise x.", "twice x = x.\nf x = twice x."),
        ("twice x = x.\n-- >>> tw$0ise 1", "twice x = x.\n-- >>> twice 1"),
        ("-- >>> $0reverse []\nk = 1.", "import list (reverse).\n\n-- >>> reverse []\nk = 1."),
        ("$0f 0 = 0.", "f 0 = 0.\nf [suc _] = todo."),
        ("f n = $0case n of 0 -> 0.", "f n = case n of 0 -> 0 ; [suc _] -> todo."),
        ("f (a, $0b) = a.", "f (a, _) = a."),
    ],
)
def test_the_preferred_quick_fix_mends_the_text(source, expected):
    snapshot, cursor = at_cursor(source)
    (fix,) = [it.fix for it in quick_fixes(snapshot, [Span(cursor, cursor)]) if it.preferred]
    assert edited(snapshot.text, fix.edits) == expected


def test_a_fix_is_offered_only_at_its_diagnostic():
    snapshot, cursor = at_cursor("f (a, b) = $0a.")
    assert list(quick_fixes(snapshot, [Span(cursor, cursor)])) == []


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("f 0 = 1.\nf $01 = 0.", "f"),
        ("f x = x.\nmain $0f.", "f"),
        ("f x = [suc $0x].", None),
        ("f x = x.\ng x = x.\n$0f x = x.", None),
        ("main $0f.", None),
        ("f g x = g x.\nh x = x.\nmain ($0f h).", "f h"),
        ("import list.\nmain $0reverse.", "reverse"),
        ("import list.\nmain $0map.", None),
        ("$0k = 1.", None),
    ],
)
def test_actions_on_a_function_are_offered_at_its_heads_and_at_main(source, name):
    snapshot, cursor = at_cursor(source)
    assert function_at(snapshot, Span(cursor, cursor)) == name


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("f x = x : [].", "f (x : 'a) : list 'a = x : []."),
        ("f 0 = 1.\nf n = n.", "f (0 : nat) : nat = 1.\nf n = n."),
        ("f (a, b) = (b, a).", "f ((a, b) : ('a, 'b)) : ('b, 'a) = (b, a)."),
        ("f (x : xs) = (x, xs).", "f ((x : xs) : list 'a) : ('a, list 'a) = (x, xs)."),
        ("f g x = [suc (g x)].", "f g (x : 'a) : nat = [suc (g x)]."),
        ("f [a, b] = (a, b).", "f ([a, b] : list 'a) : ('a, 'a) = (a, b)."),
        ("f (x) = x.", "f (x : 'a) : 'a = x."),
        ("f (x : 'k) = (x, []).", "f (x : 'k) : ('k, list 'a) = (x, [])."),
        ("f (x, y) = (x, (y : 'a)).", "f ((x, y) : ('b, 'a)) : ('b, 'a) = (x, (y : 'a))."),
    ],
)
def test_the_inferred_type_is_added_and_still_checks(source, expected):
    snapshot = analyse(source)
    assert edited(source, add_annotation(snapshot, "f").edits) == expected
    after = analyse(expected)
    assert after.program.functions["f"].signature == snapshot.program.functions["f"].signature


@pytest.mark.parametrize(
    "source", ["f (x : nat) : nat = x.", "f x = g x.", "data nat = [none].\nf n = [suc n]."]
)
def test_no_type_is_added_that_is_there_unsure_or_impossible_to_write(source):
    assert add_annotation(analyse(source), "f") is None


def made_invertible(source, name):
    snapshot = analyse(source)
    fix = make_invertible(snapshot, name, verdicts_of(snapshot)(name))
    return fix and edited(snapshot.text, fix.edits)


def test_a_wrapper_returns_the_part_that_is_needed_and_becomes_main():
    text = made_invertible(PLUS + "one n = plus (1, n).\nmain plus.", "plus")
    assert "\nplus-keeping-k (k, n) = (plus (k, n), k).\n" in text
    assert text.startswith(PLUS) and text.endswith("one n = plus (1, n).\nmain plus-keeping-k.")
    snapshot = analyse(text)
    report = Judge().report(snapshot)
    assert report.verdicts["plus-keeping-k"].kind == "invertible"
    assert not [it for it in snapshot.diagnostics + report.diagnostics if it.severity in ("error", "warning")]


def test_a_function_that_needs_all_of_its_input_gets_all_of_it():
    assert made_invertible("zero n = case n of _ -> 0.", "zero").endswith(
        "zero-keeping-input n = (zero n, n)."
    )


def test_an_undecided_function_is_not_offered_its_whole_input():
    source = LIBRARY + COUNTER
    assert verdicts_of(analyse(source))("f").kind == "unknown"
    assert made_invertible(source, "f") is None


def test_an_undecided_function_is_offered_the_part_that_would_do():
    assert "\nf-keeping-k (k, m) = (f (k, m), k)." in made_invertible(LIBRARY + ODD_TIMES_A_POWER, "f")


def test_the_wrapper_takes_no_name_that_is_in_use():
    text = made_invertible(PLUS + "plus-keeping-k x = plus-keeping-k-2 x.", "plus")
    assert "\nplus-keeping-k-3 (k, n) =" in text


@pytest.mark.parametrize(
    ("source", "name", "wrapper"),
    [
        ("import list.\nleft (a, _) = a.\nmain (map left).", "map left", "map-left-keeping-input"),
        ("import nat.\nmain add.", "add", "add-keeping-m"),
    ],
)
def test_what_main_names_is_wrapped_though_the_file_does_not_declare_it(source, name, wrapper):
    snapshot = analyse(made_invertible(source, name))
    assert (snapshot.main.name, snapshot.diagnostics) == (wrapper, ())
    assert verdicts_of(snapshot)(wrapper).kind == "invertible"


def test_a_main_that_runs_the_function_backwards_is_left_alone():
    assert made_invertible(PLUS + "main (invert plus).", "plus").endswith("main (invert plus).")


@pytest.mark.parametrize(
    "source",
    [
        "f x = x.",
        "f x = (x, _).",
        "f (a, _) = g a.",
        "-- semantics: reversible\nf (a, _) = a.",
        "data pair = [pair nat nat].\nf (_ : _) = 0.",
    ],
)
def test_no_wrapper_is_offered_unless_it_is_needed_and_proved(source):
    assert made_invertible(source, "f") is None


def test_a_type_that_mentions_characters_comes_with_its_import():
    text = edited("f x = ('a', x).", add_annotation(analyse("f x = ('a', x)."), "f").edits)
    assert text == "import text (char).\n\nf (x : 'a) : (char, 'a) = ('a', x)."
    assert not analyse(text).diagnostics


def test_a_wrapper_is_proved_through_imports_constants_and_uses():
    source = "import nat.\nimport list.\nk = 2.\nup n = [suc n].\nf (m, n) = (add (m, n), map up [k,])."
    assert made_invertible(source, "f").endswith("f-keeping-m (m, n) = (f (m, n), m).")


@pytest.mark.parametrize("source", ["f g (a, _) = g a.", "f (a, _) = (a, todo)."])
def test_no_wrapper_is_offered_for_parameters_or_holes(source):
    assert made_invertible(source, "f") is None
