"""An open document: its text, and what is known about it."""

import asyncio
import itertools
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING
from weakref import WeakSet

from jeopardy_core import library
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.snapshot import Location, Snapshot
from jeopardy_core.core import Semantics
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.lenses import MAIN, Subject, row_verdict, subject
from jeopardy_core.results import Place, Verdict
from jeopardy_server import heap
from jeopardy_server.attention import Attention, functions_in_view
from jeopardy_server.changes import Changes
from jeopardy_server.errors import BY_THE_USER, RequestFailed
from jeopardy_server.last_runs import LastRuns
from jeopardy_server.marks import Marks
from jeopardy_server.text import Text
from jeopardy_server.uris import path_of
from jeopardy_server.worker.messages import Source

if TYPE_CHECKING:
    from jeopardy_server.sources import Sources

_numbers = itertools.count()


@dataclass(eq=False)
class Anchor:
    """Follows one character through edits. `offset` is None once the character is gone."""

    offset: int | None


class Document:
    def __init__(self, uri: str, text: Text, version: int, semantics: Semantics, sources: "Sources") -> None:
        self.uri = uri
        """As the editor spelt it when it opened the document."""
        self.path = path_of(uri)
        self.is_read_only = self.path in library.PATHS
        self.imported: frozenset[str] = frozenset()
        """The paths that its last snapshot depended on."""
        self.number = next(_numbers)
        self.text = text
        self.version = version
        self.default_semantics: Semantics = semantics
        self.is_open = True
        self.verdicts: Mapping[str, Verdict] = {}
        """From the last verdict pass that finished, which may have seen an earlier text."""
        self.answered_early = False
        """An answer went without a verdict that was still to come, so the editor should ask again."""
        self.hurry: Callable[[], None] = lambda: None
        """Asks for its verdicts, if they have been put off."""
        self.attention = Attention()
        self.last_edited = 0
        """An offset. Until the first edit, the top of the file is the best guess at what is in view."""
        self.verdict_marks = Marks()
        self.example_marks = Marks()
        self.runs = LastRuns()
        self.tasks: set[asyncio.Task[object]] = set()
        """Work that ends when the document is closed."""
        self._sources = sources
        self._analyser = Analyser(path=self.path, modules=sources.modules)
        self._snapshot: Snapshot | None = None
        self._weight = heap.Weight()
        self._judged_snapshot: Snapshot | None = None
        self._unjudged: Changes | None = None
        self._ahead: dict[str, Verdict] = {}
        """Of the present text, from a pass that has not finished."""
        self._is_judged = False
        self._news = asyncio.Event()
        self._waiters = 0
        self._anchors: WeakSet[Anchor] = WeakSet()

    @property
    def snapshot(self) -> Snapshot:
        """Always of the present text, and of the present text of its imports."""
        if self._snapshot is None:
            with heap.building():
                try:
                    self._snapshot = self._analyser.update(self.text.source, self.default_semantics)
                except Exception:
                    # The caches may be half updated.
                    self._sources.modules.keep_only(set())
                    self._analyser = Analyser(path=self.path, modules=self._sources.modules)
                    raise
                self.imported = self._sources.asked_for(self._snapshot)
                modules = self._snapshot.imports.modules.values()
                self._weight.note(sum([len(it.text) for it in (self._snapshot, *modules)]))
        return self._snapshot

    @property
    def source(self) -> Source:
        return Source(
            self.number, self.text.source, self.default_semantics, self.path, self.snapshot.readings
        )

    @property
    def is_awaited(self) -> bool:
        return self._waiters > 0

    def verdict(self, name: str) -> Verdict | None:
        """The latest verdict, unless the function or one that it calls was edited since."""
        if name in self._ahead:
            return self._ahead[name]
        if self._unjudged is None and self._judged_snapshot:
            self._unjudged = Changes(self._judged_snapshot, self.snapshot)
        holds = self._unjudged and not self._unjudged.affect_function(name)
        verdict = self.verdicts.get(name) if holds else None
        self.answered_early |= verdict is None and not self._is_judged
        return verdict

    def locate_reason(self, name: str, place: Place) -> Location | None:
        """A place in what `verdict(name)` gives. It has the names of the program that was judged."""
        judged = None if name in self._ahead else self._judged_snapshot
        return self.snapshot.locate(place, judged.linked if judged else None)

    def attend(self, span: Span) -> None:
        """The user is looking here, so the functions in it and around it are judged before the others."""
        self.attention.turn_to(functions_in_view(self.snapshot, span))

    async def verdict_of(self, row: str, seconds: float | None = None) -> Verdict | None:
        """Has this row judged first, and waits for it alone. None if it has no verdict, or none in time."""

        def is_settled() -> bool:
            found = subject(self.snapshot, row)
            name = found.function if found else row
            self.attention.turn_to([name])
            return name in self._ahead

        await self._wait(is_settled, seconds)
        return row_verdict(self.snapshot, self.verdict, row)

    async def judged(self, seconds: float | None = None) -> None:
        """Wait for all the verdicts of the present text, but no longer than this."""
        await self._wait(lambda: False, seconds)

    async def judged_in_view(self, seconds: float) -> None:
        """The same, except that a slow pass is not waited for once it has shown its first verdicts."""
        await self._wait(lambda: bool(self._ahead), seconds)

    async def _wait(self, is_enough: Callable[[], bool], seconds: float | None) -> None:
        if self._is_judged or is_enough():
            return
        self.hurry()
        self._waiters += 1
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(seconds):
                    while not (self._is_judged or is_enough()):
                        self._news.clear()
                        await self._news.wait()
        finally:
            self._waiters -= 1

    def subject(self, row: str) -> Subject:
        found = subject(self.snapshot, row)
        if found is None:
            raise RequestFailed(
                f"This file has no {'`main` to run' if row == MAIN else f'function `{row}`'}."
            )
        return found

    def anchor(self, offset: int) -> Anchor:
        self._anchors.add(anchor := Anchor(offset))
        return anchor

    def edit(self, edit: Edit) -> None:
        self.text = self.text.edited(edit)
        self.verdict_marks = self.verdict_marks.moved(edit)
        self.example_marks = self.example_marks.moved(edit)
        start, end = edit.span
        self.last_edited = start
        for anchor in self._anchors:
            if anchor.offset is not None and anchor.offset >= start:
                anchor.offset = anchor.offset + start + len(edit.text) - end if anchor.offset >= end else None
        self.invalidate()

    def invalidate(self) -> None:
        self._snapshot = self._unjudged = None
        self._ahead, self._is_judged = {}, False

    def is_at(self, snapshot: Snapshot) -> bool:
        return snapshot is self._snapshot

    def add_verdicts(self, verdicts: Mapping[str, Verdict]) -> None:
        self._ahead.update(verdicts)
        self._news.set()

    def set_verdicts(self, verdicts: Mapping[str, Verdict], snapshot: Snapshot | None) -> None:
        self.verdicts, self._judged_snapshot, self._unjudged = verdicts, snapshot, None
        self._ahead, self._is_judged = {}, True
        self._news.set()

    def close(self) -> None:
        self.is_open = False
        self.hurry = lambda: None
        self._is_judged = True
        self._news.set()
        for task in self.tasks:
            task.cancel(BY_THE_USER)
