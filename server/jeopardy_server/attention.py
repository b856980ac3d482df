"""Which functions the user is looking at. LSP has no message for that, but many a request gives it away."""

from bisect import bisect_right
from collections.abc import Iterable

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span

_DECLARATIONS_AROUND = 30
"""About a screenful, on each side of a single position."""
_MOST_DECLARATIONS = 500
"""A longer range is no screen: some editors ask about the whole file."""


class Attention:
    def __init__(self) -> None:
        self._names: tuple[str, ...] = ()

    def names(self) -> tuple[str, ...]:
        """The latest first. Any thread may ask."""
        return self._names

    def turn_to(self, names: Iterable[str]) -> None:
        self._names = tuple(dict.fromkeys([*names, *self._names]))[:_MOST_DECLARATIONS]


def functions_in_view(snapshot: Snapshot, span: Span) -> list[str]:
    """From the middle outwards, as an editor asks about more than it shows."""
    first, last = [bisect_right(snapshot.starts, end) - 1 for end in span]
    if last - first > _MOST_DECLARATIONS:
        return []
    middle = (first + last) // 2
    reach = max(last - middle, _DECLARATIONS_AROUND)
    indices = range(max(middle - reach, 0), min(middle + reach + 1, len(snapshot.starts)))
    main, names = snapshot.main, []
    for index in sorted(indices, key=lambda index: abs(index - middle)):
        is_main = main and main.span.start == snapshot.starts[index]
        if name := main.name if main and is_main else snapshot.declarations[index].function_name:
            names.append(name)
    return names
