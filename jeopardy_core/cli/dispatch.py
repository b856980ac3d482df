"""Runs one command line to its exit status. Whatever goes wrong ends here, as one line."""

import errno
import logging
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from jeopardy_core.cli import status
from jeopardy_core.cli.arguments import Reply, read_arguments
from jeopardy_core.cli.console import Console
from jeopardy_core.limits import allow_deep_recursion, ceilings, is_shortage, shortage_reason
from jeopardy_core.syntax.source import SourceError, SourceTooLarge


def dispatch(arguments: Sequence[str], console: Console) -> int:
    log, handler = logging.getLogger("jeopardy_core"), _OneLine(console)
    log.addHandler(handler)
    try:
        try:
            return _watched(arguments, console) if ceilings() else _carry_out(arguments, console)
        finally:
            console.out.flush()
    except KeyboardInterrupt:
        return _stop(console, "interrupted", status.INTERRUPTED)
    except SourceTooLarge as error:
        return _stop(console, f"{error} [too-large]", status.FAILURE)
    except (status.Misuse, SourceError) as error:
        return _stop(console, str(error), status.MISUSE)
    except Exception as error:
        if not is_shortage(error):
            return _failed(error, console, log)
    finally:
        log.removeHandler(handler)
    # Only now is the memory free that the error held on to.
    return _stop(console, shortage_reason(), status.FAILURE)


def _failed(error: Exception, console: Console, log: logging.Logger) -> int:
    if not isinstance(error, OSError):
        log.exception("The command failed")
        return status.FAILURE
    # Windows reports a closed pipe as an invalid argument.
    if isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL):
        return status.PIPE_CLOSED
    return _stop(console, (error.strerror or str(error)).lower(), status.FAILURE)


def _watched(arguments: Sequence[str], console: Console) -> int:
    from jeopardy_core.runtime.watchdog import run_below_ceilings

    statuses: list[int] = []
    reason = run_below_ceilings(lambda: statuses.append(_carry_out(arguments, console)))
    return statuses[0] if reason is None else _stop(console, reason, status.FAILURE)


def _carry_out(arguments: Sequence[str], console: Console) -> int:
    try:
        options = read_arguments(arguments)
    except Reply as reply:
        (console.err if reply.status else console.out).line(reply.text)
        return reply.status
    allow_deep_recursion()
    module = import_module(f"jeopardy_core.cli.commands.{options.command}")
    outcome: int = module.execute(options, console)
    return outcome


def _stop(console: Console, message: str, exit_status: int) -> int:
    with suppress(OSError):
        console.complain(message)
    return exit_status


class _OneLine(logging.Handler):
    """Reports an internal error. Its traceback is for Python's development mode."""

    def __init__(self, console: Console) -> None:
        super().__init__(logging.WARNING)
        self._console = console

    def emit(self, record: logging.LogRecord) -> None:
        if sys.flags.dev_mode:
            self._console.err.line(self.format(record))
            return
        cause = f" ({type(record.exc_info[1]).__name__})" if record.exc_info else ""
        advice = "Please report it, with what PYTHONDEVMODE=1 makes this command print."
        _stop(self._console, f"internal error{cause}: {record.getMessage()}. {advice}", status.FAILURE)
