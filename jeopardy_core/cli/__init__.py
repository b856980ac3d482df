"""The `jeopardy` command. Each subcommand imports only what it needs, so that it starts quickly."""

import gc
import os
import sys
from collections.abc import Callable
from importlib.util import find_spec, module_from_spec

__all__ = ["main"]

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000
_SMALLEST_STACK = 1 << 20


def main() -> int:
    return _or_too_little(_with_enough_stack)


def _or_too_little(start: Callable[[], int]) -> int:
    """This much must do without any module of the package, as importing one takes memory."""
    try:
        return start()
    except (MemoryError, SystemError):
        pass
    except (ImportError, OSError) as error:
        if "failed to map segment" not in str(error) and "allocate memory" not in str(error):
            raise
    os.write(2, b"jeopardy: memory ran out (the system allows too little to start)\n")
    return 1


def _with_enough_stack() -> int:
    """Python crashes as it frees a deep value on a small stack, and a thread's may exceed `ulimit -s`."""
    from jeopardy_core.limits import process_limits

    if process_limits().get("Max stack size", _SMALLEST_STACK) >= _SMALLEST_STACK:
        return _main()
    from jeopardy_core.cli.stack import on_own_stack

    return on_own_stack(lambda: _or_too_little(_main))


def _main() -> int:
    from jeopardy_core.cli.console import Console
    from jeopardy_core.cli.dispatch import dispatch

    # Nearly all that is allocated lives to the end, so frequent collections would only cost time.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    _load_less_of_parsimonious()
    console = Console.of_process()
    status = dispatch(sys.argv[1:], console)
    for output in (console.out, console.err):
        try:
            output.flush()
        except OSError:  # Python would try again at exit, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), output.stream.fileno())
    gc.freeze()
    return status


def _load_less_of_parsimonious() -> None:
    # It then falls back to `re`, which is loaded already. The grammar needs neither.
    sys.modules.setdefault("regex", None)  # type: ignore[arg-type]
    # Only its expressions are used. Running the package itself would parse the grammar of its notation.
    if spec := find_spec("parsimonious"):
        sys.modules.setdefault(spec.name, module_from_spec(spec))
