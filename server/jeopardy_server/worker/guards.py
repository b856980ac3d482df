"""What the operating system is asked to enforce, for when a run does not stop itself."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from jeopardy_core.limits import ceilings

if sys.platform != "win32":
    import resource

_MEGABYTE = 1 << 20
_SLACK_MEGABYTES = 256
_FRUGAL_STACK_BYTES = 8 << 20


def die_with_parent() -> None:
    """Elsewhere than on Linux the end of stdin does this, as soon as the run lets another thread in."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes
            import signal

            set_parent_death_signal = 1
            ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


def size_threads(stack_bytes: int) -> None:
    """Under a `ulimit`, what a thread only reserves counts too: its stack, and a heap of its own."""
    if any(each.measure != "resident" for each in ceilings()):
        stack_bytes = min(stack_bytes, _FRUGAL_STACK_BYTES)
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            most_heaps = -8
            ctypes.CDLL(None).mallopt(most_heaps, 1)
    threading.stack_size(stack_bytes)


def peak_megabytes() -> float:
    """The most memory that this process has held, or 0 where that is not known."""
    if sys.platform == "win32":
        return 0
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / _MEGABYTE


@contextmanager
def memory_cap(megabytes: int) -> Iterator[None]:
    """Make allocation fail some way past the limit. Only Linux honours such a cap."""
    if sys.platform != "linux":
        yield
        return
    before = resource.getrlimit(resource.RLIMIT_AS)
    with suppress(OSError, ValueError, OverflowError):  # There may be no /proc.
        mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        cap = mapped + (megabytes + megabytes // 4 + _SLACK_MEGABYTES) * _MEGABYTE
        if before[0] == resource.RLIM_INFINITY or cap < before[0]:
            resource.setrlimit(resource.RLIMIT_AS, (cap, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)
