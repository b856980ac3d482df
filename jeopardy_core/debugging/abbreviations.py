"""A value of any size as a text, in a time that depends only on the room for it."""

import math
from typing import Any

from jeopardy_core.values import CHAR, Name, Value, show

_BITS_WRITTEN_OUT = 14_000
_LEFT_OUT = Name(("…",))


def brief(value: Value, width: int, atom: bool = False) -> str:
    """As `show` does, which would work out all the digits of a number before it cut them short."""
    room = 3 * width

    def start_of(part: Any) -> Any:
        nonlocal room
        if type(part) is int:
            if part.bit_length() <= _BITS_WRITTEN_OUT:
                return part
            return Name((f"<about {int(math.log10(part)) + 1:,} digits>",))
        if len(part) == 1:
            return part
        if room <= 0:
            return _LEFT_OUT
        room -= part[0] != CHAR
        return (part[0], *[start_of(field) for field in part[1:]])

    return show(start_of(value), width, atom=atom)
