"""The inverse, written out as Jeopardy."""

from collections import Counter
from textwrap import dedent

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import NoInverse, write_inverse
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.inversion.coverage import Coverage
from jeopardy_core.inversion.expressions import Call, Cases, Constant, Make, Variable, let
from jeopardy_core.inversion.printing import Printer
from jeopardy_core.inversion.tidying import Tidier
from jeopardy_core.limits import Limits
from jeopardy_core.logic.terms import ANY_TYPE, Slot
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.values import show
from tests.meaning.library import LIBRARY, PLANNED, SEARCHED
from tests.meaning.model import smallest
from tests.meaning.trial import Trial


def inverse(text, name="f"):
    return write_inverse(Analyser().update(text), name)


@pytest.mark.parametrize("kind", PLANNED)
def test_needs_no_search_and_undoes_the_function(kind):
    source, value = PLANNED[kind]
    written = inverse(LIBRARY + source)
    assert "(invert" not in written
    assert format_source(written) == written
    program = analyse(f"{LIBRARY}{source}\n{written}main f-inverse.")
    assert [each for each in program.diagnostics if each.severity == "error"] == []
    assert program.evaluate(f"f-inverse (f ({value}))").values == (value,)


@pytest.mark.parametrize("kind", SEARCHED)
def test_where_search_is_needed_a_comment_says_so(kind):
    written = inverse(LIBRARY + SEARCHED[kind][0])
    assert "(invert f)" in written and "searches" in written


RAISED = """
    raise (0, t) = t. raise ([suc m], t) = [node (raise (m, t)) 0 [leaf]].
    f (m, t) = (m, raise (m, t)).
"""


def test_an_available_argument_becomes_a_parameter():
    assert inverse(LIBRARY + RAISED) == dedent("""\
        -- The inverse of `f`.
        f-inverse (m, t) = (m, raise-inverse-given-m (m, t)).

        -- Undoes `raise (m, t)`, given `m` and its result.
        raise-inverse-given-m (0      , t)                 = t.
        raise-inverse-given-m ([suc m], [node t 0 [leaf]]) = raise-inverse-given-m (m, t).
        """)


def test_a_sum_is_undone_by_the_programs_own_difference():
    assert inverse(LIBRARY + "f (m, n) = (m, add (m, n)).").endswith("f-inverse (m, n) = (m, sub (n, m)).\n")


def test_a_loop_runs_from_its_exit_to_its_entry():
    assert inverse(LIBRARY + "f xs = onto (xs, []).") == dedent("""\
        -- The inverse of `f`.
        f-inverse xs = onto-rewind ([], xs).

        -- Steps the loop `onto` backwards until it is in the state it was called in.
        onto-rewind (xs, [])      = xs.
        onto-rewind (xs, x : acc) = onto-rewind (x : xs, acc).
        """)


def test_a_loop_whose_exit_enters_it_again_gets_a_helper():
    text = """
        g ([], n) = (n, [suc n]).
        g (_ : xs, 0) = g (xs, _).
        g (_ : xs, [suc n]) = let (m, _) = g (xs, [suc n]) in (m, n).
        f (n : nat) : (list nat, nat) = (invert g) (n, n).
    """
    assert analyse(text + inverse(text)).evaluate("f-inverse ([], 3)").outcome == "no-answer"


@pytest.mark.parametrize(
    "text", ["f (_ : xs, n) = f (xs, [suc n]).", "f n = [suc (g n)]. g 0 = f 1. g [suc n] = g n."]
)
def test_what_never_returns_is_undone_by_having_no_answer(text):
    written = inverse(text)
    assert "(invert" not in written
    assert analyse(text + written).evaluate("f-inverse 3").outcome == "no-answer"


def test_a_name_that_is_taken_is_not_used_again():
    assert "f-inverse-2 [suc n] = n." in inverse("f n = [suc n]. f-inverse n = n.")


