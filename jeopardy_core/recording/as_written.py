"""Which functions can be followed forwards call by call, with no regard to what comes after."""

from contextlib import suppress

from jeopardy_core.core import HOLE
from jeopardy_core.invertibility.availability import runnable
from jeopardy_core.invertibility.ending import Prospect, prospect
from jeopardy_core.logic.functions import definition, is_conventional, opaque_dependencies, outline
from jeopardy_core.logic.knowledge import Exhausted, Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import relation


def runs_as_written(knowledge: Knowledge, name: str) -> bool:
    """Every call that it comes to has one answer at most, whatever is made of that answer afterwards."""
    reached = [name]
    seen = {name, HOLE}
    for each in reached:
        if is_conventional(knowledge, each):
            continue
        found, variables = outline(knowledge, each), definition(knowledge, each).variables
        if any(variables[index].name.startswith("_") for index in found.mentions.keys() - found.ignored):
            return False
        for term in found.applications.values():
            if term.inverted and not _is_sure_backwards(knowledge, term.function):
                return False
            if not term.inverted and term.function not in seen:
                seen.add(term.function)
                reached.append(term.function)
    return True


def _is_sure_backwards(knowledge: Knowledge, name: str) -> bool:
    if opaque_dependencies(knowledge, name):
        return False
    with suppress(Exhausted):
        mode = runnable(knowledge, Mode(name, relation(knowledge, name).outputs))
        return mode is not None and prospect(knowledge, mode) == Prospect.ENDS
    return False
