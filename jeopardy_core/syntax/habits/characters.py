"""Single quotes around something other than one character."""

import re
from bisect import bisect_left

from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.rewrite import Habit
from jeopardy_core.syntax.literals import BadLiteral, read_literal
from jeopardy_core.syntax.messages import quoted, replacement, syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import CHARACTER, DATA, QUOTE, STRAY, TYPE_COLON, TYPEVAR

# A quote inside a word, as in `'it's'`, closes nothing.
_QUOTED = re.compile(rf"{QUOTE}((?:\\[^\r\n]|(?!{QUOTE})[^\\\r\n]|(?<=\w){QUOTE}(?=\w))*+){QUOTE}(?!\w)")
_OPEN = re.compile(rf"{QUOTE}(\\u\{{\w*\}}|\\?[^\r\n]|)")


def single_quotes(reader: Atoms, fault: Fault) -> Habit | None:
    tokens, kinds, at = reader.tokens, reader.kinds, fault.noticed
    if kinds[max(at - 2, 0) : at] == TYPE_COLON + TYPEVAR and _QUOTED.match(
        tokens.text, tokens.starts[at - 1]
    ):
        at -= 1
    elif kinds[at] not in TYPEVAR + STRAY or not advance(fault.refused_by, CHARACTER):
        return None
    start = tokens.starts[at]
    opening = _OPEN.match(tokens.text, start)
    if not opening or DATA in kinds[0] + fault.repair.inserted:
        return None
    closed = _QUOTED.match(tokens.text, start)
    if closed is None and kinds[at] == TYPEVAR and tokens.ends[at] > opening.end():
        message = "this quote is never closed"
        hint = "A character is written `'a'`, and a text `\"abc\"`."
        return Habit(syntax_error(message, tokens.span(at), hint), len(kinds))
    if closed is None:
        hint = "A character is written `'a'`. Without the second quote it is a type variable."
        return Habit(
            syntax_error("this character has no closing `'`", Span(*opening.span()), hint), len(kinds)
        )
    span = Span(*closed.span())
    text = '"' + re.sub(r'\\.|"', lambda found: found[0].rjust(2, "\\"), closed[1]) + '"'
    try:
        length = len(read_literal(text))
    except BadLiteral as bad:
        error = syntax_error(str(bad), span, bad.hint)
    else:
        if length == 1:
            return None
        message = f"a character is one code point, and this has {length}"
        error = syntax_error(
            message, span, f"A text goes in double quotes: {quoted(text)}.", replacement(span, text)
        )
    after = bisect_left(tokens.starts, span.end)
    return Habit(error, after if tokens.ends[after - 1] == span.end else len(kinds))
