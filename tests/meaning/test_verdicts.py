import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from tests.meaning.library import COUNTER, LIBRARY, NOT_INVERTIBLE, PLANNED, SEARCHED

INVERTIBLE = PLANNED | SEARCHED


def verdict(source, name="f"):
    return Judge().verdict(Analyser().update(LIBRARY + source), name)


@pytest.mark.parametrize("kind", INVERTIBLE)
def test_proves(kind):
    assert verdict(INVERTIBLE[kind][0]).kind == "invertible"


@pytest.mark.parametrize("kind", NOT_INVERTIBLE)
def test_refutes_with_two_real_runs(kind):
    one, other = verdict(NOT_INVERTIBLE[kind]).counterexample
    assert (one.input == other.input) != (one.output == other.output)
    program = analyse(LIBRARY + NOT_INVERTIBLE[kind])
    for input_, output in (one, other):
        assert program.evaluate(f"let _o = ({output}) in let _o = f ({input_}) in _o").values == (output,)


def test_the_counterexample_is_a_small_one():
    found = verdict("f (x : x : r) = f (x : r). f (x : r) = x : f r. f [] = [].")
    assert {run.input for run in found.counterexample} == {"0 : []", "0 : 0 : []"}


def test_what_is_beyond_the_prover_is_unknown_and_says_why():
    found = verdict(COUNTER)
    assert (found.kind, found.label) == ("unknown", "? undecided")
    assert "could not be proved invertible" in found.explanation[0]
    assert "`tick`" in found.explanation[0]


def test_a_call_says_what_is_available_and_where_from():
    (note,) = verdict("f (step, n) = (add (step, n), step).").calls
    assert note.available == ("step",)
    assert "`step` (from the result) is implicitly available" in note.text


def test_an_argument_can_come_from_another_call():
    notes = verdict("f (xs, n) = (xs, add (length xs, n)).").calls
    assert "`length …` (from running `length`) is implicitly available" in notes[0].text


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("f [o] = 0. f [i] = 1.", "the constructors of their results"),
        ("f 2 = 5. f 5 = 2. f n = n.", "first match"),
        (
            "f ([o], n) = twice n. f ([i], n) = [suc (twice n)].",
            "one needs `result = 2·n`, and the other `result = 2·n + 1`",
        ),
        ("f 0 = 0. f [suc n] = n.", "Nothing was found that tells"),
    ],
)
def test_clauses_say_what_tells_them_apart(source, reason):
    assert reason in verdict(source).cases[0].text


def test_forty_cases_in_a_row_do_not_multiply():
    steps = "".join(f"let b{n} = (case a{n} of [o] -> [i]; [i] -> [o]) in " for n in range(40))
    inputs, outputs = (", ".join(f"{letter}{n}" for n in range(40)) for letter in "ab")
    assert verdict(f"f ({inputs}) = {steps}({outputs}).").kind == "invertible"


def test_forty_calls_that_each_double_the_work_do_not_hang():
    chain = "".join(f"g{n + 1} x = g{n} (g{n} x).\n" for n in range(40))
    source = f"g0 [o] = [i]. g0 [i] = [o].\n{chain}f (x, y) = (g40 x, fst (y, 0))."
    assert verdict(source).kind == "invertible"


def test_a_function_that_reaches_an_error_is_not_judged():
    found = verdict("g x = nothing x. f x = g x.")
    assert found.kind == "unknown"
    assert "`g`, which has an error" in found.explanation[0]


def test_a_type_without_values_loses_nothing():
    assert verdict("data void = . f ((_, n) : (void, nat)) : nat = n.").kind == "invertible"


def test_a_collision_is_found_at_the_end_of_a_long_table():
    table = "".join(f"f {n} = {n % 2500}.\n" for n in range(2501))
    assert [run.input for run in verdict(table).counterexample] == ["0", "2500"]
