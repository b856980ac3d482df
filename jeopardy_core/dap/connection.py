"""The line to the client. Requests are handled in order, and the process ends when the client has gone.

Runs need the main thread, where a signal can interrupt them. So it handles the requests too, and while it
is away on a run, the thread that reads them takes over.
"""

import json
import os
import re
import select
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, NoReturn

from jeopardy_core.dap.messages import Json, Refused, Request, read_request
from jeopardy_core.framing import framed, next_body
from jeopardy_core.runtime.threads import size_threads
from jeopardy_core.values import CONTROLS

_ENDINGS = ("terminate", "disconnect")
_PATIENCE_SECONDS = 0.5
"""How long an ending waits for the requests before it."""
_THREAD_STACK_BYTES = 16 << 20
_CONTROL = re.compile(f"(?![\n\t])[{CONTROLS}]")


class Connection:
    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._writing = threading.Lock()
        self._sent = 0
        self._turn = threading.Condition()
        self._waiting: deque[Request] = deque()
        self._is_idle = self._is_away = False
        self.has_ended = False

    def listen(self, handle: Callable[[Request], None]) -> None:
        """`handle` gets the requests that cannot wait for `next_request`."""
        self._handle = handle
        size_threads(_THREAD_STACK_BYTES)
        threading.Thread(target=self._read, name="stdin", daemon=True).start()
        if hasattr(select, "poll"):
            threading.Thread(target=self._watch_output, name="stdout", daemon=True).start()

    def next_request(self) -> Request:
        with self._turn:
            self._is_idle = True
            self._turn.notify_all()
            self._turn.wait_for(lambda: self._waiting)
            self._is_idle = False
            return self._waiting.popleft()

    @contextmanager
    def away(self) -> Iterator[None]:
        """Meanwhile, each request is handled as it arrives."""
        with self._turn:
            while self._waiting:
                self._handle(self._waiting.popleft())
            self._is_away = True
            self._turn.notify_all()
        try:
            yield
        finally:
            with self._turn:
                self._is_away = False

    def respond(self, request: Request, body: Json | None = None) -> None:
        self._send(_response(request, success=True) | ({} if body is None else {"body": body}))

    def refuse(self, request: Request, refusal: Refused) -> None:
        error = {"id": refusal.code, "format": str(refusal), "showUser": refusal.is_shown}
        details = {"message": refusal.short or str(refusal), "body": {"error": error}}
        self._send(_response(request, success=False) | details)

    def event(self, name: str, **body: object) -> None:
        self._send({"type": "event", "event": name} | ({"body": body} if body else {}))

    def say(self, text: str, category: str = "console") -> None:
        self.event("output", category=category, output=_CONTROL.sub("?", text.rstrip("\n")) + "\n")

    def end(self, text: str = "", category: str = "console", status: int | None = None) -> None:
        """Tells the client, once, that the session is over. It is for the client to disconnect."""
        with self._turn:
            if self.has_ended:
                return
            self.has_ended = True
            if text:
                self.say(text, category)
            if status is not None:
                self.event("exited", exitCode=status)
            self.event("terminated")

    def close(self, status: int = 0) -> NoReturn:
        os._exit(status)  # Freeing a deep run, object by object, would take seconds.

    def _send(self, message: Json) -> None:
        with self._writing:
            self._sent += 1
            body = json.dumps({"seq": self._sent, **message}, separators=(",", ":"))
            try:
                self._outgoing.write(framed(body.encode()))
                self._outgoing.flush()
            except OSError:
                self.close()

    def _read(self) -> None:
        try:
            while (body := next_body(self._incoming)) is not None:
                try:
                    request = read_request(body)
                except ValueError as error:
                    self.say(f"A message from the editor was ignored, as {error}.")
                else:
                    if request:
                        self._deliver(request)
            with self._turn:
                self._turn.wait_for(self._has_caught_up, _PATIENCE_SECONDS)
        finally:
            self.close()

    def _deliver(self, request: Request) -> None:
        is_ending = request.command in _ENDINGS
        with self._turn:
            if is_ending:
                self._turn.wait_for(lambda: self._is_away or self._has_caught_up(), _PATIENCE_SECONDS)
            if is_ending or self._is_away:
                self._handle(request)
            else:
                self._waiting.append(request)
                self._turn.notify_all()

    def _has_caught_up(self) -> bool:
        return self._is_idle and not self._waiting

    def _watch_output(self) -> None:
        """A long run writes nothing, and so would not find that nobody is reading."""
        with suppress(OSError):
            watch = select.poll()
            watch.register(self._outgoing, 0)
            if any(events & (select.POLLERR | select.POLLHUP) for _, events in watch.poll()):
                self.close()


def _response(request: Request, success: bool) -> Json:
    return {"type": "response", "request_seq": request.seq, "command": request.command, "success": success}
