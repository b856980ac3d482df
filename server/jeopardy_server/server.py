"""The life of the server, from `initialize` to `exit`, and the way from a message to its handler."""

import asyncio
import importlib
import inspect
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, NoReturn

from lsprotocol import types as lsp
from pygls.capabilities import ServerCapabilitiesBuilder
from pygls.exceptions import (
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)

from jeopardy_core.limits import allow_deep_recursion
from jeopardy_core.runtime.threads import size_threads
from jeopardy_server import editor_process, heap
from jeopardy_server.client import Client, LogToEditor, dig
from jeopardy_server.connection import Connection
from jeopardy_server.errors import NotOpen
from jeopardy_server.inbox import Inbox
from jeopardy_server.params import read_params
from jeopardy_server.registry import COMMANDS, FEATURES, Entry
from jeopardy_server.workspace import Workspace

_HANDLER_PACKAGES = ("jeopardy_server.handlers", "jeopardy_server.features")
_OFFERS_OF_EDITS = (
    lsp.TEXT_DOCUMENT_CODE_ACTION,
    lsp.TEXT_DOCUMENT_COMPLETION,
    lsp.TEXT_DOCUMENT_FORMATTING,
    lsp.TEXT_DOCUMENT_RANGE_FORMATTING,
)
_LAST_WORDS_SECONDS = 1.0
_THREAD_STACK_BYTES = 64 << 20


class Server:
    def __init__(self) -> None:
        # A stray `print` must not end up between two messages.
        output, sys.stdout = sys.stdout.buffer, sys.stderr
        self._connection = Connection(output, self._route)
        self._inbox = Inbox(self._connection.receive)
        self._workspace: Workspace | None = None
        self._is_shut_down = False

    async def run(self) -> None:
        logging.getLogger().addHandler(LogToEditor(self._connection))
        threading.Thread(target=self._read, name="stdin", daemon=True).start()
        await self._inbox.deliver()

    def _read(self) -> None:
        try:
            self._inbox.read(sys.stdin.buffer, self._take_garbled)
        finally:
            self._exit_from_thread()

    def _take_garbled(self, body: str) -> None:
        self._connection.refuse(None, JsonRpcParseError())
        if self._workspace and ("didChange" in body or "contentChanges" in body):
            self._workspace.lose_track([it.uri for it in self._workspace.documents])

    def _exit_from_thread(self) -> None:
        """After the messages that have arrived, but without waiting for a long analysis."""
        self._inbox.post(self._exit)
        time.sleep(_LAST_WORDS_SECONDS)
        os._exit(1)

    def _exit(self, params: object = None) -> NoReturn:
        if self._workspace:
            self._workspace.workers.kill()
        os._exit(0 if self._is_shut_down else 1)  # Tearing down a large heap would take seconds.

    def _route(self, method: str, params: Any) -> Callable[[Any], Any]:
        if method == lsp.EXIT:
            return self._exit
        if self._is_shut_down:
            raise JsonRpcInvalidRequest("The server has shut down.")
        if self._workspace is None:
            if method != lsp.INITIALIZE:
                raise JsonRpcServerNotInitialized("The first request must be `initialize`.")
            return self._initialize
        if method == lsp.INITIALIZE:
            raise JsonRpcInvalidRequest("The server is initialized already.")
        if method == lsp.SHUTDOWN:
            return self._shutdown
        if method not in FEATURES:
            raise JsonRpcMethodNotFound.of(method)
        is_standard = method in lsp.METHOD_TO_TYPES and method != lsp.WORKSPACE_EXECUTE_COMMAND
        if method in _OFFERS_OF_EDITS and self._workspace.takes_no_edits(dig(params, "textDocument.uri")):
            return lambda _: None
        return _bind(FEATURES[method], self._workspace, (NotOpen,) if is_standard else ())

    def _initialize(self, params: Any) -> dict[str, Any]:
        """Lenient about its params: one odd capability must not cost an editor the server."""
        if not isinstance(params, dict) or "capabilities" not in params:
            raise JsonRpcInvalidParams("Invalid params: `capabilities` is missing.")
        client = Client(self._connection, params)
        settings = dig(params, "initializationOptions.settings")
        self._workspace = workspace = Workspace(client, self._inbox.wait_until_empty, settings)
        folders = params.get("workspaceFolders")
        uris = [dig(it, "uri") for it in folders] if isinstance(folders, list) else []
        for uri in uris or [params.get("rootUri")]:
            if isinstance(uri, str):
                workspace.add_folder(uri)
        if type(params.get("processId")) is int:
            editor_process.watch(params["processId"], self._exit_from_thread)
        return {"capabilities": _capabilities(client), "serverInfo": {"name": "jeopardy-lsp"}}

    def _shutdown(self, params: object) -> None:
        assert self._workspace
        self._is_shut_down = True
        self._connection.cancel_all()
        self._workspace.shut_down()


def _bind(entry: Entry, workspace: Workspace, null_on: tuple[type[Exception], ...]) -> Callable[[Any], Any]:
    def handle(params: Any) -> Any:
        try:
            return entry.handler(workspace, read_params(params, entry.params))
        except null_on:
            return None

    async def handle_later(params: Any) -> Any:
        try:
            return await entry.handler(workspace, read_params(params, entry.params))
        except null_on:
            return None

    return handle_later if inspect.iscoroutinefunction(entry.handler) else handle


def _capabilities(client: Client) -> lsp.ServerCapabilities:
    rename = lsp.RenameClientCapabilities(
        prepare_support=client.supports("textDocument.rename.prepareSupport")
    )
    moves = lsp.FileOperationClientCapabilities(
        will_rename=client.supports("workspace.fileOperations.willRename")
    )
    return ServerCapabilitiesBuilder(  # type: ignore[no-any-return]
        lsp.ClientCapabilities(
            workspace=lsp.WorkspaceClientCapabilities(file_operations=moves),
            text_document=lsp.TextDocumentClientCapabilities(rename=rename),
        ),
        set(FEATURES),
        {method: entry.options for method, entry in FEATURES.items() if entry.options is not None},
        list(COMMANDS),
        lsp.TextDocumentSyncKind.Incremental,
        position_encoding=client.encoding,
    ).build()  # type: ignore[no-untyped-call]


def serve() -> None:
    for package in _HANDLER_PACKAGES:
        importlib.import_module(package)
    allow_deep_recursion()
    heap.start()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    size_threads(_THREAD_STACK_BYTES)
    sys.setswitchinterval(0.0005)  # The reader of stdin must get past a busy verdict pass quickly.

    async def run() -> None:
        await Server().run()

    asyncio.run(run())
