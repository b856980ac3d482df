"""Small questions about core patterns."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from jeopardy_core.core import Con, Lit, Pattern, Suc, Var
from jeopardy_core.values import Name, Value, equal, show

_MAX_POSITIONS = 40


def occurrences(patterns: Iterable[Pattern]) -> list[int]:
    """The variables in the patterns from left to right, as often as they occur."""
    found = []
    pending = list(patterns)[::-1]
    while pending:
        pattern = pending.pop()
        if type(pattern) is Var:
            found.append(pattern.index)
        elif type(pattern) is Suc:
            found.append(pattern.base.index)
        elif type(pattern) is Con:
            pending += pattern.fields[::-1]
    return found


def numerals(patterns: Iterable[Pattern]) -> set[int]:
    found = set()
    pending = list(patterns)
    while pending:
        pattern = pending.pop()
        if type(pattern) is Suc:
            found.add(pattern.count)
        elif type(pattern) is Con:
            pending += pattern.fields
        elif type(pattern) is Lit and isinstance(pattern.value, int):
            found.add(pattern.value)
        elif type(pattern) is Lit and isinstance(pattern.value, tuple):
            pending += map(Lit, pattern.value[1:])
    return found


def rename(pattern: Pattern, names: Sequence[int] | dict[int, int]) -> Pattern:
    if isinstance(pattern, Var):
        return Var(names[pattern.index])
    if isinstance(pattern, Suc):
        return Suc(pattern.count, Var(names[pattern.base.index]))
    if isinstance(pattern, Con):
        return Con(pattern.name, tuple([rename(field, names) for field in pattern.fields]))
    return pattern


def same(left: Pattern, right: Pattern) -> bool:
    if isinstance(left, Var):
        return isinstance(right, Var) and left.index == right.index
    if isinstance(left, Lit):
        return isinstance(right, Lit) and equal(left.value, right.value)
    if isinstance(left, Suc):
        return isinstance(right, Suc) and left.count == right.count and same(left.base, right.base)
    if not isinstance(right, Con) or left.name != right.name:
        return False
    return False not in [same(one, other) for one, other in zip(left.fields, right.fields, strict=True)]


def depth(pattern: Pattern) -> int:
    return 1 + max([depth(field) for field in pattern.fields]) if isinstance(pattern, Con) else 0


def as_value(pattern: Pattern, name: Callable[[int], str]) -> Value:
    """The pattern as a value to print, with names for its variables."""
    if isinstance(pattern, Lit):
        return pattern.value
    if isinstance(pattern, Var):
        return Name((name(pattern.index),))
    if isinstance(pattern, Con):
        return (pattern.name, *[as_value(field, name) for field in pattern.fields])
    value = as_value(pattern.base, name)
    for _ in range(pattern.count):
        value = ("suc", value)
    return value


def show_pattern(pattern: Pattern, name: Callable[[int], str], width: int | None = None) -> str:
    return show(as_value(pattern, name), width)


def earlier_overlaps(rows: Sequence[Sequence[Pattern]]) -> Iterator[list[int]]:
    """For each row of patterns, the earlier rows whose constructors do not clash with it.

    Sets of rows are bit masks, so that a table of thousands of clauses is not compared pair by pair.
    """
    fixed: dict[tuple[int, ...], int] = {}
    having: dict[tuple[tuple[int, ...], str | int], int] = {}
    for number, row in enumerate(rows):
        bit = 1 << number
        clashing = 0
        for position, symbol in _symbols(row):
            clashing |= fixed.get(position, 0) & ~having.get((position, symbol), 0)
            fixed[position] = fixed.get(position, 0) | bit
            having[position, symbol] = having.get((position, symbol), 0) | bit
        yield bits((bit - 1) & ~clashing)


def _symbols(row: Sequence[Pattern]) -> Iterator[tuple[tuple[int, ...], str | int]]:
    pending: list[tuple[tuple[int, ...], Pattern]] = [
        ((index,), pattern) for index, pattern in enumerate(row)
    ]
    for position, pattern in pending:
        fields: Sequence[Pattern] = ()
        if isinstance(pattern, Con):
            yield position, pattern.name
            fields = pattern.fields
        elif isinstance(pattern, Lit) and isinstance(pattern.value, int):
            yield position, pattern.value
        elif isinstance(pattern, Lit) and isinstance(pattern.value, tuple):
            yield position, pattern.value[0]
            fields = [Lit(field) for field in pattern.value[1:]]
        if len(pending) < _MAX_POSITIONS:
            pending += [((*position, index), field) for index, field in enumerate(fields)]


def bits(mask: int) -> list[int]:
    """The positions of a mask's ones, lowest first."""
    found = []
    while mask:
        lowest = mask & -mask
        found.append(lowest.bit_length() - 1)
        mask ^= lowest
    return found
