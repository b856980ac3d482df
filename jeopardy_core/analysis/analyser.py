"""The first pass over a text and the files that it imports."""

import os

from jeopardy_core import core
from jeopardy_core.analysis.first_pass import FirstPass, Work
from jeopardy_core.analysis.modules import Modules, replaying
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.syntax.source import read_import


class Analyser:
    """One for each document. Not for use by two threads, though its snapshots are."""

    def __init__(
        self, after: Snapshot | None = None, *, path: str | None = None, modules: Modules | None = None
    ) -> None:
        """`path` is the text's own, as `modules` would give it. Without one, it can import only the library.

        With `after`, it starts from that snapshot's work, path and files: a cheap way to try an edit out.
        """
        self._path = after.path if after else path
        self._modules = modules or (Modules(replaying(after.readings)) if after else Modules())
        if after and not modules:
            self._modules.resume(after)
        self._pass = FirstPass(self._path, after=after)

    @property
    def work(self) -> Work:
        return self._pass.work

    def update(self, text: str, default_semantics: core.Semantics = "invertible") -> Snapshot:
        """The imports are read again too. If nothing has changed, the snapshot is the same object."""
        self._pass.read(text)
        sources, readings = self._modules.load(self._path, self._pass.import_declarations)
        return self._pass.finish(sources, readings, default_semantics)


def file_analyser(path: str, modules: Modules | None = None) -> Analyser:
    """For a text whose imports are on the disk."""
    return Analyser(path=os.path.realpath(path), modules=modules or Modules(read_import))
