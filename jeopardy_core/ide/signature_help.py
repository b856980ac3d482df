"""What the call or constructor around the cursor takes. It reads tokens, as the text is seldom whole."""

from dataclasses import dataclass
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.cursor import cursor_at
from jeopardy_core.ide.descriptions import (
    constructor_form,
    doc_of,
    doc_of_type,
    function_name,
    tuple_items,
    type_printer,
)
from jeopardy_core.ide.prose import Block
from jeopardy_core.syntax.tokens import DATA, INVERT, MAIN, NAME, NUMERAL, Tokens, tokenize


class SignatureHelp(NamedTuple):
    label: str
    parameters: tuple[Span, ...]
    """In the label."""
    active: int
    doc: list[Block]


class _Callee(NamedTuple):
    name: str
    inverted: bool


@dataclass
class _Bracket:
    """One that is open at the cursor, or the text around them all."""

    mark: str
    argument_of: _Callee | None = None
    constructor: str | None = None
    finished: int = 0
    """How many of its fields, or items, are behind the cursor."""
    inverting: bool = False
    waiting: _Callee | None = None
    """The last thing in it, if that may be a function whose argument is still to come."""


def signature_help(snapshot: Snapshot, offset: int) -> SignatureHelp | None:
    cursor = cursor_at(snapshot, offset)
    tokens = tokenize(cursor.before if cursor else "")
    if cursor is None or tokens.kinds[:1] in ("", DATA, MAIN):
        return None
    owner = snapshot.owner(cursor.declaration) if cursor.declaration else None
    # In the head of a function's only clause, its type is no more than what has been typed so far.
    first = 1 if owner and len(owner.clauses) == 1 else 0
    for bracket in reversed(_open_brackets(tokens, first)):
        if bracket.constructor:
            found = _constructor(snapshot, bracket.constructor, bracket.finished)
        else:
            waiting = None if bracket.inverting else _function(snapshot, bracket.waiting, None)
            found = waiting or _function(snapshot, bracket.argument_of, bracket.finished)
        if found:
            return found
    return None


def _open_brackets(tokens: Tokens, first: int) -> list[_Bracket]:
    brackets = [_Bracket("")]
    for index, kind in enumerate(tokens.kinds[first:], first):
        inner = brackets[-1]
        waiting, inner.waiting = inner.waiting, None
        if kind in "([":
            brackets.append(_Bracket(kind, waiting))
        elif kind in ")]" and len(brackets) > 1:
            brackets.pop()
            if brackets[-1].mark == "[":
                brackets[-1].finished += 1
            elif inner.inverting and waiting:
                brackets[-1].waiting = _Callee(waiting.name, not waiting.inverted)
        elif inner.mark == "[":
            if inner.constructor is None and kind in (NAME, NUMERAL):
                inner.constructor = tokens.word(index)
            else:
                inner.finished += 1
        elif kind == ",":
            inner.finished += 1
        elif kind == INVERT:
            inner.inverting = True
        elif kind == NAME and waiting is None:
            inner.waiting = _Callee(tokens.word(index), False)
    return brackets


def _function(snapshot: Snapshot, callee: _Callee | None, item: int | None) -> SignatureHelp | None:
    """With no `item`, the cursor is not in a tuple, and the argument is one parameter."""
    if callee is None or callee.name not in snapshot.checked:
        return None
    function = snapshot.checked[callee.name]
    printer = type_printer(snapshot, function)
    input_, output = reversed(function.signature) if callee.inverted else function.signature
    items = [printer.show(it) for it in ([input_] if item is None else tuple_items(snapshot, input_))]
    head = f"{function_name(*callee)} : "
    opening, closing = ("(", ")") if len(items) > 1 else ("", "")
    label = f"{head}{opening}{', '.join(items)}{closing} -> {printer.show(output)}"
    parameters = _spans(len(head + opening), items, ", ")
    doc = doc_of(snapshot, function.clauses[0].declaration)
    return SignatureHelp(label, parameters, min(item or 0, len(items) - 1), doc)


def _constructor(snapshot: Snapshot, name: str, field: int) -> SignatureHelp | None:
    constructor = snapshot.catalogue.constructors.get(name)
    if constructor is None or not constructor.fields:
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