def test_a_program_with_its_own_pairs_and_lists():
    text = """
        data list = [nil] [cons nat list]. data pair = [pair nat list].
        shift (_, []) = []. shift (k, x : xs) = plus (k, x : []) : shift (k, xs).
        plus (0, x : []) = x. plus ([suc k], xs) = [suc (plus (k, xs))].
        f (k, xs) = (k, shift (k, xs)).
    """
    program = analyse(text + inverse(text))
    assert program.evaluate("f-inverse (2, 5 : 2 : [])").values == ("(2, 3 : 0 : [])",)


def test_refuses_with_the_reason():
    with pytest.raises(NoInverse, match="both give"):
        inverse(LIBRARY, "add")
    with pytest.raises(NoInverse, match="Did you mean `twice`"):
        inverse(LIBRARY, "twise")


CELLS = """
    read (0, c : _) = c. read ([suc k], _ : cs) = read (k, cs).
    write (0, c, _ : cs) = c : cs. write ([suc k], c, d : cs) = d : write (k, c, cs).
    raise (k, cs) = write (k, [suc [suc (read (k, cs))]], cs).
"""
SIGN = "sign 0 = (0, [o]). sign [suc n] = (n, [i]).\n"
CHOICE = """
    data one = [one].
    differ (x, x) = [false]. differ _ = [true].
    has-another xs = let [true] = differ (_ : xs, _ : xs) in 0.
"""


def suc(height, base):
    return "[suc " * height + base + "]" * height


# Each defines `f`, and gives what its inverse makes of some values. None stands for no answer.
MEANINGS = {
    "a search that is given part of the input": (
        CELLS + "f (k, cs) = (k, raise (k, cs)).",
        {"(1, 7 : 7 : [])": "(1, 7 : 5 : [])", "(0, 1 : 7 : [])": None},
    ),
    "a variable that only a later branch uses": (
        SIGN + "f (n, x) = case sign n of (_, [o]) -> (n, x); (m, [i]) -> (n, add (m, x)).",
        {"(4, 5)": "(4, 2)", "(4, 2)": None, "(0, 2)": "(0, 2)"},
    ),
    "names that start with an underscore": (
        "g (_a, [o]) = _a. g (_a, [i]) = [suc _a]. f (_a, b) = (g (_a, b), b).",
        {"(3, [i])": "(2, [i])", "(0, [i])": None},
    ),
    "a type that only an annotation gives": (
        CHOICE + "f [o] = has-another ([] : list bit). f [i] = [suc (has-another ([] : list one))].",
        {"0": "[o]", "1": None},
    ),
    "a function that is named like a type": (
        "bit [] = []. bit (_ : xs) = 0 : bit xs. f (x, xs) = (xs, append (x : bit xs, 1 : [])).",
        {"(5 : [], 2 : 0 : 1 : [])": "(2, 5 : [])", "(5 : [], 2 : 1 : [])": None},
    ),
    "a value that looks the same in two types": (
        "f (n, []) = (n, []). f (n, [o] : xs) = let (m, ys) = f (n, xs) in (m, 0 : ys).",
        {"(1, [])": "(1, [])", "(1, 0 : [])": "(1, [o] : [])"},
    ),
    "a large offset": (f"f n = {suc(12, 'n')}.", {"12": "0", "30": "18", "11": None}),
    "a large offset in the input": (f"f {suc(12, 'n')} = n.", {"0": "12", "30": "42"}),
    "a large offset beside smaller numbers": (
        f"f ([i], n) = {suc(9, 'n')}. f ([o], n) = let [true] = less (n, 6) in n.",
        {"9": "([i], 0)", "5": "([o], 5)", "8": None},
    ),
}


@pytest.mark.parametrize("kind", MEANINGS)
def test_means_what_the_function_does_backwards(kind):
    source, answers = MEANINGS[kind]
    text = LIBRARY + source + "\n"
    written = inverse(text)
    assert "(invert f)" not in written and suc(5, "")[:-5] not in written
    program = analyse(text + written)
    for output, answer in answers.items():
        result = program.evaluate(f"f-inverse ({output})")
        assert (result.outcome, result.values) == (("value", (answer,)) if answer else ("no-answer", ()))
    found = Analyser().update(written + text).diagnostics
    assert not [each for each in found if each.span.start < len(written) and each.severity == "warning"]


