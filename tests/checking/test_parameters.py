"""Functions that take functions: their types, their mistakes, and the instances that uses stand for."""

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.runner import Runner
from tests import support
from tests.support import check, edited

BASE = """\
up n = [suc n].
turn (a, b) = (b, a).
all f [] = [].
all f (x : xs) = f x : all f xs.
then f g x = g (f x).
"""


def test_types():
    functions = analyse(BASE + "back f x = (invert f) x. rows f xss = all (all f) xss.").functions
    assert [functions[name].type for name in ("then", "back", "rows")] == [
        "('a -> 'b) -> ('b -> 'c) -> 'a -> 'c",
        "('a -> 'b) -> 'b -> 'a",
        "('a -> 'b) -> list (list 'a) -> list (list 'b)",
    ]


@pytest.mark.parametrize("semantics", ["invertible", "reversible"])
@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("all (then up up) [0, 5]", "2 : 7 : []"),
        ("(invert (all (invert up))) [0,]", "1 : []"),
        ("(invert all) up [1,]", "0 : []"),
        ("then (all turn) (invert (all turn)) [(1, 'a'),]", "(1, 'a') : []"),
        ("zigzag up [5, 5, 5]", "6 : 4 : 6 : []"),
        ("swapping up (invert up) [5, 5, 5]", "6 : 4 : 6 : []"),
        ("hides turn (1, 2)", "(2, 1)"),
        ("(invert (deep up)) [bush 1 [[bush 2 []],]]", "[bush 0 ([bush 1 []] : [])]"),
    ],
)
def test_a_use_is_the_function_with_its_arguments_put_in(term, value, semantics):
    source = """
        zigzag f [] = []. zigzag f (x : xs) = f x : zigzag (invert f) xs.
        swapping f g [] = []. swapping f g (x : xs) = f x : swapping g f xs.
        hides up x = up x.
        data bush 'a = [bush 'a (list (bush 'a))].
        deep f [bush x more] = [bush (f x) (all (deep f) more)].
    """
    assert analyse(BASE + source, semantics=semantics).evaluate(term).values == (value,)


def test_an_instance_has_the_types_of_what_it_is_given():
    """The type in the middle shows nowhere in the instance's own, yet decides how many answers there are."""
    source = "data one = [one]. make (_ : nat) : one = _. keep x = let [one] = x in 0."
    assert analyse(BASE + source).evaluate("then make keep 3").values == ("0",)


@pytest.mark.parametrize("constant", ["f", "zz"])
def test_a_parameter_does_not_hide_a_constant(constant):
    source = f"tag {constant} x = ({constant} x, {constant}). {constant} = 7."
    assert analyse(BASE + source).evaluate("tag up 1").values == ("(2, 7)",)


def test_main_may_be_a_use_and_is_then_the_entry_point():
    program = analyse(BASE + "lose _ = 0.\nmain (all lose).\n")
    (error,) = [each for each in program.diagnostics if each.severity == "error"]
    assert (error.code, error.line) == ("not-invertible", 7)
    assert error.message.startswith("`all lose` is not invertible: `all lose (0 : [])` and")
    assert program.run("all up", "[1, 2]", backward=True).values == ("0 : 1 : []",)


def test_a_function_with_parameters_is_no_entry_point_and_cannot_be_run():
    program = analyse("both f (a, _) = f a.")
    assert [each.code for each in program.diagnostics] == []
    assert "takes 1 function" in program.run("both", "(1, 2)").message


def test_a_trace_names_instances_as_they_are_written():
    (step,) = Runner().evaluate(support.analyse(BASE), "all (invert up) [1,]", trace=True).steps
    assert step.function == "all (invert up)"
    assert {(each.function, each.backward) for each in step.steps} == {("up", True), (step.function, False)}


def test_a_trace_has_a_first_order_call_into_the_library_as_one_step():
    snapshot = support.analyse("import nat. import list. square n = mul (n, n).")
    (step,) = Runner().evaluate(snapshot, "map square [9,]", trace=True).steps
    (square,) = [each for each in step.steps if each.function == "square"]
    assert [(each.function, each.result, each.steps) for each in square.steps] == [("mul", "81", ())]


def test_mistakes():
    check(
        BASE
        + """\
a xs = all xs.
       ^^^ wrong-arity
b xs = all (up, xs).
       ^^^ wrong-arity
c xs = all then xs.
           ^^^^ wrong-arity
d x = then up turn x.
              ^^^^ type-mismatch
e f x = (f 1, f [], x).
                ^^ type-mismatch
g f f x = f x.
    ^ duplicate-definition
h f 0 = f 0.
h n = n.
^ wrong-arity
i f x = (f, f x).
         ^ unbound-variable
no-argument x = all up.
                ^^^ wrong-arity
swapped xs = all xs up.
                 ^^ unknown-function
j (xs, v) = all v xs.
                ^ unknown-function
k f xs = all (k (then f f)) xs.
                ^^^^^^^^^^ growing-function
main all.
     ^^^ wrong-arity
"""
    )


@pytest.mark.parametrize(
    ("wrong", "right", "words"),
    [
        ("pack m n = (n, m). use x = pack (x, 1).", "pack (m, n) = (n, m). use x = pack (x, 1).", "tuple"),
        ("f (a, b) = turn a b.", "f (a, b) = turn (a, b).", "tuple"),
        ("f (a, b) = turn (up a) b.", "f (a, b) = turn (up a, b).", "tuple"),
        ("f (up, b) = turn up b.", "f (up, b) = turn (up, b).", "tuple"),
        ("f x = up up x.", "f x = up (up x).", "parentheses"),
        ("f x = up up (invert up) x.", "f x = up (up ((invert up) x)).", "parentheses"),
        ("f xs = all up (all up) xs.", "f xs = all up ((all up) xs).", "parentheses"),
    ],
)
def test_a_habit_of_curried_languages_is_named_and_mended(wrong, right, words):
    (found,) = support.analyse(BASE + wrong).diagnostics
    assert words in found.message + found.hint
    assert edited(BASE + wrong, found.fixes[0].edits) == BASE + right
    assert support.analyse(BASE + right).diagnostics == ()


@pytest.mark.parametrize(
    ("body", "word", "advice"),
    [("if up n then n else 0", "if", "case"), ("n - 1", "-", "sub (m, n)"), ("up n - 1", "-", "sub (m, n)")],
)
def test_a_keyword_or_operator_that_reads_as_a_call_is_named(body, word, advice):
    snapshot = support.analyse(f"{BASE}f n = {body}.")
    (found,) = snapshot.diagnostics
    assert (found.code, snapshot.text[slice(*found.span)]) == ("syntax-error", word)
    assert advice in found.hint


@pytest.mark.parametrize(
    "step",
    [
        "t{1} f x = t{0} (then f f) x.",
        "t{1} f x = t{0} (then f up) (t{0} (then up f) x).",
    ],
)
def test_instances_that_multiply_are_too_large_at_the_use(step):
    steps = "\n".join(step.format(n, n + 1) for n in range(40))
    program = analyse(f"{BASE}t0 f x = f x.\n{steps}\nsmall x = t2 up x.\nlarge x = t40 up x.\n")
    (error,) = [each for each in program.diagnostics if each.severity == "error"]
    assert (error.code, error.line, error.column) == ("too-large", 48, 11)
    assert program.functions["small"].verdict == "invertible"
    assert [program.evaluate(term).outcome for term in ("small 0", "large 0", "t40 up 0")] == [
        "value",
        "error",
        "error",
    ]
