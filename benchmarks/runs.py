"""Whole runs: the command as a process, and a click on a lens.

`jeopardy check` is the median of eleven runs, with bytecode already compiled. Most of it is importing
modules. A lens click is timed on a warm server. The first one after opening may wait for the worker to
start.
"""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from statistics import median
from time import perf_counter

from benchmarks import documents
from benchmarks.editor import JEOPARDY, URI, Editor
from benchmarks.figures import Figure, amount, p95
from benchmarks.processes import COMMAND, growth, run
from benchmarks.workloads import ELEMENTS, ON_STRUCTURES, PROGRAM
from jeopardy_core.limits import Limits, allow_deep_recursion
from jeopardy_core.values import show

_SMALL_FILE = documents.EXAMPLES / "fibonacci.jeo"
_FEW_ELEMENTS = 600
"""Enough that a run is planned and compiled, which is part of start-up."""


def scaling() -> Iterator[Figure]:
    allow_deep_recursion()
    for workload in ON_STRUCTURES:
        inputs = [workload.input(size) for size in (_FEW_ELEMENTS, ELEMENTS // 10, ELEMENTS)]
        texts = [(show(value), show(workload.forward(value))) for value in inputs]
        for backward in (False, True):
            sides = [pair[::-1] if backward else pair for pair in texts]
            runs = [partial(run, PROGRAM, workload.name, backward, *each) for each in sides]
            name = f"{workload.name} {'backwards' if backward else 'forwards'}"
            yield from growth(name, f"{ELEMENTS // 10:,}", *runs)
            if workload.name == "map":
                yield Figure(f"Recursion a million deep, {name}", runs[-1]().seconds, "s", Limits().seconds)


def latency() -> Iterator[Figure]:
    check, bare = (
        median(_seconds(*command) for _ in range(11))
        for command in ((*COMMAND, "check", str(_SMALL_FILE)), (sys.executable, "-c", ""))
    )
    yield Figure("`jeopardy check` on a small file", check, "s", 0.3, f"{amount(bare, 's')} bare Python")
    program = PROGRAM.read_text(encoding="utf-8")
    for name, text in (("a small file", program), ("10,000 lines", program + documents.realistic(10_000))):
        with Editor(JEOPARDY, text) as editor:
            editor.verdicts()
            first, *clicks = [_click(editor, number) for number in range(41)]
        detail = f"first click {amount(first, 'ms')}"
        yield Figure(f"Lens click to result, p95, {name}", p95(clicks), "ms", 100, detail=detail)


def _click(editor: Editor, number: int) -> float:
    value = f"{number + 1} : 2 : 3 : []"
    seconds, result = editor.request(
        "jeopardy/run", uri=URI, function="map", backward=number % 2 == 1, value=value
    )
    assert result["outcome"] == "value", result
    return 1000 * seconds


def _seconds(*command: str) -> float:
    start = perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return perf_counter() - start
