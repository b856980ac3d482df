"""How large a program may be, and how much a run may spend."""

import sys

from jeopardy_core.records import record

MAX_SOURCE_BYTES = 10_000_000
MAX_NESTING = 2_000
MAX_INSTANCES_PER_USE = 500
MAX_INSTANCES = 20_000
MAX_NAMES_IN_INSTANCE = 100

_RECURSION_LIMIT = 5_000_000


@record(frozen=True, slots=True)
class Limits:
    """What one run may spend before its outcome is `limit`."""

    seconds: float = 10.0
    megabytes: int = 2048


def allow_deep_recursion() -> None:
    """Lift Python's recursion limit.

    Since 3.11 a call from Python to Python takes no C stack, so this is safe as long as nothing
    deep recurses through C: no `==`, `hash`, `repr` or pickling of values and trees, and no
    recursion inside a generator, `map`, `any` or a property. List comprehensions are fine.
    """
    if sys.getrecursionlimit() < _RECURSION_LIMIT:
        sys.setrecursionlimit(_RECURSION_LIMIT)
