"""Large recursive groups, in which a question is answered for all the members at once.

Going round a group anew from each member finds a little more, but takes time in the square of its size.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal, NamedTuple, TypeVar

from jeopardy_core.graphs import components
from jeopardy_core.logic.functions import is_in_large_group
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Mode, Relation
from jeopardy_core.logic.relations import Derived, function_of, nearby, summary

_Grade = TypeVar("_Grade", bound=int)


class Family(NamedTuple):
    """One mode of each function in a large group, all in one form."""

    root: Key
    side: Literal["inputs", "outputs"] | tuple[int, int, int]
    """What is known: one side, or some parts of those functions that have these inputs and outputs."""


def root(knowledge: Knowledge, key: Key) -> Key:
    """A key that reaches this one and its fellows, so that they can all be analysed at once."""
    if isinstance(key, Derived):
        return key.root(knowledge)
    name = function_of(key)
    return knowledge.group(name)[0] if is_in_large_group(knowledge, name) else key


def _is_member(key: Key) -> bool:
    return key.goes_round() if isinstance(key, Derived) else isinstance(key, str)


def family_of(knowledge: Knowledge, mode: Mode) -> Family | None:
    key, known = mode
    if not _is_member(key) or not is_in_large_group(knowledge, function_of(first := root(knowledge, key))):
        return None
    shape = summary(knowledge, key)
    if known in (shape.inputs, shape.outputs):
        return Family(first, "outputs" if known == shape.outputs else "inputs")
    return Family(first, (shape.inputs, shape.outputs, known))


def members(knowledge: Knowledge, family: Family, read: Callable[[Knowledge, Key], Relation]) -> list[Mode]:
    """Callers before their callees, as far as can be."""
    found, side = [], family.side
    for key in nearby(knowledge, family.root, read):
        shape = summary(knowledge, key)
        if not _is_member(key):
            continue
        if isinstance(side, str):
            found.append(Mode(key, shape.outputs if side == "outputs" else shape.inputs))
        elif side[:2] == (shape.inputs, shape.outputs):
            found.append(Mode(key, side[2]))
    return found


def worst_reached(
    calls: Mapping[Mode, Iterable[Mode]], grade: Callable[[list[Mode]], _Grade]
) -> dict[Mode, _Grade]:
    """For each mode, the lowest grade of the strongly connected components that it reaches."""
    found: dict[Mode, _Grade] = {}
    for component in components(calls):
        below = [found[callee] for mode in component for callee in calls[mode] if callee in found]
        found |= dict.fromkeys(component, min([grade(component), *below]))
    return found
