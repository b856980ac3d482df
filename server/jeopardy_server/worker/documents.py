"""The worker's own analyses, made from the texts that the server sends. It reads no file."""

from collections.abc import Collection

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.modules import Modules, no_files, replaying
from jeopardy_core.syntax.source import Files
from jeopardy_server import heap
from jeopardy_server.worker.jobs import Loaded
from jeopardy_server.worker.messages import Source


class Documents:
    def __init__(self) -> None:
        self.loaded: dict[int, Loaded] = {}
        self._analysers: dict[int, Analyser] = {}
        self._files: Files = no_files
        self._modules = Modules(lambda path: self._files(path))

    def load(self, source: Source) -> None:
        number, self._files = source.document, replaying(source.readings)
        if number in self.loaded and self.loaded[number].snapshot.path != source.path:
            self.keep_only(self.loaded.keys() - {number})
        if number in self.loaded:
            self.loaded[number].snapshot = self._analysers[number].update(source.text, source.semantics)
        else:
            with heap.building():
                self._analysers[number] = analyser = Analyser(path=source.path, modules=self._modules)
                self.loaded[number] = Loaded(analyser.update(source.text, source.semantics))
                heap.set_aside()
        self._modules.keep_only({path for it in self.loaded.values() for path in it.snapshot.imports.modules})

    def keep_only(self, numbers: Collection[int]) -> None:
        if closed := self.loaded.keys() - numbers:
            for number in closed:
                del self.loaded[number], self._analysers[number]
            heap.reclaim()
