"""Where a run found that it has no answer, and how to say so."""

from collections.abc import Sequence
from typing import NamedTuple

from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import TERM, Knowledge
from jeopardy_core.logic.layouts import put_together
from jeopardy_core.logic.loops import Entered, Exit, Rewind
from jeopardy_core.logic.paths import CaseOf, Key, Mode, Origin, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Together, function_of, relation
from jeopardy_core.logic.terms import printable
from jeopardy_core.results import Place
from jeopardy_core.values import OPEN, Value, equal, show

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


def failure_of(goal: Goal, instead: Sequence[Value] = ()) -> Failure:
    return Failure(goal.key, [printable(part, _QUOTED_DEPTH) for part in goal.parts], instead, goal.origin)


class NoAnswer(Exception):
    """Raised by compiled code, with a `Mode` and the values of its known parts."""

    def failure(self, knowledge: Knowledge) -> Failure:
        mode: Mode = self.args[0]
        known = dict(zip(bits(mode.known), self.args[1:], strict=True))
        count = len(relation(knowledge, mode.key).parts)
        return Failure(mode.key, [known.get(part, OPEN) for part in range(count)])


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


def describe(knowledge: Knowledge, failure: Failure) -> tuple[str, Place | None]:
    key, parts, instead, origin = failure
    name = function_of(key)
    found = relation(knowledge, key)
    place = None if name == TERM else found.place
    if instead and isinstance(key, str) and name != TERM:
        called = origin.place if origin and origin.place.function != TERM else place
        return _misfit(name, sides(found, parts), sides(found, instead)), called
    if isinstance(key, Together | Entered):
        names = " and ".join(f"`{function_of(base)}`" for base in key.bases())
        known = ", ".join(_quote(part) for part in parts if part is not OPEN)
        return f"no run of {names} fits {known}", place
    base = relation(knowledge, name) if isinstance(key, Rewind | Exit) else found
    if isinstance(key, Rewind):
        state, _ = sides(base, [*parts[found.input_count :], *[OPEN] * len(bits(base.outputs))])
        return (
            f"undoing the loop `{name}` leads to {_quote(state)}, which no run from its start reaches",
            place,
        )
    input_, output = sides(base, parts)
    if isinstance(key, CaseOf):
        input_ = input_[1] if isinstance(input_, tuple) and input_ is not OPEN else OPEN
    elif name == TERM:
        return "a pattern in the term does not match", None
    subject = (
        f"`{name}`" if not isinstance(key, CaseOf) else f"the `case` in `{name}`" if name else "the `case`"
    )
    if output is OPEN:
        return f"no branch of {subject} accepts {_quote(input_)}", place
    if input_ is OPEN:
        return f"no branch of {subject} gives {_quote(output)}", place
    return f"no branch of {subject} takes {_quote(input_)} to {_quote(output)}", place


def _misfit(name: str, needed: tuple[Value, Value], real: tuple[Value, Value]) -> str:
    backward = not equal(needed[0], real[0])
    function = f"(invert {name})" if backward else name
    run = f"`{function} {show(real[backward], WIDTH, atom=True)}` gives {_quote(real[not backward])}"
    if needed[not backward] is OPEN or equal(needed[not backward], real[not backward]):
        return f"{run}, which an earlier pattern would have taken"
    return f"{run}, but {_quote(needed[not backward])} is needed"


def _quote(value: Value) -> str:
    return f"`{show(value, WIDTH)}`"
