"""What a relation's calls to itself do with each of its parts."""

from jeopardy_core.core import Con, Var
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Call, Key, Path
from jeopardy_core.logic.patterns import occurrences, same
from jeopardy_core.logic.relations import relation


def _own_calls(knowledge: Knowledge, key: Key) -> list[tuple[Path, Call]]:
    return [(path, call) for path in relation(knowledge, key).paths for call in path.calls if call.key == key]


@remembered
def consumed_parts(knowledge: Knowledge, key: Key) -> int:
    """The inputs, other than numbers, of which each such call gets only a field."""
    calls = _own_calls(knowledge, key)
    return sum(
        1 << part
        for part in range(relation(knowledge, key).input_count if calls else 0)
        if all(
            isinstance(path.head[part], Con)
            and isinstance(inner := call.parts[part], Var)
            and inner.index in occurrences([path.head[part]])
            for path, call in calls
        )
    )


@remembered
def steady_parts(knowledge: Knowledge, key: Key) -> int:
    """The inputs that each such call gets unchanged."""
    calls = _own_calls(knowledge, key)
    return sum(
        1 << part
        for part in range(relation(knowledge, key).input_count)
        if all(same(path.head[part], call.parts[part]) for path, call in calls)
    )
