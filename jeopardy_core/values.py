"""Run-time values, and how they compare and print.

A Peano number is an `int`. Any other value is a tuple of its constructor's name and its fields:
`("cons", 1, ("nil",))`. Values nest without bound, so nothing here recurses, and nothing elsewhere
may apply `==`, `hash` or `repr` to one.
"""

from typing import Any, TypeAlias

Value: TypeAlias = int | tuple[Any, ...]


class Name(tuple[str]):
    """Prints as its one item. It stands for a variable in a value that is only going to be printed."""


NIL: Value = ("nil",)
OPEN: Value = Name(("_",))

CHAR = "'char"
"""The library's `[char n]`. No program can write this name, so a `char` of its own is never a literal."""
UNIT: Value = ("'unit",)
"""The argument of a constant or a hole, which the core language calls as it does a function."""

_DIGITS_AT_ONCE = 4000  # Python refuses to convert more than 4300 digits in one call.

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


def show(value: Value, width: int | None = None, *, atom: bool = False) -> str:
    """The value with sugar, in a form that reads back; cut short with `…` past `width` characters.

    With `atom`, in a form that can stand as a function's argument.
    """
    out: list[str] = []
    length = 0
    pending: list[Any] = _as_atom(value) if atom else [value]
    while pending:
        item = pending.pop()
        if type(item) is str:
            text = item
        elif type(item) is int:
            text = show_number(item)
        else:
            text = _open(item, pending)
        out.append(text)
        if width is not None:
            length += len(text)
            if length > width:
                return "".join(out)[:width].rstrip() + "…"
    return "".join(out)


def _is(name: str, value: Any) -> bool:
    return type(value) is tuple and len(value) == 3 and value[0] == name


def _as_atom(value: Value) -> list[Any]:
    return [")", value, "("] if _is("cons", value) else [value]


def _open(value: Any, pending: list[Any]) -> str:
    """The text that starts `value`; the rest is pushed on `pending`, last piece first."""
    name = value[0]
    if len(value) == 1:
        return str(name) if type(value) is Name else "[]" if name == "nil" else f"[{name}]"
    if len(value) == 3 and name == "cons":
        head = value[1]
        pending.append(value[2])
        if type(head) is int:
            return show_number(head) + " : "
        pending += (" : ", *_as_atom(head))
        return ""
    if len(value) == 3 and name == "pair":
        pieces: list[Any] = []
        while _is("pair", value):
            pieces += (value[1], ", ")
            value = value[2]
        pending += (")", value, *reversed(pieces))
        return "("
    pending.append("]")
    for field in value[:0:-1]:
        pending += (*_as_atom(field), " ")
    return f"[{name}"
