"""The client's breakpoints. It may set them before `launch`, so they have ids of their own."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from jeopardy_core.dap.client import Client, identity
from jeopardy_core.dap.launching import Launch
from jeopardy_core.dap.messages import Fields, Json
from jeopardy_core.dap.sources import Source
from jeopardy_core.debugging.breakpoints import Placed, Wanted
from jeopardy_core.records import record


@record(eq=False)
class _Breakpoint:
    id: int
    wanted: Wanted
    """As the client has it."""
    shift: int = 0
    """How many lines further down it is in the text that the run follows."""
    placed: Placed | None = None
    obstacle: str = ""


class _Document(NamedTuple):
    """A file, or the old text of one that has been edited."""

    real: str
    number: int


class Breakpoints:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._launch: Launch | None = None
        self._ids = count(1)
        self._on_lines: dict[_Document, list[_Breakpoint]] = {}
        self._on_functions: list[_Breakpoint] = []
        self._spellings: dict[_Document, str] = {}

    def set_lines(self, arguments: Fields) -> Json:
        source = arguments.part("source")
        number = source.natural("sourceReference", 0)
        written = "" if number else source.text("path")
        document = _Document(written and identity(written), number)
        asked = arguments.parts("breakpoints")
        if "breakpoints" not in arguments:
            asked = [Fields({"line": line}, "lines") for line in arguments.items("lines", int)]
        made = [self._make(each.natural("line") - self._client.first_line, each) for each in asked]
        self._on_lines[document], self._spellings[document] = made, written
        self._place_lines(document)
        return {"breakpoints": [self._describe(each) for each in made]}

    def set_functions(self, arguments: Fields) -> Json:
        self._on_functions = [self._make(each.text("name"), each) for each in arguments.parts("breakpoints")]
        self._place_functions()
        return {"breakpoints": [self._describe(each) for each in self._on_functions]}

    def place_in(self, launch: Launch) -> list[Json]:
        """Those that were waiting for it."""
        self._launch = launch
        for document in self._on_lines:
            self._place_lines(document)
        self._place_functions()
        return [self._describe(each) for each in self._all()]

    def ids_of(self, hit: Iterable[int]) -> list[int]:
        """From the session's ids."""
        return [each.id for each in self._all() if each.placed and each.placed.id in hit]

    def has_verified(self) -> bool:
        return any(each.placed and each.placed.position for each in self._all())

    def _all(self) -> list[_Breakpoint]:
        return [each for group in (*self._on_lines.values(), self._on_functions) for each in group]

    def _make(self, where: int | str, asked: Fields) -> _Breakpoint:
        wanted = Wanted(where, asked.text("condition", "").strip(), asked.term("hitCondition", "").strip())
        return _Breakpoint(next(self._ids), wanted)

    def _source_of(self, document: _Document) -> Source | None:
        assert self._launch
        sources = self._launch.sources
        return sources.numbered(document.number) if document.number else sources.named(document.real)

    def _place_lines(self, document: _Document) -> None:
        if not self._launch:
            return
        source = self._source_of(document)
        old_lines = source.old_lines() if source and not document.number else None
        for each in self._on_lines[document]:
            line = int(each.wanted.where)
            if not source:
                each.obstacle = "This file is no part of the program that is being debugged."
            elif line < 0:
                each.obstacle = "The file has no such line."
            elif old_lines is not None and line not in old_lines:
                each.obstacle = "This line has changed since the run began. Restart to stop here."
            elif old_lines is not None:
                each.shift = old_lines[line] - line
        if not source:
            return
        if self._spellings[document]:
            source.written = self._spellings[document]
        groups = [group for other, group in self._on_lines.items() if self._source_of(other) is source]
        usable = [each for group in groups for each in group if not each.obstacle]
        wanted = [each.wanted._replace(where=int(each.wanted.where) + each.shift) for each in usable]
        for each, placed in zip(usable, self._launch.session.set_lines(source.key, wanted), strict=True):
            each.placed = placed

    def _place_functions(self) -> None:
        if self._launch:
            found = self._launch.session.set_functions([each.wanted for each in self._on_functions])
            for each, placed in zip(self._on_functions, found, strict=True):
                each.placed = placed

    def _describe(self, breakpoint: _Breakpoint) -> Json:
        where, placed = breakpoint.wanted.where, breakpoint.placed
        described: Json = {"id": breakpoint.id, "verified": bool(placed and placed.position)}
        if isinstance(where, int):
            described["line"] = where + self._client.first_line
        if not self._launch:
            return described | {"reason": "pending", "message": "The run has not been launched yet."}
        if message := placed.message if placed else breakpoint.obstacle:
            described["message"] = message
        if not placed or not placed.position:
            return described | {"reason": "failed"}
        # With a column, a client would show it as a breakpoint inside the line.
        described["line"] = placed.position.line - breakpoint.shift + self._client.first_line
        if isinstance(where, str):
            described["source"] = self._launch.sources[placed.position.path].describe()
        return described
