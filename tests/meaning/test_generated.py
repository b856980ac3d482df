"""Verdicts and runs of generated programs, against brute force."""

from collections import Counter

import pytest

from jeopardy_core.invertibility import prover
from jeopardy_core.runtime import evaluation, search
from tests.meaning.trial import CHECKED, Trial

SEEDS = range(40)


def test_nothing_is_wrong_and_most_is_decided():
    tally = sum((Trial(seed).check() for seed in SEEDS), Counter())
    proved, refuted = tally["no collision", "invertible"], tally["collision", "not-invertible"]
    assert min(proved, refuted) >= 40
    assert proved + refuted >= 0.85 * 5 * len(SEEDS)
    # Runs have a time limit, so a busy machine finishes fewer.
    assert min(tally["backward", outcome] for outcome in ("value", "ambiguous", "no-answer")) >= 40
    assert tally["given", "value"] and tally["given", "no-answer"]


@pytest.mark.parametrize(
    ("family", "seeds"), [("composed", (3, 5, 16, 17, 19)), ("grammars", (1, 4, 5, 6)), ("mutants", range(4))]
)
def test_nothing_is_wrong_in_programs_as_people_write_them(family, seeds):
    tally = sum((Trial(seed, family=family).check() for seed in seeds), Counter())
    assert tally[CHECKED] >= 4 * len(seeds)
    assert tally["no collision", "invertible"] and tally["collision", "not-invertible"]
    for route in ("backward", "compiled", "written"):
        assert tally[route, "value"] and tally[route, "no-answer"]


def _branches_never_meet(monkeypatch):
    monkeypatch.setattr(prover, "rival_paths", lambda paths, known: ((path, path) for path in paths))


def _every_callee_is_invertible(monkeypatch):
    def everything(self, mode):
        return prover.summary(self._knowledge, mode.key).everything

    monkeypatch.setattr(prover.Prover, "determined", everything)


def _a_search_stops_at_its_first_answer(monkeypatch):
    monkeypatch.setattr(evaluation, "_BRIEF_SEARCH", 0)
    monkeypatch.setattr(search, "determines_all", lambda knowledge, mode: True)


@pytest.mark.parametrize(
    "sabotage", [_branches_never_meet, _every_callee_is_invertible, _a_search_stops_at_its_first_answer]
)
def test_the_comparison_notices_an_unsound_prover(sabotage, monkeypatch):
    sabotage(monkeypatch)
    with pytest.raises(AssertionError):
        for seed in SEEDS:
            Trial(seed).check()
