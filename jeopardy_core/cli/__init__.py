"""The `jeopardy` command. Each subcommand imports only what it needs, so that it starts quickly."""

import gc
import os
import sys

from jeopardy_core.cli.console import Console
from jeopardy_core.cli.dispatch import dispatch

__all__ = ["main"]

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def main() -> int:
    # Nearly all that is allocated lives to the end, so frequent collections would only cost time.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    status = dispatch(sys.argv[1:], Console.of_process())
    gc.freeze()
    if sys.stdout is not None:
        # What a closed pipe did not take would be flushed again at exit, with a complaint.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status
