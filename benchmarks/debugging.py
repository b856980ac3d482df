"""The debugger, as a process, on runs in which one function is called a million times.

A list is first built by as many calls again. A stop counts as shown once the editor has the threads, a page
of the stack, and the innermost frame's variables. The first stop is timed from starting the process, and
is the median of three.

Each run is walked twice: by steps in from its function's first call, and by steps back from after its last
return, into calls at which it never stopped. Both places are reached by a breakpoint. At seeded intervals
a walk takes a few steps in, over or out, and as many back. One step may have to run most of the million
calls, so the slowest is shown too. The memory is the greater peak of the two walks.
"""

import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple

from benchmarks import processes
from benchmarks.debugger import PAGE, Debugger
from benchmarks.figures import Figure, amount, p95
from benchmarks.workloads import ELEMENTS

PROGRAM = Path(__file__).with_name("debugged.jeo")
STEPS = 200
DEPTH = 100_000

_LIST = f"countdown {ELEMENTS}"
_TREE = f"grow {ELEMENTS.bit_length() - 2}"


class Shape(NamedTuple):
    name: str
    function: str
    input: str


SHAPES = (
    Shape("a recursion over a list", "map", _LIST),
    Shape("a recursion over a tree", "mirror", _TREE),
    Shape("a loop with an accumulator", "reverse", _LIST),
)


def figures() -> Iterator[Figure]:
    for shape in SHAPES:
        yield from _million_calls(f"{shape.name}, forwards", shape, shape.function)
        yield from _million_calls(f"{shape.name}, backwards", shape, f"(invert {shape.function})")
    yield from _deep_stack()


def _million_calls(name: str, shape: Shape, callee: str) -> Iterator[Figure]:
    term = f"done ({callee} ({shape.input}))"
    plain, printed = processes.metered([*processes.COMMAND, "eval", str(PROGRAM), term], b"")
    if printed.strip() != b"0":
        raise processes.WrongResult(f"{term} gave {printed[:300]!r}")
    with Debugger(PROGRAM, term) as debugger:
        starts, peaks = [debugger.stopped_in], []
    steps = []
    for where, function, way in (
        ("first call", shape.function, "stepIn"),
        ("last return", "done", "stepBack"),
    ):
        with Debugger(PROGRAM, term) as debugger:
            starts.append(debugger.stopped_in)
            reached_in = debugger.run_to(function)
            times = [1000 * debugger.move(command) for command in islice(_walk(way), STEPS)]
            peaks.append(debugger.finish().megabytes)
        detail = f"slowest {amount(max(times), 'ms')}, {amount(reached_in, 's')} to get there"
        steps.append(
            Figure(f"Debugging {name}: a step from the {where}, p95", p95(times), "ms", 50, "", detail)
        )
    yield Figure(
        f"Debugging {name}: first stop", median(starts), "s", 1, f"`eval`: {amount(plain.seconds, 's')}"
    )
    yield from steps
    baseline, ratio = f"`eval`: {amount(plain.megabytes, 'MB')}", max(peaks) / plain.megabytes
    yield Figure(f"Debugging {name}: memory", ratio, "×", 3, baseline, amount(max(peaks), "MB"))


def _walk(way: str) -> Iterator[str]:
    """A detour is shorter than the way before it, so that it cannot leave the function's run."""
    chance = random.Random(0)
    while True:
        yield from [way] * chance.randint(4, 8)
        detour = chance.choices(("stepIn", "next", "stepOut"), k=chance.randint(1, 3))
        yield from detour + ["stepBack"] * len(detour)


def _deep_stack() -> Iterator[Figure]:
    with Debugger(PROGRAM, f"done (countdown {DEPTH})") as debugger:
        line = PROGRAM.read_text().splitlines().index("countdown 0       = [].") + 1
        debugger.request("setBreakpoints", source={"path": str(PROGRAM)}, breakpoints=[{"line": line}])
        reached_in = debugger.move("continue")
        times = []
        for start in (0, DEPTH // 2, DEPTH - PAGE):
            asked = perf_counter()
            names = debugger.show_frames(start)
            times.append(1000 * (perf_counter() - asked))
            if names != [f"countdown {n}" for n in range(start, start + PAGE)]:
                raise processes.WrongResult(f"the frames from {start} are {names}")
    pages = "top {:.1f}, middle {:.1f}, bottom {:.1f}".format(*times)
    detail = f"{pages}; {amount(reached_in, 's')} to get there"
    yield Figure(f"Debugging: a page of a stack {DEPTH:,} deep, slowest", max(times), "ms", 50, "", detail)
