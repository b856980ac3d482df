"""The verdict pass redoes only what an edit has changed."""

import random

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from tests.meaning.generator import program
from tests.meaning.model import source


def chain(length, first="f0 n = [suc n]."):
    return first + "".join(f"\nf{n + 1} x = f{n} x." for n in range(length))


def work_after(before, after):
    analyser, judge = Analyser(), Judge()
    judge.report(analyser.update(before))
    work = judge.work
    report = judge.report(analyser.update(after))
    return judge.work - work, report


def test_a_comment_costs_nothing():
    assert work_after(chain(20), "-- A chain.\n" + chain(20))[0] == 0


def test_an_edit_stops_where_the_proved_facts_stay_the_same():
    short, long = (work_after(chain(n), chain(n, "f0 n = [suc [suc n]]."))[0] for n in (10, 200))
    assert 0 < short == long


def test_an_edit_that_changes_a_fact_reaches_every_caller():
    _, report = work_after(chain(10), chain(10, "f0 0 = 0. f0 [suc n] = n."))
    assert {verdict.kind for verdict in report.verdicts.values()} == {"not-invertible"}


def test_an_abandoned_pass_loses_nothing_and_breaks_nothing():
    snapshot = Analyser().update(source(program(7, 8)))
    judge = Judge()
    for patience in (1, 3, 9):
        calls = iter(range(patience))
        with pytest.raises(StopIteration):
            judge.report(snapshot, calls.__next__)
    assert judge.report(snapshot) == Judge().report(snapshot)


@pytest.mark.parametrize("seed", range(6))
def test_after_random_edits_the_verdicts_are_those_of_a_fresh_analysis(seed):
    chance = random.Random(seed)
    lines = source(program(seed)).splitlines()
    analyser, judge = Analyser(), Judge()
    for _ in range(10):
        at = chance.randrange(3, len(lines))
        old, new = chance.choice([(" 0", " 1"), ("[o]", "[i]"), ("[suc ", "[suc [suc 0] "), ("[i]", "[o]")])
        edited = [*lines[:at], *chance.choice([[], [lines[at].replace(old, new, 1)]]), *lines[at + 1 :]]
        text = "\n".join(edited)
        assert judge.report(analyser.update(text)) == Judge().report(Analyser().update(text))
        lines = edited if chance.random() < 0.3 and len(edited) > 4 else lines
