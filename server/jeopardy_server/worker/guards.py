"""What the operating system is asked to enforce, for when a run does not stop itself."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform != "win32":
    import resource

_MEGABYTE = 1 << 20
_SLACK_MEGABYTES = 256


def die_with_parent() -> None:
    """Elsewhere than on Linux the end of stdin does this, as soon as the run lets another thread in."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes
            import signal

            set_parent_death_signal = 1
            ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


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
