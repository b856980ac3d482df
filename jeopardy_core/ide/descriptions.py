"""How functions, constructors and types are shown, the same in every feature."""

from collections.abc import Iterable
from itertools import count

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import (
    UNKNOWN_TYPE,
    ConstructorInfo,
    TypeInfo,
    TypePrinter,
    variable_name,
)
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.ide.prose import Block, Text
from jeopardy_core.syntax import tree
from jeopardy_core.types import DataRef, Signature, Type

_DATA_WIDTH = 60
_CONSTRUCTORS_SHOWN = 24


def type_printer(
    snapshot: Snapshot, function: CheckedFunction | None, clause: Declaration | None = None
) -> TypePrinter:
    """Calls a function's type variables what the annotations of the clause, or else of another, call them."""
    rigid = (
        [(it.rigid, number) for it, number in function.type_variables.items() if it.rigid] if function else []
    )
    names = {number: written[clause] for written, number in rigid if clause in written}
    for written, number in rigid:
        if (name := next(iter(written.values()))) not in names.values():
            names.setdefault(number, name)
    if not names:
        return _printer(snapshot, {})
    unused = (name for name in map(variable_name, count()) if name not in names.values())
    for number in function.type_variables.values() if function else ():
        if number not in names:
            names[number] = next(unused)
    return _printer(snapshot, names)


def arrow(printer: TypePrinter, signature: Signature, inverted: bool = False) -> str:
    return " -> ".join([printer.show(side) for side in (reversed(signature) if inverted else signature)])


def function_type(snapshot: Snapshot, function: CheckedFunction, inverted: bool = False) -> str:
    return arrow(type_printer(snapshot, function), function.signature, inverted)


def function_name(name: str, inverted: bool) -> str:
    return f"(invert {name})" if inverted else name


def constructor_form(snapshot: Snapshot, constructor: ConstructorInfo) -> tuple[str, list[str]]:
    """Such as `[suc nat] : nat`, and the fields in it."""
    printer = _data_printer(snapshot, constructor.owner)
    fields = [printer.show(field, atom=True) for field in constructor.fields]
    return f"[{' '.join([constructor.name, *fields])}] : {printer.show(constructor.result)}", fields


def data_form(snapshot: Snapshot, info: TypeInfo) -> str:
    printer, datatype = _data_printer(snapshot, info), info.datatype
    head = " ".join(["data", datatype.name, *map(printer.show, range(datatype.parameters)), "="])
    constructors = [
        f"[{' '.join([name, *[printer.show(field, atom=True) for field in fields]])}]"
        for name, fields in datatype.constructors[:_CONSTRUCTORS_SHOWN]
    ]
    hidden = len(datatype.constructors) - len(constructors)
    line = " ".join([head, *constructors]) + "."
    if len(line) <= _DATA_WIDTH and not hidden:
        return line
    return "\n  ".join([head, *constructors]) + (f"\n  -- and {hidden} more" if hidden else ".")


def doc_of(snapshot: Snapshot, declaration: Declaration) -> list[Block]:
    doc = snapshot.doc(declaration)
    return [Text(doc)] if doc else []


def doc_of_type(snapshot: Snapshot, info: TypeInfo) -> list[Block]:
    return [Text("From the prelude.")] if info.prelude else doc_of(snapshot, info.declaration)


def tuple_items(snapshot: Snapshot, type_: Type) -> list[Type]:
    """The type alone, unless it is a tuple."""
    pair = snapshot.catalogue.constructors.get("pair")
    key = pair.result.key if pair and pair.fields == pair.result.arguments == (0, 1) else None
    items = []
    while isinstance(type_, DataRef) and type_.key == key:
        items.append(type_.arguments[0])
        type_ = type_.arguments[1]
    return [*items, type_]


def listing(items: Iterable[str], most: int) -> str:
    """Such as "a, b and 3 more"."""
    found = list(dict.fromkeys(items))
    *first, last = found if len(found) <= most else [*found[: most - 1], f"{len(found) - most + 1} more"]
    return f"{', '.join(first)} and {last}" if first else last


def _data_printer(snapshot: Snapshot, info: TypeInfo) -> TypePrinter:
    data = info.declaration.tree
    assert isinstance(data, tree.Data)
    return _printer(snapshot, {number: parameter.name for number, parameter in enumerate(data.parameters)})


def _printer(snapshot: Snapshot, names: dict[int, str]) -> TypePrinter:
    def name(number: int) -> str:
        # Beside written names, a variable that the function does not know is the type of something broken.
        return names.get(number) or variable_name(UNKNOWN_TYPE if names else number)

    return TypePrinter(snapshot.catalogue.constructors.get("pair"), name)
