"""The standard streams: colour where it is wanted, and text that any console can take."""

import codecs
import io
import os
import re
import sys
from typing import BinaryIO, Literal, TextIO

from jeopardy_core.records import record
from jeopardy_core.values import CONTROLS

Style = Literal["bold", "faint", "red", "green", "yellow", "blue"]

_ESCAPES = {"bold": "1", "faint": "2", "red": "1;31", "green": "32", "yellow": "1;33", "blue": "1;34"}
_STAND_INS = {"✓": "+", "✗": "x", "…": "...", "→": "->", "─": "-", "│": "|", "├": "|", "└": "`"}
_CONTROL = re.compile(f"[{CONTROLS}]")


def inert(text: str) -> str:
    """Text from a file or a file's name, without the characters that a terminal would act on."""
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else "?", text)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@record(frozen=True, slots=True)
class Output:
    stream: TextIO
    has_colour: bool = False

    def paint(self, text: str, style: Style) -> str:
        return f"\x1b[{_ESCAPES[style]}m{text}\x1b[0m" if self.has_colour and text else text

    def line(self, text: str = "") -> None:
        self.stream.write(text + "\n")

    def verbatim(self, text: str) -> None:
        """To a pipe or a file, as UTF-8 with its line ends as they are."""
        if self.stream.isatty():
            self.stream.write(text)
        else:
            self.write_bytes(text.encode())

    def write_bytes(self, data: bytes) -> None:
        self.stream.flush()
        self.stream.buffer.write(data)
        self.stream.flush()

    def flush(self) -> None:
        self.stream.flush()

    def as_shown(self, text: str) -> str:
        """With stand-ins for what the encoding lacks, for whoever has to know its width."""
        encoding = self.stream.encoding or "utf-8"
        return text.encode(encoding, "jeopardy").decode(encoding)


@record(frozen=True, slots=True)
class Console:
    input: BinaryIO
    out: Output
    err: Output

    @staticmethod
    def of_process() -> "Console":
        return Console(
            sys.stdin.buffer if sys.stdin else io.BytesIO(), _output(sys.stdout), _output(sys.stderr)
        )

    def complain(self, message: str) -> None:
        self.err.line(f"{self.err.paint('jeopardy:', 'red')} {inert(message)}")


def _output(stream: TextIO | None) -> Output:
    if stream is None:
        return Output(io.TextIOWrapper(io.BytesIO(), "utf-8", "jeopardy"))
    if isinstance(stream, io.TextIOWrapper) and isinstance(stream.buffer, io.RawIOBase):
        # Without a buffer, as under PYTHONUNBUFFERED, a write that a signal cuts short loses the rest.
        stream = open(stream.fileno(), "w", encoding=stream.encoding, closefd=False)  # noqa: SIM115
    if isinstance(stream, io.TextIOWrapper):
        # By lines, so that the two streams stay in order when they go to one place.
        stream.reconfigure(errors="jeopardy", line_buffering=True)
    return Output(stream, stream.isatty() and _terminal_wants_colour())


def _terminal_wants_colour() -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    # The old Windows console prints escape sequences as they are, and sets none of these.
    return sys.platform != "win32" or any(
        name in os.environ for name in ("WT_SESSION", "TERM_PROGRAM", "TERM")
    )


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return "".join([_STAND_INS.get(letter) or ascii(letter)[1:-1] for letter in letters]), error.end


codecs.register_error("jeopardy", _stand_in)
