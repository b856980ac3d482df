"""Calls that are answered in one go, and not searched for."""

from collections.abc import Callable
from typing import Any, NamedTuple

from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import parts_of, put_together
from jeopardy_core.logic.paths import Mode, Relation
from jeopardy_core.logic.relations import relation
from jeopardy_core.rewrites.numbers.closed_forms import closed_form
from jeopardy_core.rewrites.numbers.pieces import apply
from jeopardy_core.runtime.failures import NoAnswer
from jeopardy_core.values import Value


class Compiled(NamedTuple):
    known: int
    """The parts that it takes, in order. It returns the others: a tuple of them unless there is just one."""
    run: Callable[..., Any]

    def on_values(self, found: Relation, backward: bool) -> Callable[[Value], Value]:
        """From one whole side of a function to the other. `known` must be that side."""
        assert found.layouts is not None
        given, wanted = found.layouts[backward], found.layouts[not backward]
        run, is_one_part = self.run, len(found.parts) - self.known.bit_count() == 1

        def call(value: Value) -> Any:
            answer = run(*parts_of(given, value))
            return put_together(wanted, iter([answer] if is_one_part else answer or ()))

        return call


def calculated(knowledge: Knowledge, mode: Mode) -> Compiled | None:
    """Arithmetic that is called forwards needs no compiler."""
    found = relation(knowledge, mode.key)
    form = closed_form(knowledge, mode.key) if isinstance(mode.key, str) and found.recursive else None
    if form is None or found.layouts is None or found.inputs & ~mode.known:
        return None
    layout = found.layouts[1]

    def run(*numbers: int) -> Any:
        result = apply(form, numbers)
        if result is None:
            raise NoAnswer(Mode(mode.key, found.inputs), *numbers)
        parts = parts_of(layout, result)
        return parts[0] if len(parts) == 1 else parts

    return Compiled(found.inputs, run)
