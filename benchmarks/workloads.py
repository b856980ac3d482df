"""The functions of workloads.jeo, with their inputs and their baselines."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import by_hand
from jeopardy_core.values import NIL, Value

PROGRAM = Path(__file__).with_name("workloads.jeo")
ELEMENTS = 1_000_000


class Workload(NamedTuple):
    name: str
    input: Callable[[int], Value]
    forward: Callable[[Any], Any]
    backward: Callable[[Any], Any]


def numbers(count: int) -> Value:
    """In runs of three."""
    value = NIL
    for index in range(count):
        value = ("cons", index // 3 % 100, value)
    return value


def formula(size: int) -> Value:
    if size < 3:
        return ("atom", 7) if size == 1 else ("not", ("atom", 3))
    return ("and", formula(size // 2), formula((size - 1) // 2))


FIBONACCI = Workload("fibonacci", int, by_hand.fibonacci, by_hand.unfibonacci)
ON_STRUCTURES = (
    Workload("map", numbers, by_hand.increment, by_hand.decrement),
    Workload("reverse", numbers, by_hand.reverse, by_hand.reverse),
    Workload("run-length", numbers, by_hand.encode, by_hand.decode),
    Workload("prefix-printer", formula, by_hand.spell, by_hand.parse),
)
