"""Stopping a run at its limits, from outside, so that compiled code need not check them."""

import ctypes
import gc
import mmap
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

from jeopardy_core.limits import Limits

_INTERVAL = 0.02
_PATIENCE = 0.25
_BYTES_PER_BLOCK = 80


class _Stop(BaseException):
    """Not an `Exception`, so that nothing on the way out mistakes it for a failure of its own."""


def run_within(limits: Limits, work: Callable[[], None]) -> str | None:
    """Do the work. If a limit stops it, say which."""
    watchdog = _Watchdog(limits)
    collecting = gc.isenabled()
    # Values have no cycles, and scanning millions of them again and again would double the time.
    gc.disable()
    try:
        try:
            watchdog.start()
            work()
        finally:
            # Before any call, which a stop could interrupt: from here on, at most one more arrives.
            watchdog.is_wanted = False
            watchdog.dismiss()
    except _Stop:
        return watchdog.reason
    except (MemoryError, RecursionError):
        return _memory_reason(limits)
    finally:
        watchdog.dismiss()
        if collecting:
            gc.enable()
    return None


def _memory_reason(limits: Limits) -> str:
    return f"memory ran out (the limit is {limits.megabytes} MB)"


def _memory_in_use() -> int:
    try:
        return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE
    except OSError:
        return sys.getallocatedblocks() * _BYTES_PER_BLOCK


class _Watchdog(threading.Thread):
    def __init__(self, limits: Limits) -> None:
        super().__init__(daemon=True)
        self.reason = ""
        self.is_wanted = True
        self._limits = limits
        self._runner = ctypes.c_ulong(threading.get_ident())
        self._dismissed = threading.Event()
        self._lock = threading.Lock()

    def run(self) -> None:
        deadline = time.monotonic() + self._limits.seconds
        before = _memory_in_use()
        while not self.reason and not self._dismissed.wait(min(_INTERVAL, self._limits.seconds)):
            if time.monotonic() >= deadline:
                self.reason = f"time ran out (the limit is {self._limits.seconds:g} s)"
            elif _memory_in_use() - before > self._limits.megabytes << 20:
                self.reason = _memory_reason(self._limits)
        # Python discards an exception that arrives in a finaliser, so one stop may not be enough.
        while self.is_wanted:
            self._interrupt()
            self._dismissed.wait(_PATIENCE)

    def _interrupt(self) -> None:
        with self._lock:
            if self.is_wanted:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(self._runner, ctypes.py_object(_Stop))

    def dismiss(self) -> None:
        """A stop that is already on its way arrives in here.

        It is not withdrawn: on Python 3.11, that makes any later debugger or profiler spin for ever.
        """
        with self._lock:
            self._dismissed.set()
