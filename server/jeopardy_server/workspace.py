"""All that a handler can reach: the open documents, the folders, the settings and the editor."""

import asyncio
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from lsprotocol import types as lsp
from pygls.uris import to_fs_path

from jeopardy_core.diagnostics import Edit
from jeopardy_server import heap
from jeopardy_server.client import Client
from jeopardy_server.document import Document
from jeopardy_server.errors import NotOpen
from jeopardy_server.passes import Passes
from jeopardy_server.settings import Settings, read_settings
from jeopardy_server.text import Text, difference
from jeopardy_server.workers import Workers

_DRIVE = re.compile(r"^file:///[A-Z]:")
_RECLAIM_AFTER_SECONDS = 1.0


def uri_key(uri: str) -> str:
    """The same for every spelling of a URI, such as `file:///C:/a` and `file:///c%3A/a`."""
    return _DRIVE.sub(lambda drive: drive[0].lower(), unquote(uri, errors="surrogateescape"))


class Workspace:
    def __init__(self, client: Client, give_way: Callable[[], None]) -> None:
        self.client = client
        self.settings = Settings()
        self.workers = Workers()
        self._give_way = give_way
        self._folders: dict[str, Path] = {}
        self._open: dict[str, tuple[Document, Passes]] = {}
        self._problems: list[str] = []
        self._reclaim: asyncio.TimerHandle | None = None

    @property
    def folders(self) -> list[Path]:
        return list(self._folders.values())

    @property
    def documents(self) -> list[Document]:
        return [document for document, _ in self._open.values()]

    def find(self, uri: str) -> Document | None:
        found = self._open.get(uri_key(uri))
        return found[0] if found else None

    def document(self, uri: str) -> Document:
        if document := self.find(uri):
            return document
        raise NotOpen(uri)

    def versioned_edit(self, document: Document, edits: Iterable[Edit]) -> lsp.WorkspaceEdit:
        """Edits of the present text, which the editor refuses if it has a later one (and can tell)."""
        text_edits = document.text.text_edits(edits)
        if not self.client.supports("workspace.workspaceEdit.documentChanges"):
            return lsp.WorkspaceEdit(changes={document.uri: text_edits})
        identifier = lsp.OptionalVersionedTextDocumentIdentifier(document.uri, document.version)
        return lsp.WorkspaceEdit(document_changes=[lsp.TextDocumentEdit(identifier, text_edits)])

    def open(self, uri: str, source: str, version: int) -> None:
        if self.find(uri):
            self._drop(uri)
        document = Document(uri, Text(source, self.client.encoding), version, self.settings.semantics)
        passes = Passes(document, self.client, self.workers, self._give_way)
        self._open[uri_key(uri)] = document, passes
        passes.restart()

    def change(self, uri: str, version: int, changes: Sequence[lsp.TextDocumentContentChangeEvent]) -> None:
        document = self.document(uri)
        for change in changes:
            if isinstance(change, lsp.TextDocumentContentChangePartial):
                document.edit(Edit(document.text.span(change.range), change.text))
            else:
                document.edit(difference(document.text.source, change.text))
        document.version = version
        self._open[uri_key(uri)][1].restart()

    def close(self, uri: str) -> None:
        cleared = {"uri": self.document(uri).uri, "diagnostics": []}
        self._drop(uri)
        self.client.connection.notify(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, cleared)

    def configure(self, section: object) -> None:
        before = self.settings
        self.settings, problems = read_settings(section)
        if problems and problems != self._problems:
            self.client.show(" ".join(problems), lsp.MessageType.Warning)
        self._problems = problems
        if self.settings.semantics != before.semantics:
            for document, passes in self._open.values():
                document.default_semantics = self.settings.semantics
                document.invalidate()
                passes.restart()
        if self.settings != before and self._open:
            self.client.refresh("inlayHint")

    def add_folder(self, uri: str) -> None:
        with suppress(ValueError):
            if path := to_fs_path(uri):
                self._folders[uri_key(uri)] = Path(path)

    def remove_folder(self, uri: str) -> None:
        self._folders.pop(uri_key(uri), None)

    def shut_down(self) -> None:
        for document in self.documents:
            self._drop(document.uri)
        self.workers.kill()

    def _drop(self, uri: str) -> None:
        document, passes = self._open.pop(uri_key(uri))
        passes.close()
        document.close()
        self.workers.forget(document.number)
        if heap.is_large(len(document.text.source)):
            if self._reclaim:
                self._reclaim.cancel()
            self._reclaim = asyncio.get_running_loop().call_later(_RECLAIM_AFTER_SECONDS, heap.reclaim)
