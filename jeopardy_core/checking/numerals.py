"""Numerals of a type that has `zero` and `suc` but is not stored as a number."""

from jeopardy_core.values import Value

MAX_EXPANDED_NUMERAL = 100_000

_expansions: list[Value] = [("zero",)]


def expand_numeral(number: int) -> Value:
    """Each shares the one before it, so a file full of numerals takes no more room than its largest."""
    while (size := len(_expansions)) <= number:
        _expansions[size : size + 1] = [("suc", _expansions[size - 1])]
    return _expansions[number]
