"""Backward runs with a part of the input supplied."""

import pytest

from jeopardy_core.analysis.runner import Runner
from tests.support import analyse, analyser_with

PROGRAM = """
    import nat (add, sub).
    import list (append, map, reverse-onto).
    data point = [point nat nat].
    three = 3.
    total (a, b, c) = add (a, add (b, c)).
    shifted ([point x y], by) = (add (x, by), y).
    ignoring (whole, n) = let (_, 0) = whole in n.
    second (x, y) = y.
    ahead f (m, n) = add (f m, n).
    inc n = [suc n].
    zero _ = 0.
    later (m, n) = add (m, todo).
    wrong (m, n) = nothing m.
"""


def backward(name, output, given, **options):
    return Runner().call(analyse(PROGRAM), name, output, backward=True, given=given, **options)


@pytest.mark.parametrize(
    ("name", "output", "given", "input_"),
    [
        ("add", "5", "3", "(3, 2)"),
        ("add", "inc three", "inc 0", "(1, 3)"),
        ("add", "5", "three", "(3, 2)"),
        ("append", '"teapot"', '"tea"', '("tea", "pot")'),
        ("reverse-onto", '"potato"', '"top"', '("top", "ato")'),
        ("total", "9", "(2, 3)", "(2, 3, 4)"),
        ("shifted", "(7, 1)", "5", "([point 5 1], 2)"),
        ("second", "1", '"any"', '("any", 1)'),
        ("ahead inc", "9", "2", "(2, 6)"),
    ],
)
def test_the_value_is_the_whole_input(name, output, given, input_):
    result = backward(name, output, given)
    assert (result.outcome, result.values) == ("value", (input_,)), result.message
    runner, snapshot = Runner(), analyse(PROGRAM)
    assert runner.call(snapshot, name, input_).values == runner.evaluate(snapshot, output).values


@pytest.mark.parametrize(
    ("name", "output", "given"),
    [("add", "2", "3"), ("append", '"teapot"', '"pot"'), ("total", "4", "(2, 3)")],
)
def test_no_answer_if_no_input_has_that_part(name, output, given):
    result = backward(name, output, given)
    assert result.outcome == "no-answer" and result.place


def test_values_too_large_for_a_search():
    assert backward("add", f"{10**30}", f"{10**29}").values == (f"({10**29}, {9 * 10**29})",)
    front, back = "ab" * 10_000, "c" * 10_000
    for name, whole in (("append", front + back), ("reverse-onto", front[::-1] + back)):
        assert backward(name, f'"{whole}"', f'"{front}"').values == (f'("{front}", "{back}")',)


@pytest.mark.parametrize(
    ("name", "output", "given", "message"),
    [
        ("add", "5", "[]", "Expected `nat` for `m`, but the given `[]` is `list 'a`."),
        (
            "append",
            '"ab"',
            "[1, 2]",
            "Expected `list char` for `xs`, but the given `1 : 2 : []` is `list nat`.",
        ),
        ("total", "5", "1", "Expected a tuple of 2 values for `a` and `b`, but `1` is given."),
        ("total", "5", "(1, 2, 3)", "Expected `nat` for `b`, but the given `(2, 3)` is `(nat, nat)`."),
        ("add", "5", "(1", "In what is given: "),
        ("add", "5", "", "In what is given: "),
        ("add", "5", "sub (1, 2)", "In what is given: "),
        ("add", "5", "_", "In what is given: "),
        ("add", "[]", "1", "`nat`"),
        ("inc", "5", "1", "`inc` is invertible, so it runs backwards with nothing given."),
        ("zero", "0", "1", "`zero` is not proved invertible given any part of its input"),
        ("later", "0", "1", "`later` can come to a `todo`"),
        ("wrong", "0", "1", "`wrong` has an error"),
        ("(invert add)", "(1, 2)", "1", "only to a backward run"),
    ],
)
def test_what_cannot_be_given_is_an_error_that_says_why(name, output, given, message):
    result = backward(name, output, given)
    assert result.outcome == "error" and message in result.message


def test_a_forward_run_takes_nothing_given():
    assert "only to a backward run" in Runner().call(analyse(PROGRAM), "add", "(1, 2)", given="1").message


def test_a_trace_starts_at_the_call():
    (step,) = backward("total", "9", "(2, 3)", trace=True).steps
    assert (step.function, step.backward, step.argument, step.result) == ("total", True, "9", "(2, 3, 4)")
    (step,) = backward("total", "4", "(2, 3)", trace=True).steps
    assert (step.function, step.result, step.focus) == ("total", None, True)


def test_a_function_of_another_file():
    files = {"pairs.jeo": "data box 'a = [box 'a nat].\nopen [box x n] = n."}
    snapshot = analyser_with(files).update('import "pairs.jeo" (open).')
    assert Runner().call(snapshot, "open", "4", True, given="[]").values == ("[box [] 4]",)


@pytest.mark.parametrize(
    ("name", "type_"), [("total", "(nat, nat)"), ("shifted", "nat"), ("second", "'a"), ("add", "nat")]
)
def test_the_type_of_what_is_given(name, type_):
    assert Runner().given_type(analyse(PROGRAM), name) == type_


@pytest.mark.parametrize("name", ["inc", "zero", "later", "wrong", "ahead"])
def test_no_type_without_given_parts(name):
    assert Runner().given_type(analyse(PROGRAM), name) is None
