"""The length of a long list, and its cell at any index, without walking all of it each time.

Some cells are marked with what follows them. The lists of one run mostly share their tails, so a list that
has lost or gained a few items since the last step soon comes to a mark.
"""

from typing import Any, NamedTuple

from jeopardy_core.values import Value

_STRIDE = 256
_STRIDES_WATCHED = 16
"""Further on than this, looking for a mark at each cell would cost more than it is likely to save."""
_MOST_MARKS = 40_000
"""A mark keeps its list alive."""


class Extent(NamedTuple):
    length: int
    end: Value
    """What follows the last item: `[]`, or a part that is not known."""


class _Mark(NamedTuple):
    cell: Value
    extent: Extent
    following: Value


class Spines:
    """For values of a type whose only constructors are a `cons` and a `nil`."""

    def __init__(self) -> None:
        self._marks: dict[int, _Mark] = {}

    def extent(self, cell: Any) -> Extent:
        marks = self._marks
        strides: list[tuple[Value, Value]] = []
        walked = 0
        while len(cell) == 3 and id(cell) not in marks:
            start = cell
            if len(strides) >= _STRIDES_WATCHED and (cell := _stride(start)):
                walked = _STRIDE
            else:
                cell, walked = start, 0
                while walked < _STRIDE and len(cell) == 3 and id(cell) not in marks:
                    cell, walked = cell[2], walked + 1
            if walked == _STRIDE:
                strides.append((start, cell))
                walked = 0
        length, end = marks[id(cell)].extent if len(cell) == 3 else (0, cell)
        length += walked
        if len(marks) > _MOST_MARKS:
            marks.clear()
        for start, following in reversed(strides):
            length += _STRIDE
            marks[id(start)] = _Mark(start, Extent(length, end), following)
        return Extent(length, end)

    def after(self, cell: Any, count: int) -> Any:
        """The list without that many items, which it must have."""
        while count:
            mark = self._marks.get(id(cell)) if count >= _STRIDE else None
            cell, count = (mark.following, count - _STRIDE) if mark else (cell[2], count - 1)
        return cell


def _stride(cell: Any) -> Any:
    """None if the list ends first."""
    try:
        for _ in range(_STRIDE // 8):
            cell = cell[2][2][2][2][2][2][2][2]
    except IndexError:
        return None
    return cell
