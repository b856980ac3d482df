"""`eval` on a terminal: line editing, completion, and a history that lasts from one run to the next."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console
from jeopardy_core.cli.session import COMMANDS, Session, has_content

_GREETING = "Type a term, or :help. Ctrl-C stops a run, and Ctrl-D leaves."
_LINES_KEPT = 1000


def converse(session: Session, console: Console) -> int:
    history = _History()
    with suppress(ImportError):
        _set_up_editing(session, history)
    session.report_errors()
    console.out.line(console.out.paint(_GREETING, "faint"))
    while not session.has_ended:
        try:
            if has_content(line := input(">>> ")):
                history.add(line)
                session.answer(line)
        except UnicodeDecodeError as error:
            console.complain(f"that line is not {error.encoding.upper()} text")
        except KeyboardInterrupt:
            console.out.line()
        except EOFError:
            console.out.line()
            break
    return status.SUCCESS


class _History:
    """A file with an entry on each line. Each is added at once, so that prompts side by side lose none."""

    def __init__(self) -> None:
        folder = Path(os.environ.get("XDG_STATE_HOME", ""))
        if not folder.is_absolute():
            folder = Path(os.path.expanduser("~/.local/state"))  # noqa: PTH111  (`Path.home` can fail)
        self._path = folder / "jeopardy" / "history"
        self._is_in_use = False
        self._last = ""

    def open(self) -> list[str]:
        """The entries so far. Until this is called, nothing is recorded."""
        self._is_in_use = self._path.is_absolute()
        lines: list[str] = []
        with suppress(OSError):
            if self._is_in_use and self._path.is_file():
                lines = [line for line in self._path.read_text("utf-8", "replace").split("\n") if line]
            if len(lines) > 2 * _LINES_KEPT:
                self._path.write_text("\n".join([*lines[-_LINES_KEPT:], ""]), "utf-8")
        self._last = lines[-1] if lines else ""
        return lines[-_LINES_KEPT:]

    def add(self, line: str) -> None:
        if self._is_in_use and line != self._last:
            self._last = line
            with suppress(OSError):
                self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                with self._path.open("a", encoding="utf-8", errors="replace") as file:
                    file.write(line + "\n")


def _set_up_editing(session: Session, history: _History) -> None:
    if sys.platform == "win32":  # Its console edits lines by itself.
        return
    import readline

    matches: list[str] = []

    def complete(start: str, number: int) -> str | None:
        if number == 0:
            is_command = readline.get_line_buffer()[: readline.get_begidx()].strip() == ":"
            words = [command[1:] for command in COMMANDS] if is_command else session.names()
            matches[:] = sorted({word for word in words if word.startswith(start)})
        return matches[number] if number < len(matches) else None

    readline.set_completer(complete)
    readline.set_completer_delims(' \t()[],:;=>"')
    is_libedit = "libedit" in (readline.__doc__ or "")
    readline.parse_and_bind("bind ^I rl_complete" if is_libedit else "tab: complete")
    for line in history.open():
        with suppress(ValueError):  # It has a character that this terminal lacks.
            readline.add_history(line)
