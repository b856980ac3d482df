"""How much memory a process lets its threads reserve."""

import threading
from contextlib import suppress

from jeopardy_core.limits import ceilings

_FRUGAL_STACK_BYTES = 8 << 20


def size_threads(stack_bytes: int) -> None:
    """Under a `ulimit`, what a thread only reserves counts too: its stack, and a heap of its own."""
    if any(each.measure != "resident" for each in ceilings()):
        stack_bytes = min(stack_bytes, _FRUGAL_STACK_BYTES)
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            most_heaps = -8
            ctypes.CDLL(None).mallopt(most_heaps, 1)
    threading.stack_size(stack_bytes)
