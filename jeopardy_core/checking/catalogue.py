"""The types and constructors that a program can name, and how types print."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from pathlib import PurePath
from typing import NamedTuple

from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.diagnostics import Span
from jeopardy_core.library import PRELUDE_PATH
from jeopardy_core.records import record
from jeopardy_core.types import UNIT_TYPE, DataRef, DataType, Signature, Type, type_keys

UNKNOWN_TYPE = -1
"""In a field or an annotation, stands for a type that could not be read."""
MAX_TYPE_SIZE = 5_000


@record(frozen=True, slots=True, eq=False)
class TypeInfo:
    datatype: DataType
    declaration: Declaration
    home: str | None
    """The path of its file. None for the file that is being checked."""
    broken: bool
    """It, or a type that it contains, has an error."""
    constructors: dict[str, "ConstructorInfo"] = field(default_factory=dict)

    @property
    def prelude(self) -> bool:
        return self.home == PRELUDE_PATH


@record(frozen=True, slots=True, eq=False)
class ConstructorInfo:
    name: str
    tag: str
    """What its values and its data type call it: its name, but for the library's `char`."""
    fields: tuple[Type, ...]
    owner: TypeInfo
    span: Span
    """Of its name, in its owner's declaration."""

    @property
    def result(self) -> DataRef:
        return DataRef(self.owner.datatype.key, tuple(range(self.owner.datatype.parameters)))


class ImportedTypes(NamedTuple):
    """What a file's imports add to its catalogue."""

    types: Mapping[str, TypeInfo] = {}
    constructors: Mapping[str, ConstructorInfo] = {}
    by_key: Mapping[str, TypeInfo] = {}
    ambiguous: frozenset[tuple[str, str]] = frozenset()


class Catalogue(NamedTuple):
    types: Mapping[str, TypeInfo]
    """By name, those that can be named."""
    constructors: Mapping[str, ConstructorInfo]
    by_key: Mapping[str, TypeInfo]
    """Also the hidden ones, and those of every file that is reached."""
    datatypes: Mapping[str, DataType]
    """By key, those that are not broken."""
    char: ConstructorInfo
    """What a character is made with, whether or not it can be named."""
    ambiguous: frozenset[tuple[str, str]]
    """The namespaces and names that two imports give different meanings."""
    unreadable: frozenset[str]
    """The words in data declarations with syntax errors: any may be a constructor that was lost."""

    def show_type(self, type_: Type) -> str:
        return TypePrinter(self.constructors.get("pair")).show(type_)

    def show_signature(
        self, signature: Signature, backward: bool = False, parameters: Sequence[Signature] = ()
    ) -> str:
        """Type variables are named in order of appearance."""
        order: dict[int, int] = {}
        keys = type_keys(*[side for each in (signature, *parameters) for side in each])
        names = Counter(map(type_name, keys))

        def name_of(key: str) -> str:
            """An imported type is qualified where another of its name is shown too."""
            name, info = type_name(key), self.by_key.get(key)
            return (
                qualified(info.home, name)
                if names[name] > 1 and info and info.home and not info.prelude
                else name
            )

        printer = TypePrinter(
            self.constructors.get("pair"),
            lambda number: variable_name(order.setdefault(number, len(order))),
            name_of,
        )
        return printer.show_signature(signature, backward, parameters)


class Lookups:
    """A catalogue that remembers what it was asked, so that a change re-checks only those who asked."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self.names: set[str] = set()

    def type(self, name: str) -> TypeInfo | None:
        self.names.add(name)
        return None if ("type", name) in self._catalogue.ambiguous else self._catalogue.types.get(name)

    def by_key(self, key: str) -> TypeInfo | None:
        self.names.add(key)
        return self._catalogue.by_key.get(key)

    def constructor(self, name: str) -> ConstructorInfo | None:
        self.names.add(name)
        if ("constructor", name) in self._catalogue.ambiguous:
            return None
        return self._catalogue.constructors.get(name)

    def char(self) -> ConstructorInfo:
        self.names.add(self._catalogue.char.result.key)
        return self._catalogue.char


def type_name(key: str) -> str:
    return key.rpartition(".")[2]


def qualified(home: str, name: str) -> str:
    """A name of another file, told from one of the same spelling."""
    return f"{PurePath(home).name.removesuffix('.jeo')}.{name}"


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
        name_of: Callable[[str], str] = type_name,
    ) -> None:
        generic = pair is not None and pair.fields == pair.result.arguments == (0, 1)
        self._tuple_key = pair.result.key if pair and generic else None
        self._variable = variable
        self._name_of = name_of

    def show(self, type_: Type, atom: bool = False) -> str:
        if isinstance(type_, int):
            return self._variable(type_)
        items = []
        while isinstance(type_, DataRef) and type_.key == self._tuple_key:
            items.append(self.show(type_.arguments[0]))
            type_ = type_.arguments[1]
        if items or isinstance(type_, int):
            return f"({', '.join([*items, self.show(type_)])})"
        name = self._name_of(type_.key) or "_"  # A declaration that lacks its name.
        text = " ".join([name, *[self.show(argument, atom=True) for argument in type_.arguments]])
        return f"({text})" if atom and type_.arguments else text

    def show_signature(
        self, signature: Signature, backward: bool = False, parameters: Sequence[Signature] = ()
    ) -> str:
        """A constant's is the type of its value alone."""
        taken = [f"({self.show_signature(each)})" for each in parameters]
        sides = reversed(signature) if backward else signature
        return " -> ".join([*taken, *[self.show(side) for side in sides if side != UNIT_TYPE]])
