"""`jeopardy debug`: a debug adapter, which an editor talks to on standard input and output."""

import sys
from argparse import Namespace

from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console
from jeopardy_core.dap.adapter import Adapter
from jeopardy_core.dap.connection import Connection


def execute(options: Namespace, console: Console) -> int:
    if console.input.isatty():
        raise status.Misuse(
            "`debug` is for an editor to start: it speaks the Debug Adapter Protocol on standard input and "
            "output. To see a run's calls in a terminal, use `jeopardy eval --trace FILE TERM`."
        )
    sys.stdout = sys.stderr  # A stray `print` must not end up between two messages.
    Adapter(Connection(console.input, console.out.stream.buffer)).serve()
