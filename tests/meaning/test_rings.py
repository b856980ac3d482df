"""Large groups of mutually recursive functions: what is said of them is right, and takes linear work."""

from collections import Counter

import pytest

from benchmarks.rings import RINGS, Ring
from jeopardy_core import analyse
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import write_inverse
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.logic import functions
from jeopardy_core.logic.knowledge import Knowledge
from tests.meaning.trial import CHECKED, Trial

SMALL, FACTOR = 26, 3
MOST_GROWTH = 1.2 * FACTOR


def verdicts(source):
    return Judge().report(Analyser().update(source)).verdicts


@pytest.fixture
def growth(monkeypatch):
    """Work is questions asked of the program, as any walk round a group asks at each step."""
    ask, asked = Knowledge.ask, Counter()

    def counting(self, *arguments):
        asked[None] += 1
        return ask(self, *arguments)

    def growth(ring, action):
        work = []
        for size in (SMALL, FACTOR * SMALL):
            asked.clear()
            action(ring.source(size))
            work.append(asked.total())
        return work[1] / work[0]

    monkeypatch.setattr(Knowledge, "ask", counting)
    return growth


@pytest.mark.parametrize("shape", RINGS)
def test_a_ring_is_proved_run_both_ways_and_inverted_in_linear_work(shape, growth):
    ring = RINGS[shape]
    value, output = ring.run

    def check(source):
        assert {it.label for it in verdicts(source).values()} == {"✓ invertible"}

    def run(source):
        program = analyse(source)
        assert program.run("f0", value, seconds=60).values == (output,)
        assert program.run("f0", output, backward=True, seconds=60).values == (value,)

    def invert(source):
        assert "(invert" not in write_inverse(Analyser().update(source), "f0")

    assert max(growth(ring, action) for action in (check, run, invert)) <= MOST_GROWTH


def test_a_ring_that_needs_a_given_part_takes_linear_work(growth):
    def check(source):
        assert {(it.kind, it.given.names) for it in verdicts(source).values()} == {("not-invertible", ("m",))}

    ring = Ring("f{n} (m, 0) = m. f{n} (m, [suc k]) = {next} ([suc m], k).", ("", ""))
    assert growth(ring, check) <= MOST_GROWTH


@pytest.mark.parametrize(
    ("shape", "lossy"),
    [
        ("numbers", "f{n} 0 = 0. f{n} [suc k] = {next} k."),
        (
            "a kept argument",
            "f{n} (0, _) = (0, 0). f{n} ([suc k], m) = let (a, b) = {next} (k, m) in ([suc a], b).",
        ),
        ("printers", 'f{n} [leaf] = "x". f{n} [node l r] = append ({next} l, {next} r).'),
    ],
)
def test_one_lossy_member_leaves_no_member_proved(shape, lossy):
    snapshot, judge = Analyser().update(RINGS[shape]._replace(odd_member=lossy).source(SMALL)), Judge()
    assert all(judge.verdict(snapshot, f"f{n}").kind != "invertible" for n in (0, 1, SMALL // 2, SMALL - 1))


def test_a_member_that_only_runs_a_lossy_one_forwards_is_proved():
    keeper = "f{n} 0 = (0, 0). f{n} [suc k] = ([suc k], {next} k)."
    forgetter = "f{n} 0 = 0. f{n} [suc k] = let (_, b) = {next} k in b."
    source = "\n".join(
        (forgetter if n % 2 else keeper).format(n=n, next=f"f{(n + 1) % SMALL}") for n in range(SMALL)
    )
    assert [it.kind for it in verdicts(source).values()] == ["invertible", "not-invertible"] * (SMALL // 2)


def test_a_misread_text_is_placed_from_the_member_that_was_run():
    result = analyse(RINGS["printers"].source(SMALL)).run("f7", '"(xy)"', backward=True, seconds=60)
    assert result.outcome == "no-answer"
    assert "item 3, where `f7`" in result.message


@pytest.mark.parametrize(
    ("family", "seed"), [("composed", 3), ("grammars", 1), ("grammars", 4), ("mutants", 0)]
)
def test_nothing_is_wrong_if_every_group_is_taken_for_a_large_one(family, seed, monkeypatch):
    monkeypatch.setattr(functions, "_LARGEST_SMALL_GROUP", 0)
    assert Trial(seed, family=family).check()[CHECKED]
