"""Reads a value of any length and depth straight into its run-time form, with no syntax tree.

It knows only constructors, numerals, literals, tuples and lists, and leaves every other term to the parser.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from operator import length_hint
from typing import TypeAlias

from jeopardy_core.checking.catalogue import Catalogue, ConstructorInfo
from jeopardy_core.checking.numerals import expand_numeral
from jeopardy_core.checking.problems import wrong_field_count
from jeopardy_core.checking.spelling import nearest
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.syntax.literals import LITERAL, BadLiteral, read_literal
from jeopardy_core.syntax.tokens import ANY_COMMENT, is_name
from jeopardy_core.values import NIL, Value, from_letter, from_text

_MARKS = "()[],:"
_QUOTES = "'\""
_A_LITERAL = '"'
_IN_A_WORD = r"[^\s\ufeff()\[\],:]"
_TOKEN = re.compile(rf"[()\[\],:]|{_IN_A_WORD}+")
_LITERAL_OR_COMMENT = re.compile(
    rf"""(?=["'-])((?=")(?:{LITERAL}|[^\r\n]++)|(?<!{_IN_A_WORD}){LITERAL}(?!{_IN_A_WORD})|{ANY_COMMENT})"""
)
"""A text with no end takes the rest of its line."""
_AFTER_A_VALUE = {"": "`:` or the end of the value", "(": "`:`, `,` or `)`", "[": "`:`, `,` or `]`"}
_MOST_DIGITS = 4000
_MOST_EXPANDED = 1000

_Bracket: TypeAlias = ConstructorInfo | str
"""A constructor's, the `(` of a tuple, the `[` of a list, or empty for none."""


class NotPlain(Exception):
    """The text may be a term, but it is not one that the reader knows."""


