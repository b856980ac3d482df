"""The calls that are open at a stop, a page at a time."""

from jeopardy_core.recording.cursor import Cursor


class Stack:
    """The term is a frame only when the stop is in the term itself."""

    def __init__(self) -> None:
        self._frames: list[Cursor] = []
        """From the innermost, as far down as anyone has looked."""

    def show(self, cursor: Cursor) -> None:
        self._frames = [cursor]

    @property
    def depth(self) -> int:
        return max(self._frames[0].depth, 1) if self._frames else 0

    def page(self, start: int, count: int | None) -> list[Cursor]:
        frames = self._frames
        end = self.depth if count is None else min(start + count, self.depth)
        while len(frames) < end and (caller := frames[-1].caller):
            frames.append(caller)
        return frames[start:end]
