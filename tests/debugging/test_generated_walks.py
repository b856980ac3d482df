"""Debugging generated programs, both ways, against `eval` and against brute force."""

from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from jeopardy_core.core import Apply, Case
from jeopardy_core.debugging.session import Ended
from jeopardy_core.limits import Limits
from jeopardy_core.logic.environments import build, matches
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Exhausted
from jeopardy_core.logic.terms import renamed
from jeopardy_core.recording import record
from jeopardy_core.runtime.answers import Answers
from jeopardy_core.runtime.reversible import Rules, Stuck
from jeopardy_core.runtime.search import Search
from jeopardy_core.values import show
from tests.debugging.driving import Driver
from tests.meaning.model import smallest
from tests.meaning.trial import Trial

_PATIENT = Limits(seconds=120)
_SEARCH_STEPS = 300
_LONGEST_WALK = 25
_MOST_HITS = 5


def terms(trial, random):
    for name in trial.subjects:
        function = trial.oracle.functions[name]
        runs = trial.oracle.runs(name, smallest(function.input, 12), 100)
        inputs = [random.choice(smallest(function.input, 12)), *[value for value, _ in runs[-1:]]]
        outputs = [random.choice(smallest(function.output, 12)), *[value for _, value in runs[-1:]]]
        yield from (f"{name} {show(value, atom=True)}" for value in inputs)
        yield from (f"(invert {name}) {show(value, atom=True)}" for value in outputs)


def brief_search(knowledge):
    return Search(knowledge, Budget(knowledge, _SEARCH_STEPS))


class BriefRules(Rules):
    def __init__(self, program, budget):
        super().__init__(program)
        self._budget = budget

    def apply(self, function, argument):
        self._budget.spend(10)
        return super().apply(function, argument)

    def unapply(self, function, result):
        self._budget.spend(10)
        return super().unapply(function, result)


def is_brief(trial, term):
    """In steps, not seconds, so that every machine debugs the same runs."""
    run = trial.runner.prepare(trial.snapshot, trial.snapshot.term(term), _PATIENT).record
    search = brief_search(run.machine.knowledge)
    try:
        if run.program.semantics == "reversible":
            BriefRules(run.program, search.budget).apply(run.term, 0)
        else:
            Answers(search.knowledge).collect(search)
    except (Exhausted, Stuck) as stop:
        return isinstance(stop, Stuck)
    return True


def variables_fit(cursor, input_, output):
    """At a return they satisfy the patterns and calls of the branches that were taken."""
    variables = {0: input_, **cursor.variables()}
    calls = {each.site: each.inner for each in cursor.moments if each.inner}
    taken = {each.site for each in cursor.moments if each.kind == "branch"}

    def value(term):
        if isinstance(term, Case):
            (branch,) = [each for each in term.branches if each.site in taken or len(term.branches) == 1]
            assert matches(branch.pattern, value(term.scrutinee), variables)
            return value(branch.body)
        if not isinstance(term, Apply):
            return build(term, variables)
        call = calls.pop(term.site)
        argument, result = (call.argument, call.result)[:: 1 if call.backward == term.inverted else -1]
        assert matches(term.argument, argument, variables)
        return result

    assert value(cursor.call.function.body) == output
    assert not calls


def open_calls_have_no_answer(driver):
    knowledge = driver.session._record.machine.knowledge
    cursor = driver.session._threads[0].walker.cursor
    for call in [cursor.moment.inner, cursor.call, cursor.caller and cursor.caller.call]:
        if call and call.question:
            goal = call.question.goal
            with suppress(Exhausted):
                assert brief_search(knowledge).first([Goal(goal.key, renamed(goal.parts))], [], 0) is None


def breakpoints_are_met_again_backwards(driver, trial):
    """From the first stop, with one on each line, for as long as the run has neither failed nor ended."""
    driver.break_at(*range(1, trial.text.count("\n") + 2))
    thread, seen = driver.session._threads[0], []
    while len(seen) < _MOST_HITS:
        cursor, event = thread.walker.cursor, driver.event
        if not driver.go("continue").is_stopped or driver.event.reason != "breakpoint":
            thread.walker.cursor, thread.is_spent, driver.event = cursor, False, event
            break
        seen.append(driver.seen(2))
    for expected in reversed(seen[:-1]):
        assert driver.go("reverse").seen(2) == expected
    driver.break_at()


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
            stops.append(driver.seen(2))
            last, one_step = cursor, cursor if cursor.moment.inner else None
        if cursor.moment.kind == "return":
            call = cursor.call
            ends = (call.result, call.argument) if call.backward else (call.argument, call.result)
            trial.check_real(call.function.name, *map(show, ends), trial.text)
            variables_fit(cursor, *ends)
        if cursor.moment.kind == "failure" or (cursor.depth <= 1 and cursor.moment.kind == "return"):
            break
        driver.go("in")
    thread.undo.clear()
    thread.walker.cursor = last
    for expected in reversed(stops[:-1]):
        assert driver.go("back").seen(2) == expected


def debug(trial, term, random):
    if not is_brief(trial, term):
        return "long"
    expected = trial.runner.evaluate(trial.snapshot, term, _PATIENT)
    driver = Driver(trial.snapshot, term, limits=_PATIENT).start()
    reasons = {driver.event.reason} if driver.is_stopped else set()
    if driver.is_stopped:
        steps_are_undone(driver, random)
        walk_is_the_same_backwards(driver, trial)
        breakpoints_are_met_again_backwards(driver, trial)
    while driver.is_stopped:
        reasons.add(driver.event.reason)
        if driver.event.reason == "failure":
            open_calls_have_no_answer(driver)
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


@pytest.mark.parametrize(("family", "seeds"), [("random", range(3)), ("composed", [1]), ("grammars", [2])])
def test_steps_are_undone_and_the_result_is_that_of_eval(family, seeds):
    outcomes = debug_all(seeds, family=family)
    assert outcomes["value"] > 5
    assert outcomes["no-answer"]
    assert outcomes["ambiguous"]


def test_so_it_is_under_the_reversible_semantics():
    outcomes = debug_all(range(4), linear=True, semantics="reversible")
    assert outcomes["value"] > 5
    assert outcomes["no-answer"]
