"""Interrupting work at intervals, to ask whether it may go on."""

import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any


class Stop(BaseException):
    """Not an `Exception`, so that nothing on the way out mistakes it for a failure of its own."""


class Alarm:
    """Raises `Stop` in the thread that made it, each time that `is_due` says so."""

    def __init__(self, interval: float, is_due: Callable[[], bool]) -> None:
        self.is_wanted = True
        """Once this is false, at most one more stop arrives, and no later than in `settle`."""
        self._interval, self._is_due = interval, is_due

    def start(self) -> bool:
        """Whether the system allowed it."""
        raise NotImplementedError

    def settle(self) -> None:
        """A stop that is already on its way arrives in here."""

    def dismiss(self) -> None:
        raise NotImplementedError


def alarm(interval: float, is_due: Callable[[], bool]) -> Alarm:
    """By a signal if that is free, as it needs no thread and interrupts long arithmetic too."""
    if sys.platform != "win32" and threading.current_thread() is threading.main_thread():
        handler = signal.getsignal(signal.SIGALRM)
        is_free = handler == signal.SIG_DFL or isinstance(handler, _BySignal)
        if is_free and signal.SIGALRM not in signal.pthread_sigmask(signal.SIG_BLOCK, ()):
            return _BySignal(interval, is_due)
    return _ByThread(interval, is_due)


class _BySignal(Alarm):
    """One inside another takes its place for a while."""

    _outer: tuple[Any, tuple[float, float]] | None = None

    def start(self) -> bool:
        self._outer = signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)
        signal.signal(signal.SIGALRM, self)
        signal.setitimer(signal.ITIMER_REAL, self._interval, self._interval)
        return True

    def __call__(self, *_: object) -> None:
        if self.is_wanted and self._is_due():
            raise Stop

    def dismiss(self) -> None:
        if self._outer:
            (handler, (delay, interval)), self._outer = self._outer, None
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
            signal.setitimer(signal.ITIMER_REAL, delay or interval, interval)


class _ByThread(Alarm):
    def __init__(self, interval: float, is_due: Callable[[], bool]) -> None:
        super().__init__(interval, is_due)
        self._runner = threading.get_ident()
        # Plain locks, since an `Event` needs memory to wait, and stays locked if it gets none.
        self._sleep, self._interrupting = threading.Lock(), threading.Lock()
        self._sleep.acquire()

    def start(self) -> bool:
        import ctypes

        arguments = ctypes.c_ulong(self._runner), ctypes.py_object(Stop)
        raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
        try:
            threading.Thread(
                target=self._watch, args=[lambda: raise_in_thread(*arguments)], daemon=True
            ).start()
        except RuntimeError:
            return False
        return True

    def _watch(self, interrupt: Callable[[], object]) -> None:
        while self.is_wanted:
            try:
                self._sleep.acquire(timeout=self._interval)
                is_due = self._is_due()
                with self._interrupting:
                    if is_due and self.is_wanted:
                        interrupt()
            except MemoryError:  # The work is about to meet the same.
                continue

    def settle(self) -> None:
        # The stop is not withdrawn: on Python 3.11, that makes any later debugger or profiler spin for ever.
        with self._interrupting:
            time.sleep(0)

    def dismiss(self) -> None:
        self._sleep.release()
