"""Debugging generated programs, both ways, against `eval` and against brute force."""

from collections import Counter
from random import Random

import pytest

from jeopardy_core.analysis.runner import Runner
from jeopardy_core.debugging.session import Ended
from jeopardy_core.limits import Limits
from jeopardy_core.recording import record
from jeopardy_core.values import show
from tests.debugging.driving import Driver
from tests.meaning.model import smallest
from tests.meaning.trial import Trial

_BRISK = Limits(seconds=0.2)
_PATIENT = Limits(seconds=60)
_LONGEST_WALK = 150


def terms(trial, random):
    for name in trial.subjects:
        function = trial.oracle.functions[name]
        runs = trial.oracle.runs(name, smallest(function.input, 12), 100)
        inputs = [random.choice(smallest(function.input, 12)), *[value for value, _ in runs[-1:]]]
        outputs = [random.choice(smallest(function.output, 12)), *[value for _, value in runs[-1:]]]
        yield from (f"{name} {show(value, atom=True)}" for value in inputs)
        yield from (f"(invert {name}) {show(value, atom=True)}" for value in outputs)


def steps_are_undone(driver, random):
    seen = [driver.seen()]
    for _ in range(random.randrange(1, 12)):
        is_first_call = driver.session.depth(driver.event.thread) == 1
        if driver.event.reason == "failure" or (is_first_call and " = " in driver.top[0]):
            break
        driver.go(random.choice(["in", "in", "over"] + ["out"] * (not is_first_call)))
        seen.append(driver.seen())
    while len(seen) > 1:
        assert driver.seen() == seen.pop()
        driver.go("back")
    assert driver.seen() == seen[0]


def is_inside(cursor, site):
    while cursor and cursor is not site:
        cursor = cursor.caller
    return cursor is not None


def walk_is_the_same_backwards(driver, trial):
    """With nothing to undo, a step back works its stop out afresh. It passes a call that is one step."""
    thread = driver.session._threads[0]
    stops, one_step = [], None
    for _ in range(_LONGEST_WALK):
        cursor = thread.walker.cursor
        if not (one_step and is_inside(cursor, one_step)):
            stops.append(driver.seen())
            last, one_step = cursor, cursor if cursor.moment.inner else None
        if cursor.moment.kind == "return":
            call = cursor.call
            ends = (call.result, call.argument) if call.backward else (call.argument, call.result)
            trial.check_real(call.function.name, *map(show, ends), trial.text)
        if cursor.moment.kind == "failure" or (cursor.depth <= 1 and cursor.moment.kind == "return"):
            break
        driver.go("in")
    thread.undo.clear()
    thread.walker.cursor = last
    for expected in reversed(stops[:-1]):
        assert driver.go("back").seen() == expected


def debug(trial, term, random):
    if trial.runner.evaluate(trial.snapshot, term, _BRISK).outcome == "limit":
        return "limit"
    expected = Runner().evaluate(trial.snapshot, term, _PATIENT)
    driver = Driver(trial.snapshot, term, limits=_PATIENT).start()
    reasons = {driver.event.reason} if driver.is_stopped else set()
    if driver.is_stopped:
        steps_are_undone(driver, random)
        walk_is_the_same_backwards(driver, trial)
    while driver.is_stopped:
        reasons.add(driver.event.reason)
        thread = len(driver.session.threads())
        driver.go("continue", thread=thread)
    assert isinstance(driver.event, Ended)
    assert driver.event.result == expected
    assert "limit" not in reasons
    assert ("failure" in reasons) == (expected.outcome == "no-answer")
    assert len(driver.session.threads()) == 1 + (expected.outcome == "ambiguous")
    return expected.outcome


def debug_all(seeds, **kind):
    outcomes = Counter()
    for seed in seeds:
        trial, random = Trial(seed, **kind), Random(seed)
        for term in terms(trial, random):
            try:
                outcomes[debug(trial, term, random)] += 1
            except Exception as error:
                raise AssertionError(f"seed {seed}: {term}\n{trial.text}") from error
    return outcomes


@pytest.fixture(autouse=True)
def forgetful(monkeypatch):
    """So that small runs are dropped and worked out again, as long ones are."""
    monkeypatch.setattr(record, "KEPT_CALLS", 2)


@pytest.mark.parametrize("family", ["random", "composed", "grammars"])
def test_steps_are_undone_and_the_result_is_that_of_eval(family):
    outcomes = debug_all(range(8 if family == "random" else 4), family=family)
    assert outcomes["value"] > 5
    assert outcomes["no-answer"]
    assert outcomes["ambiguous"] or family != "random"


def test_so_it_is_under_the_reversible_semantics():
    outcomes = debug_all(range(8), linear=True, semantics="reversible")
    assert outcomes["value"] > 5
    assert outcomes["no-answer"]
