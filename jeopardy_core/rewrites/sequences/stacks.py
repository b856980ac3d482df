"""A grammar as a machine that reads kinds of item, and knows nothing of what its phrases mean."""

from collections.abc import Iterator
from typing import TypeAlias

from jeopardy_core.logic.knowledge import Exhausted
from jeopardy_core.rewrites.sequences.lookahead import END, Lookahead
from jeopardy_core.rewrites.sequences.phrases import Phrase

_MAX_DEPTH = 200

Stack: TypeAlias = int
"""What is still to be read: the number of a place in a production, and of the stack below it."""
_EMPTY: Stack = -1


class Stacks:
    def __init__(self, ahead: Lookahead) -> None:
        self._ahead = ahead
        self._frames: list[tuple[Phrase, int, int, Stack]] = []
        self._stacks: dict[tuple[Phrase, int, int, Stack], Stack] = {}
        self._moves: dict[Stack, list[tuple[int, Stack]]] = {_EMPTY: [(END, _EMPTY)]}

    def entered(self, phrase: Phrase, below: Stack = _EMPTY) -> Iterator[Stack]:
        return (self._push(phrase, number, 0, below) for number in range(len(self._ahead.spelling[phrase])))

    def _push(self, phrase: Phrase, number: int, place: int, below: Stack) -> Stack:
        if place == len(self._ahead.spelling[phrase][number]):
            return below
        frame = phrase, number, place, below
        stack = self._stacks.setdefault(frame, len(self._frames))
        self._frames += [frame] if stack == len(self._frames) else []
        return stack

    def moves(self, stack: Stack, depth: int = 0) -> list[tuple[int, Stack]]:
        """Each kind that can come next, with what is left after it. Raises `Exhausted` on left recursion."""
        if depth > _MAX_DEPTH:
            raise Exhausted
        if stack not in self._moves:
            phrase, number, place, below = self._frames[stack]
            symbol = self._ahead.spelling[phrase][number][place]
            after = self._push(phrase, number, place + 1, below)
            if isinstance(symbol, frozenset):
                self._moves[stack] = [(kind, after) for (kind,) in symbol]
            else:
                inner = [self.moves(each, depth + 1) for each in self.entered(symbol, after)]
                self._moves[stack] = sorted({move for moves in inner for move in moves})
        return self._moves[stack]
