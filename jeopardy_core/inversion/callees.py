"""What the writer has to know of a call before it moves it, or leaves its types to inference."""

from jeopardy_core.invertibility.plans import callees
from jeopardy_core.invertibility.procedures import procedure
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.logic.functions import is_conventional, is_parameter
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import Primitive, function_of, relation
from jeopardy_core.types import type_variables


def always_ends(knowledge: Knowledge, mode: Mode) -> bool:
    """If the parameters do."""
    modes = _planned(knowledge, mode)
    return bool(modes) and all([is_bounded(knowledge, each) for each in modes])


def depends_on_types(knowledge: Knowledge, mode: Mode) -> bool:
    """It may search among the values of a type that its caller chooses. A plan never does."""
    return (
        not isinstance(mode.key, Primitive)
        and any(type_variables(slot.type) for slot in relation(knowledge, mode.key).parts)
        and not is_conventional(knowledge, function_of(mode.key))
        and not _planned(knowledge, mode)
    )


def _planned(knowledge: Knowledge, first: Mode) -> list[Mode]:
    """The mode and all that it calls; none if any of them, parameters aside, has no plan."""
    modes = [first]
    for mode in modes:
        if is_parameter(knowledge, mode.key):
            continue
        found = procedure(knowledge, mode)
        if found is None:
            return []
        modes += [each for each in callees(found.body) if each not in modes]
    return modes
