"""What is done about once a second: a look for changes on disk, and freeing what nobody needs any more.

Watchers only hasten the look. Some editors have none, and none covers every file that can be imported.
"""

import asyncio
import logging
from collections.abc import Callable

from jeopardy_server import heap
from jeopardy_server.sources import Sources

logger = logging.getLogger(__name__)

_EVERY_SECONDS = 1.0
_IDLE_SECONDS = 10.0
"""An import that is being retyped, or a search that is followed by a rename, still finds its files."""


class Upkeep:
    def __init__(
        self, sources: Sources, imported: Callable[[], set[str]], reread: Callable[[list[str]], None]
    ) -> None:
        self._sources, self._imported, self._reread = sources, imported, reread
        self._loop = asyncio.get_running_loop()
        self._last_use = self._loop.time()
        self._garbage = 0
        """In characters of source."""
        self._task = self._loop.create_task(self._work())

    def note_use(self) -> None:
        self._last_use = self._loop.time()

    def note_garbage(self, characters: int) -> None:
        self._garbage += characters

    def close(self) -> None:
        self._task.cancel()

    async def _work(self) -> None:
        while True:
            await asyncio.sleep(_EVERY_SECONDS)
            try:
                if self._sources.disk:
                    self._reread(await asyncio.to_thread(self._sources.disk.suspects))
                self._release()
            except Exception:
                logger.exception("Internal error while looking at the disk")

    def _release(self) -> None:
        # Not just once after a use: a document says what it imports only when its analysis has had its turn.
        if self._loop.time() > self._last_use + _IDLE_SECONDS:
            self._garbage += self._sources.keep_only(self._imported())
        if heap.is_large(self._garbage):
            self._garbage = 0
            heap.reclaim()
