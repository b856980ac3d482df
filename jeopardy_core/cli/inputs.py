"""What a command reads: the files that its paths name, and standard input."""

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console
from jeopardy_core.limits import MAX_SOURCE_BYTES
from jeopardy_core.syntax.source import (
    LINE_END,
    Source,
    SourceError,
    SourceTooLarge,
    as_source,
    decode,
    read_source,
)

STDIN = "-"
_STDIN = "standard input"
_MOST_PIPED = 10 * MAX_SOURCE_BYTES
"""More than a program may have, so that `fmt` can hand back a text that it refuses."""
_PIECE = 1 << 16


class Sources:
    """The files of some paths, each once. One that cannot be read is reported, and the rest go on."""

    def __init__(self, options: Namespace, console: Console) -> None:
        self._options, self._console = options, console
        self.status = status.SUCCESS

    def __iter__(self) -> Iterator[tuple[str, Source]]:
        for path, source in self.with_oversized():
            if isinstance(source, SourceTooLarge):
                self.refuse(f"{source} [too-large]", status.FAILURE)
            else:
                yield path, source

    def with_oversized(self) -> Iterator[tuple[str, Source | SourceTooLarge]]:
        seen = set()
        for given in self._options.paths:
            is_folder = given != STDIN and os.path.isdir(given)  # noqa: PTH112
            for path in self._files_in(given) if is_folder else [given]:
                if (real := path if path == STDIN else os.path.realpath(path)) in seen:
                    continue
                seen.add(real)
                name = stdin_name(self._options) if path == STDIN else path
                try:
                    yield name, _read(path, name, self._console)
                except SourceTooLarge as error:
                    yield name, error
                except SourceError as error:
                    self.refuse(str(error))

    def refuse(self, message: str, exit_status: int = status.MISUSE) -> None:
        self._console.complain(message)
        self.status = max(self.status, exit_status)

    def _files_in(self, folder: str) -> list[str]:
        def unreadable(error: OSError) -> None:
            self.refuse(f"cannot read {error.filename}: {str(error.strerror).lower()}")

        found = []
        for parent, folders, names in os.walk(folder, onerror=unreadable):
            # Hidden names are tools' own: `.git`, an editor's lock file, macOS's `._a.jeo`.
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            paths = [Path(parent, name) for name in sorted(names) if not name.startswith(".")]
            found += [str(path) for path in paths if path.suffix.lower() == ".jeo" and path.is_file()]
        if not found:
            self.refuse(f"there is no .jeo file in {folder}")
        return found


def read_program(options: Namespace, console: Console) -> tuple[str, Source]:
    """The name and the text of a command's FILE."""
    name = stdin_name(options) if options.file == STDIN else options.file
    return name, _read(options.file, name, console)


def stdin_name(options: Namespace) -> str:
    """It serves as a path too, so that with no name given, imports start from the working folder."""
    return options.stdin_filename or "<stdin>"


def _read(operand: str, name: str, console: Console) -> Source:
    return as_source(read_piped(console.input), name) if operand == STDIN else read_source(operand)


def read_piped(stream: BinaryIO) -> bytes:
    data = bytearray()
    try:
        # A line at a time, so that a terminal needs just one Ctrl-D.
        while len(data) <= _MOST_PIPED and (piece := stream.readline(_PIECE)):
            data += piece
    except OSError as error:
        raise SourceError(f"cannot read {_STDIN}: {str(error.strerror).lower()}") from None
    if len(data) > _MOST_PIPED:
        raise SourceTooLarge(
            f"{_STDIN} is larger than {MAX_SOURCE_BYTES // 1_000_000} MB, the limit for a file"
        )
    return bytes(data)


def read_text(stream: BinaryIO) -> str:
    return decode(stream.read(), _STDIN).text


def read_raw(operand: str, stream: BinaryIO) -> str:
    """An operand or, for `-`, standard input. Line ends and a byte order mark are kept."""
    try:
        # Python has put a surrogate for each byte of the command line that it could not decode.
        return (stream.read() if operand == STDIN else operand.encode("utf-8", "surrogateescape")).decode()
    except UnicodeError as error:
        origin = _STDIN if operand == STDIN else "VALUE"
        where = f" at byte {error.start + 1:,}" if isinstance(error, UnicodeDecodeError) else ""
        raise status.Misuse(f"--raw-input takes UTF-8, but {origin} is something else{where}") from None


def read_lines(stream: BinaryIO) -> Iterator[str]:
    """Each as soon as it has come, so that a program can hold a conversation through a pipe."""
    while data := stream.readline():
        if b"\0" in data:  # UTF-16 cannot be cut into lines before it is decoded.
            data += stream.read()
        yield from LINE_END.split(decode(data, _STDIN).text.rstrip("\r\n"))
