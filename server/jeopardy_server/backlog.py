"""Brings the documents whose imports have changed up to date when the typing pauses."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress

from jeopardy_server import heap
from jeopardy_server.passes import Passes

_PAUSE_SECONDS, _PAUSE_FOR_A_LARGE_FILE = 0.1, 0.5
"""A first pass cannot be interrupted, so one that may be long waits for a longer pause."""
_BETWEEN_STEPS_SECONDS = 0.001
_MOST_JUDGED_AT_ONCE = 2
"""So that one long proof holds up nobody, and many threads do not crowd out the editor's messages."""


class Backlog:
    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._unchecked: dict[Passes, None] = {}
        self._unjudged: dict[Passes, None] = {}
        self._wanted: dict[Passes, None] = {}
        """Those of either kind for whose verdicts a request is waiting."""
        self._judging: set[asyncio.Task[None]] = set()
        self._edited = self._loop.time()
        self._woken = asyncio.Event()
        self._task = self._loop.create_task(self._work())

    def add(self, outdated: Iterable[Passes]) -> None:
        """Called for every edit, as each puts the rest of the work off."""
        self._edited = self._loop.time()
        for passes in outdated:
            passes.cancel()
            self._unjudged.pop(passes, None)
            self._unchecked[passes] = None
            self._woken.set()
            if passes.document.is_awaited:
                self.hurry(passes)

    def hurry(self, passes: Passes) -> None:
        if passes in self._unchecked or passes in self._unjudged:
            self._wanted[passes] = None
            self._woken.set()

    def discard(self, passes: Passes) -> None:
        for queue in (self._unchecked, self._unjudged, self._wanted):
            queue.pop(passes, None)

    def close(self) -> None:
        self._task.cancel()

    async def _work(self) -> None:
        while True:
            self._woken.clear()
            passes = self._next()
            if passes is None:
                await self._woken.wait()
            elif (seconds := self._wait_before(passes)) > 0:
                with suppress(TimeoutError):
                    async with asyncio.timeout(seconds):
                        await self._woken.wait()
            else:
                self._step(passes)
            await asyncio.sleep(_BETWEEN_STEPS_SECONDS)

    def _wait_before(self, passes: Passes) -> float:
        is_long = passes in self._unchecked and heap.is_large(len(passes.document.text.source))
        pause = _PAUSE_FOR_A_LARGE_FILE if is_long else _PAUSE_SECONDS
        return 0 if passes in self._wanted else self._edited + pause - self._loop.time()

    def _next(self) -> Passes | None:
        may_judge = len(self._judging) < _MOST_JUDGED_AT_ONCE
        return next(iter(self._wanted or self._unchecked or (self._unjudged if may_judge else ())), None)

    def _step(self, passes: Passes) -> None:
        if passes in self._unjudged:
            self.discard(passes)
            self._judging.add(task := passes.judge_importer())
            task.add_done_callback(self._on_judged)
        elif passes.check_importer():
            del self._unchecked[passes]
            self._unjudged[passes] = None
        else:
            self.discard(passes)

    def _on_judged(self, task: asyncio.Task[None]) -> None:
        self._judging.discard(task)
        self._woken.set()
