"""The CPU time of one call in this process."""

import gc
from collections.abc import Callable
from time import process_time
from typing import Any

from jeopardy_core.values import Value, equal


def timed_run(run: Callable[[Any], Any], given: Value, expected: Value) -> float:
    gc.disable()  # As in a real run.
    start = process_time()
    result = run(given)
    seconds = process_time() - start
    gc.enable()
    assert equal(result, expected)
    return seconds
