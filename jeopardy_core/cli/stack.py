"""A command on a thread, for the sake of its stack."""

import os
import threading
from collections.abc import Callable
from contextlib import suppress

from jeopardy_core.cli import status
from jeopardy_core.runtime.threads import size_threads

_STACK_BYTES = 4 << 20


def on_own_stack(command: Callable[[], int]) -> int:
    """Ends the process, as Python would tidy up on the small stack. It returns only if it gets no thread."""
    statuses: list[int] = []
    size_threads(_STACK_BYTES)
    thread = threading.Thread(target=lambda: statuses.append(command()))
    try:
        thread.start()
    except RuntimeError:
        return command()
    with suppress(KeyboardInterrupt):
        thread.join()
        os._exit(statuses[0] if statuses else status.FAILURE)
    os._exit(status.INTERRUPTED)
