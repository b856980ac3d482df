"""The types and constructors that a program can name, and how types print."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.diagnostics import Span
from jeopardy_core.types import DataRef, DataType, Signature, Type

UNKNOWN_TYPE = -1
"""In a field or an annotation, stands for a type that could not be read."""
HIDDEN = "prelude."
"""Starts the key of a prelude type whose name the program has taken."""
MAX_TYPE_SIZE = 5_000


@dataclass(frozen=True, slots=True, eq=False)
class TypeInfo:
    datatype: DataType
    declaration: Declaration
    prelude: bool
    """Its declaration is in no file."""
    broken: bool
    """It, or a type that it contains, has an error."""


@dataclass(frozen=True, slots=True, eq=False)
class ConstructorInfo:
    name: str
    fields: tuple[Type, ...]
    owner: TypeInfo
    span: Span
    """Of its name, in its owner's declaration."""

    @property
    def result(self) -> DataRef:
        return DataRef(self.owner.datatype.key, tuple(range(self.owner.datatype.parameters)))


class Catalogue(NamedTuple):
    types: Mapping[str, TypeInfo]
    """By key, which is the name for all that can be named."""
    constructors: Mapping[str, ConstructorInfo]
    datatypes: Mapping[str, DataType]
    """Those that are not broken."""
    unreadable: frozenset[str]
    """The words in data declarations with syntax errors: any may be a constructor that was lost."""

    def show_type(self, type_: Type) -> str:
        return TypePrinter(self.constructors.get("pair")).show(type_)

    def show_signature(self, signature: Signature, backward: bool = False) -> str:
        """Type variables are named in order of appearance."""
        order: dict[int, int] = {}
        printer = TypePrinter(
            self.constructors.get("pair"), lambda number: variable_name(order.setdefault(number, len(order)))
        )
        sides = reversed(signature) if backward else signature
        return " -> ".join([printer.show(side) for side in sides])


class Lookups:
    """A catalogue that remembers what it was asked, so that a change re-checks only those who asked."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self.names: set[str] = set()

    def type(self, key: str) -> TypeInfo | None:
        self.names.add(key)
        return self._catalogue.types.get(key)

    def constructor(self, name: str) -> ConstructorInfo | None:
        self.names.add(name)
        return self._catalogue.constructors.get(name)


def variable_name(number: int) -> str:
    if number == UNKNOWN_TYPE:
        return "_"
    lap, letter = divmod(number, 26)
    return f"'{chr(ord('a') + letter)}{lap or ''}"


class TypePrinter:
    def __init__(
        self,
        pair: ConstructorInfo | None,
        variable: Callable[[int], str] = variable_name,
        mark_hidden: bool = False,
    ) -> None:
        generic = pair is not None and pair.fields == pair.result.arguments == (0, 1)
        self._tuple_key = pair.result.key if pair and generic else None
        self._variable = variable
        self._mark_hidden = mark_hidden

    def show(self, type_: Type, atom: bool = False) -> str:
        if isinstance(type_, int):
            return self._variable(type_)
        items = []
        while isinstance(type_, DataRef) and type_.key == self._tuple_key:
            items.append(self.show(type_.arguments[0]))
            type_ = type_.arguments[1]
        if items or isinstance(type_, int):
            return f"({', '.join([*items, self.show(type_)])})"
        name = type_.key if self._mark_hidden else type_.key.removeprefix(HIDDEN)
        name = name or "_"  # A declaration that lacks its name.
        text = " ".join([name, *[self.show(argument, atom=True) for argument in type_.arguments]])
        return f"({text})" if atom and type_.arguments else text
