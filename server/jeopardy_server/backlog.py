"""Brings the documents whose imports have changed up to date, one at a time, when the typing pauses."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress

from jeopardy_server import heap
from jeopardy_server.passes import Passes

_PAUSE_SECONDS, _PAUSE_FOR_A_LARGE_FILE = 0.1, 0.5
"""A first pass cannot be interrupted, so one that may be long waits for a longer pause."""
_BETWEEN_STEPS_SECONDS = 0.001
_TURN_SECONDS = 0.25
"""After this, a document's verdicts go on beside those of the next."""


class Backlog:
    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._unchecked: dict[Passes, None] = {}
        self._unjudged: dict[Passes, None] = {}
        self._wanted: dict[Passes, None] = {}
        """Those of either kind for whose verdicts a request is waiting."""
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
            passes = next(iter(self._wanted or self._unchecked or self._unjudged), None)
            if passes is None:
                await self._woken.wait()
            elif (seconds := self._wait_before(passes)) > 0:
                with suppress(TimeoutError):
                    async with asyncio.timeout(seconds):
                        await self._woken.wait()
            else:
                await self._step(passes)
            await asyncio.sleep(_BETWEEN_STEPS_SECONDS)

    def _wait_before(self, passes: Passes) -> float:
        is_long = passes in self._unchecked and heap.is_large(len(passes.document.text.source))
        pause = _PAUSE_FOR_A_LARGE_FILE if is_long else _PAUSE_SECONDS
        return 0 if passes in self._wanted else self._edited + pause - self._loop.time()

    async def _step(self, passes: Passes) -> None:
        if passes in self._unchecked and passes.check_importer():
            del self._unchecked[passes]
            self._unjudged[passes] = None
        else:
            is_checked = passes in self._unjudged
            self.discard(passes)
            if is_checked:
                await asyncio.wait([passes.judge_importer()], timeout=_TURN_SECONDS)
