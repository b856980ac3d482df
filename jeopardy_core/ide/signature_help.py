"""What the call or constructor around the cursor takes."""

from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.brackets import Callee, open_brackets, parameters_at
from jeopardy_core.ide.cursor import Cursor, cursor_at
from jeopardy_core.ide.descriptions import (
    constructor_form,
    doc_of,
    doc_of_type,
    function_name,
    tuple_items,
    type_printer,
)
from jeopardy_core.ide.prose import Block
from jeopardy_core.syntax import tree
from jeopardy_core.types import Signature


class SignatureHelp(NamedTuple):
    label: str
    parameters: tuple[Span, ...]
    """In the label: the functions that it takes, and then the parts of its argument."""
    active: int
    doc: list[Block]


def signature_help(snapshot: Snapshot, offset: int) -> SignatureHelp | None:
    cursor = cursor_at(snapshot, offset)
    declaration = cursor.declaration if cursor else None
    if cursor is None or (declaration and isinstance(declaration.tree, tree.Data | tree.Import)):
        return None
    owner = snapshot.owner(declaration) if declaration else None
    # In the head of a function's only clause, its type is no more than what has been typed so far.
    for bracket in reversed(open_brackets(snapshot, cursor, bool(owner and len(owner.clauses) == 1))):
        if bracket.constructor:
            found = _constructor(snapshot, bracket.constructor, bracket.finished)
        else:
            waiting = bracket.waiting
            is_whole = bracket.holds_function and not (waiting and waiting.lacks)
            found = None if is_whole else _function(snapshot, cursor, waiting, None)
            item = bracket.finished if bracket.mark == "(" else None
            found = found or _function(snapshot, cursor, bracket.argument_of, item)
        if found:
            return found
    return None


def _function(
    snapshot: Snapshot, cursor: Cursor, callee: Callee | None, item: int | None
) -> SignatureHelp | None:
    """With no `item`, the cursor is not in a tuple, and the argument is one parameter."""
    if callee is None:
        return None
    taken: tuple[Signature, ...] = ()
    if cursor.declaration and callee.name in (names := parameters_at(cursor)):
        owner, index = snapshot.owner(cursor.declaration), names.index(callee.name)
        if not (owner and owner.parameters and index < len(owner.parameters)):
            return None
        home, signature, doc = snapshot, owner.parameters[index], []
        printer = type_printer(snapshot, owner, cursor.declaration)
    elif symbol := snapshot.lookup(callee.name):
        home, function = symbol
        signature, taken, printer = (
            function.signature,
            function.parameters or (),
            type_printer(home, function),
        )
        doc = doc_of(snapshot, home, function.clauses[0].declaration)
    else:
        return None
    input_, output = reversed(signature) if callee.inverted else signature
    items = [printer.show(it) for it in ([input_] if item is None else tuple_items(home, input_))]
    functions = [f"({printer.show_signature(each)})" for each in taken]
    name = f"{function_name(callee.name, callee.inverted)} : "
    head = name + "".join([f"{each} -> " for each in functions])
    opening, closing = ("(", ")") if len(items) > 1 else ("", "")
    label = f"{head}{opening}{', '.join(items)}{closing} -> {printer.show(output)}"
    parameters = _spans(len(name), functions, " -> ") + _spans(len(head + opening), items, ", ")
    active = callee.given + (0 if callee.lacks else min(item or 0, len(items) - 1))
    return SignatureHelp(label, parameters, active, doc)


def _constructor(snapshot: Snapshot, name: str, field: int) -> SignatureHelp | None:
    constructor = snapshot.catalogue.constructors[name]
    if not constructor.fields:
        return None
    label, fields = constructor_form(snapshot, constructor)
    doc = doc_of_type(snapshot, constructor.owner)
    return SignatureHelp(label, _spans(len(f"[{name} "), fields, " "), min(field, len(fields) - 1), doc)


def _spans(start: int, items: list[str], separator: str) -> tuple[Span, ...]:
    spans = []
    for item in items:
        spans.append(Span(start, start + len(item)))
        start += len(item) + len(separator)
    return tuple(spans)
