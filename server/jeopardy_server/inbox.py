"""Reads the editor's messages on a thread, so that background work can step aside the moment one arrives."""

import asyncio
import threading
from collections.abc import Callable
from typing import Any, BinaryIO

from pygls import io_


class Inbox:
    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._lock = threading.Lock()
        self._waiting = 0
        self._empty = threading.Event()
        self._empty.set()

    def wait_until_empty(self) -> None:
        """Block a background thread while a message is waiting or being handled."""
        if not self._empty.is_set():
            self._empty.wait()

    def read(self, stream: BinaryIO, receive: Callable[[Any], None], garbled: Callable[[], None]) -> None:
        """Hand each message to the event loop, until the stream ends."""
        self._receive = receive
        io_.run(
            threading.Event(),
            stream,
            self,  # type: ignore[arg-type]
            error_handler=lambda *_: self._loop.call_soon_threadsafe(garbled),
        )

    # The two members through which pygls delivers a message.

    structure_message = None

    def handle_message(self, message: Any) -> None:
        with self._lock:
            self._waiting += 1
            self._empty.clear()
        self._loop.call_soon_threadsafe(self._deliver, message)

    def _deliver(self, message: Any) -> None:
        try:
            self._receive(message)
        finally:
            self._loop.call_soon(self._done)  # After whatever the handler has scheduled.

    def _done(self) -> None:
        with self._lock:
            self._waiting -= 1
            if not self._waiting:
                self._empty.set()
