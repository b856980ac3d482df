"""How a value falls into *parts*: the fields of tuples and of other types with a single constructor.

What is known of a call is said part by part, and compiled code passes parts rather than tuples.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from jeopardy_core.logic.domains import constructors, shapes
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.terms import Node, Term, Trail, Unknown, bind, construct, resolve
from jeopardy_core.types import DataRef, Type

_MAX_SPLITS = 14


class Product(NamedTuple):
    name: str
    fields: tuple["Layout", ...]


class Part(NamedTuple):
    type: Type


Layout: TypeAlias = Product | Part


@remembered
def layout(knowledge: Knowledge, type_: Type) -> Layout:
    splits = 0

    def visit(type_: Type) -> Layout:
        nonlocal splits
        found = constructors(knowledge, type_) if isinstance(type_, DataRef) else ()
        if len(found) != 1 or splits >= _MAX_SPLITS:
            return Part(type_)
        splits += 1
        return Product(found[0].name, tuple([visit(field) for field in found[0].fields]))

    return visit(type_)


def part_types(layout: Layout) -> list[Type]:
    if isinstance(layout, Part):
        return [layout.type]
    return [type_ for field in layout.fields for type_ in part_types(field)]


def take_apart(knowledge: Knowledge, layout: Layout, term: Term, trail: Trail) -> list[Term] | None:
    """The term's parts, splitting unknowns where need be; None if its type has no values."""
    if isinstance(layout, Part):
        return [term]
    term = resolve(term)
    if type(term) is Unknown:
        found = shapes(knowledge, term)
        if not found:
            return None
        bind(term, found[0], trail)
        term = found[0]
    parts = []
    for inner, field in zip(layout.fields, term.fields if type(term) is Node else term[1:], strict=True):
        more = take_apart(knowledge, inner, field, trail)
        if more is None:
            return None
        parts += more
    return parts


def parts_of(layout: Layout, value: Term) -> list[Term]:
    """Of a value with no unknown in it."""
    if isinstance(layout, Part):
        return [value]
    return [part for pair in zip(layout.fields, value[1:], strict=True) for part in parts_of(*pair)]


def put_together(layout: Layout, parts: Iterator[Term]) -> Term:
    if isinstance(layout, Part):
        return next(parts)
    return construct(layout.name, [put_together(field, parts) for field in layout.fields])
