"""What the command costs as a process, which reads and prints its values.

A ratio to a tenth of the input divides by a few tenths of a second. So the small run and start-up are each
the mean of several, taken on both sides of the large run. Their least would favour them, as a short run is
more likely than a long one to fall in a quiet moment.
"""

import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean
from typing import IO, NamedTuple

from benchmarks.figures import Figure, amount, best_of

COMMAND = (sys.executable, "-m", "jeopardy_core")

_SMALL_RUNS_EACH_SIDE = 2
_RSS_UNITS_PER_MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)
# A child's peak memory starts at its parent's, so a small process stands in between.
METER = (
    sys.executable,
    "-c",
    "import resource, subprocess, sys; status = subprocess.call(sys.argv[1:]); "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(used.ru_utime + used.ru_stime, used.ru_maxrss, file=sys.stderr); sys.exit(status)",
)


class Cost(NamedTuple):
    seconds: float
    """Of CPU time, which other work on the machine moves least."""
    megabytes: float


class WrongResult(Exception):
    pass


def run(program: Path, name: str, backward: bool, value: str, expected: str) -> Cost:
    command = [*COMMAND, "run", "-f", name, *(["--backward"] if backward else []), str(program), "-"]
    cost, output = metered(command, value.encode())
    if output.strip() != expected.encode():
        raise WrongResult(f"{name} gave a wrong result: {output[:300]!r}")
    return cost


def metered(command: list[str], given: bytes) -> tuple[Cost, bytes]:
    """With what it prints."""
    done = subprocess.run([*METER, *command], input=given, capture_output=True)
    if done.returncode:
        raise WrongResult(f"the command failed: {(done.stderr + done.stdout)[:300]!r}")
    return reading(done.stderr), done.stdout


def reading(errors: bytes) -> Cost:
    """From the standard error of a command that `METER` ran."""
    *_, seconds, peak = errors.split()
    return Cost(float(seconds), int(peak) / _RSS_UNITS_PER_MEGABYTE)


def read_frame(stream: IO[bytes]) -> bytes:
    """The body of a language server's or a debug adapter's next message."""
    length = 0
    while header := stream.readline().strip():
        if header.lower().startswith(b"content-length:"):
            length = int(header.partition(b":")[2])
    if not length:
        raise RuntimeError("the process has stopped")
    return stream.read(length)


def growth(name: str, small_size: str, *runs: Callable[[], Cost]) -> list[Figure]:
    """In time and in memory. The runs are one that is all start-up, the small one and the large one."""
    start_up, small, large = runs

    def measure() -> Iterator[Figure]:
        pairs = [(start_up(), small()) for _ in range(_SMALL_RUNS_EACH_SIDE)]
        largest = large()
        pairs += [(start_up(), small()) for _ in range(_SMALL_RUNS_EACH_SIDE)]
        least, lesser = [Cost(*map(fmean, zip(*costs, strict=True))) for costs in zip(*pairs, strict=True)]
        return tenfold(name, small_size, least, lesser, largest)

    return best_of(measure)


def tenfold(name: str, small_size: str, start_up: Cost, small: Cost, large: Cost) -> Iterator[Figure]:
    """Start-up is taken off both sides, as it would flatter the ratio."""
    for index, (what, unit) in enumerate((("time", "s"), ("memory", "MB"))):
        ratio = (large[index] - start_up[index]) / max(small[index] - start_up[index], 1e-9)
        baseline = f"{amount(small[index], unit)} for {small_size}"
        yield Figure(
            f"Ten times the input, {name}: {what}", ratio, "×", 12, baseline, amount(large[index], unit)
        )
