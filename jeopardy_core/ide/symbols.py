"""The outline of a file, and the search for a name across files."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration
from jeopardy_core.syntax.scan import split
from jeopardy_core.syntax.tokens import DATA, NAME, mark_import, tokenize


class Symbol(NamedTuple):
    name: str
    kind: Literal["function", "constant", "type", "constructor", "main"]
    span: Span
    name_span: Span
    detail: str = ""
    children: tuple["Symbol", ...] = ()


def outline(snapshot: Snapshot) -> Iterator[Symbol]:
    """In source order."""
    for start, declaration in zip(snapshot.starts, snapshot.declarations, strict=True):
        node, span = declaration.tree, Span(start, start + len(declaration.text))
        function = snapshot.owner(declaration)
        if function and function.clauses[0].declaration is declaration:
            definition = function.definition
            span = Span(start, snapshot.extent(function.clauses[-1].declaration).end)
            type_ = snapshot.catalogue.show_signature(
                function.signature, parameters=function.parameters or ()
            )
            name_span = definition.name_span.shifted(start)
            yield Symbol(
                definition.title, "constant" if definition.is_constant else "function", span, name_span, type_
            )
        elif isinstance(node, tree.Data) and node.name.text:
            yield _data_symbol(node, declaration.text, start)
        elif isinstance(node, tree.Main):
            named = _one_line(declaration.text, node.function.span) if node.function else ""
            yield Symbol("main", "main", span, Span(start, start + len("main")), named)


def definitions_in(text: str) -> Iterator[Symbol]:
    """What a text declares, without analysing it. A function's span is its first clause."""
    scan, previous = split(text), None
    for start, declaration in zip(scan.starts, scan.texts, strict=True):
        tokens = tokenize(declaration)
        mark_import(tokens)
        name = tokens.word(0) if tokens.kinds.startswith(NAME) else None
        is_constant = tokens.kinds.startswith(NAME + "=")
        if name and (name != previous or is_constant):
            span = Span(start, start + len(declaration))
            yield Symbol(name, "constant" if is_constant else "function", span, tokens.span(0).shifted(start))
        elif tokens.kinds.startswith(DATA + NAME):
            node = parse_declaration(declaration, lambda _: True).tree
            if isinstance(node, tree.Data) and node.name.text:
                yield _data_symbol(node, declaration, start)
        previous = None if is_constant else name


def closeness(query: str, name: str) -> int | None:
    """How well a name answers what has been typed: 0 is best, and None is not at all."""
    query, name = query.casefold(), name.casefold()
    if query in name:
        return 0 if name == query else 1 if name.startswith(query) else 2
    found = -1
    for letter in query:
        if (found := name.find(letter, found + 1)) < 0:
            return None
    return 3


def _data_symbol(node: tree.Data, text: str, start: int) -> Symbol:
    constructors = [
        Symbol(
            made.name.text,
            "constructor",
            made.span.shifted(start),
            made.name.span.shifted(start),
            " ".join([_one_line(text, field.span) for field in made.fields]),
        )
        for made in node.constructors
    ]
    parameters = " ".join([parameter.name for parameter in node.parameters])
    span, name_span = Span(start, start + len(text)), node.name.span.shifted(start)
    return Symbol(node.name.text, "type", span, name_span, parameters, tuple(constructors))


def _one_line(text: str, span: Span) -> str:
    return " ".join(text[span.start : span.end].split())
