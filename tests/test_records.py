"""A record behaves as the dataclass with the same options does."""

import pickle
from dataclasses import dataclass, field, replace

import pytest

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.records import record


def _behaviour(decorator):
    @decorator
    class Base:
        first: int

    @decorator
    class Point(Base):
        second: str = "b"
        third: tuple = field(default_factory=tuple)

    point = Point(1, third=(2,))
    try:
        hashes_alike = hash(point) == hash(Point(1, "b", (2,)))
    except TypeError:
        hashes_alike = None
    changed = replace(point, second="c")
    return (
        [point == other for other in (point, Point(1, "b", (2,)), Point(1), Base(1), changed)],
        (changed.first, changed.second, changed.third, Point(1).third),
        repr(point),
        hashes_alike,
        hasattr(point, "__dict__"),
        Point.__match_args__,
    )


@pytest.mark.parametrize("frozen", [False, True])
@pytest.mark.parametrize("slots", [False, True])
@pytest.mark.parametrize("eq", [False, True])
def test_it_is_made_compared_hashed_and_shown_alike(frozen, slots, eq):
    options = {"frozen": frozen, "slots": slots, "eq": eq}
    assert _behaviour(record(**options)) == _behaviour(dataclass(**options))


def test_it_can_be_sent_to_a_worker():
    diagnostic = Diagnostic("syntax", "error", "A message.", Span(0, 1))
    assert pickle.loads(pickle.dumps(diagnostic)) == diagnostic
