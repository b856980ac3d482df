"""How the client counts lines and columns, and writes paths."""

import os
import re
import sys
from pathlib import Path
from typing import Protocol
from urllib.parse import unquote, urlsplit

from jeopardy_core.dap.messages import Fields, Json, Refused

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")
"""One letter would be a drive."""


class Range(Protocol):
    @property
    def line(self) -> int: ...
    @property
    def column(self) -> int: ...
    @property
    def end_line(self) -> int: ...
    @property
    def end_column(self) -> int: ...


class Client:
    def __init__(self, initialize: Fields) -> None:
        self.first_line = int(initialize.flag("linesStartAt1", True))
        self._first_column = int(initialize.flag("columnsStartAt1", True))
        self._wants_uris = initialize.text("pathFormat", "path") == "uri"
        self.pages_variables = initialize.flag("supportsVariablePaging")
        self.shows_types = initialize.flag("supportsVariableType")

    def range(self, place: Range) -> Json:
        return {
            "line": place.line + self.first_line,
            "column": place.column + self._first_column,
            "endLine": place.end_line + self.first_line,
            "endColumn": place.end_column + self._first_column,
        }

    def spell(self, path: Path) -> str:
        return path.as_uri() if self._wants_uris else str(path)


def path_of(written: str) -> Path | None:
    """Absolute, with its links as they are. None for what is no file, such as an untitled document."""
    try:
        if written.startswith("file:"):
            _, host, path, *_ = urlsplit(written)
            written = unquote(path, errors="surrogateescape")
            if host not in ("", "localhost"):
                written = f"//{host}{written}"
            elif sys.platform == "win32":
                written = written.removeprefix("/")
        elif _SCHEME.match(written) and not os.path.lexists(written):
            return None
        if b"\0" not in os.fsencode(written):
            return Path(written).absolute()
    except (ValueError, OSError):
        pass
    raise Refused(f"No file can have the path {written!a}.")


def identity(written: str) -> str:
    """The same for every way to a file, and what the analysis knows it by."""
    path = path_of(written)
    return os.path.realpath(path) if path else written
