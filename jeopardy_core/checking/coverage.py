"""Which patterns of a case can be reached, and which values none of them matches.

The values are split, one position at a time, into classes that the patterns cannot tell apart. That can
take exponential time, so the work is bounded; what is reported is true even if the work runs out.
"""

from collections.abc import Sequence
from dataclasses import field
from itertools import combinations
from typing import Any, NamedTuple, TypeAlias

from jeopardy_core.checking.terms import Binding, Build, Number, Term, Text, Use, bare, subterms
from jeopardy_core.records import record
from jeopardy_core.types import DataType
from jeopardy_core.values import OPEN, Value

MAX_MISSING = 12
_BASE_WORK, _WORK_PER_TEST = 20_000, 20
_MAX_SPELLED_OUT = 3
_MAX_EXPANDED = 100
_LONGEST_TEXT = 10_000


@record(slots=True)
class Coverage:
    unreachable: list[int] = field(default_factory=list)
    missing: list[Value] = field(default_factory=list)
    """Some values that no pattern matches, with `OPEN` for any value."""
    listed: bool = True
    """`missing`, read as patterns, covers all that is missing."""
    unless_equal: bool = False
    """The first of `missing` is missing only where a test for equality fails."""


class _Constructor(NamedTuple):
    datatype: DataType
    name: str
    fields: tuple["_Test", ...]


class _Numbers(NamedTuple):
    least: int
    or_more: bool


_Test: TypeAlias = _Constructor | _Numbers | None
_Stack: TypeAlias = tuple[Any, ...]
"""A linked list: `(top, rest)`, or `()`."""


class _Row(NamedTuple):
    number: int
    columns: _Stack
    tests: int
    """How many are left in its columns."""


class _OutOfWork(Exception):
    pass


def cover(patterns: Sequence[Term]) -> Coverage:
    """The patterns must be well typed."""
    splitter = _Splitter(patterns)
    try:
        splitter.run()
    except _OutOfWork:
        splitter.coverage.listed = False
    else:
        splitter.coverage.unreachable = [n for n in range(len(patterns)) if n not in splitter.reached]
    return splitter.coverage


class _Splitter:
    def __init__(self, patterns: Sequence[Term]) -> None:
        self.coverage = Coverage()
        self.reached: set[int] = set()
        self._patterns = patterns
        self._guarded: set[int] = set()
        """The patterns that test for equality, and so may fail after their constructors have matched."""
        self._work = _BASE_WORK
        self._tests = 0
        self._gaps = 0

    def run(self) -> None:
        rows = []
        for number, pattern in enumerate(self._patterns):
            self._tests = 0
            test = self._test(pattern, number)
            rows.append(_Row(number, (test, ()), self._tests))
            self._work += _WORK_PER_TEST * (self._tests + 1)
        self._split(rows, (), ())

    def _test(self, pattern: Term, number: int) -> _Test:
        pattern = bare(pattern)
        if isinstance(pattern, Use):
            if not pattern.binds:
                self._guarded.add(number)
            return None
        if isinstance(pattern, Number):
            return self._numeral(pattern)
        if isinstance(pattern, Text):
            return self._text(pattern, number)
        assert isinstance(pattern, Build)
        datatype = pattern.constructor.owner.datatype
        fields = tuple([self._test(part, number) for part in pattern.fields])
        if datatype.numeric and fields and isinstance(fields[0], _Numbers):
            return _Numbers(fields[0].least + 1, fields[0].or_more)
        self._tests += 1
        if datatype.numeric:
            return _Numbers(len(fields), or_more=bool(fields))
        return _Constructor(datatype, pattern.constructor.tag, fields)

    def _text(self, pattern: Text, number: int) -> _Test:
        if len(pattern.value) > _LONGEST_TEXT:
            raise _OutOfWork
        cons, (character, nil) = pattern.sample.constructor, pattern.sample.fields
        assert isinstance(character, Build)
        char, test = character.constructor, self._test(nil, number)
        for letter in reversed(pattern.value):
            item = _Constructor(char.owner.datatype, char.tag, (_Numbers(ord(letter), or_more=False),))
            test = _Constructor(cons.owner.datatype, cons.tag, (item, test))
        self._tests += 3 * len(pattern.value)
        return test

    def _numeral(self, pattern: Number) -> _Test:
        self._tests += 1
        if pattern.suc.owner.datatype.numeric:
            return _Numbers(pattern.value, or_more=False)
        if pattern.value > _MAX_EXPANDED:
            raise _OutOfWork
        self._tests += pattern.value
        test: _Test = _Constructor(pattern.zero.owner.datatype, "zero", ())
        if pattern.zero.owner.datatype.numeric:
            test = _Numbers(0, or_more=False)
        for _ in range(pattern.value):
            test = _Constructor(pattern.suc.owner.datatype, "suc", (test,))
        return test

    def _split(self, rows: list[_Row], choices: _Stack, guards: _Stack) -> None:
        """`choices` describe a class of values, and `rows` are the patterns that some of them may match."""
        self._spend(len(rows) + 1)
        for skipped, row in enumerate(rows):
            if row.tests:
                rows = rows[skipped:]
                break
            self.reached.add(row.number)
            if row.number not in self._guarded:
                return
            guards = (row.number, guards)
        else:
            self._note_missing(choices, guards)
            return
        test = next((row.columns[0] for row in rows if row.columns[0] is not None), None)
        if test is None:
            self._split(
                [_Row(row.number, row.columns[1], row.tests) for row in rows], (OPEN, choices), guards
            )
        elif isinstance(test, _Numbers):
            self._split_numbers(rows, choices, guards)
        else:
            self._split_constructors(test.datatype, rows, choices, guards)

    def _split_constructors(
        self, datatype: DataType, rows: list[_Row], choices: _Stack, guards: _Stack
    ) -> None:
        named: dict[str | None, list[_Row]] = {}
        for row in rows:
            named.setdefault(row.columns[0] and row.columns[0].name, []).append(row)
        others = named.pop(None, [])
        for name, fields in datatype.constructors:
            gaps, own = self._gaps, named.pop(name, [])
            self._enter(name, len(fields), own + others, choices, guards)
            # The constructors that no pattern names all fare alike, unless equality tells them apart.
            if not own and not self._guarded and (self._gaps == gaps or self._gaps > MAX_MISSING):
                break
        for own in named.values():
            test = own[0].columns[0]
            self._enter(test.name, len(test.fields), own + others, choices, guards)

    def _enter(self, name: str, fields: int, rows: list[_Row], choices: _Stack, guards: _Stack) -> None:
        inner = []
        for row in sorted(rows, key=_row_number):
            test, columns = row.columns
            for part in reversed(test.fields) if test else [None] * fields:
                columns = (part, columns)
            inner.append(_Row(row.number, columns, row.tests - (test is not None)))
        self._split(inner, ((name, fields), choices), guards)

    def _split_numbers(self, rows: list[_Row], choices: _Stack, guards: _Stack) -> None:
        exactly: dict[int, list[_Row]] = {}
        from_: dict[int, list[_Row]] = {0: []}
        for number, (test, columns), tests in rows:
            least, or_more = test or (0, True)
            row = _Row(number, columns, tests - (test is not None))
            (from_ if or_more else exactly).setdefault(least, []).append(row)
        cuts = sorted({*from_, *exactly, *[least + 1 for least in exactly]})
        open_rows: list[_Row] = []
        for least, end in zip(cuts, [*cuts[1:], None], strict=True):
            open_rows += from_.get(least, ())
            spelled_out = end is None and least <= _MAX_SPELLED_OUT
            gaps = self._gaps
            inner = sorted(exactly.get(least, []) + open_rows, key=_row_number)
            self._split(inner, (_Numbers(least, spelled_out), choices), guards)
            if self._gaps > gaps and not spelled_out and end != least + 1:
                self.coverage.listed = False

    def _note_missing(self, choices: _Stack, guards: _Stack) -> None:
        if self._gaps > MAX_MISSING:
            self._gaps += 1
            return
        value, size = _example(choices)
        outcomes = set()
        while guards:
            self._spend(size)
            outcomes.add(_passes_equalities(self._patterns[guards[0]], value))
            guards = guards[1]
        if True in outcomes:
            return
        self._gaps += 1
        coverage, conditional = self.coverage, None in outcomes
        if self._gaps > MAX_MISSING:
            coverage.listed = False
        elif not coverage.missing or (coverage.unless_equal and not conditional):
            coverage.missing.insert(0, value)
            coverage.unless_equal = conditional
        else:
            coverage.missing.append(value)

    def _spend(self, work: int) -> None:
        self._work -= work
        if self._work < 0:
            raise _OutOfWork


