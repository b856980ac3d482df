"""Where a run found that it has no answer."""

from collections import Counter
from collections.abc import Sequence
from string import ascii_lowercase
from typing import NamedTuple

from jeopardy_core.logic.frames import Frame, Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import put_together
from jeopardy_core.logic.loops import Exit, Rewind
from jeopardy_core.logic.paths import Key, Mode, Origin, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, relation, restated
from jeopardy_core.logic.terms import printable, unknowns
from jeopardy_core.results import Place
from jeopardy_core.values import OPEN, Name, Value

WIDTH = 80
"""Of a value quoted in a message."""
_QUOTED_DEPTH = 40


class Failure(NamedTuple):
    """A call that no path can take. Its unknown parts are `OPEN`."""

    key: Key
    parts: Sequence[Value]
    instead: Sequence[Value] = ()
    """The parts of the call's real run, if it has one that does not fit."""
    origin: Origin | None = None
    is_summary: bool = False
    """Some path could take the call, but none leads to an answer, and no one dead end is the reason."""
    inside: "Failure | None" = None
    """Where its parser gave up."""


def failure_of(goal: Goal, instead: Sequence[Value] = ()) -> Failure:
    """An unknown that several parts share gets a name, as `_` would say that they may differ."""
    counts = Counter(each for part in goal.parts for each in unknowns([part]))
    shared = [each for each, count in counts.items() if count > 1]
    names = {each: Name((f"_{letter}",)) for each, letter in zip(shared, ascii_lowercase, strict=False)}
    return Failure(
        goal.key, [printable(part, _QUOTED_DEPTH, names) for part in goal.parts], instead, goal.origin
    )


class NoAnswer(Exception):
    """Raised by compiled code, with a `Mode` and the values of its known parts."""

    def failure(self, knowledge: Knowledge, called: Goal) -> Failure:
        """A relation that the source does not have is told of as the call that led to it."""
        own = self._own(knowledge)
        if isinstance(self.__cause__, NoAnswer):
            return own._replace(is_summary=True, inside=self.__cause__._own(knowledge))
        key = restated(own.key)
        if isinstance(key, Derived) and not isinstance(key, Rewind | Exit):
            return failure_of(called)._replace(is_summary=True)
        is_plain = isinstance(key, Derived) or not any(
            path.calls for path in relation(knowledge, key).paths if _fits(path, own.parts)
        )
        return own._replace(key=key, is_summary=not is_plain)

    def _own(self, knowledge: Knowledge) -> Failure:
        mode: Mode = self.args[0]
        known = dict(zip(bits(mode.known), self.args[1:], strict=True))
        count = len(relation(knowledge, mode.key).parts)
        return Failure(mode.key, [known.get(part, OPEN) for part in range(count)])


def _fits(path: Path, parts: Sequence[Value]) -> bool:
    pairs = [pair for pair in zip(path.head, parts, strict=True) if pair[1] is not OPEN]
    return Frame(path.slots).match_all([pattern for pattern, _ in pairs], [part for _, part in pairs], [])


class ReachedHole(Exception):
    """A run has come to a `todo`."""

    def __init__(self, place: Place | None) -> None:
        self.place = place


class OutOfFuel(Exception):
    """Raised by metered code."""


def sides(found: Relation, parts: Sequence[Value]) -> tuple[Value, Value]:
    """The input and the output that a function's parts make up."""
    assert found.layouts is not None
    halves = parts[: found.input_count], parts[found.input_count :]
    input_, output = (
        OPEN if half and all(part is OPEN for part in half) else printable(put_together(layout, iter(half)))
        for layout, half in zip(found.layouts, halves, strict=True)
    )
    return input_, output
