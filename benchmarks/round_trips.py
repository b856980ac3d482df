"""Compiled code against the same recursion written in Python. Values are neither read nor printed.

A round trip is forwards and then backwards. The Python, in by_hand.py, works on ints and tuples. Each time is
the best of five, in CPU time.
"""

import gc
from collections.abc import Callable, Iterator
from time import process_time
from typing import Any

from benchmarks.figures import Figure, amount
from benchmarks.workloads import ELEMENTS, FIBONACCI, ON_STRUCTURES, PROGRAM
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import relation
from jeopardy_core.runtime.compiler import Compiler
from jeopardy_core.values import Value, equal

_REPEATS = 5


def figures() -> Iterator[Figure]:
    knowledge = Knowledge(Analyser().update(PROGRAM.read_text(encoding="utf-8")).program)
    for workload, size in ((FIBONACCI, 50_000), *[(each, ELEMENTS) for each in ON_STRUCTURES]):
        value = workload.input(size)
        forward, backward = _compiled(knowledge, workload.name)
        ours, theirs = [], []
        for _ in range(_REPEATS):
            ours.append(_round_trip(forward, backward, value))
            theirs.append(_round_trip(workload.forward, workload.backward, value))
        yield Figure(
            f"Round trip, {workload.name}, n = {size:,}",
            min(ours) / min(theirs),
            "×",
            3,
            f"{amount(1000 * min(theirs), 'ms')} in Python",
            amount(1000 * min(ours), "ms"),
        )


def _compiled(knowledge: Knowledge, name: str) -> tuple[Callable[[Any], Any], Callable[[Any], Any]]:
    compiler, found = Compiler(knowledge), relation(knowledge, name)
    forward, backward = (compiler.compiled(Mode(name, known)) for known in (found.inputs, found.outputs))
    assert forward and backward, f"`{name}` is not compiled in both directions"
    if found.outputs.bit_count() == 1:
        return forward.run, backward.run
    return forward.run, lambda parts: backward.run(*parts)


def _round_trip(forward: Callable[[Any], Any], backward: Callable[[Any], Any], value: Value) -> float:
    gc.disable()  # As in a real run.
    start = process_time()
    again = backward(forward(value))
    seconds = process_time() - start
    gc.enable()
    assert equal(again, value)
    return seconds
