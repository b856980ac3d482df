"""Comparing two answers at each level of a recursion, without going to the far end of both each time."""

from collections.abc import Sequence
from typing import Any

from jeopardy_core.values import Value


class Differences:
    def __init__(self) -> None:
        self._known: dict[tuple[int, int], object] = {}
        """The pairs on the way to a difference, by identity. Each is held, so its numbers stay its own."""

    def agreement(self, left: Sequence[Value], right: Sequence[Value]) -> int:
        """The parts that are equal."""
        return sum([1 << index for index, part in enumerate(left) if not self._differ(part, right[index])])

    def _differ(self, left: Value, right: Value) -> bool:
        pending: list[Any] = [(left, right, None)]
        seen = set()
        while pending:
            one, other, _ = way = pending.pop()
            pair = id(one), id(other)
            if one is other or pair in seen or (type(one) is int and one == other):
                continue
            if pair in self._known or type(one) is int or type(other) is int or one[0] != other[0]:
                while way:
                    one, other, way = way
                    self._known[id(one), id(other)] = one, other
                return True
            seen.add(pair)
            pending += [(one[index], other[index], way) for index in range(len(one) - 1, 0, -1)]
        return False
