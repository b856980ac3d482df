"""How a character or a text is written, and what it stands for."""

import re
import sys

from jeopardy_core.diagnostics import Span

_TEXT = r'"(?:[^"\\\r\n]++|\\[^\r\n])*+"'
LITERAL = rf"(?:{_TEXT}|'(?:\\[^\r\n][^'\s]*+|[^\\\r\n])')"
"""One whole character or text. Its escapes may yet be wrong."""

_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_ESCAPE = re.compile(r"\\(?:u\{([0-9A-Fa-f]++)\}|(.))")
_CLOSED = re.compile(rf"{_TEXT}|'(?:[^'\\\r\n]|\\[^\r\n])*+'")
_SURROGATES = range(0xD800, 0xE000)


class BadLiteral(ValueError):
    def __init__(self, message: str, span: Span, hint: str | None) -> None:
        """The span is within the literal."""
        super().__init__(message)
        self.span, self.hint = span, hint


class Unclosed(BadLiteral):
    pass


def read_literal(written: str) -> str:
    """The code points between the quotes. Raises a `ValueError` that says what is wrong."""
    whole, is_text = Span(0, len(written)), written.startswith('"')
    if not _CLOSED.fullmatch(written) and written != "'''":
        message = f"this {'text' if is_text else 'character'} has no closing `{written[:1]}`"
        hint = "A text stays on one line. Write a line break as `\\n`." if is_text else None
        if written.endswith("\\" + written[:1]):
            hint = "A backslash escapes the quote after it. Write a backslash itself as `\\\\`."
        raise Unclosed(message, whole, hint)
    if written == "'''":
        raise BadLiteral("a quote between quotes needs a backslash", whole, "Write `'\\''`.")
    inner = written[1:-1]
    value = _ESCAPE.sub(_unescaped, inner) if "\\" in inner else inner
    if is_text or len(value) == 1:
        return value
    if not value:
        raise BadLiteral("this character is empty", whole, "A space is `' '`, and the empty text is `\"\"`.")
    message = f"a character is one code point, and this has {len(value)}"
    raise BadLiteral(message, whole, "A text goes in double quotes.")


def _unescaped(escape: re.Match[str]) -> str:
    digits, letter = escape.groups()
    if letter in _ESCAPES:
        return _ESCAPES[letter]
    span = Span(*escape.span()).shifted(1)
    if letter == "u":
        raise BadLiteral("`\\u` takes hexadecimal digits in braces", span, "`\\u{e9}` is `é`.")
    if letter:
        hint = r"""The escapes are `\n`, `\r`, `\t`, `\\`, `\"`, `\'` and a code point such as `\u{e9}`."""
        shown = f"`\\{letter}`" if letter.isprintable() else f"a backslash before U+{ord(letter):04X}"
        raise BadLiteral(f"{shown} is not an escape", span, hint)
    code = int(digits, 16)
    if code > sys.maxunicode:
        raise BadLiteral("there is no such code point", span, "The last is `\\u{10FFFF}`.")
    if code in _SURROGATES:
        hint = f"Write the whole code point, as in `\\u{{1F600}}`. This number alone is `[char {code}]`."
        raise BadLiteral(f"U+{code:04X} is half of a surrogate pair, not a character", span, hint)
    return chr(code)
