"""The order of a second pass: the functions that somebody is waiting for, and then the rest."""

from collections import deque
from collections.abc import Callable, Container, Iterator, Sequence

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.graphs import components

_MOST_GROUPS_IN_ONE_GO = 200

Wanted = Callable[[], tuple[str, ...]]
"""The most urgent first. It is asked often, and gives the same object until something changes."""


class Agenda:
    def __init__(self, names: Sequence[str], wanted: Wanted) -> None:
        self._rest, self._wanted = deque(names), wanted
        self._unserved = set(names)
        self._seen: tuple[str, ...] = ()
        self._urgent: deque[str] = deque()
        self._has_interrupted: set[str] = set()
        self._current: str | None = None

    def __iter__(self) -> Iterator[tuple[str, bool]]:
        """Each name, and whether it is wanted. One comes again if it is put off, or is wanted afterwards."""
        while (urgent := self._most_urgent()) is not None or self._rest:
            self._current = name = self._rest[0] if urgent is None else urgent
            yield name, urgent is not None
            if self._current is not None:
                self._rest.popleft() if urgent is None else self._unserved.remove(name)

    def put_off(self) -> bool:
        """Whether the present function must make way. Each other can ask that once, so the pass does end."""
        urgent = self._most_urgent()
        if urgent is None or urgent == self._current or urgent in self._has_interrupted:
            return False
        self._has_interrupted.add(urgent)
        self._current = None
        return True

    def _most_urgent(self) -> str | None:
        if (wanted := self._wanted()) is not self._seen:
            self._seen, self._urgent = wanted, deque(wanted)
        while self._urgent and self._urgent[0] not in self._unserved:
            self._urgent.popleft()
        return self._urgent[0] if self._urgent else None


def groundwork(snapshot: Snapshot, name: str, judged: Container[str]) -> list[str]:
    """What to judge before a function that reaches very many others, callees first.

    Going down to them all from the top would take twice as long, and be lost if the function were put off.
    """
    functions, calls = snapshot.functions, dict[str, frozenset[str]]()
    pending = [name]
    for each in pending:
        if each not in calls and each not in judged and each in functions:
            calls[each] = snapshot.checked[each].callees
            pending += calls[each]
    below = list(components(calls))[:-1] if len(calls) > _MOST_GROUPS_IN_ONE_GO else []
    return [each for group in below for each in group] if len(below) > _MOST_GROUPS_IN_ONE_GO else []
