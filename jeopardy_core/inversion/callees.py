"""What the writer has to know of a call before it moves it, or leaves its types to inference."""

from enum import IntEnum

from jeopardy_core.invertibility.plans import callees
from jeopardy_core.invertibility.procedures import procedure
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.logic.functions import is_conventional, is_parameter
from jeopardy_core.logic.groups import worst_reached
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import Primitive, function_of, relation
from jeopardy_core.types import type_variables


class _Plan(IntEnum):
    MISSING = 0
    UNBOUNDED = 1
    BOUNDED = 2


class Callees:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._worst: dict[Mode, _Plan] = {}

    def always_ends(self, mode: Mode) -> bool:
        """If the parameters do."""
        return self._worst_plan(mode) == _Plan.BOUNDED

    def depends_on_types(self, mode: Mode) -> bool:
        """It may search among the values of a type that its caller chooses. A plan never does."""
        return (
            not isinstance(mode.key, Primitive)
            and any(type_variables(slot.type) for slot in relation(self._knowledge, mode.key).parts)
            and not is_conventional(self._knowledge, function_of(mode.key))
            and self._worst_plan(mode) == _Plan.MISSING
        )

    def _worst_plan(self, first: Mode) -> _Plan:
        """Of the mode and all that it calls. A parameter needs none."""
        knowledge, own = self._knowledge, dict[Mode, _Plan]()
        calls: dict[Mode, list[Mode]] = {}
        pending = [first]
        for mode in (mode for mode in pending if mode not in calls):
            calls[mode] = []
            if mode in self._worst:
                own[mode] = self._worst[mode]
            elif (found := procedure(knowledge, mode)) or is_parameter(knowledge, mode.key):
                own[mode] = _Plan.BOUNDED if is_bounded(knowledge, mode) else _Plan.UNBOUNDED
                calls[mode] = callees(found.body) if found else []
                pending += calls[mode]
            else:
                own[mode] = _Plan.MISSING
        self._worst |= worst_reached(calls, lambda cycle: min([own[mode] for mode in cycle]))
        return self._worst[first]
