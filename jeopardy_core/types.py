"""Inferred types and data declarations."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from jeopardy_core.records import record


class DataRef(NamedTuple):
    """A data type applied to its arguments."""

    key: str
    arguments: tuple["Type", ...] = ()


Type: TypeAlias = DataRef | int
"""An `int` is a type variable: 0 prints as `'a`. Types are small enough to compare and hash."""


NAT = DataRef("prelude.nat")
UNIT_TYPE = DataRef("prelude.unit")


class Signature(NamedTuple):
    input: Type
    output: Type


class Constructor(NamedTuple):
    name: str
    fields: tuple[Type, ...]
    """Type variable `n` is the data type's parameter `n`."""


@record(frozen=True, slots=True)
class DataType:
    key: str
    """Unique in a program. For a type from another file it is that file, a dot, and the name."""
    name: str
    parameters: int
    constructors: tuple[Constructor, ...]
    numeric: bool
    """It is exactly `[zero] [suc itself]`, so its values are ints."""


def substitute(type_: Type, types: Mapping[int, Type]) -> Type:
    if isinstance(type_, int):
        return types.get(type_, type_)
    if not type_.arguments:
        return type_
    return DataRef(type_.key, tuple([substitute(argument, types) for argument in type_.arguments]))


def type_keys(*types: Type) -> set[str]:
    found, pending = set(), list(types)
    for type_ in pending:
        if isinstance(type_, DataRef):
            found.add(type_.key)
            pending += type_.arguments
    return found


def type_variables(type_: Type) -> set[int]:
    if isinstance(type_, int):
        return {type_}
    return set().union(*[type_variables(argument) for argument in type_.arguments])