class BadValue(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


class ValueReader:
    def __init__(self, text: str, catalogue: Catalogue) -> None:
        self._text = text
        self._constructors = constructors = {"char": catalogue.char, **catalogue.constructors}
        self._ambiguous = catalogue.ambiguous
        zero, suc = constructors["zero"].owner, constructors["suc"].owner
        self._ints = zero is suc and zero.datatype.numeric
        self._expandable = zero is suc and not constructors["zero"].fields
        self._known: dict[str, Value] = {}
        self._all, literals = _split(text)
        self._tokens, self._literals = iter(self._all), iter(literals)

    def read(self, atom: bool = False) -> Value:
        """With `atom`, only what can stand as a function's argument. Types are not checked."""
        tokens, ints = self._tokens, self._ints
        enclosing: list[tuple[_Bracket, list[Value], list[Value]]] = []
        # The innermost open bracket, its finished items, and the parts of the item that is being read.
        bracket: _Bracket = ""
        items: list[Value] = []
        parts: list[Value] = []
        wanted = True
        value: Value
        for token in tokens:
            if token == ":" and not wanted:
                wanted = True
                continue
            if token not in _MARKS:
                if token == _A_LITERAL:
                    written = next(self._literals)
                    value = self._known.get(written) or self._read_literal(written)
                elif ints and token.isdigit() and token.isascii() and len(token) <= _MOST_DIGITS:
                    value = int(token)
                else:
                    value = self._numeral(token)
            elif token == "(" or token == "[":
                if not wanted:
                    raise self._unexpected(token, bracket, wanted)
                opened = self._square_bracket() if token == "[" else token
                if opened:
                    enclosing.append((bracket, items, parts))
                    bracket, items, parts = opened, [], []
                    continue
                value = NIL
            elif token == "]" and not isinstance(bracket, str):
                value = self._construct(bracket, parts)
                bracket, items, parts = enclosing.pop()
            elif token == "," and bracket and not wanted:
                items.append(_nested("cons", parts))
                parts, wanted = [], True
                continue
            elif token == ")" and bracket == "(" and not wanted:
                items.append(_nested("cons", parts))
                value, wanted = _nested("pair", items), True
                bracket, items, parts = enclosing.pop()
            elif token == "]" and bracket == "[" and items and not (wanted and parts):
                items += (_nested("cons", parts), NIL) if parts else (NIL,)
                value, wanted = _nested("cons", items), True
                bracket, items, parts = enclosing.pop()
            else:
                raise self._unexpected(token, bracket, wanted)
            if not wanted:
                raise self._unexpected(token, bracket, wanted)
            parts.append(value)
            wanted = type(bracket) is not str
        if wanted or bracket:
            raise self._unexpected("", bracket, wanted)
        if atom and len(parts) > 1:
            raise NotPlain
        return _nested("cons", parts)

    def leaf(self, number: int) -> Span:
        """Where the value's leaf of this number, from 0, is written. A leaf is a part with no fields."""
        # For each open `[`: its token's number, where it starts, and whether it is a list's.
        opened = [(-2, 0, False)]
        for index, (token, span) in enumerate(zip(self._all, _spans(self._text), strict=True)):
            opener, start, is_list = opened.pop() if token == "]" else opened[-1]
            if token == "[":
                opened.append((index, span.start, self._opens_list(index + 1)))
            elif token == _A_LITERAL:
                written = self._text[span.start : span.end]
                number -= len(read_literal(written)) + written.startswith('"')
            elif token == "]":
                number -= is_list or index <= opener + 2
            elif token not in _MARKS:
                number -= is_list or index != opener + 1
            if number < 0:
                return Span(start, span.end) if token == "]" else span
        return Span(0, len(self._text))

    def _position(self) -> int:
        """The number of the next token."""
        return len(self._all) - length_hint(self._tokens)

    def _opens_list(self, index: int) -> bool:
        """Whether a `[` before this token starts a list of items, and not `[]` or a constructor."""
        first, second = [*self._all[index : index + 2], "", ""][:2]
        return first in ("(", "[", _A_LITERAL) or (first != "]" and second in (",", ":"))

    def _square_bracket(self) -> _Bracket:
        """What the `[` just read opens. Empty for `[]`."""
        if self._opens_list(self._position()):
            return "["
        name = next(self._tokens, "")
        if name == "]":
            return ""
        found = self._constructors.get(name) or self._constructors.get(unicodedata.normalize("NFC", name))
        if found and ("constructor", found.name) not in self._ambiguous:
            return found
        if found or self._comma_follows(self._position()):
            raise NotPlain
        if not is_name(name) and not name.isdigit():
            raise self._fault("syntax-error", "Expected a constructor's name, a list or `]` after `[`.")
        meant = nearest(name, self._constructors)
        advice = f" Did you mean `{meant}`?" if meant else ""
        raise self._fault("unknown-constructor", f"There is no constructor `{name}`.{advice}")

    def _comma_follows(self, index: int) -> bool:
        """In the innermost bracket. What looked like a constructor is then a call, as in `[f 1, 2]`."""
        depth = 0
        for token in islice(self._all, index, None):
            depth += (token in "([") - (token in ")]")
            if depth < 0 or (depth == 0 and token == ","):
                return depth == 0
        return False

    def _numeral(self, token: str) -> Value:
        small = token.isdigit() and token.isascii() and len(token) < 10 and int(token) <= _MOST_EXPANDED
        if not (small and self._expandable):
            raise NotPlain
        return expand_numeral(int(token))

    def _read_literal(self, written: str) -> Value:
        try:
            text = read_literal(written)
        except BadLiteral as bad:
            message = f"{str(bad)[:1].upper()}{str(bad)[1:]}."
            span = bad.span.shifted(self._last_span().start)
            raise BadValue(Diagnostic("syntax-error", "error", message, span, hint=bad.hint)) from None
        return self._known.setdefault(written, from_text(text) if written[0] == '"' else from_letter(text))

    def _construct(self, constructor: ConstructorInfo, fields: list[Value]) -> Value:
        if len(fields) != len(constructor.fields):
            message = wrong_field_count(constructor.name, len(constructor.fields), len(fields))
            raise self._fault("wrong-arity", message)
        if constructor.owner.datatype.numeric:
            if not fields:
                return 0
            if isinstance(fields[0], int):
                return fields[0] + 1
        return (constructor.tag, *fields)

    def _unexpected(self, token: str, bracket: _Bracket, wanted: bool) -> Exception:
        if isinstance(bracket, str):
            expected = "a value" if wanted else _AFTER_A_VALUE[bracket]
            if (token, bracket, wanted) == ("]", "[", False):
                expected = "`,`, which a list of one item needs"
        elif token and self._comma_follows(self._position() - 1):
            return NotPlain()
        else:
            expected = "a field or `]`"
        found = "a literal" if token == _A_LITERAL else f"`{token}`"
        outcome = f"found {found}" if token else "the text ends"
        return self._fault("syntax-error", f"Expected {expected}, but {outcome}.")

    def _fault(self, code: str, message: str) -> BadValue:
        return BadValue(Diagnostic(code, "error", message, self._last_span()))

    def _last_span(self) -> Span:
        """Of the token read last."""
        return next(islice(_spans(self._text), max(self._position() - 1, 0), None), Span(0, 0))


def _split(text: str) -> tuple[list[str], list[str]]:
    """The tokens, in which `_A_LITERAL` stands for any literal, and the literals."""
    pieces = _LITERAL_OR_COMMENT.split(text) if any(mark in text for mark in "'\"-") else [text]
    literals = [piece for piece in pieces[1::2] if piece[0] in _QUOTES]
    pieces[1::2] = [f" {_A_LITERAL} " if piece[0] in _QUOTES else " " for piece in pieces[1::2]]
    spaced = "".join(pieces).replace("\ufeff", " ")
    for mark in _MARKS:
        spaced = spaced.replace(mark, f" {mark} ")
    return spaced.split(), literals


def _spans(text: str) -> Iterator[Span]:
    """Of the same tokens. Only a message needs them."""
    start = 0
    for found in _LITERAL_OR_COMMENT.finditer(text):
        yield from (Span(*token.span()) for token in _TOKEN.finditer(text, start, found.start()))
        if found[0][0] in _QUOTES:
            yield Span(*found.span())
        start = found.end()
    yield from (Span(*token.span()) for token in _TOKEN.finditer(text, start))


def _nested(name: str, parts: list[Value]) -> Value:
    value = parts.pop()
    for part in reversed(parts):
        value = (name, part, value)
    return value