def test_a_check_that_fails_does_not_wait_for_a_call_that_never_returns():
    ordinary, endless = (Call("g", Constant(0), always_ends) for always_ends in (True, False))
    checked = Variable(Slot("checked", ANY_TYPE))
    for first, tidied in ((ordinary, Make), (endless, Cases)):
        check_first = let(checked, Call("check", Constant(0)), Make("pair", (first, checked)))
        assert isinstance(Tidier(Coverage(lambda _: 1)).expression(check_first), tidied)


def test_a_printer_becomes_a_parser():
    text = """
        data doc = [word nat] [gap] [box (list doc)].
        data mark = [text nat] [space] [begin] [end].
        put ([word n], rest) = [text n] : rest.
        put ([gap], rest) = [space] : rest.
        put ([box docs], rest) = [begin] : put-all (docs, rest).
        put-all ([], rest) = [end] : rest.
        put-all (d : docs, rest) = put (d, put-all (docs, rest)).
        f d = put (d, []).
    """
    written = inverse(text)
    assert "let _" not in written
    assert written.count("\nparse-put-all ") == 2


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("[node t 0 [leaf]]", "t", "can give"),
        ("(0, t) = t", "(0, t) = _", "can give"),
        ("(0, t) = t", "(0, [leaf]) = [leaf]", "has no answer, though"),
        ("(m, t).\n", "(m, t).\nraise-inverse-given-m _ = [leaf].\n", "does not give that back"),
        ("= (m, raise", "= (m, m, raise", "its type is"),
        ("= (m, raise", "= (k, raise", "has an error"),
    ],
)
def test_a_wrongly_printed_inverse_is_refused(monkeypatch, right, wrong, complaint):
    printed = Printer.definition

    def sabotaged(self, definition):
        return (printed(self, definition) + "\n").replace(right, wrong)

    monkeypatch.setattr(Printer, "definition", sabotaged)
    with pytest.raises(NoInverse, match=complaint):
        inverse(LIBRARY + RAISED)


def test_no_value_is_made_up_for_a_type_that_has_none():
    program = analyse(LIBRARY + "data never = . f n = let (_ : list never) = (invert length) n in n.")
    assert [program.evaluate(f"f {n}").outcome for n in (0, 1, 700)] == ["value", "no-answer", "no-answer"]


def compare_with_backward_runs(seed, tally, linear=False, semantics="invertible"):
    trial = Trial(seed, linear, semantics)
    verdicts = trial.report().verdicts
    for function in [each for each in trial.functions if verdicts[each.name].kind == "invertible"]:
        name = function.name
        written = write_inverse(trial.snapshot, name)
        whole, runner = Analyser().update(trial.text + written, semantics), Runner()
        new = [each for each in whole.diagnostics if each.span.start >= len(trial.text)]
        assert not [each for each in new if each.severity in ("error", "warning")], trial.text + written
        tally["searching" if "(invert" in written else "direct"] += 1
        outputs = [output for _, output in trial.oracle.runs(name)[:20:4]] + smallest(function.output, 6)
        for output in map(show, outputs):
            expected = trial.runner.call(trial.snapshot, name, output, True, Limits(seconds=0.2))
            found = runner.call(whole, f"{name}-inverse", output, False, Limits(seconds=0.2))
            if "limit" not in (expected.outcome, found.outcome):
                assert found.values == expected.values, (output, trial.text + written)
            tally[found.outcome] += 1


def test_written_inverses_of_generated_programs_agree_with_backward_runs():
    tally = Counter()
    for seed in range(200, 250):
        compare_with_backward_runs(seed, tally)
    for seed in range(8):
        compare_with_backward_runs(seed, tally, True, "reversible")
    assert min(tally["value"], tally["no-answer"]) > 100
    assert tally["direct"] > 2 * tally["searching"]
