"""How functions, constructors and types are shown, the same in every feature."""

import os
import re
from collections.abc import Iterable
from itertools import count
from pathlib import PurePath

from jeopardy_core import library
from jeopardy_core.analysis.comments import documentation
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
from jeopardy_core.ide.meanings import as_declared
from jeopardy_core.ide.prose import Block, Text
from jeopardy_core.syntax import tree
from jeopardy_core.types import DataRef, Type

_COMMENT_LINES = re.compile(r"(?:--[^\r\n]*+(?:\r\n|\r|\n)?[ \t]*+)++")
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


def function_type(snapshot: Snapshot, function: CheckedFunction, inverted: bool = False) -> str:
    return type_printer(snapshot, function).show_signature(
        function.signature, inverted, function.parameters or ()
    )


def function_name(name: str, inverted: bool) -> str:
    return f"(invert {name})" if inverted else name


def constructor_form(snapshot: Snapshot, constructor: ConstructorInfo) -> tuple[str, list[str]]:
    """Such as `[suc nat] : nat`, and the fields in it."""
    printer = _data_printer(snapshot, constructor.owner)
    fields = [printer.show(field, atom=True) for field in constructor.fields]
    return f"[{' '.join([constructor.name, *fields])}] : {printer.show(constructor.result)}", fields


def data_form(snapshot: Snapshot, info: TypeInfo) -> str:
    printer, datatype = _data_printer(snapshot, info), info.datatype
    made = list(info.constructors.values())
    head = " ".join(["data", datatype.name, *map(printer.show, range(datatype.parameters)), "="])
    constructors = [
        f"[{' '.join([it.name, *[printer.show(field, atom=True) for field in it.fields]])}]"
        for it in made[:_CONSTRUCTORS_SHOWN]
    ]
    hidden = len(made) - len(constructors)
    line = " ".join([head, *constructors]) + "."
    if len(line) <= _DATA_WIDTH and not hidden:
        return line
    return "\n  ".join([head, *constructors]) + (f"\n  -- and {hidden} more" if hidden else ".")


def doc_of(snapshot: Snapshot, home: Snapshot, declaration: Declaration) -> list[Block]:
    """With the file that declares it, if that is not the snapshot's."""
    doc = home.doc(declaration)
    origin = "" if home.path == snapshot.path else f"From {source_of(snapshot, home.path)}."
    return [Text(it) for it in (doc, origin) if it]


def doc_of_type(snapshot: Snapshot, info: TypeInfo) -> list[Block]:
    found = as_declared(snapshot, info)
    return doc_of(snapshot, found[0], found[1].declaration) if found else []


def doc_of_module(module: Snapshot) -> list[Block]:
    """Its opening comment, unless that is the documentation of its first declaration."""
    top = module.text[: module.starts[0]] if module.starts else module.text + "\n"
    is_attached = bool(module.starts) and not isinstance(module.declarations[0].tree, tree.Import)
    for comment in _COMMENT_LINES.finditer(top):
        if not (is_attached and comment.end() == len(top)) and (doc := documentation(top, comment.end())):
            return [Text(doc)]
    return []


def source_of(snapshot: Snapshot, path: str | None) -> str:
    """Another file, as a reader of the snapshot's knows it."""
    if path == library.PRELUDE_PATH:
        return "the prelude"
    if path is None or snapshot.path is None or path in library.PATHS:
        name = PurePath(path or "").stem
        return f"the library's `{name}`" if path in library.PATHS else "another file"
    try:
        return f"`{PurePath(os.path.relpath(path, PurePath(snapshot.path).parent)).as_posix()}`"
    except ValueError:  # On another drive.
        return f"`{path}`"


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
