"""JSON-RPC on top of pygls, which by itself leaves some bad requests without a response."""

import json
import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, BinaryIO

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException, JsonRpcInternalError, JsonRpcInvalidRequest
from pygls.protocol import JsonRPCProtocol

from jeopardy_core.framing import framed
from jeopardy_server.params import CONVERTER

logger = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Encoded:
    """A whole result, or whole params, that is JSON already. Long lists are built this way."""

    json: bytes


def to_json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


class Connection(JsonRPCProtocol):
    """Pairs requests with responses. `route` gives the handler of a message, or raises the error to send."""

    def __init__(self, output: BinaryIO, route: Callable[[str, Any], Callable[[Any], Any]]) -> None:
        super().__init__(None, CONVERTER)  # type: ignore[arg-type]
        self._output = output
        self._route = route
        self._writing = threading.Lock()

    def receive(self, message: Any) -> None:
        """Act on one decoded message of any shape."""
        fields = message if isinstance(message, dict) else {}
        id_, method, params = fields.get("id"), fields.get("method"), fields.get("params")
        has_id = type(id_) in (int, str)
        if isinstance(method, str) and has_id:
            self._start(fields["id"], method, params)
        elif isinstance(method, str) and id_ is None:
            self._take_notification(method, params)
        elif method is None and ("result" in fields or "error" in fields):
            # The table holds the editor's requests too, as tasks, and forgets one of ours that is cancelled.
            if has_id and isinstance(self._request_futures.get(fields["id"]), Future):
                self._handle_response(fields["id"], fields.get("result"), _read_error(fields.get("error")))
        else:
            self.refuse(id_ if has_id else None, JsonRpcInvalidRequest())

    def refuse(self, id_: int | str | None, error: JsonRpcException) -> None:
        self._send({"id": id_}, "error", {"code": error.code, "message": error.message})

    def cancel_all(self) -> None:
        for future in list(self._request_futures.values()):
            future.cancel()

    def notify(self, method: str, params: Any | None = None) -> None:
        self._send({"method": method}, "params", params)

    def _start(self, id_: int | str, method: str, params: Any) -> None:
        try:
            handler = self._route(method, params)
        except JsonRpcException as error:
            self.refuse(id_, error)
        else:
            self._execute_handler(id_, handler, lambda future: self._answer(id_, method, future), (params,))

    def _answer(self, id_: int | str, method: str, future: Future[Any]) -> None:
        self._request_futures.pop(id_, None)
        if future.cancelled():
            self.refuse(
                id_, JsonRpcException("The request was cancelled.", lsp.LSPErrorCodes.RequestCancelled)
            )
            return
        try:
            self._send({"id": id_}, "result", future.result())
        except JsonRpcException as error:
            self.refuse(id_, error)
        except Exception as error:
            logger.exception("Internal error in %s", method)
            self.refuse(id_, JsonRpcInternalError(f"Internal error in {method}: {error!r}"))

    def _take_notification(self, method: str, params: Any) -> None:
        if method == lsp.CANCEL_REQUEST:
            # Most name a request that has been answered, which is no cause for a warning.
            id_ = params.get("id") if isinstance(params, dict) else None
            if isinstance(id_, int | str) and id_ in self._request_futures:
                self._request_futures[id_].cancel()
            return
        try:
            handler = self._route(method, params)
        except JsonRpcException:
            return  # Unknown, early and late notifications are dropped, as the specification says.
        try:
            handler(params)
        except JsonRpcException as error:
            logger.warning("Ignored %s: %s", method, error.message)
        except Exception:
            logger.exception("Internal error in %s", method)

    def _send_data(self, data: Any) -> None:
        """pygls sends the server's own requests through this."""
        head = {"id": data.id, "method": data.method}
        if data.params is None:
            self._write(json.dumps({"jsonrpc": self.VERSION, **head}).encode())
        else:
            self._send(head, "params", data.params)

    def _send(self, head: dict[str, Any], key: str, value: Any) -> None:
        if isinstance(value, Encoded):
            body = value.json
        else:
            body = json.dumps(value, default=self._serialize_message, separators=(",", ":")).encode()
        opening = json.dumps({"jsonrpc": self.VERSION, **head})[:-1]
        self._write(f'{opening},"{key}":'.encode(), body, b"}")

    def _write(self, *parts: bytes) -> None:
        frame = framed(*parts)
        with self._writing:
            try:
                self._output.write(frame)
                self._output.flush()
            except OSError:
                pass  # The editor has gone, which the reader of stdin is about to find too.


def _read_error(error: Any) -> lsp.ResponseError | None:
    if error is None:
        return None
    message = error.get("message") if isinstance(error, dict) else error
    return lsp.ResponseError(lsp.ErrorCodes.UnknownErrorCode, str(message))
