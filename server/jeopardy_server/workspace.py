"""All that a handler can reach: the open documents, the folders, the settings and the editor."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path

from lsprotocol import types as lsp
from lsprotocol.validators import INTEGER_MAX_VALUE, INTEGER_MIN_VALUE

from jeopardy_core import library
from jeopardy_core.analysis.modules import library_module
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.syntax.source import File, SourceError
from jeopardy_server import disk
from jeopardy_server.backlog import Backlog
from jeopardy_server.client import Client
from jeopardy_server.document import Document
from jeopardy_server.errors import READ_ONLY, NotOpen, RequestFailed
from jeopardy_server.import_graph import reaching
from jeopardy_server.lost_texts import LostTexts, could_be_saved_from, explanation, is_part_of_file
from jeopardy_server.passes import Passes
from jeopardy_server.settings import Configuration
from jeopardy_server.sources import Sources
from jeopardy_server.text import Text, difference
from jeopardy_server.traces import Traces
from jeopardy_server.upkeep import Upkeep
from jeopardy_server.uris import LIBRARY_URIS, file_uri, path_of, uri_key, written_path
from jeopardy_server.worker.messages import CLOSED, Source
from jeopardy_server.workers import Workers

_text = lru_cache(maxsize=16)(Text)


def _is_whole(change: lsp.TextDocumentContentChangeEvent) -> bool:
    return isinstance(change, lsp.TextDocumentContentChangeWholeDocument)


class Workspace:
    def __init__(self, client: Client, give_way: Callable[[], None], initial_settings: object) -> None:
        self.client = client
        self.configuration = Configuration(
            initial_settings, partial(client.show, kind=lsp.MessageType.Warning)
        )
        self.settings = self.configuration.initial
        self.workers = Workers()
        self.traces = Traces()
        self._give_way = give_way
        self._sources = Sources()
        self._folders: dict[str, tuple[str, Path]] = {}
        """Each one's real path, and the editor's spelling."""
        self._open: dict[str, tuple[Document, Passes]] = {}
        self._lost = LostTexts()
        self._backlog = Backlog()
        self._upkeep = Upkeep(self._sources, self._imported, self._reread)

    @property
    def folders(self) -> list[Path]:
        return [written for _, written in self._folders.values()]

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

    def document_for(self, uri: str) -> Document | None:
        """The one with this URI, or else one that is the same file through a link."""
        return self.find(uri) or self._sources.document_at(path_of(uri) or "")

    def takes_no_edits(self, uri: object) -> bool:
        document = self.find(uri) if isinstance(uri, str) else None
        return document is not None and (document.is_read_only or document.uri in self._lost)

    def require_in_step(self, paths: Iterable[str | None]) -> None:
        """For an edit that depends on what these files say, even if it leaves them as they are."""
        self._lost.refuse(map(self.uri_of, filter(None, paths)))

    def read(self, path: str) -> File:
        """As an import does."""
        return self._sources.read(path)

    def uri_of(self, path: str) -> str:
        """A path is one that a snapshot has, here and below."""
        if path in library.PATHS and self.client.is_extension:
            return LIBRARY_URIS[path]
        document = self._sources.document_at(path)
        return document.uri if document else file_uri(path, dict(self._folders.values()))

    def text_of(self, path: str) -> Text:
        """The one that the snapshots have. It raises `SourceError` for a file that cannot be read."""
        document = self._sources.document_at(path)
        if document and not document.is_read_only:
            return document.text
        return _text(self._sources.read(path).text, self.client.encoding)

    def snapshot_of(self, path: str) -> Snapshot:
        """With its `main`, whether or not it is open. It raises as `text_of` does."""
        if path in library.PATHS:
            return library_module(path)
        self._upkeep.note_use()
        document = self._sources.document_at(path)
        return document.snapshot if document else self._sources.analyse_closed(path, self.settings.semantics)

    def to_run(self, uri: str) -> tuple[Text, Snapshot, Source]:
        """A file, open or not, with what it needs from the disk as that is by now.

        Thousands may be run in turn, so it looks at no other file's date and keeps no other's analysis.
        """
        disk = self._sources.disk
        if document := self.document_for(uri):
            self._reread(disk.suspects(document.snapshot.readings))
            return document.text, document.snapshot, document.source
        path = path_of(uri)
        if path is None:
            raise NotOpen(uri)
        self._sources.forget_closed(but=path)
        self._reread(disk.suspects([path]))
        try:
            self._reread(disk.suspects(self.snapshot_of(path).readings))
            snapshot = self.snapshot_of(path)
        except SourceError as error:
            raise RequestFailed(str(error)) from None
        source = Source(CLOSED, snapshot.text, self.settings.semantics, path, snapshot.readings)
        return self.text_of(path), snapshot, source

    def importers_of(self, path: str) -> list[Snapshot]:
        """Of each file, open or in a folder, that reaches it through imports. All reach the prelude."""
        programs, found = self.programs(), []
        for each in sorted(reaching(path, programs, self._sources.read) & programs):
            with suppress(SourceError):
                found.append(self.snapshot_of(each))
        return found

    def programs(self) -> set[str]:
        """The paths of the user's files, open or in a folder, as they are on disk by now."""
        self.look_at_disk()
        self._upkeep.note_use()
        on_disk = map(os.path.realpath, disk.programs_in(self.folders))
        return {*on_disk, *[it.path for it in self.documents if it.path]} - library.PATHS

    def list_folder(self, path: str) -> disk.Listing:
        return disk.list_folder(path)

    def versioned_edit(self, document: Document, edits: Iterable[Edit]) -> lsp.WorkspaceEdit:
        """Edits of the present text, which the editor refuses if it has a later one (and can tell)."""
        return self._workspace_edit({document.uri: document.text.text_edits(edits)})

    def edit_of_files(self, edits: Mapping[str, Iterable[Edit]]) -> lsp.WorkspaceEdit:
        """The same for several files, open or not, by path."""
        return self._workspace_edit(
            {self.uri_of(path): self.text_of(path).text_edits(own) for path, own in edits.items()}
        )

    def _workspace_edit(self, edits: Mapping[str, Sequence[lsp.TextEdit]]) -> lsp.WorkspaceEdit:
        if not library.PATHS.isdisjoint(map(path_of, edits)):
            raise RequestFailed(READ_ONLY)
        self._lost.refuse(edits)
        if not self.client.supports("workspace.workspaceEdit.documentChanges"):
            return lsp.WorkspaceEdit(changes=edits)
        changes = []
        for uri, own in edits.items():
            # One at the end of the range may have been clamped, and the editor would not know it.
            document = self.find(uri)
            is_known = document and INTEGER_MIN_VALUE < document.version < INTEGER_MAX_VALUE
            version = document.version if document and is_known else None
            changes.append(
                lsp.TextDocumentEdit(lsp.OptionalVersionedTextDocumentIdentifier(uri, version), own)
            )
        return lsp.WorkspaceEdit(document_changes=changes)

    def open(self, uri: str, source: str, version: int) -> None:
        if self.find(uri):
            self._drop(uri)
        self._lost.discard(uri)
        text = Text(source, self.client.encoding)
        document = Document(uri, text, version, self.settings.semantics, self._sources)
        passes = Passes(document, self.client, self.workers, self._give_way)
        document.hurry = partial(self._backlog.hurry, passes)
        self._open[uri_key(uri)] = document, passes
        self._restart(passes)
        self._share(document)

    def change(self, uri: str, version: int, changes: Sequence[lsp.TextDocumentContentChangeEvent]) -> None:
        document = self.document(uri)
        if version < document.version and not any(map(_is_whole, changes)):
            self.lose_track([uri])
        for change in changes:
            if isinstance(change, lsp.TextDocumentContentChangePartial):
                document.edit(Edit(document.text.span(change.range), change.text))
            else:
                document.edit(difference(document.text.source, change.text))
                self._lost.discard(uri)
        document.version = version
        self._restart(self._open[uri_key(uri)][1])
        self._share(document)

    def note_saved(self, uri: str, source: str) -> None:
        document = self.find(uri)
        if document is None:
            self._lost.discard(uri)
        elif uri in self._lost:
            if not is_part_of_file(source, document.path):
                self.change(uri, document.version, [lsp.TextDocumentContentChangeWholeDocument(source)])
        elif not could_be_saved_from(source, document.text.source):
            # Either may be the right one: an editor that saves in the background sends what it wrote.
            self.lose_track([uri])

    def lose_track(self, uris: Sequence[str], version: int | None = None) -> None:
        """A change to these may have been missed. They get no edit until their whole text arrives."""
        documents = [*filter(None, map(self.find, uris))]
        if news := [uri_key(it.uri) for it in documents if it.uri not in self._lost]:
            self.client.show(explanation(news), lsp.MessageType.Warning)
        self._lost.add(uris)
        for document in documents:
            # An empty edit stops the requests that are at work on the text.
            nothing = lsp.TextDocumentContentChangePartial(document.text.range(Span(0, 0)), "")
            document.version = document.version if version is None else version
            self.change(document.uri, document.version, [nothing])

    def look_at_disk(self) -> None:
        """Now, rather than within the second."""
        self._reread(self._sources.disk.suspects())

    def close(self, uri: str) -> None:
        self._lost.discard(uri)
        cleared = {"uri": self.document(uri).uri, "diagnostics": []}
        self._drop(uri)
        self.client.connection.notify(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, cleared)

    def configure(self, section: object) -> None:
        before = self.settings
        self.settings = self.configuration.laid_over(section)
        if self.settings.semantics != before.semantics:
            for document, passes in self._open.values():
                document.default_semantics = self.settings.semantics
                document.invalidate()
                self._restart(passes)
        if self.settings != before and self._open:
            self.client.refresh("inlayHint", "codeLens")

    def add_folder(self, uri: str) -> None:
        if path := written_path(uri):
            self._folders[uri_key(uri)] = os.path.realpath(path), path

    def remove_folder(self, uri: str) -> None:
        self._folders.pop(uri_key(uri), None)

    def shut_down(self) -> None:
        for document in self.documents:
            self._drop(document.uri)
        self._backlog.close()
        self._upkeep.close()
        self.workers.kill()

    def _share(self, document: Document) -> None:
        self._sources.put(document)
        self._outdate({document.path})

    def _outdate(self, paths: Collection[str | None]) -> None:
        outdated = [
            passes for document, passes in self._open.values() if not document.imported.isdisjoint(paths)
        ]
        for passes in outdated:
            passes.document.invalidate()
        self._backlog.add(outdated)
        self._upkeep.note_use()

    def _restart(self, passes: Passes) -> None:
        self._backlog.discard(passes)
        passes.restart()

    def _reread(self, suspects: Iterable[str]) -> None:
        if changed := self._sources.reread(suspects):
            self._outdate(changed)

    def _imported(self) -> set[str]:
        return {path for document in self.documents for path in document.imported}

    def _drop(self, uri: str) -> None:
        document, passes = self._open.pop(uri_key(uri))
        self._backlog.discard(passes)
        passes.close()
        document.close()
        self.workers.forget(document.number)
        self._sources.remove(document)
        self._outdate({document.path})
        self._upkeep.note_garbage(len(document.text.source))
