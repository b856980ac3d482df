"""Run-time values, and how they compare and print.

A Peano number is an `int`. Any other value is a tuple of its constructor's name and its fields:
`("cons", 1, ("nil",))`. Values nest without bound, so nothing here recurses, and nothing elsewhere
may apply `==`, `hash` or `repr` to one.
"""

import re
import sys
from functools import cache
from itertools import repeat
from typing import Any, TypeAlias

from jeopardy_core.excerpting import shorten

Value: TypeAlias = int | tuple[Any, ...]


class Name(tuple[str]):
    """Prints as its one item. It stands for a variable in a value that is only going to be printed."""


NIL: Value = ("nil",)
OPEN: Value = Name(("_",))

CHAR = "'char"
"""The library's `[char n]`. No program can write this name, so a `char` of its own is never a literal."""
UNIT = ("'unit",)
"""The argument of a constant or a hole, which the core language calls as it does a function."""

_DIGITS_AT_ONCE = 4000  # Python refuses to convert more than 4300 digits in one call.
_NULLARY = {"nil": "[]", "'unit": "()"}
_SURROGATES = range(0xD800, 0xE000)

CONTROLS = "\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069"
"""The characters that end a line or that a terminal acts on, as ranges for a regular expression."""
_ESCAPED = {quote: re.compile(rf"[{CONTROLS}\\{quote}]") for quote in "'\""}
_SHORT_ESCAPES = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\\": r"\\", '"': r"\"", "'": r"\'"}

PAIRS_PER_NOTE = 64
"""A comparison notes one in so many of the pairs that it meets, and skips a noted pair when it recurs.

That keeps it linear in values that share their parts, and costs little memory in those that do not.
"""


def equal(left: Any, right: Any) -> bool:
    if left is right:
        return True
    if type(left) is int:
        return bool(left == right)
    pending = [(left, right)]
    noted: set[tuple[int, int]] = set()
    met = 0
    while pending:
        left, right = pending.pop()
        if noted and (id(left), id(right)) in noted:
            continue
        met += 1
        if not met % PAIRS_PER_NOTE:
            noted.add((id(left), id(right)))
        if type(right) is int or left[0] != right[0] or len(left) != len(right):
            return False
        for index in range(len(left) - 1, 0, -1):
            one, other = left[index], right[index]
            if one is other:
                continue
            if type(one) is not int:
                pending.append((one, other))
            elif one != other:
                return False
    return True


def show_number(number: int) -> str:
    chunks = []
    while number.bit_length() > 14_000:
        number, low = divmod(number, 10**_DIGITS_AT_ONCE)
        chunks.append(str(low).zfill(_DIGITS_AT_ONCE))
    return str(number) + "".join(reversed(chunks))


@cache
def from_letter(letter: str) -> Value:
    """Equal characters share a tuple."""
    return (CHAR, ord(letter))


def from_text(text: str) -> Value:
    value = NIL
    for character in map(from_letter, reversed(text)):
        value = ("cons", character, value)
    return value


def as_text(value: Any, most: int = sys.maxsize) -> str | None:
    """None unless the value is a list of Unicode scalar values. Looks no further than `most` of them."""
    codes = []
    for _ in repeat(None, most):
        if type(value) is not tuple or len(value) != 3:
            if type(value) is not tuple or len(value) != 1 or value[0] != "nil":
                return None
            break
        name, head, value = value
        if name != "cons" or type(head) is not tuple or head[0] != CHAR:
            return None
        codes.append(head[1])
    try:
        text = "".join(map(chr, codes))
        text.encode()  # It refuses a surrogate.
    except (TypeError, ValueError, OverflowError):
        return None
    return text


def escape(letter: str) -> str:
    return _SHORT_ESCAPES.get(letter) or f"\\u{{{ord(letter):X}}}"


def show_literal(text: str, quote: str = '"') -> str:
    return quote + _ESCAPED[quote].sub(lambda found: escape(found[0]), text) + quote


def show(value: Value, width: int | None = None, *, atom: bool = False) -> str:
    """The value with sugar, in a form that reads back; cut short with `…` past `width` characters.

    With `atom`, in a form that can stand as a function's argument. A list that starts with more than
    `width` characters is taken for a text.
    """
    out: list[str] = []
    length = 0
    most = sys.maxsize if width is None else width + 1
    pending: list[Any] = [[_ATOM, value] if atom else value]
    while pending:
        item = pending.pop()
        if type(item) is str:
            text = item
        elif type(item) is list:
            text = _open(item[1], item[0], most, pending)
        elif type(item) is int:
            text = show_number(item)
        else:
            text = _open(item, _TERM, most, pending)
        out.append(text)
        if width is not None:
            length += len(text)
            if length > width:
                return shorten("".join(out) + "…" * bool(pending), width)
    return "".join(out)


# Where a value stands. The tail of a list that is no text is never tried as one, which keeps printing linear.
_TERM, _ATOM, _TAIL = range(3)


def _is(name: str, value: Any) -> bool:
    return type(value) is tuple and len(value) == 3 and value[0] == name


def _is_scalar(code: Any) -> bool:
    return type(code) is int and code <= sys.maxunicode and code not in _SURROGATES


def _looks_like_a_type(value: Any) -> bool:
    """After a `:`, `'a'` is a type variable. Only a program's own `cons` can have such a tail."""
    while _is("pair", value):
        value = value[1]
    return type(value) is tuple and value[0] == CHAR


def _open(value: Any, place: int, most: int, pending: list[Any]) -> str:
    """The text that starts `value`; the rest is pushed on `pending`, last piece first."""
    if type(value) is int:
        return show_number(value)
    name = value[0]
    if len(value) == 1:
        return str(name) if type(value) is Name else _NULLARY.get(name) or f"[{name}]"
    if len(value) == 3 and name == "cons":
        _, head, tail = value
        if type(head) is tuple and head[0] == CHAR and place != _TAIL and (text := as_text(value, most)):
            return show_literal(text)
        if type(tail) is int or tail[0] == "cons" or not _looks_like_a_type(tail):
            opening = ""
            if place == _ATOM:
                opening = "("
                pending.append(")")
            if type(head) is int:
                pending.append(tail)
                return f"{opening}{show_number(head)} : "
            pending += ([_TAIL, tail], " : ", [_ATOM, head])
            return opening
    elif len(value) == 3 and name == "pair":
        pieces: list[Any] = []
        while _is("pair", value):
            pieces += (value[1], ", ")
            value = value[2]
        pending += (")", value, *reversed(pieces))
        return "("
    elif name == CHAR:
        if _is_scalar(value[1]):
            return show_literal(chr(value[1]), "'")
        name = "char"
    pending.append("]")
    for field in value[:0:-1]:
        pending += ([_ATOM, field], " ")
    return f"[{name}"
