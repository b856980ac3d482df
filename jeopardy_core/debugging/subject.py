"""What is being debugged, and where its parts are written."""

from typing import NamedTuple

from jeopardy_core import library
from jeopardy_core.analysis.linker import Linked
from jeopardy_core.analysis.snapshot import Location, Snapshot
from jeopardy_core.core import Function, Site
from jeopardy_core.limits import Limits
from jeopardy_core.results import Place
from jeopardy_core.syntax.source import LineIndex


class Position(NamedTuple):
    """From 0, with columns in UTF-16 units."""

    path: str | None
    """None in the program itself."""
    is_library: bool
    line: int
    column: int
    end_line: int
    end_column: int


class Subject:
    def __init__(self, snapshot: Snapshot, linked: Linked, term: str, limits: Limits) -> None:
        self.snapshot, self.linked, self.term, self.limits = snapshot, linked, term, limits
        self._lines: dict[Snapshot, LineIndex] = {}

    def locate(self, function: Function, site: Site) -> Location | None:
        """None in the term."""
        return self.snapshot.locate(Place(function.name, site), self.linked) if function.name else None

    def position(self, function: Function, site: Site) -> Position | None:
        found = self.locate(function, site)
        return self.position_of(found) if found else None

    def position_of(self, location: Location) -> Position:
        home, span = location
        path = None if home is self.snapshot else home.path
        return Position(
            path, path in library.PATHS, *self._point(home, span.start), *self._point(home, span.end)
        )

    def lines(self, home: Snapshot) -> LineIndex:
        if home not in self._lines:
            self._lines[home] = LineIndex(home.text)
        return self._lines[home]

    def _point(self, home: Snapshot, offset: int) -> tuple[int, int]:
        line, column = self.lines(home).position(offset)
        before = home.text[offset - column : offset]
        return line, column if before.isascii() else len(before.encode("utf-16-le", "surrogatepass")) // 2
