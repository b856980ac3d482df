"""The editor's progress bar, for work that turns out not to be instant."""

import asyncio
import uuid
from collections.abc import Callable
from types import TracebackType
from typing import Any, ClassVar

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from jeopardy_server.client import Client, as_plain

_SHOW_AFTER_SECONDS = 0.15


class Progress:
    """A context manager. With `cancel`, the bar has a button that calls it."""

    _cancellable: ClassVar[dict[int | str, Callable[[], object]]] = {}

    def __init__(
        self,
        client: Client,
        title: str,
        cancel: Callable[[], object] | None = None,
        token: int | str | None = None,
    ) -> None:
        self._client = client
        self._cancel = cancel
        self._token = token
        self._state: dict[str, Any] = {
            "kind": "begin",
            "title": as_plain(title),
            "cancellable": cancel is not None,
        }
        self._shown = self._ended = False
        self._timer: asyncio.TimerHandle | None = None

    @classmethod
    def cancel(cls, token: int | str) -> None:
        if token in cls._cancellable:
            cls._cancellable[token]()

    def __enter__(self) -> "Progress":
        if self._token is not None:
            self._begin()
        elif self._client.supports("window.workDoneProgress"):
            self._timer = asyncio.get_running_loop().call_later(_SHOW_AFTER_SECONDS, self._create)
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._ended = True
        if self._timer:
            self._timer.cancel()
        if self._shown:
            self._end()

    def report(self, done: int, total: int) -> None:
        percentage = 100 * done // max(total, 1)
        if percentage > self._state.get("percentage", -1) and not self._ended:
            update = {"percentage": percentage, "message": f"{done} of {total}"}
            self._state.update(update)
            if self._shown:
                self._send({"kind": "report", **update})

    def _create(self) -> None:
        def created(answer: Any) -> None:
            if not answer.cancelled() and not isinstance(answer.exception(), JsonRpcException):
                self._begin()

        self._token = str(uuid.uuid4())
        connection = self._client.connection
        request = connection.send_request(lsp.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": self._token})
        request.add_done_callback(created)

    def _begin(self) -> None:
        assert self._token is not None
        self._shown = True
        self._send(self._state)
        if self._ended:
            self._end()
        elif self._cancel:
            self._cancellable[self._token] = self._cancel

    def _end(self) -> None:
        assert self._token is not None
        self._cancellable.pop(self._token, None)
        self._send({"kind": "end"})

    def _send(self, value: dict[str, Any]) -> None:
        self._client.connection.notify(lsp.PROGRESS, {"token": self._token, "value": value})
