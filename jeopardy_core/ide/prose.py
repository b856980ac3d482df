"""What a hover or a completion says, and how it is written for an editor."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from jeopardy_core.excerpting import split_code


class Code(NamedTuple):
    text: str


class Text(NamedTuple):
    """Plain text with code between backticks. Whatever else looks like markup is shown as it stands."""

    text: str
    title: str = ""


Block: TypeAlias = Code | Text

_BACKTICKS = re.compile("`+")
# Besides markup, the characters by which a bare address is taken for a link.
_SPECIAL = re.compile(r"[\\`*_\[\]<>&#|~$@]|:(?=//)|(?<=www)\.", re.IGNORECASE)
_LINE_MARKER = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)])")


def plain_text(blocks: Sequence[Block]) -> str:
    return "\n\n".join(
        [f"{it.title}\n{it.text}".strip() if isinstance(it, Text) else it.text for it in blocks]
    )


def markdown(blocks: Sequence[Block]) -> str:
    return "\n\n".join([_fenced(it.text) if isinstance(it, Code) else _paragraphs(it) for it in blocks])


def _fenced(code: str) -> str:
    fence = _fence(code, 3)
    return f"{fence}jeopardy\n{code}\n{fence}"


def _inline(code: str) -> str:
    fence = _fence(code, 1)
    return fence + code + fence


def _fence(code: str, least: int) -> str:
    """Longer than any run of backticks in a literal."""
    return "`" * max([least, *[len(run) + 1 for run in _BACKTICKS.findall(code)]])


def _paragraphs(block: Text) -> str:
    written = f"**{_escaped(block.title)}**  " if block.title else ""
    for line in block.text.split("\n"):
        line = line.strip()
        # Wrapped prose flows, but the items of a list keep their lines.
        if written and (_LINE_MARKER.match(line) or line.startswith("*")):
            written += "  "
        written += "\n" + _LINE_MARKER.sub(r"\1\\\2", _escaped(line))
    return written.strip()


def _escaped(line: str) -> str:
    pieces = split_code(line)
    pieces[::2] = [_SPECIAL.sub(r"\\\g<0>", piece) for piece in pieces[::2]]
    pieces[1::2] = map(_inline, pieces[1::2])
    return "".join(pieces)
