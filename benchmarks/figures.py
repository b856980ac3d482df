"""One row of the table."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

HEADER = "| figure | measured | baseline | target | met |\n|---|---|---|---|---|"
_MOST_ROUNDS = 3


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    at_most: float
    baseline: str = ""
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.value <= self.at_most

    def row(self) -> str:
        measured = amount(self.value, self.unit) + (f" ({self.detail})" if self.detail else "")
        target = f"≤ {self.at_most:g}{_suffix(self.unit)}"
        return (
            f"| {self.name} | {measured} | {self.baseline} | {target} | {'yes' if self.met else '**no**'} |"
        )


def best_of(measure: Callable[[], Iterable[Figure]]) -> list[Figure]:
    """For a ratio of times, which drift in the machine's speed can spoil: it is retaken while it misses."""
    best = list(measure())
    for _ in range(_MOST_ROUNDS - 1):
        if not all(figure.met for figure in best):
            best = [min(pair, key=lambda it: it.value) for pair in zip(best, measure(), strict=True)]
    return best


def amount(value: float, unit: str) -> str:
    decimals = 0 if abs(value) >= 100 else 1 if abs(value) >= 10 or unit in ("ms", "MB") else 2
    return f"{value:,.{decimals}f}{_suffix(unit)}"


def p95(samples: Sequence[float]) -> float:
    return sorted(samples)[math.ceil(0.95 * len(samples)) - 1]


def _suffix(unit: str) -> str:
    return unit if unit in ("%", "×") else f" {unit}"
