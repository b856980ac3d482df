"""Source files as people save them, and lines and columns in their text."""

import codecs
import os
import re
from bisect import bisect_right
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeAlias

from jeopardy_core.limits import MAX_SOURCE_BYTES
from jeopardy_core.records import record

LINE_END = re.compile(r"\r\n|\r|\n")

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


class SourceError(Exception):
    """A file cannot be read or written. The message is one line, and names the file."""


class SourceTooLarge(SourceError):
    pass


@record(frozen=True, slots=True)
class Source:
    text: str
    """With its line ends as they were, and without a byte order mark."""
    encoding: str = "utf-8"
    mark: bytes = b""

    def encoded(self, text: str) -> bytes:
        """Another text, saved as this one was."""
        return self.mark + text.encode(self.encoding)


class File(NamedTuple):
    path: str
    """The same for every way to the file."""
    text: str


Files: TypeAlias = Callable[[str], File]
"""How the analysis is handed the files that a program imports. It raises `SourceError`."""


def read_source(path: str | os.PathLike[str]) -> Source:
    if not os.fspath(path):
        raise SourceError("the name of a file is empty")
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_SOURCE_BYTES + 1)
    except IsADirectoryError:
        raise SourceError(f"{path} is a folder, not a file") from None
    except OSError as error:
        raise SourceError(f"cannot read {path}: {_reason(error)}") from None
    return as_source(data, str(path))


def as_source(data: bytes, name: str) -> Source:
    if len(data) > MAX_SOURCE_BYTES:
        raise SourceTooLarge(
            f"{name} is larger than {MAX_SOURCE_BYTES // 1_000_000} MB, the limit for a file"
        )
    return decode(data, name)


def read_import(path: str) -> File:
    """From the disk. Only a regular file is opened, as reading a pipe or a device may never end."""
    if "\0" in path:
        raise SourceError("no file has such a name")
    if os.path.exists(path) and not os.path.isdir(path) and not os.path.isfile(path):  # noqa: PTH110, PTH112, PTH113
        raise SourceError(f"{path} is not a regular file")
    return File(os.path.realpath(path), read_source(path).text)


def decode(data: bytes, origin: str) -> Source:
    """By the byte order mark; else UTF-16 if every other byte is zero; else UTF-8; else Windows-1252."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            try:
                source = Source(data[len(mark) :].decode(encoding), encoding, mark)
            except UnicodeDecodeError as error:
                raise _damaged(origin, error) from None
            if "\0" not in source.text:
                return source
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _is_mostly_utf8(data):
                raise _damaged(origin, error) from None
            continue
        # Only UTF-8 is sure enough to be text in spite of a control character.
        if "\0" not in text and (encoding == "utf-8" or not _CONTROL.search(text)):
            return Source(text, encoding)
    controls = [found.start() for found in islice(_CONTROL.finditer(data.decode("latin-1")), 2)]
    if not controls:
        raise SourceError(f"{origin} is not UTF-8, UTF-16 or Windows-1252 text: save it as UTF-8")
    where = f" (it has a control character on line {len(data[: controls[0] + 1].splitlines())})"
    raise SourceError(f"{origin} is a binary file, not Jeopardy text{where * (len(controls) == 1)}")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    if b"\0" not in data:
        return ("utf-8", "cp1252")
    if data[1::2].count(0) > len(data) // 4:
        return ("utf-16-le",)
    return ("utf-16-be",) if data[::2].count(0) > len(data) // 4 else ()


def _is_mostly_utf8(data: bytes) -> bool:
    """Read as Windows-1252, such a file would have all its other accents garbled."""
    text = data.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - invalid > invalid and not _CONTROL.search(text)


def _damaged(origin: str, error: UnicodeDecodeError) -> SourceError:
    line = len(LINE_END.findall(error.object[: error.start].decode(error.encoding))) + 1
    return SourceError(
        f"{origin} is {error.encoding.upper()} text, but a byte on line {line} is not: retype it"
    )


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


class LineIndex:
    """Lines and columns count from 0, in code points. Only \\n, \\r\\n and \\r end a line."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.starts = [0, *(match.end() for match in LINE_END.finditer(text))]

    def __len__(self) -> int:
        return len(self.starts)

    def position(self, offset: int) -> tuple[int, int]:
        offset = min(max(offset, 0), len(self.text))
        line = bisect_right(self.starts, offset) - 1
        return line, offset - self.starts[line]

    def offset(self, line: int, column: int) -> int:
        """A place past the end of a line, or of the text, is that end."""
        if line >= len(self.starts):
            return len(self.text)
        return self.starts[line] + min(column, len(self.line(line)))

    def line(self, line: int) -> str:
        """Without its line end."""
        end = self.starts[line + 1] if line + 1 < len(self.starts) else len(self.text)
        return self.text[self.starts[line] : end].rstrip("\r\n")
