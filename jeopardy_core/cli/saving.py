"""Giving a file a new text, and changing nothing else about it."""

import os
import stat
import tempfile
from contextlib import suppress
from io import FileIO
from pathlib import Path

from jeopardy_core.syntax.source import SourceError


def rewrite(path: str, data: bytes) -> None:
    """In place, as no new file could be given all that the old one has: owner, links, attributes.

    A copy of the old text stands beside the file for as long as neither text is surely on the disk.
    """
    target = Path(path).resolve()
    try:
        before = target.stat()
        if not stat.S_ISREG(before.st_mode):
            raise _refusal(path, "it is not a regular file")
        if not os.access(target, os.W_OK):
            raise _refusal(path, "it is read-only")
        if not os.access(target.parent, os.W_OK):
            raise _refusal(path, "its folder is read-only, so no copy can be kept while it is written")
        with FileIO(target, "r+") as file:
            try:
                _replace_text(file, data, path, target.parent)
            finally:
                # Writing may clear the bits that set a user or a group.
                with suppress(OSError):
                    if target.stat().st_mode != before.st_mode:
                        target.chmod(stat.S_IMODE(before.st_mode))
    except OSError as error:
        raise _refusal(path, _cause(error)) from None


def _replace_text(file: FileIO, data: bytes, path: str, folder: Path) -> None:
    old = file.readall()
    descriptor, copy = tempfile.mkstemp(dir=folder, prefix=".jeopardy-", suffix=".bak")
    is_whole = True
    try:
        with FileIO(descriptor, "w") as backup:
            _fill(backup, old)
        try:
            is_whole = False
            _fill(file, data)
            is_whole = True
        except BaseException:
            try:
                _fill(file, old)
            except OSError as error:
                raise _refusal(path, f"{_cause(error)}; its old text is kept in {copy}") from None
            is_whole = True
            raise
    finally:
        if is_whole:
            Path(copy).unlink()


def _fill(file: FileIO, data: bytes) -> None:
    """It is cut last, so that it never gives up room that it may need again."""
    file.seek(0)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
    file.truncate()
    os.fsync(file.fileno())


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def _refusal(path: str, cause: str) -> SourceError:
    return SourceError(f"cannot write {path}: {cause}")
