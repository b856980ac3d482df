"""What values a type has. A type variable counts as having infinitely many."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.terms import ANY_TYPE, Scope, Slot, Succ, Term, Unknown, construct
from jeopardy_core.types import Constructor, DataRef, Type, substitute, type_variables
from jeopardy_core.values import Value

_MAX_TYPES = 200
_MAX_VALUES_OF_ONE_SIZE = 60
_MAX_VALUE_SIZE = 40


class Census(NamedTuple):
    inhabited: bool
    finite: bool


def is_numeric(knowledge: Knowledge, type_: Type) -> bool:
    datatype = None if isinstance(type_, int) else knowledge.datatype(type_.key)
    return datatype is not None and datatype.numeric


def erased(types: Iterable[Type]) -> dict[int, Type]:
    """A scope that says nothing of the types' variables, for where they would be taken for another's."""
    return {each: ANY_TYPE for type_ in types for each in type_variables(type_)}


def is_list(knowledge: Knowledge, type_: Type) -> bool:
    shape = dict(constructors(knowledge, type_)) if isinstance(type_, DataRef) else {}
    return shape.keys() == {"nil", "cons"} and not shape["nil"] and shape["cons"][1:] == (type_,)


@remembered
def constructors(knowledge: Knowledge, type_: DataRef) -> tuple[Constructor, ...]:
    """The type's constructors, with its arguments filled in."""
    datatype = knowledge.datatype(type_.key)
    arguments = dict(enumerate(type_.arguments))
    return tuple(
        Constructor(name, tuple(substitute(field, arguments) for field in fields))
        for name, fields in (datatype.constructors if datatype else ())
    )


@remembered
def census(knowledge: Knowledge, type_: Type) -> Census:
    if isinstance(type_, int):
        return Census(inhabited=True, finite=False)
    shapes: dict[Type, list[tuple[Type, ...]]] = {}
    pending: list[Type] = [type_]
    for reached in pending:
        # Only a type such as `data t 'a = [c (t (list 'a))]` reaches very many others.
        if (
            isinstance(reached, DataRef)
            and reached not in shapes
            and _size(reached) + len(shapes) < _MAX_TYPES
        ):
            shapes[reached] = [fields for _, fields in constructors(knowledge, reached)]
            pending += [field for fields in shapes[reached] for field in fields]
    inhabited = set(pending) - set(shapes)
    while more := {t for t in shapes.keys() - inhabited if any(inhabited.issuperset(f) for f in shapes[t])}:
        inhabited |= more
    parts = {t: {p for f in shapes[t] if inhabited.issuperset(f) for p in f} for t in shapes}
    finite: set[Type] = set()
    while more := {t for t in shapes.keys() - finite if parts[t] <= finite}:
        finite |= more
    return Census(type_ in inhabited, type_ in finite)


def all_inhabited(knowledge: Knowledge, slots: Iterable[Slot], scope: Scope) -> bool:
    """Whether variables that have values in general still have some at the types of one call."""
    if not scope or all([census(knowledge, type_).inhabited for type_ in scope.values()]):
        return True
    return all([census(knowledge, substitute(slot.type, scope)).inhabited for slot in slots])


def _size(type_: Type) -> int:
    return 1 if isinstance(type_, int) else 1 + sum([_size(argument) for argument in type_.arguments])


def shapes(knowledge: Knowledge, unknown: Unknown) -> list[Term]:
    """One term over new unknowns for each constructor that the unknown could start with."""
    type_ = unknown.type
    assert isinstance(type_, DataRef)
    name, _, place = unknown.slot
    if is_numeric(knowledge, type_):
        return [0, Succ(1, Unknown(Slot(name, type_, place)))]
    return [
        construct(constructor, [Unknown(Slot(name, field, place)) for field in fields])
        for constructor, fields in constructors(knowledge, type_)
        if all(census(knowledge, field).inhabited for field in fields)
    ]


def small_values(knowledge: Knowledge, type_: Type) -> Iterator[Value]:
    """Some of the type's values, smallest first. Numbers stand in for a type variable."""
    for size in range(_MAX_VALUE_SIZE):
        yield from _values_of_size(knowledge, (type_, size)).values


class _Values:
    """Compared by identity, since values must not be."""

    def __init__(self, values: list[Value]) -> None:
        self.values = values


@remembered
def _values_of_size(knowledge: Knowledge, subject: tuple[Type, int]) -> _Values:
    type_, size = subject
    if isinstance(type_, int) or is_numeric(knowledge, type_):
        return _Values([size])
    values: list[Value] = []
    for name, fields in constructors(knowledge, type_):
        rest = size - bool(fields)
        values += [
            (name, *row) for row in _rows_of_size(knowledge, (fields, rest)).values if type(row) is tuple
        ]
    return _Values(values)


@remembered
def _rows_of_size(knowledge: Knowledge, subject: tuple[tuple[Type, ...], int]) -> _Values:
    types, size = subject
    if not types or size < 0 or _size(types[0]) > _MAX_TYPES:
        return _Values([()] if size == 0 and not types else [])
    blocks: list[tuple[Value, list[Value]]] = []
    for first_size in range(size + 1) if len(types) > 1 else [size]:
        firsts = _values_of_size(knowledge, (types[0], first_size)).values
        rests = _rows_of_size(knowledge, (types[1:], size - first_size)).values if firsts else []
        blocks += [(first, rests) for first in firsts]
    # Only every so many are kept, so only those are put together.
    stride = sum([len(rests) for _, rests in blocks]) // _MAX_VALUES_OF_ONE_SIZE + 1
    rows: list[Value] = []
    skipped = 0
    for first, rests in blocks:
        rows += [(first, *rest) for rest in rests[-skipped % stride :: stride] if type(rest) is tuple]
        skipped += len(rests)
    return _Values(rows)
