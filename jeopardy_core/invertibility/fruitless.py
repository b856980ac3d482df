"""Proofs that a function has no runs at all."""

from jeopardy_core.core import Var
from jeopardy_core.invertibility.collisions import short_runs
from jeopardy_core.invertibility.facts import is_absurd
from jeopardy_core.invertibility.returning import may_return
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path
from jeopardy_core.logic.relations import Derived, relation, summary


@remembered
def has_no_runs(knowledge: Knowledge, key: Key) -> bool:
    """False says only that it was not proved."""
    paths = relation(knowledge, key).paths
    # What a parameter does is a derived relation with no paths.
    if isinstance(key, Derived) or not all(path.calls for path in paths):
        return False
    if not may_return(knowledge, key):
        return True
    for path in paths:  # noqa: SIM110 (a long chain of calls must not recurse through a generator)
        if not _is_never_completed(knowledge, key, path):
            return False
    return True


def _is_never_completed(knowledge: Knowledge, key: Key, path: Path) -> bool:
    home = summary(knowledge, key).home
    for call in path.calls:
        # A shortest run has no run of the same function inside it.
        if call.key == key or (
            not summary(knowledge, call.key).home & home and has_no_runs(knowledge, call.key)
        ):
            return True
    if _asks_nothing(path):
        return False
    if len(path.calls) > 1 and short_runs(knowledge, key):
        return False  # Most such functions have had these worked out for their proofs.
    state = Conjunction()
    state.assume(path)
    return is_absurd(knowledge, state)


def _asks_nothing(path: Path) -> bool:
    """Any runs of its callees will do, so the prover could add nothing."""
    parts = [part for call in path.calls for part in call.parts]
    return not path.guards and len({part.index for part in parts if isinstance(part, Var)}) == len(parts)
