"""The trial's own parts: a comparison with brute force is worth only as much as they are."""

import math
from collections import Counter
from dataclasses import replace

import pytest

from jeopardy_core.analysis import judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.results import RunResult
from jeopardy_core.runtime import evaluation
from tests.meaning import trial
from tests.meaning.assembly import assembled
from tests.meaning.choices import Choices
from tests.meaning.families import FAMILIES
from tests.meaning.model import smallest
from tests.meaning.notation import functions_in
from tests.meaning.oracle import Oracle, has_collision
from tests.meaning.well_typed import is_well_typed


@pytest.mark.parametrize(
    ("term", "meaning"),
    [
        ("add (mul (m, n), double n)", lambda m, n: m * n + 2 * n),
        ("sub (m, n)", lambda m, n: m - n if m >= n else None),
        ("monus (max (m, 2), min (m, n))", lambda m, n: max(m, 2) - min(m, n)),
        ("add (mod (m, [suc n]), mod-3 (half m))", lambda m, n: m % (n + 1) + m // 2 % 3),
        ("add (triangular m, factorial n)", lambda m, n: m * (m + 1) // 2 + math.factorial(n)),
        ("power (m, n)", pow),
        ("get (m, reverse (set (1, n, snoc (7 : 8 : [], 9))))", lambda m, n: {0: 9, 1: n, 2: 7}.get(m)),
        ("get (3, join (m, concat ((1 : []) : [] : []) : (2 : n : []) : []))", lambda m, n: n),
        ("lookup (1, assign (m, n, (0, 5) : (1, 6) : []))", lambda m, n: {0: 6, 1: n}.get(m)),
    ],
)
def test_helpers_mean_the_same_however_they_are_spelt(term, meaning):
    own = functions_in(f"f : (nat, nat) -> nat. f (m, n) = {term}.")
    for seed in range(20):
        oracle = Oracle(assembled(Choices(seed), own, faults=0))
        for value in smallest(("nat", "nat"), 21):
            assert oracle.outputs("f", value, fuel=100_000) == {meaning(*value[1:])} - {None}


@pytest.mark.parametrize("body", ["f n", "f [suc n]", "[suc (f n)]"])
def test_the_oracle_cannot_tell_about_an_endless_recursion(body):
    assert Oracle(functions_in(f"f : nat -> nat. f n = {body}.")).outputs("f", 0) is None


@pytest.mark.parametrize("body", ["[]", "m", "n : n", "f (n, n)", "let (k, _) = n in k"])
def test_an_ill_typed_mutant_is_recognised(body):
    [function] = functions = functions_in(f"f : nat -> nat. f n = {body}.")
    assert not is_well_typed(function, functions)


@pytest.mark.parametrize("family", ["composed", "grammars", "mutants"])
def test_a_family_has_both_invertible_functions_and_near_misses(family):
    collides = Counter()
    for seed in range(20):
        functions, subjects = FAMILIES[family](seed)
        assert all(is_well_typed(each, functions) for each in functions)
        oracle = Oracle(functions)
        collides.update(has_collision(runs) for name in subjects if (runs := oracle.runs(name)))
    assert min(collides[True], collides[False]) >= 15


def _the_inverse_never_answers(monkeypatch):
    def written(snapshot, name):
        return f"{name}-inverse x = case 0 of ; 1 -> (invert {name}) x."

    monkeypatch.setattr(trial, "write_inverse", written)


def _only_the_compiled_route_is_wrong(monkeypatch):
    def call(*arguments, usual=Runner.call):
        return usual(*arguments) if evaluation._BRIEF_SEARCH else RunResult("no-answer")

    monkeypatch.setattr(Runner, "call", call)


def _forward_runs_lose_their_value(monkeypatch):
    def call(self, snapshot, name, text, backward, limits, usual=Runner.call):
        result = usual(self, snapshot, name, text, backward, limits)
        return result if backward else replace(result, outcome="no-answer", values=())

    monkeypatch.setattr(Runner, "call", call)


def _the_judge_survives_an_internal_error(monkeypatch):
    monkeypatch.setattr(judge, "finding", lambda *_: 1 / 0)


@pytest.mark.parametrize(
    ("fault", "report"),
    [
        (_the_inverse_never_answers, "is missed.*written on"),
        (_only_the_compiled_route_is_wrong, "is missed.*compiled on"),
        (_forward_runs_lose_their_value, "is missed.*forward on"),
        (_the_judge_survives_an_internal_error, "ZeroDivisionError"),
    ],
)
def test_a_fault_is_reported_where_it_lies(fault, report, monkeypatch):
    fault(monkeypatch)
    with pytest.raises(AssertionError, match=report):
        for seed in range(5):
            trial.Trial(seed).check()
