"""From a type as it is written, in a field or an annotation, to the type that it means."""

from collections.abc import Callable
from typing import NamedTuple

from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE, UNKNOWN_TYPE
from jeopardy_core.checking.declaration import Declaration, walk
from jeopardy_core.checking.problems import Problem, Unresolved, count, error
from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree
from jeopardy_core.types import DataRef, Type, substitute


class Head(NamedTuple):
    key: str
    parameters: int
    garbled: bool


class Pair(NamedTuple):
    """The constructor `pair`, which gives a tuple type its meaning."""

    fields: tuple[Type, ...]
    result: DataRef


class TypeReader:
    def __init__(
        self,
        declaration: Declaration,
        problems: list[Problem],
        head: Callable[[str], Head | None],
        pair: Callable[[], Pair | None],
        variable: Callable[[tree.TypeVariable], int],
    ) -> None:
        self._declaration = declaration
        self._problems = problems
        self._head = head
        self._pair = pair
        self._variable = variable

    def read(self, written: tree.TypeExpression) -> Type:
        # Every node takes a character, so most types need no counting.
        if written.span.end - written.span.start > MAX_TYPE_SIZE and _size(written) > MAX_TYPE_SIZE:
            return self._fail("too-large", f"This type has more than {MAX_TYPE_SIZE:,} parts.", written.span)
        return self._read(written)

    def _read(self, written: tree.TypeExpression) -> Type:
        if isinstance(written, tree.NamedType):
            return self._named(written)
        if isinstance(written, tree.TypeVariable):
            return self._variable(written)
        if isinstance(written, tree.Hole):
            return UNKNOWN_TYPE
        *items, result = [self._read(item) for item in written.items]
        for item in reversed(items):
            paired = _pair_of(self._pair(), item, result)
            if paired is None:
                message = (
                    "A tuple is built by the constructor `pair`, and this program's cannot hold these types."
                )
                return self._fail("type-mismatch", message, written.span)
            result = paired
        return result

    def _named(self, written: tree.NamedType) -> Type:
        name = written.name
        if self._is_postfix(written):
            return self._fail(
                "wrong-arity", "A type's arguments come after it, as in `list nat`.", written.span
            )
        arguments = tuple([self._read(argument) for argument in written.arguments])
        head = self._head(name.text)
        if head is None:
            self._problems.append(Unresolved(self._declaration, "type", name.text, name.span, written.span))
            return UNKNOWN_TYPE
        if len(arguments) != head.parameters:
            message = (
                f"The type `{name.text}` takes {count(head.parameters, 'argument')}, "
                f"but here it has {len(arguments) or 'none'}."
            )
            example = " ".join([name.text, *["nat"] * head.parameters])
            hint = None if arguments else f"Put it in parentheses with its arguments, as in `({example})`."
            if not head.garbled:
                self._fail("wrong-arity", message, written.span, hint)
            arguments = (UNKNOWN_TYPE,) * head.parameters
        return DataRef(head.key, arguments)

    def _is_postfix(self, written: tree.NamedType) -> bool:
        """`nat list`."""
        last = written.arguments[-1] if written.arguments else None
        if not isinstance(last, tree.NamedType) or last.arguments:
            return False
        first, second = self._head(written.name.text), self._head(last.name.text)
        return bool(first and second and not first.garbled and first.parameters == 0 < second.parameters)

    def _fail(self, code: str, message: str, span: Span, hint: str | None = None) -> Type:
        self._problems.append(error(self._declaration, code, message, span, hint))
        return UNKNOWN_TYPE


def _size(written: tree.TypeExpression) -> int:
    return sum(len(node.items) - 1 if isinstance(node, tree.TupleType) else 1 for node in walk(written))


def _pair_of(pair: Pair | None, left: Type, right: Type) -> Type | None:
    if pair is None or len(pair.fields) != 2:
        return None
    arguments: dict[int, Type] = {}
    if not (matches(pair.fields[0], left, arguments) and matches(pair.fields[1], right, arguments)):
        return None
    unmentioned = dict.fromkeys(range(len(pair.result.arguments)), UNKNOWN_TYPE)
    return substitute(pair.result, unmentioned | arguments)


def matches(general: Type, special: Type, arguments: dict[int, Type]) -> bool:
    """Whether filling in the variables of `general` gives `special`. `arguments` records how."""
    if general == UNKNOWN_TYPE or special == UNKNOWN_TYPE:
        return True
    if isinstance(general, int):
        return arguments.setdefault(general, special) == special
    if isinstance(special, int) or general.key != special.key:
        return False
    for one, other in zip(general.arguments, special.arguments, strict=False):
        if not matches(one, other, arguments):
            return False
    return True
