"""Stopping work at its limits, from outside, so that compiled code need not check them.

Work is also stopped a little short of the system's ceilings. Python does not survive reaching one: with no
memory to unwind its stack, it may spin for ever or abort.
"""

import gc
import math
import os
import re
import sys
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from jeopardy_core.limits import Limits, ceilings, is_shortage, shortage_reason, system_file
from jeopardy_core.runtime.alarms import Stop, alarm

_LONGEST_INTERVAL = 0.02
_SHORTEST_INTERVAL = 0.0005
_BYTES_PER_SECOND = 2 << 30
"""More than any work is seen to take."""
_LARGEST_MARGIN = 48 << 20
_PATIENCE = 0.25
_BYTES_PER_BLOCK = 80
_BYTES_TO_UNWIND_A_CALL = 150
"""An exception records each call that it leaves."""
_FEWEST_BYTES_PER_CALL = 240
_DEEPEST = 2**31 - 2**16

_innermost: dict[int, "_Watchdog | None"] = {}
"""For each thread. A run's watch relieves that of the command around it."""


def run_within(limits: Limits, work: Callable[[], object], objection: Callable[[], str] = str) -> str | None:
    """Do a run's work. If a limit stops it, say which. So does any text that `objection` comes to give."""
    collecting, usual_depth = gc.isenabled(), sys.getrecursionlimit()
    # Memory runs out first, but on some systems the stack's share of it cannot be measured.
    depth = min(max(usual_depth, (limits.megabytes << 20) // _FEWEST_BYTES_PER_CALL), _DEEPEST)
    # Values have no cycles, and scanning millions of them again and again would double the time.
    gc.disable()
    try:
        sys.setrecursionlimit(depth)
        return _watch(_Watchdog(limits, objection), work)
    finally:
        sys.setrecursionlimit(usual_depth)
        if collecting:
            gc.enable()


def run_below_ceilings(work: Callable[[], None]) -> str | None:
    """Do work that has no limits of its own. If the system's memory is too little for it, say so."""
    return _watch(_Watchdog(None, str), work)


def out_of_time(limits: Limits) -> str:
    return f"time ran out (the limit is {limits.seconds:g} s)"


def _watch(watchdog: "_Watchdog", work: Callable[[], object]) -> str | None:
    bell = alarm(watchdog.interval, watchdog.is_due)
    outer = _innermost.get(watchdog.thread)
    try:
        try:
            try:
                _innermost[watchdog.thread] = watchdog
                if not bell.start() and watchdog.limits:
                    return "threads ran out (the system refused the one that times a run)"
                work()
                return None
            finally:
                # Before any call, which a stop could interrupt.
                bell.is_wanted = False
                bell.settle()
        except (Stop, MemoryError, RecursionError, SystemError) as error:
            if not (reason := watchdog.explain(error)):
                raise
        # What the work has left must be free before a watch around this one looks again.
        if reason in watchdog.ceiling_reasons:
            gc.collect()
        return reason
    finally:
        bell.dismiss()
        _innermost[watchdog.thread] = outer


class _Bound(NamedTuple):
    measure: str
    most: int
    reason: str


class _Watchdog:
    def __init__(self, limits: Limits | None, objection: Callable[[], str]) -> None:
        self._objection = objection
        self.limits, self.thread = limits, threading.get_ident()
        self._reason = ""
        self._deadline = time.monotonic() + (limits.seconds if limits else math.inf)
        self._quiet_until = 0.0
        self.interval = min(_LONGEST_INTERVAL, limits.seconds if limits else math.inf)
        self._used_before = used = _memory_in_use()
        self._bounds = []
        if limits:
            reason = f"memory ran out (the limit is {limits.megabytes} MB)"
            self._bounds.append(_Bound("resident", used["resident"] + (limits.megabytes << 20), reason))
        for ceiling in ceilings() if "mapped" in used else ():
            margin = min(max(ceiling.size - used[ceiling.measure], 0) // 5, _LARGEST_MARGIN)
            self._bounds.append(_Bound(ceiling.measure, ceiling.size - margin, ceiling.reason))
            self.interval = min(self.interval, margin / _BYTES_PER_SECOND)
        self.ceiling_reasons = [bound.reason for bound in self._bounds[bool(limits) :]]
        self.interval = max(self.interval, _SHORTEST_INTERVAL)
        self._bounds.sort(key=lambda bound: bound.most - used[bound.measure])

    def is_due(self) -> bool:
        if _innermost.get(self.thread) is not self:
            return False
        now = time.monotonic()
        self._reason = self._reason or self._objection() or self._limit_passed(now)
        if not self._reason or now < self._quiet_until:
            return False
        # Python discards an exception that arrives in a finaliser, so one stop may not be enough.
        self._quiet_until = now + _PATIENCE
        return True

    def _limit_passed(self, now: float) -> str:
        if self.limits and now >= self._deadline:
            return out_of_time(self.limits)
        used = _memory_in_use()
        is_depth_known = threading.get_ident() == self.thread
        to_stop = _depth() * _BYTES_TO_UNWIND_A_CALL if is_depth_known else 0
        for bound in self._bounds:
            needed = used.get(bound.measure, 0) + to_stop
            if not is_depth_known and bound.reason in self.ceiling_reasons:
                # All that it has taken may be stack, and unwinding would take as much again.
                needed += needed - self._used_before[bound.measure]
            if needed > bound.most:
                return bound.reason
        return ""

    def explain(self, error: BaseException) -> str:
        """The limit that it comes of, if any."""
        if self._reason:
            return self._reason
        if isinstance(error, RecursionError):
            allowance = f" with {self.limits.megabytes} MB of memory" if self.limits else ""
            return f"calls nested too deeply (the limit is {sys.getrecursionlimit():,}{allowance})"
        if not is_shortage(error):
            return ""
        # What would pass a ceiling would also pass any bound that is nearer.
        return self._bounds[0].reason if self.ceiling_reasons else shortage_reason()


def _memory_in_use() -> dict[str, int]:
    pages = system_file("/proc/self/statm").split()
    if not pages:
        return {"resident": sys.getallocatedblocks() * _BYTES_PER_BLOCK}
    size = os.sysconf("SC_PAGE_SIZE")
    return {"mapped": int(pages[0]) * size, "resident": int(pages[1]) * size, "data": int(pages[5]) * size}


def _depth() -> int:
    """Of this thread's calls. Python tells it without a walk only in refusing a limit that is below it."""
    try:
        sys.setrecursionlimit(1)
    except RecursionError as refusal:
        if found := re.search(r"depth (\d+)", str(refusal)):
            return int(found[1])
    return 0
