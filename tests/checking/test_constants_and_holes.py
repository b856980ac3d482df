"""Literals, constants and `todo`, from their checks to their runs."""

import pytest

from jeopardy_core import analyse
from jeopardy_core.checking.terms import subterms
from tests import support
from tests.support import check, edited


def outcome(source, term):
    result = analyse(source).evaluate(term)
    return result.values[0] if result.outcome == "value" else result.outcome


@pytest.mark.parametrize(
    ("source", "term", "expected"),
    [
        ("ends [a, _, c] = [c, a].", "ends [1, 2, 3]", "3 : 1 : []"),
        ("ends [a, _, c] = [c, a].", 'ends "fox"', '"xf"'),
        ("f ('a' : rest) = rest.", '(invert f) "bc"', '"abc"'),
        ("data list 'a = [nil] [cons 'a (list 'a)]. f (x : xs) = (x, xs).", 'f "hi"', "('h', \"i\")"),
        ("data nat = [zero] [one]. f 'a' = [one].", "f 'a'", "[one]"),
        ("none = []. f x = (1 : none, 'a' : none, x).", "f 0", '(1 : [], "a", 0)'),
        ("a = (b, b). b = 2.", "a", "(2, 2)"),
        ("k = 1. k x = (k, x).", "k k", "(1, 1)"),
        ("k = f 1. f k = k.", "k", "1"),
        ("any = _. same (x, x) = x.", "(same (any, 1), same (any, 2))", "(1, 2)"),
        ("k = let 0 = 1 in 2. f x = let _ = k in x.", "f 1", "no-answer"),
        ("inc n = [suc n]. k = inc 1. f x = (k, x).", "(invert f) (2, 7)", "7"),
        ("inc n = [suc n]. k = inc 1. f x = (k, x).", "(invert f) (3, 7)", "no-answer"),
        ("-- semantics: reversible\ninc n = [suc n]. k = inc 1. f x = (k, x).", "(invert f) (2, 7)", "7"),
        ("-- semantics: reversible\nk = 2. f x = (k, x).", "(invert f) (3, 7)", "no-answer"),
        ("todo = 4. f x = (x, todo).", "f 1", "(1, 4)"),
    ],
)
def test_literals_and_constants_stand_for_their_terms(source, term, expected):
    assert outcome(source, term) == expected


def test_a_constant_is_not_listed_and_what_it_calls_is_no_entry_point():
    program = analyse("drop _ = 0. k = drop 5. f x = (x, k).")
    assert {name: each.verdict for name, each in program.functions.items()} == {
        "drop": "not-invertible",
        "f": "invertible",
    }
    assert program.diagnostics == ()


def test_a_constant_that_doubles_at_each_step_is_never_written_out():
    steps = "".join(f"k{n + 1} = [fork k{n} k{n}].\n" for n in range(60))
    source = f"data tree = [leaf] [fork tree tree].\nk0 = [leaf].\n{steps}f x = (x, k3).\n"
    assert analyse(source).functions["f"].verdict == "invertible"


def test_faults_of_constants_and_literals_cost_one_message_each():
    check("""
        one = (other, 1).
        ^^^ recursive-constant
        other = wrap 0.
        wrap n = (n, one).
        twice = 1.
        twice = 2.
        ^^^^^ duplicate-definition
        f (xs : list nat) : list nat = let _ = xs in "abc".
                                                     ^^^^^ type-mismatch
        g x = twice x.
              ^^^^^ unknown-function
        h x = (x, twise).
                  ^^^^^ unbound-variable
    """)


@pytest.mark.parametrize("broken", ["size ? = 1.", "size 1."])
def test_a_constant_that_reads_as_a_broken_clause_keeps_its_name(broken):
    found = analyse(f"{broken}\nf x = (x, size, other).\n").diagnostics
    assert [(each.code, each.line) for each in found] == [("syntax-error", 1), ("unbound-variable", 2)]
    assert "`other`" in found[1].message


def test_a_run_names_the_cycle_from_any_constant_in_it():
    assert "`a` depends on itself" in analyse("a = (1, b). b = (2, a).").evaluate("b").message


def test_a_constant_that_does_not_fit_is_named_without_an_argument():
    program = analyse("up n = [suc n]. k = up 1. f x = (k, x).")
    assert program.evaluate("(invert f) (3, 0)").message.startswith("`k` gives `2`, but `3` is needed")


@pytest.mark.parametrize("first", [1, 2**5000], ids=["small", "large"])
def test_a_constant_is_worked_out_once(first):
    steps = "".join(f"k{n + 1} = add (k{n}, k{n}).\n" for n in range(40))
    assert outcome(f"import nat. k0 = {first}.\n{steps}", "k40") == str(first << 40)


def test_a_text_is_one_term_however_long():
    source = f'greeting = "{"hello " * 5000}".'
    (greeting,) = support.analyse(source).checked.values()
    assert len(subterms(greeting.clauses[0].arm.body)) == 1
    assert outcome(f"import list. {source}", "length greeting") == "30000"


def test_texts_in_patterns_cover_what_their_characters_do():
    check("""
        f "on" = 0.
        f ['n', 'o'] = 1.
        f "no" = 2.
        ^^^^^^^^^^^ unreachable-branch
        f "note" = 3.
    """)


def test_each_character_counts_where_the_tail_has_another_type():
    check("""
        import text (char).
        data end = [nil].
        data single = [cons char end].
        one = "a".
        two = "ab".
              ^^^^ type-mismatch
    """)


UNFINISHED = """\
data side = [left] [right].
is-zero 0 = [left].
is-zero _ = [right].
step (n, extra) = case is-zero n of [left] -> 7; [right] -> todo.
outer (n, unused) = [suc (step (n, 0))].
ignore n = let _ = todo in n.
"""


def test_a_hole_shows_its_type_and_silences_all_that_reaches_it():
    program = analyse(UNFINISHED)
    warnings = [(each.line, each.code) for each in program.diagnostics if each.severity == "warning"]
    assert warnings == [(4, "todo"), (6, "todo")]
    assert "`nat`" in next(each.message for each in program.diagnostics if each.code == "todo")
    assert {program.functions[name].verdict for name in ("step", "outer", "ignore")} == {"unknown"}


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("outer (0, 0)", "8"),
        ("outer (1, 0)", "error"),
        ("ignore 1", "error"),
        ("(invert ignore) 1", "error"),
        ("let (n, 0) = (invert step) 7 in n", "error"),
        ("let (n, 0) = (invert outer) 0 in n", "no-answer"),
        ("case (invert is-zero) [left] of 0 -> 1; _ -> todo", "1"),
        ("let [left] = is-zero 1 in todo", "no-answer"),
    ],
)
def test_a_run_is_an_error_only_if_it_comes_to_the_hole(term, expected):
    assert outcome(UNFINISHED, term) == expected


def test_under_the_reversible_semantics_too():
    source = "-- semantics: reversible\nf 0 = 0.\nf _ = todo.\n"
    assert [each.code for each in analyse(source).diagnostics] == ["todo"]
    assert [outcome(source, term) for term in ("f 0", "f 1", "(invert f) 1")] == ["0", "error", "error"]
    assert "line 3" in analyse(source).evaluate("f 1").message


def test_the_missing_clauses_are_holes_and_take_the_parameters():
    source = "each f [] = let _ = f 0 in [].\n"
    (found,) = check(source + "^^^^ missing-case", ignore=())
    assert edited(source, found.fixes[0].edits) == source + "each f (_ : _) = todo.\n"
