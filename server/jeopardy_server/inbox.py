"""Reads the editor's messages on a thread, so that background work can step aside the moment one arrives."""

import asyncio
import json
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, BinaryIO, NoReturn

from jeopardy_core.framing import next_body


class Inbox:
    def __init__(self, receive: Callable[[Any], None]) -> None:
        self._receive = receive
        self._loop = asyncio.get_running_loop()
        self._queue: asyncio.Queue[tuple[Callable[[], None], bool]] = asyncio.Queue()
        self._lock = threading.Lock()
        self._waiting = 0
        self._empty = threading.Event()
        self._empty.set()

    def wait_until_empty(self) -> None:
        """Block a background thread while a message is waiting or being handled."""
        if not self._empty.is_set():
            self._empty.wait()

    def read(self, stream: BinaryIO, garbled: Callable[[str], None]) -> None:
        """Post each message, until the stream ends. `garbled` gets the text of one that is not JSON."""
        while (body := next_body(stream)) is not None:
            try:
                message = json.loads(body)
            except (ValueError, RecursionError):
                self.post(partial(garbled, body.decode(errors="replace")))
            else:
                self.post(partial(self._receive, message), isinstance(message, dict) and "id" in message)

    def post(self, action: Callable[[], None], is_request: bool = False) -> None:
        """From any thread: have the event loop do this after the messages that have arrived."""
        with self._lock:
            self._waiting += 1
            self._empty.clear()
        self._loop.call_soon_threadsafe(self._queue.put_nowait, (action, is_request))

    async def deliver(self) -> NoReturn:
        """A burst of edits is delivered in one go, so that one analysis serves it."""
        while True:
            action, is_request = await self._queue.get()
            action()
            self._loop.call_soon(self._done)  # After whatever the handler has scheduled.
            if is_request:
                # An `async` handler starts now, and so sees the text that its positions refer to.
                await asyncio.sleep(0)

    def _done(self) -> None:
        with self._lock:
            self._waiting -= 1
            if not self._waiting:
                self._empty.set()
