"""What each rule of grammar.peg builds: a method of the rule's name, given the tokens it matched
(`start` to `end`) and what the rules inside it built. A rule with no method passes those on.

A name that a repair put in is empty, and leaves a `Hole`.
"""

from typing import Any, NamedTuple

from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.literals import BadLiteral, read_literal
from jeopardy_core.syntax.tokens import NAME, Tokens, plain_token

_DIGITS_AT_ONCE = 600  # Python can be set to refuse more than 640 digits in one call.


class _Annotation(NamedTuple):
    type: tree.TypeExpression


class Builder:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._starts, self._ends = tokens.starts, tokens.ends

    def _span(self, start: int, end: int) -> Span:
        return Span(self._starts[start], self._ends[end - 1])

    def _name(self, index: int) -> tree.Name:
        return tree.Name(self._tokens.span(index), self._tokens.word(index))

    def _hole(self, index: int) -> tree.Hole:
        """It takes up the gap where the name should be."""
        following = index + 1
        while following < len(self._starts) and self._starts[following] == self._ends[following]:
            following += 1
        end = self._starts[following] if following < len(self._starts) else len(self._tokens.text)
        return tree.Hole(Span(self._starts[index], end))

    def data(self, start: int, end: int, parts: list[Any]) -> tree.Declaration:
        name, span, kinds = self._name(start + 1), self._span(start, end), self._tokens.kinds
        indices = range(start + 2, kinds.index("=", start))
        parameters = tuple(self.type_variable(index, index + 1, []) for index in indices)
        return tree.Data(span, name, parameters, tuple(part for part in parts if part.name.text))

    def constructor(self, start: int, end: int, parts: list[Any]) -> tree.ConstructorDeclaration:
        return tree.ConstructorDeclaration(self._span(start, end), self._name(start + 1), tuple(parts))

    def main(self, start: int, end: int, parts: list[Any]) -> tree.Main:
        return tree.Main(self._span(start, end), parts[0] if _is_whole(parts[0]) else None)

    def import_(self, start: int, end: int, parts: list[Any]) -> tree.Import:
        kinds = self._tokens.kinds
        module: tree.Name | tree.Text | None = None
        if parts and isinstance(parts[0], tree.Text):
            module = parts[0]
        elif not parts and self._tokens.written(start + 1):
            module = self._name(start + 1)
        listed = [self._name(index) for index in range(start + 2, end) if kinds[index] == NAME]
        names = tuple(name for name in listed if name.text) if listed else None
        return tree.Import(self._span(start, end), module, names)

    def constant(self, start: int, end: int, parts: list[Any]) -> tree.Declaration:
        name, span = self._name(start), self._span(start, end)
        return tree.Constant(span, name, parts[0]) if name.text else tree.Hole(span)

    def parameter(self, start: int, end: int, parts: list[Any]) -> tree.Name:
        return self._name(start)

    def clause(self, start: int, end: int, parts: list[Any]) -> tree.Declaration:
        name, span = self._name(start), self._span(start, end)
        if not name.text:
            return tree.Hole(span)
        parameters = tuple([part for part in parts if type(part) is tree.Name])
        pattern, *result, body = parts[len(parameters) :]
        return tree.Clause(span, name, parameters, pattern, result[0] if result else None, body)

    def function_name(self, start: int, end: int, parts: list[Any]) -> tree.FunctionRef:
        name = self._name(start)
        return tree.FunctionRef(name.span, name, 0)

    def inverse(self, start: int, end: int, parts: list[Any]) -> tree.FunctionRef:
        return tree.FunctionRef(
            self._span(start, end), parts[0].name, parts[0].inversions + 1, parts[0].arguments
        )

    def applied(self, start: int, end: int, parts: list[Any]) -> tree.FunctionRef:
        return tree.FunctionRef(self._span(start, end), parts[0].name, 0, tuple(parts[1:]))

    def chain(self, start: int, end: int, parts: list[Any]) -> Any:
        return parts[0] if len(parts) == 1 else tree.Cons(self._span(start, end), tuple(parts))

    pattern = chain

    def use(self, start: int, end: int, parts: list[Any]) -> tree.Term:
        if not parts:
            return self.variable(start, end, parts)
        return self.call(start, end, [self.function_name(start, start + 1, []), *parts])

    def call(self, start: int, end: int, parts: list[Any]) -> tree.Term:
        span = self._span(start, end)
        function, *passed, argument = parts
        if passed:
            through = Span(span.start, passed[-1].span.end)
            function = tree.FunctionRef(
                through, function.name, function.inversions, (*function.arguments, *passed)
            )
        return tree.Call(span, function, argument) if _is_whole(function) else tree.Hole(span)

    def variable(self, start: int, end: int, parts: list[Any]) -> tree.Term:
        name = self._tokens.word(start)
        return tree.Variable(self._tokens.span(start), name) if name else self._hole(start)

    def numeral(self, start: int, end: int, parts: list[Any]) -> tree.Numeral:
        return tree.Numeral(self._tokens.span(start), _number(self._tokens.written(start)))

    def character(self, start: int, end: int, parts: list[Any]) -> tree.Term:
        return self._quoted(start, tree.Character)

    def text(self, start: int, end: int, parts: list[Any]) -> tree.Term:
        return self._quoted(start, tree.Text)

    def _quoted(self, index: int, node: type[tree.Character | tree.Text]) -> tree.Term:
        try:
            return node(self._tokens.span(index), read_literal(plain_token(self._tokens.written(index))))
        except BadLiteral:
            return tree.Hole(self._tokens.span(index))

    def list_literal(self, start: int, end: int, parts: list[Any]) -> tree.ListLiteral:
        return tree.ListLiteral(self._span(start, end), tuple(parts))

    pattern_list = list_literal

    def construct(self, start: int, end: int, parts: list[Any]) -> tree.Term:
        span = self._span(start, end)
        if end == start + 2:
            return tree.EmptyList(span) if self._tokens.written(start + 1) else tree.Hole(span)
        name = self._name(start + 1)
        return tree.Construct(span, name, tuple(parts)) if name.text else tree.Hole(span)

    pattern_construct = construct

    def group(self, start: int, end: int, parts: list[Any]) -> tree.Parentheses:
        annotation = _take_annotation(parts, -1)
        return tree.Parentheses(self._span(start, end), tuple(parts), annotation)

    pattern_group = group

    def case(self, start: int, end: int, parts: list[Any]) -> tree.Case:
        annotation = _take_annotation(parts, 1)
        return tree.Case(self._span(start, end), parts[0], annotation, tuple(parts[1:]))

    def branch(self, start: int, end: int, parts: list[Any]) -> tree.Branch:
        return tree.Branch(self._span(start, end), *parts)

    def let(self, start: int, end: int, parts: list[Any]) -> tree.Let:
        annotation = _take_annotation(parts, 1)
        return tree.Let(self._span(start, end), parts[0], annotation, parts[1], parts[2])

    def annotation(self, start: int, end: int, parts: list[Any]) -> _Annotation:
        return _Annotation(parts[0])

    def applied_type(self, start: int, end: int, parts: list[Any]) -> tree.TypeExpression:
        name = self._name(start)
        return tree.NamedType(self._span(start, end), name, tuple(parts)) if name.text else self._hole(start)

    type_name = applied_type

    def type_variable(self, start: int, end: int, parts: list[Any]) -> tree.TypeVariable:
        return tree.TypeVariable(self._tokens.span(start), self._tokens.word(start))

    def tuple_type(self, start: int, end: int, parts: list[Any]) -> tree.TupleType:
        return tree.TupleType(self._span(start, end), tuple(parts))


def _is_whole(function: tree.FunctionRef) -> bool:
    return bool(function.name.text) and all([_is_whole(each) for each in function.arguments])


def _take_annotation(parts: list[Any], index: int) -> tree.TypeExpression | None:
    if isinstance(parts[index], _Annotation):
        annotation: _Annotation = parts.pop(index)
        return annotation.type
    return None


def _number(digits: str) -> int:
    if len(digits) <= _DIGITS_AT_ONCE:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return _number(digits[:-half]) * scale + _number(digits[-half:])
