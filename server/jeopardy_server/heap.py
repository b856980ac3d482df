"""Keeps the garbage collector's pauses out of keystrokes.

A large file's analysis is millions of objects, and one scan of them takes longer than ten keystrokes.
They are set aside once built, so that collections look only at what later edits have made.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS_BETWEEN_COLLECTIONS = 10_000
_LARGE_CHARACTERS = 20_000


def start() -> None:
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 5, 10)
    gc.enable()


@contextmanager
def building() -> Iterator[None]:
    """A first pass keeps nearly all that it allocates, so collecting during one would only cost time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def set_aside() -> None:
    """Without collecting first: that would take a second, and find next to nothing."""
    gc.freeze()


def reclaim() -> None:
    """Free what was set aside and has since become garbage. This is the one long scan."""
    gc.unfreeze()
    gc.collect()
    set_aside()


def is_large(characters: int) -> bool:
    return characters > _LARGE_CHARACTERS


class Weight:
    """Sets the heap aside when work on a large text is first done, and whenever the text has doubled."""

    def __init__(self) -> None:
        self._characters = 0

    def note(self, characters: int) -> None:
        if is_large(characters) and characters > 2 * self._characters:
            self._characters = characters
            set_aside()
