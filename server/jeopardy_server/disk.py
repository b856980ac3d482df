"""The files on disk. Each is read once, and again only after `changed` has found it to be different."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from jeopardy_core.syntax.source import SourceError, read_import

_SKIPPED_FOLDERS = ("node_modules", "__pycache__")
_COARSEST_CLOCK_SECONDS = 2.0
"""Within this time, a file system may give two versions of a file one date."""


class Entry(NamedTuple):
    real: str
    """The same for every way to the file, even if it is missing."""
    text: str | None
    failure: tuple[type[SourceError], str] | None = None


class Listing(NamedTuple):
    folders: list[str]
    files: list[str]
    """The `.jeo` files. Both are names, sorted."""


class Disk:
    def __init__(self) -> None:
        self._entries: dict[str, Entry] = {}
        self._stamps: dict[str, object] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def read(self, path: str) -> Entry:
        if path not in self._entries:
            self._stamps[path] = _stamp(path)
            self._entries[path] = _read(path)
        return self._entries[path]

    def suspects(self, among: Iterable[str] | None = None) -> list[str]:
        """Those that may have changed. It reads none, and any thread may call it."""
        stamps = self._stamps.copy()
        paths = stamps if among is None else stamps.keys() & among
        return [path for path in paths if stamps[path] != _stamp(path)]

    def changed(self, suspects: Iterable[str]) -> dict[str, tuple[Entry, Entry]]:
        """Reads them again, and gives those that differ, as they were and as they are."""
        before = {path: self._entries.pop(path) for path in suspects if path in self._entries}
        return {path: (old, new) for path, old in before.items() if (new := self.read(path)) != old}

    def forget(self, is_unwanted: Callable[[str, Entry], bool]) -> int:
        """Gives the number of characters that went."""
        gone = {path: entry for path, entry in self._entries.items() if is_unwanted(path, entry)}
        for path in gone:
            del self._entries[path], self._stamps[path]
        return sum([len(entry.text or "") for entry in gone.values()])


def list_folder(path: str) -> Listing:
    """Empty if it cannot be read."""
    _, folders, files = next(os.walk(path), (path, [], [])) if "\0" not in path else (path, [], [])
    return Listing(sorted(filter(_may_hold_programs, folders)), sorted(filter(is_program, files)))


def programs_in(folders: Iterable[Path]) -> Iterator[Path]:
    for folder in folders:
        for parent, children, names in os.walk(folder.absolute()):
            children[:] = filter(_may_hold_programs, children)
            yield from (Path(parent, name) for name in names if is_program(name))


def is_program(name: str) -> bool:
    return name.lower().endswith(".jeo")


def _may_hold_programs(name: str) -> bool:
    return not name.startswith(".") and name not in _SKIPPED_FOLDERS


def _read(path: str) -> Entry:
    try:
        return Entry(*read_import(path))
    except SourceError as error:
        return Entry(_real(path), None, (type(error), str(error)))


def _real(path: str) -> str:
    try:
        return os.path.realpath(path)
    except ValueError:
        return path


def _stamp(path: str) -> object:
    """Equal for two looks at a path only if it leads to the same bytes."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError) as error:
        return _real(path), str(error)
    if abs(time.time() - status.st_mtime) < _COARSEST_CLOCK_SECONDS:
        return object()
    return _real(path), status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
