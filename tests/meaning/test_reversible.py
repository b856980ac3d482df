"""The paper's reversible semantics."""

from jeopardy_core import analyse
from jeopardy_core.limits import Limits
from jeopardy_core.values import show
from tests.meaning.model import smallest
from tests.meaning.trial import Trial


def test_theorem_2_holds_on_generated_linear_programs():
    """`f v = w` exactly when `(invert f) w = v`."""
    answers = refusals = 0
    for seed in range(30):
        trial = Trial(seed, linear=True, semantics="reversible")
        for function in trial.functions:
            for backward, type_ in ((False, function.input), (True, function.output)):
                for value in map(show, smallest(type_, 8)):
                    # Inference need not end: it may try a recursive branch for ever.
                    there = trial.runner.call(trial.snapshot, function.name, value, backward, Limits(0.02))
                    assert there.outcome in ("value", "no-answer", "limit"), trial.text
                    refusals += there.outcome == "no-answer"
                    for answer in there.values:
                        back = trial.runner.call(trial.snapshot, function.name, answer, not backward)
                        assert back.values == (value,), trial.text
                        answers += 1
    assert min(answers, refusals) > 300


def test_a_result_that_an_earlier_branch_could_give_has_no_answer():
    program = analyse("f 0 = 0.\nf [suc n] = n.", semantics="reversible")
    assert program.run("f", "2").values == ("1",)
    refused = program.run("f", "1")
    assert refused.outcome == "no-answer"
    assert "line 1" in refused.message and "line 2" in refused.message


def test_backwards_the_first_branch_that_fits_is_taken():
    text = "f 0 = 0.\nf [suc n] = n."
    assert analyse(text, semantics="reversible").run("f", "0", backward=True).values == ("0",)
    assert analyse(text).run("f", "0", backward=True).outcome == "ambiguous"


def test_backwards_an_input_that_an_earlier_pattern_takes_is_refused():
    program = analyse("f 0 = 1.\nf n = [suc [suc n]].", semantics="reversible")
    assert program.run("f", "3", backward=True).values == ("1",)
    assert program.run("f", "2", backward=True).outcome == "no-answer"


def test_a_linear_function_is_invertible_by_the_theorem():
    assert analyse("f 0 = 0.\nf [suc n] = n.", semantics="reversible").functions["f"].verdict == "invertible"
