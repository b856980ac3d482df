"""What a ✓ promises, checked as a user would see it."""

from typing import NamedTuple

from jeopardy_core import analyse
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import write_inverse
from jeopardy_core.analysis.judge import Judge
from tests.meaning.ordinary import HELPERS, changed

PLAIN = "✓ invertible"
MAY_NOT_END = "✓ invertible (may not end outside its range)"
BY_SEARCH = "✓ invertible (undone by search)"


class Example(NamedTuple):
    source: str
    """It defines `f`."""
    input: str
    output: str
    """Worked out without the product, and too large for a search to undo."""
    outside: list[str]
    """Values that `f` never gives."""
    slip: tuple[str, str]
    """A small change, after which two inputs give one output."""


def snapshot_of(source):
    snapshot = Analyser().update(HELPERS + source)
    errors = [each.message for each in snapshot.diagnostics if each.severity == "error"]
    assert not errors, errors
    return snapshot


def verdict_of(source):
    return Judge().verdict(snapshot_of(source), "f")


def assert_runs_both_ways(example, labels=(PLAIN,)):
    verdict = verdict_of(example.source)
    assert verdict.label in labels, verdict.explanation
    written = write_inverse(snapshot_of(example.source), "f")
    assert "(invert" not in written, written
    program = analyse(f"{HELPERS}{example.source}\n{written}")
    assert _seen(program.run("f", example.input)) == ("value", example.output), "forwards"
    for name, backward in (("f", True), ("f-inverse", False)):
        assert _seen(program.run(name, example.output, backward=backward)) == ("value", example.input), name
        for value in example.outside:
            assert _seen(program.run(name, value, backward=backward)) == ("no-answer",), (name, value)


def assert_slip_is_not_proved(example):
    verdict = verdict_of(changed(example.source, *example.slip))
    assert verdict.kind != "invertible", verdict.explanation


def _seen(result):
    return result.outcome, *result.values
