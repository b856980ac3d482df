"""The text around a cursor in a declaration or an example that is still being typed."""

import re
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.units import example_at, line_at, touches
from jeopardy_core.syntax.literals import LITERAL
from jeopardy_core.syntax.tokens import KEYWORDS, LITERALS, NAME, NUMERAL, TYPEVAR, plain_token, tokenize

_WORDS = (NAME, NUMERAL, TYPEVAR, *KEYWORDS.values())


class Cursor(NamedTuple):
    word: Span
    """The word that the cursor touches, or the literal that it is in. It is empty if there is none."""
    before: str
    """From the start of the declaration or term to the word."""
    after: str
    """From the word to its end."""
    declaration: Declaration | None
    in_example: bool = False


def cursor_at(snapshot: Snapshot, offset: int) -> Cursor | None:
    """None in a comment, unless that is the term of an example."""
    text = snapshot.text
    example = example_at(text, offset)
    line = line_at(text, offset)
    if example and example.line == line:
        start = text.index(">>>", line.start) + len(">>>")
        word = _word(text, Span(start, line.end), offset) if offset >= start else None
        return word and Cursor(word, text[start : word.start], text[word.end : line.end], None, True)
    word = _word(text, line, offset)
    if word is None:
        return None
    declaration = snapshot.declaration_before(word.start)
    if declaration is None:
        return Cursor(word, "", "", None)
    start, end = snapshot.extent(declaration)
    # At the margin below a declaration that lacks its dot, a new one is the likelier intent.
    if word.start >= end and (declaration.text.endswith(".") or word.start == line.start):
        return Cursor(word, "", "", None)
    return Cursor(word, text[start : word.start], text[word.end : end], declaration)


def _word(text: str, line: Span, offset: int) -> Span | None:
    tokens, column = tokenize(text[line.start : line.end]), offset - line.start
    if tokens.comments and tokens.comments[0].start < column:
        return None
    for index, kind in enumerate(tokens.kinds):
        span, written = tokens.span(index), tokens.written(index)
        if kind in LITERALS:
            is_inside = span.start < column < span.end + (not re.fullmatch(LITERAL, plain_token(written)))
        else:
            is_inside = touches(span, column) and (kind in _WORDS or written == "'")
        if is_inside:
            return span.shifted(line.start)
    return Span(offset, offset)


def is_literal(snapshot: Snapshot, word: Span) -> bool:
    return any(kind in LITERALS for kind in tokenize(snapshot.text[word.start : word.end]).kinds)
