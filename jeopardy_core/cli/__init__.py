"""The `jeopardy` command. Each subcommand imports only what it needs, so that it starts quickly."""

import gc
import os
import sys

__all__ = ["main"]

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def main() -> int:
    try:
        return _main()
    except (MemoryError, ImportError, SystemError, OSError) as error:
        if not _is_refused_memory(error):
            raise
    os.write(2, b"jeopardy: memory ran out (the system allows too little to start)\n")
    return 1


def _is_refused_memory(error: Exception) -> bool:
    return isinstance(error, MemoryError | SystemError) or any(
        words in str(error) for words in ("failed to map segment", "allocate memory")
    )


def _main() -> int:
    from jeopardy_core.cli.console import Console
    from jeopardy_core.cli.dispatch import dispatch

    # Nearly all that is allocated lives to the end, so frequent collections would only cost time.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    # Parsimonious then falls back to `re`, which is loaded already. The grammar needs neither.
    sys.modules.setdefault("regex", None)  # type: ignore[arg-type]
    console = Console.of_process()
    status = dispatch(sys.argv[1:], console)
    for output in (console.out, console.err):
        try:
            output.flush()
        except OSError:  # Python would try again at exit, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), output.stream.fileno())
    gc.freeze()
    return status
