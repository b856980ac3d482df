"""How large a program may be, how much a run may spend, and how much the system allows."""

import errno
import sys
from typing import Literal

from jeopardy_core.records import record

MAX_SOURCE_BYTES = 10_000_000
MAX_NESTING = 2_000
MAX_INSTANCES_PER_USE = 500
MAX_INSTANCES = 20_000
MAX_NAMES_IN_INSTANCE = 100
LARGEST_LIMIT = 10**9
"""In seconds or megabytes. A larger one is taken as this."""

_RECURSION_LIMIT = 5_000_000
_PROCESS_LIMITS = "/proc/self/limits"
_CONTAINER_LIMIT = "/sys/fs/cgroup/memory.max"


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


@record(frozen=True, slots=True)
class Ceiling:
    """A limit that the system puts on the memory of this whole process."""

    name: str
    measure: Literal["mapped", "data", "resident"]
    size: int

    @property
    def reason(self) -> str:
        return f"memory ran out ({self.name} is {self.size >> 20} MB)"


def ceilings() -> list[Ceiling]:
    """Only Linux enforces any, and it shows them in files."""
    process, container = process_limits(), system_file(_CONTAINER_LIMIT).strip()
    found = []
    if size := process.get("Max address space"):
        found.append(Ceiling("the system's limit, `ulimit -v`,", "mapped", size))
    if size := process.get("Max data size"):
        found.append(Ceiling("the system's limit, `ulimit -d`,", "data", size))
    if container.isdigit():
        found.append(Ceiling("the container's limit", "resident", int(container)))
    return found


def process_limits() -> dict[str, int]:
    """Those that are in force, by the names that Linux gives them."""
    rows = [row.partition("  ") for row in system_file(_PROCESS_LIMITS).splitlines()]
    return {name: int(soft) for name, _, rest in rows for soft in rest.split()[:1] if soft.isdigit()}


def system_file(path: str) -> str:
    """Empty if this system has none."""
    try:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123  (it is read many times a second)
            return file.read(4096).decode()
    except OSError:
        return ""


def is_shortage(error: BaseException | None) -> bool:
    """Whether it comes of memory that the system refused. Python has several ways to say so."""
    if isinstance(error, OSError):
        return error.errno == errno.ENOMEM
    if isinstance(error, ImportError):
        return "failed to map segment" in str(error)
    # Python 3.11 has no proper error for a call that finds no room on its stack.
    return isinstance(error, MemoryError) or (isinstance(error, SystemError) and bool(ceilings()))


def shortage_reason() -> str:
    """For memory that the system has refused."""
    tightest = min(ceilings(), key=lambda each: each.size, default=None)
    return tightest.reason if tightest else "memory ran out (the system has no more to give)"
