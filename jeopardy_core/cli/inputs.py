"""What a command reads: the files that its paths name, and standard input."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console
from jeopardy_core.syntax.source import LINE_END, Source, SourceError, SourceTooLarge, decode, read_source

_STDIN = "standard input"


class Sources:
    """The files of some paths, each once. One that cannot be read is reported, and the rest go on."""

    def __init__(self, paths: Sequence[str], console: Console) -> None:
        self._paths, self._console = paths, console
        self.status = status.SUCCESS

    def __iter__(self) -> Iterator[tuple[str, Source]]:
        for path, source in self.with_oversized():
            if isinstance(source, SourceTooLarge):
                self.refuse(f"{source} [too-large]", status.FAILURE)
            else:
                yield path, source

    def with_oversized(self) -> Iterator[tuple[str, Source | SourceTooLarge]]:
        seen = set()
        for given in self._paths:
            for path in self._files_in(given) if given and os.path.isdir(given) else [given]:  # noqa: PTH112
                if (real := os.path.realpath(path)) in seen:
                    continue
                seen.add(real)
                try:
                    yield path, read_source(path)
                except SourceTooLarge as error:
                    yield path, error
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


def read_text(stream: BinaryIO) -> str:
    return decode(stream.read(), _STDIN).text


def read_raw(operand: str, stream: BinaryIO) -> str:
    """An operand or, for `-`, standard input. Line ends and a byte order mark are kept."""
    try:
        # Python has put a surrogate for each byte of the command line that it could not decode.
        return (stream.read() if operand == "-" else operand.encode("utf-8", "surrogateescape")).decode()
    except UnicodeError as error:
        origin = _STDIN if operand == "-" else "VALUE"
        where = f" at byte {error.start + 1:,}" if isinstance(error, UnicodeDecodeError) else ""
        raise status.Misuse(f"--raw-input takes UTF-8, but {origin} is something else{where}") from None


def read_lines(stream: BinaryIO) -> Iterator[str]:
    """Each as soon as it has come, so that a program can hold a conversation through a pipe."""
    while data := stream.readline():
        if b"\0" in data:  # UTF-16 cannot be cut into lines before it is decoded.
            data += stream.read()
        yield from LINE_END.split(decode(data, _STDIN).text.rstrip("\r\n"))
