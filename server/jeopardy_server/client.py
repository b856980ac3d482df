"""What the editor can do, and the things that the server asks of it."""

import asyncio
import logging
import re
from collections.abc import Sequence
from typing import Any

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from jeopardy_core.excerpting import unquoted
from jeopardy_server.connection import Connection
from jeopardy_server.errors import RequestFailed
from jeopardy_server.text import Encoding

_ENCODINGS = ("utf-8", "utf-16", "utf-32")
_BATCH_SECONDS = 0.1
_MARKUP = re.compile(r"(?<=\])(?=\(\w+:)|(?<=\$)(?=\([\w~-]+\))")


def dig(value: Any, path: str) -> Any:
    """What a dotted path leads to in JSON of any shape, or None."""
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


class Client:
    def __init__(self, connection: Connection, initialize_params: Any) -> None:
        self.connection = connection
        self._capabilities = dig(initialize_params, "capabilities")
        self.is_extension = dig(initialize_params, "initializationOptions.extension") is True
        """It implements the client commands of docs/protocol.md."""
        offered = self.choices("general.positionEncodings")
        self.encoding: Encoding = next((it for it in offered if it in _ENCODINGS), "utf-16")
        self._to_refresh: set[str] = set()

    def capability(self, path: str) -> Any:
        """By its name in the specification, such as `textDocument.rename.prepareSupport`; None if absent."""
        return dig(self._capabilities, path)

    def supports(self, path: str) -> bool:
        return self.capability(path) not in (None, False)

    def choices(self, path: str) -> Sequence[Any]:
        """A capability that is a list, such as `textDocument.hover.contentFormat`; empty if absent."""
        value = self.capability(path)
        return value if isinstance(value, list) else ()

    @property
    def shows_lenses(self) -> bool:
        return self.is_extension or self.supports("textDocument.codeLens")

    def show(self, message: str, kind: lsp.MessageType = lsp.MessageType.Info) -> None:
        self.connection.notify(lsp.WINDOW_SHOW_MESSAGE, {"type": kind, "message": as_plain(message)})

    async def offer(self, message: str, choices: Sequence[str]) -> str | None:
        """Show a message, with buttons if the editor has them, and say which one was pressed."""
        if not (choices and self.supports("window.showMessage")):
            self.show(message)
            return None
        params = {
            "type": lsp.MessageType.Info,
            "message": as_plain(message),
            "actions": [{"title": choice} for choice in choices],
        }
        title = dig(await self.ask(lsp.WINDOW_SHOW_MESSAGE_REQUEST, params), "title")
        return title if isinstance(title, str) else None

    async def ask(self, method: str, params: Any) -> Any:
        """The editor's result as plain JSON, or None if it answers with an error."""
        try:
            return await self.connection.send_request_async(method, params)
        except JsonRpcException:
            return None

    async def apply(self, label: str, edit: lsp.WorkspaceEdit) -> bool:
        if not self.supports("workspace.applyEdit"):
            raise RequestFailed("This editor does not let the server edit a file.")
        answer = await self.ask(lsp.WORKSPACE_APPLY_EDIT, {"label": label, "edit": edit})
        return dig(answer, "applied") is True

    def refresh(self, *features: str) -> None:
        """Have the editor ask again for `codeLens`, `inlayHint` or `semanticTokens`, if it can be told to."""
        for name in features:
            if self.supports(f"workspace.{name}.refreshSupport"):
                self.connection.send_request(f"workspace/{name}/refresh")

    def refresh_soon(self, *features: str) -> None:
        """Once for many documents, as the editor may ask again for all of them each time."""

        def send() -> None:
            self.refresh(*sorted(self._to_refresh))
            self._to_refresh.clear()

        if features and not self._to_refresh:
            asyncio.get_running_loop().call_later(_BATCH_SECONDS, send)
        self._to_refresh.update(features)


def as_plain(message: str) -> str:
    """For a message or a title, in which an editor would show backticks as they are."""
    return inert(unquoted(message, "‘", "’"))


def inert(text: str) -> str:
    """VS Code makes a link of `[text](command:...)` and an icon of `$(name)`, even in the user's own text.

    A word joiner prevents that and, unlike a space, does not show as part of a literal.
    """
    return _MARKUP.sub("\N{WORD JOINER}", text)


class LogToEditor(logging.Handler):
    def __init__(self, connection: Connection) -> None:
        super().__init__(logging.WARNING)
        self._connection = connection

    def emit(self, record: logging.LogRecord) -> None:
        kind = lsp.MessageType.Error if record.levelno >= logging.ERROR else lsp.MessageType.Warning
        self._connection.notify(lsp.WINDOW_LOG_MESSAGE, {"type": kind, "message": self.format(record)})
