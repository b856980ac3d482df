"""The symbols of the `.jeo` files on disk. A file is read again only when it has changed."""

import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from jeopardy_core.ide.symbols import Symbol, definitions_in
from jeopardy_core.syntax.source import SourceError, read_source
from jeopardy_server.disk import programs_in
from jeopardy_server.text import Encoding, Text


class ClosedFile(NamedTuple):
    uri: str
    text: Text
    symbols: list[Symbol]


class ClosedFiles:
    def __init__(self) -> None:
        self._files: dict[tuple[Path, int, int], ClosedFile] = {}

    def read(self, folders: Iterable[Path], encoding: Encoding) -> list[ClosedFile]:
        """Those that cannot be read are left out. Several threads may call it at once."""
        known, files = self._files, {}
        for path in programs_in(folders):
            with suppress(OSError, SourceError):
                status = path.stat()
                if stat.S_ISREG(status.st_mode):
                    key = (path, status.st_mtime_ns, status.st_size)
                    files[key] = known[key] = known.get(key) or _read(path, encoding)
        self._files = files
        return list(files.values())


def _read(path: Path, encoding: Encoding) -> ClosedFile:
    source = read_source(path).text
    return ClosedFile(path.as_uri(), Text(source, encoding), list(definitions_in(source)))
