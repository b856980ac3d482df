"""The files as the analysis is handed them: the unsaved text of an open one, else what is on disk."""

from collections.abc import Iterable

from jeopardy_core import library
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.core import Semantics
from jeopardy_core.syntax.source import File
from jeopardy_server import heap
from jeopardy_server.disk import Disk
from jeopardy_server.document import Document


class Sources:
    def __init__(self) -> None:
        self.disk = Disk()
        self.modules = Modules(self.read)
        self._open: dict[str, list[Document]] = {}
        """Through links, several documents can be one file. The last to be opened or edited stands for it."""
        self._closed: dict[str, Analyser] = {}

    def document_at(self, path: str) -> Document | None:
        return self._open[path][-1] if path in self._open else None

    def read(self, path: str) -> File:
        if path in library.PATHS:
            return File(path, library.source(path))
        if document := self.document_at(path):
            return File(path, document.text.source)
        real, text, failure = self.disk.read(path)
        if document := self.document_at(real):
            return File(real, document.text.source)
        if failure:
            raise failure[0](failure[1])
        return File(real, text or "")

    def put(self, document: Document) -> None:
        if document.path:
            others = [it for it in self._open.get(document.path, ()) if it is not document]
            self._open[document.path] = [*others, document]

    def remove(self, document: Document) -> None:
        if document.path:
            self._open[document.path].remove(document)
            if not self._open[document.path]:
                del self._open[document.path]
            self.disk.forget(lambda _, entry: entry.real == document.path)

    def reread(self, suspects: Iterable[str]) -> set[str]:
        """Gives the paths at which an import now finds something else."""
        changed = self.disk.changed(suspects).items()
        return {path for path, (old, new) in changed if old.real != new.real or new.real not in self._open}

    def asked_for(self, snapshot: Snapshot) -> frozenset[str]:
        """The paths of its imports, and where they lead: opening a missing file changes it too."""
        asked = snapshot.readings.keys() - library.PATHS
        return frozenset([*asked, *[self.disk.read(path).real for path in asked if path not in self._open]])

    def analyse_closed(self, path: str, semantics: Semantics) -> Snapshot:
        text = self.read(path).text
        analyser = self._closed.pop(path, None) or Analyser(path=path, modules=self.modules)
        with heap.building():
            snapshot = analyser.update(text, semantics)
        self._closed[path] = analyser
        return snapshot

    def forget_closed(self, but: str) -> None:
        self._closed = {path: analyser for path, analyser in self._closed.items() if path == but}

    def keep_only(self, paths: set[str]) -> int:
        """Gives the number of characters that went."""
        self._closed.clear()
        self.modules.keep_only(paths)
        return self.disk.forget(lambda path, _: path not in paths)
