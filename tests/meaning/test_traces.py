"""The tree of calls behind a result."""

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.limits import Limits
from jeopardy_core.recording.tracing import MAX_STEPS
from jeopardy_core.values import show
from tests.meaning.model import smallest
from tests.meaning.trial import Trial

TWICE = "twice 0 = 0.\ntwice [suc n] = [suc [suc (twice n)]].\n"
BOTH_SEMANTICS = pytest.mark.parametrize("semantics", ["invertible", "reversible"])


def trace(text, term, semantics="invertible"):
    snapshot = Analyser().update(text, semantics)
    return snapshot, Runner().evaluate(snapshot, term, Limits(seconds=120), trace=True)


def flat(steps):
    return [each for step in steps for each in (step, *flat(step.steps))]


@BOTH_SEMANTICS
def test_each_step_has_its_direction_values_and_branch(semantics):
    snapshot, result = trace(TWICE, "(invert twice) 2", semantics)
    assert [
        (step.backward, step.argument, step.result, TWICE[slice(*snapshot.span_of(step.branch))])
        for step in flat(result.steps)
    ] == [(True, "2", "1", "twice [suc n] = [suc [suc (twice n)]]."), (True, "0", "0", "twice 0 = 0.")]


def test_a_backward_run_may_call_forwards():
    _, result = trace(TWICE + "f n = (n, twice n).", "(invert f) (0, 0)")
    assert [(step.function, step.backward) for step in flat(result.steps)] == [("f", True), ("twice", False)]


@BOTH_SEMANTICS
def test_no_answer_leads_to_the_failure(semantics):
    _, result = trace(TWICE, "(invert twice) 5", semantics)
    steps = flat(result.steps)
    assert [(step.argument, step.result, step.focus) for step in steps] == [(n, None, True) for n in "531"]
    assert "no branch of `twice` gives `1`" in steps[-1].note


def test_ambiguous_leads_to_where_the_answers_part():
    _, result = trace("g 0 = 0.\ng [suc n] = n.\nf x = [suc (g x)].", "(invert f) 1")
    (fork,) = [step for step in flat(result.steps) if step.note]
    assert (fork.function, fork.focus, fork.note) == ("g", True, "the answers part here: two branches fit")
    assert {step.result for step in fork.steps} == {"0", "1"}


@BOTH_SEMANTICS
def test_a_long_run_is_cut_short_and_its_values_abbreviated(semantics):
    text = "f [] = [].\nf (x : xs) = [suc x] : f xs."
    _, result = trace(text, "f (" + "1 : " * 1_000 + "[])", semantics)
    steps = flat(result.steps)
    assert result.outcome == "value"
    assert len(steps) <= MAX_STEPS
    assert any("cut short" in (step.note or "") for step in steps)
    assert steps[0].argument.endswith("…")


def test_a_run_without_a_trace_has_no_steps():
    assert Runner().evaluate(Analyser().update(TWICE), "twice 2").steps == ()


def trace_generated(seed):
    trial = Trial(seed)
    traced = 0
    for function in trial.functions:
        for value in map(show, smallest(function.output, 7)[::3]):
            result = trial.runner.call(trial.snapshot, function.name, value, True, Limits(0.3), trace=True)
            if result.steps:
                (root,) = result.steps
                assert root.function == function.name, trial.text
                assert root.focus == (result.outcome != "value"), trial.text
                traced += 1
    return traced


def test_runs_of_generated_programs_can_be_traced():
    assert sum(map(trace_generated, range(300, 320))) > 200
