"""What the command costs as a process."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.figures import Figure, amount

COMMAND = (sys.executable, "-m", "jeopardy_core")

_RSS_UNITS_PER_MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)
# A child's peak memory starts at its parent's, so a small process stands in between.
_METER = (
    "import resource, subprocess, sys; status = subprocess.call(sys.argv[1:]); "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(used.ru_utime + used.ru_stime, used.ru_maxrss, file=sys.stderr); sys.exit(status)"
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
    done = subprocess.run([sys.executable, "-c", _METER, *command], input=given, capture_output=True)
    if done.returncode:
        raise WrongResult(f"the command failed: {(done.stderr + done.stdout)[:300]!r}")
    *_, seconds, peak = done.stderr.split()
    return Cost(float(seconds), int(peak) / _RSS_UNITS_PER_MEGABYTE), done.stdout


def tenfold(name: str, small_size: str, start_up: Cost, small: Cost, large: Cost) -> Iterator[Figure]:
    """Start-up is taken off both sides, as it would flatter the ratio."""
    for index, (what, unit) in enumerate((("time", "s"), ("memory", "MB"))):
        ratio = (large[index] - start_up[index]) / max(small[index] - start_up[index], 1e-9)
        baseline = f"{amount(small[index], unit)} for {small_size}"
        yield Figure(
            f"Ten times the input, {name}: {what}", ratio, "×", 12, baseline, amount(large[index], unit)
        )
