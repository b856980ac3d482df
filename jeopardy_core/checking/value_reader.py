"""Reads a value of any length and depth straight into its run-time form, with no syntax tree.

It knows only constructors, numerals, tuples and lists, and leaves every other term to the parser.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import islice
from operator import length_hint

from jeopardy_core.checking.catalogue import ConstructorInfo
from jeopardy_core.checking.numerals import expand_numeral
from jeopardy_core.checking.problems import wrong_field_count
from jeopardy_core.checking.spelling import nearest
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.syntax.tokens import ANY_COMMENT, is_name
from jeopardy_core.values import NIL, Value

_MARKS = "()[],:"
_TOKEN = re.compile(r"[()\[\],:]|[^\s()\[\],:]+")
_LEAF = re.compile(r"\[\s*+[^\s()\[\],:]*+\s*+\]|(\[\s*+[^\s()\[\],:]++)|[0-9]+")
_MOST_DIGITS = 4000
_MOST_EXPANDED = 1000


class NotPlain(Exception):
    """The text may be a term, but it is not one that the reader knows."""


class BadValue(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


class ValueReader:
    def __init__(self, text: str, constructors: Mapping[str, ConstructorInfo]) -> None:
        text = text.replace("\ufeff", " ")
        self._text = (
            re.sub(ANY_COMMENT, lambda comment: " " * len(comment[0]), text) if "--" in text else text
        )
        self._constructors = constructors
        zero, suc = constructors["zero"].owner, constructors["suc"].owner
        self._ints = zero is suc and zero.datatype.numeric
        self._expandable = zero is suc and not constructors["zero"].fields
        self._count = 0
        self._tokens: Iterator[str] = iter(())

    def read(self, atom: bool = False) -> Value:
        """With `atom`, only what can stand as a function's argument. Types are not checked."""
        self._split()
        tokens, ints = self._tokens, self._ints
        enclosing: list[tuple[ConstructorInfo | None, list[Value], list[Value]]] = []
        # The innermost open bracket: its constructor, or else its finished items; then what is being read.
        constructor: ConstructorInfo | None = None
        items: list[Value] = []
        parts: list[Value] = []
        wanted = True
        value: Value
        for token in tokens:
            if token == ":" and not wanted:
                wanted = True
                continue
            if token not in _MARKS:
                plain = ints and token.isdigit() and token.isascii() and len(token) <= _MOST_DIGITS
                value = int(token) if plain else self._numeral(token)
            elif token == "(" or token == "[":
                if not wanted:
                    raise self._unexpected(token, constructor, wanted, bool(enclosing))
                opened = self._constructor(next(tokens, "")) if token == "[" else None
                if opened or token == "(":
                    enclosing.append((constructor, items, parts))
                    constructor, items, parts = opened, [], []
                    continue
                value = NIL
            elif token == "]" and constructor:
                value = self._construct(constructor, parts)
                constructor, items, parts = enclosing.pop()
            elif token == "," and enclosing and not wanted:
                items.append(_nested("cons", parts) if len(parts) > 1 else parts[0])
                parts, wanted = [], True
                continue
            elif token == ")" and enclosing and not wanted:
                items.append(_nested("cons", parts) if len(parts) > 1 else parts[0])
                value, wanted = _nested("pair", items), True
                constructor, items, parts = enclosing.pop()
            else:
                raise self._unexpected(token, constructor, wanted, bool(enclosing))
            if not wanted:
                raise self._unexpected(token, constructor, wanted, bool(enclosing))
            parts.append(value)
            wanted = constructor is not None
        if wanted or enclosing:
            raise self._unexpected("", constructor, wanted, bool(enclosing))
        if atom and len(parts) > 1:
            raise NotPlain
        return _nested("cons", parts)

    def leaf(self, number: int) -> Span:
        """Where the value's leaf of this number, from 0, is written. A leaf is a part with no fields."""
        leaves = (match for match in _LEAF.finditer(self._text) if not match[1])
        return Span(*next(islice(leaves, number, None)).span())

    def _split(self) -> None:
        spaced = self._text
        for mark in _MARKS:
            spaced = spaced.replace(mark, f" {mark} ")
        tokens = spaced.split()
        self._count, self._tokens = len(tokens), iter(tokens)

    def _numeral(self, token: str) -> Value:
        small = token.isdigit() and token.isascii() and len(token) < 10 and int(token) <= _MOST_EXPANDED
        if not (small and self._expandable):
            raise NotPlain
        return expand_numeral(int(token))

    def _constructor(self, name: str) -> ConstructorInfo | None:
        """None for `[]`."""
        if name == "]":
            return None
        found = self._constructors.get(name) or self._constructors.get(unicodedata.normalize("NFC", name))
        if found:
            return found
        if not is_name(name) and not name.isdigit():
            raise self._fault("syntax-error", "Expected a constructor's name or `]` after `[`.")
        meant = nearest(name, self._constructors)
        advice = f" Did you mean `{meant}`?" if meant else ""
        raise self._fault("unknown-constructor", f"There is no constructor `{name}`.{advice}")

    def _construct(self, constructor: ConstructorInfo, fields: list[Value]) -> Value:
        if len(fields) != len(constructor.fields):
            message = wrong_field_count(constructor.name, len(constructor.fields), len(fields))
            raise self._fault("wrong-arity", message)
        if constructor.owner.datatype.numeric:
            if not fields:
                return 0
            if isinstance(fields[0], int):
                return fields[0] + 1
        return (constructor.name, *fields)

    def _unexpected(self, token: str, constructor: object, wanted: bool, enclosed: bool) -> BadValue:
        if constructor:
            expected = "a field or `]`"
        elif wanted:
            expected = "a value"
        else:
            expected = "`:`, `,` or `)`" if enclosed else "`:` or the end of the value"
        found = f"found `{token}`" if token else "the text ends"
        return self._fault("syntax-error", f"Expected {expected}, but {found}.")

    def _fault(self, code: str, message: str) -> BadValue:
        """At the token read last."""
        number = max(self._count - length_hint(self._tokens) - 1, 0)
        token = next(islice(_TOKEN.finditer(self._text), number, None), None)
        return BadValue(Diagnostic(code, "error", message, Span(*token.span()) if token else Span(0, 0)))


def _nested(name: str, parts: list[Value]) -> Value:
    value = parts.pop()
    for part in reversed(parts):
        value = (name, part, value)
    return value
