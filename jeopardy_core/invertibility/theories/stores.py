"""Stores. Their laws are all used up in one rewrite, after which a write is undone by another write."""

from jeopardy_core.invertibility.theories.theory import Theory
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Mode, Path, Relation
from jeopardy_core.logic.relations import summary
from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.numbers.ranges import carry_bounds
from jeopardy_core.rewrites.stores.turning import turn_writes


class Stores(Theory):
    def forms(self, knowledge: Knowledge, mode: Mode, promising: bool) -> list[Key]:
        is_backwards = summary(knowledge, mode.key).inputs & ~mode.known
        applies = promising and is_backwards and rewritten(knowledge, mode.key, turn_writes)
        return rewritten(knowledge, mode.key, undo_writes) if applies else []


def undo_writes(knowledge: Knowledge, found: Relation, path: Path) -> list[Path]:
    return [
        each for one in turn_writes(knowledge, found, path) for each in carry_bounds(knowledge, found, one)
    ]