def _row_number(row: _Row) -> int:
    return row.number


def _example(choices: _Stack) -> tuple[Value, int]:
    """The choices, newest first, are a value's parts from last to first. Those not chosen are open."""
    values: list[Value] = []
    size = 1
    while choices:
        choice, choices = choices
        size += 1
        value: Value = OPEN
        if isinstance(choice, _Numbers):
            value = OPEN if choice.or_more else choice.least
            for _ in range(choice.least if choice.or_more else 0):
                value = ("suc", value)
        elif choice is not OPEN:
            value = (choice[0], *[values.pop() if values else OPEN for _ in range(choice[1])])
        values.append(value)
    return (values[0] if values else OPEN), size


def _passes_equalities(pattern: Term, value: Value) -> bool | None:
    """For a value that fits the pattern's constructors. None if it depends on the open parts."""
    places: dict[Binding, list[Value]] = {}
    pending = [(pattern, value)]
    while pending:
        part, value = pending.pop()
        part = bare(part)
        if isinstance(part, Use):
            places.setdefault(part.binding, []).append(value)
        elif isinstance(part, Build):
            pending += zip(part.fields, _fields(value) + (OPEN,) * len(part.fields), strict=False)
    bound = {part.binding for part in subterms(pattern) if isinstance(part, Use) and part.binds}
    outcomes = {_same(*pair) for values in places.values() for pair in combinations(values[:8], 2)}
    if not bound >= places.keys() or any(len(values) > 8 for values in places.values()):
        outcomes.add(None)
    return False if False in outcomes else None if None in outcomes else True


def _fields(value: Value) -> tuple[Value, ...]:
    return ((value - 1,) if value else ()) if isinstance(value, int) else value[1:]


def _same(one: Value, other: Value) -> bool | None:
    outcome: bool | None = True
    pending = [(one, other)]
    while pending:
        one, other = pending.pop()
        if one is OPEN or other is OPEN:
            outcome = None
        elif isinstance(one, int) and isinstance(other, int):
            if one != other:
                return False
        elif _name(one) != _name(other):
            return False
        else:
            pending += zip(_fields(one), _fields(other), strict=True)
    return outcome


def _name(value: Value) -> str:
    return ("suc" if value else "zero") if isinstance(value, int) else str(value[0])
