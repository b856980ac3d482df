"""Which functions can never return, as each of their paths calls one that cannot."""

from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key
from jeopardy_core.logic.relations import Derived, function_of, nearby, relation

_NONE: frozenset[Key] = frozenset()


def may_return(knowledge: Knowledge, key: Key) -> bool:
    if isinstance(key, Derived) or not all(path.calls for path in relation(knowledge, key).paths):
        return True
    return key not in _stuck(knowledge, knowledge.group(function_of(key))[0])


@remembered
def _stuck(knowledge: Knowledge, first: str) -> frozenset[Key]:
    """Those of a recursive group, and of its `case`s, that never return."""
    keys = nearby(knowledge, first, relation)
    group, stuck = frozenset(keys), set(keys)

    def returns(key: Key) -> bool:
        return key not in stuck if key in group else may_return(knowledge, key)

    size = None
    while size != len(stuck):
        size = len(stuck)
        for key in filter(stuck.__contains__, reversed(keys)):
            if any([all([returns(it.key) for it in path.calls]) for path in relation(knowledge, key).paths]):
                stuck.remove(key)
    return frozenset(stuck) or _NONE
