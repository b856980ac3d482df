"""The syntax tree of one declaration or term, as written. Spans are relative to its own text."""

from collections.abc import Iterator
from typing import TypeAlias

from jeopardy_core.diagnostics import Span
from jeopardy_core.records import record


@record(frozen=True, slots=True, eq=False, repr=False)
class Node:
    span: Span


@record(frozen=True, slots=True, eq=False, repr=False)
class Name(Node):
    text: str
    """In NFC."""


@record(frozen=True, slots=True, eq=False, repr=False)
class Hole(Node):
    """Where a term, pattern or type is missing or unreadable. The parser has reported it."""


@record(frozen=True, slots=True, eq=False, repr=False)
class TypeVariable(Node):
    name: str
    """With its quote."""


@record(frozen=True, slots=True, eq=False, repr=False)
class NamedType(Node):
    name: Name
    arguments: tuple["TypeExpression", ...]


@record(frozen=True, slots=True, eq=False, repr=False)
class TupleType(Node):
    items: tuple["TypeExpression", ...]
    """One item is a type in parentheses."""


TypeExpression: TypeAlias = TypeVariable | NamedType | TupleType | Hole


@record(frozen=True, slots=True, eq=False, repr=False)
class Variable(Node):
    name: str


@record(frozen=True, slots=True, eq=False, repr=False)
class Numeral(Node):
    value: int


@record(frozen=True, slots=True, eq=False, repr=False)
class Character(Node):
    value: str
    """One code point."""


@record(frozen=True, slots=True, eq=False, repr=False)
class Text(Node):
    value: str
    """With its escapes read."""


@record(frozen=True, slots=True, eq=False, repr=False)
class ListLiteral(Node):
    """`[a, b]` or `[a,]`."""

    items: tuple["Term", ...]


@record(frozen=True, slots=True, eq=False, repr=False)
class EmptyList(Node):
    pass


@record(frozen=True, slots=True, eq=False, repr=False)
class Construct(Node):
    name: Name
    fields: tuple["Term", ...]


@record(frozen=True, slots=True, eq=False, repr=False)
class Parentheses(Node):
    """A tuple, or with one item a term in parentheses. The annotation is about the whole."""

    items: tuple["Term", ...]
    annotation: TypeExpression | None


@record(frozen=True, slots=True, eq=False, repr=False)
class Cons(Node):
    """`a : b : rest`, held flat so that a long list is not a deep tree."""

    items: tuple["Term", ...]


@record(frozen=True, slots=True, eq=False, repr=False)
class FunctionRef(Node):
    """`f`, `(invert f)`, `map f` or `(invert (map f))`. An `invert` is always about the whole."""

    name: Name
    inversions: int
    arguments: tuple["FunctionRef", ...] = ()


@record(frozen=True, slots=True, eq=False, repr=False)
class Call(Node):
    function: FunctionRef
    argument: "Term"


@record(frozen=True, slots=True, eq=False, repr=False)
class Branch(Node):
    pattern: "Term"
    body: "Term"


@record(frozen=True, slots=True, eq=False, repr=False)
class Case(Node):
    scrutinee: "Term"
    annotation: TypeExpression | None
    branches: tuple[Branch, ...]


@record(frozen=True, slots=True, eq=False, repr=False)
class Let(Node):
    pattern: "Term"
    annotation: TypeExpression | None
    value: "Term"
    body: "Term"


Literal: TypeAlias = Numeral | Character | Text | EmptyList
Term: TypeAlias = Variable | Literal | ListLiteral | Construct | Parentheses | Cons | Call | Case | Let | Hole
"""A pattern is a term with no `Call`, `Case` or `Let`: the parser reports those and leaves a `Hole`."""


@record(frozen=True, slots=True, eq=False, repr=False)
class Clause(Node):
    name: Name
    parameters: tuple[Name, ...]
    """The functions that it takes."""
    pattern: Term
    """The argument's annotation, if any, is that of its `Parentheses`."""
    result_type: TypeExpression | None
    body: Term


@record(frozen=True, slots=True, eq=False, repr=False)
class Constant(Node):
    name: Name
    body: Term


@record(frozen=True, slots=True, eq=False, repr=False)
class Import(Node):
    module: Name | Text | None
    """A name is a module of the library, and a text is a path. None if it could not be read."""
    names: tuple[Name, ...] | None
    """None for all."""


@record(frozen=True, slots=True, eq=False, repr=False)
class ConstructorDeclaration(Node):
    name: Name
    fields: tuple[TypeExpression, ...]


@record(frozen=True, slots=True, eq=False, repr=False)
class Data(Node):
    name: Name
    parameters: tuple[TypeVariable, ...]
    constructors: tuple[ConstructorDeclaration, ...]


@record(frozen=True, slots=True, eq=False, repr=False)
class Main(Node):
    function: FunctionRef | None


Declaration: TypeAlias = Clause | Constant | Data | Import | Main | Hole


def children(node: Node) -> list[Node]:
    """The nodes directly inside one, in the order they are written."""
    found: list[Node] = []
    fields: tuple[str, ...] = node.__match_args__
    for field in fields[1:]:
        value = getattr(node, field)
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, tuple):
            found += value
    return found


def walk(node: Node) -> Iterator[Node]:
    """The node and all inside it, outermost first. It does not recurse."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))
