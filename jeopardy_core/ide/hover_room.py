"""What a hover leaves out for the diagnostics that the editor shows with it.

VS Code puts them in one box, about eight lines high, with the row of quick fixes at its foot.
"""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from jeopardy_core.excerpting import shorten
from jeopardy_core.ide.prose import Block, Code, Text

Topic = Literal["verdict", "linearity", "call", "branches", "hole"]

_LINES, _COLUMNS = 8, 70
_TOPICS: dict[str, tuple[Topic, ...]] = {
    "not-invertible": ("verdict", "linearity"),
    "undecided": ("verdict", "linearity"),
    "dropped-variable": ("linearity",),
    "reused-variable": ("linearity",),
    "existential": ("linearity",),
    "lost-information": ("call", "linearity"),
    "ambiguous-inverse": ("call",),
    "overlapping-results": ("branches",),
    "todo": ("hole",),
}


class Shown(NamedTuple):
    """A diagnostic at the pointer."""

    code: str
    text: str
    """Its message, its hint and its related places, a line each."""


def topics_told(shown: Iterable[Shown]) -> set[Topic]:
    return {topic for it in shown for topic in _TOPICS.get(it.code, ())}


def fitted(blocks: list[Block], shown: Iterable[Shown]) -> list[Block]:
    """The first block always has a line. Those with titles have the room before the others."""
    room = max(_LINES - sum([_height(it.text) for it in shown]), 1)
    kept: dict[int, Block] = {}
    for index in sorted(range(len(blocks)), key=lambda index: (index > 0, not _title(blocks[index]))):
        for form in _forms(blocks[index], room):
            if (height := _height(form.text) + bool(_title(form))) <= room or not kept:
                kept[index], room = form, room - height
                break
    return [kept[index] for index in sorted(kept)]


def _forms(block: Block, room: int) -> list[Block]:
    """The longest first."""
    if isinstance(block, Code):
        lines = block.text.split("\n")
        if room <= 0 or _height(block.text) <= room:
            return [block]
        start = "\n".join([shorten(line, _COLUMNS) for line in lines[:room]]).rstrip()
        return [Code(start + " …" * (len(lines) > room and not start.endswith("…")))]
    paragraph = " ".join(block.text.split("\n\n")[0].split("\n"))
    return [block, Text(paragraph, block.title), *([Text("", block.title)] if block.title else [])]


def _title(block: Block) -> str:
    return block.title if isinstance(block, Text) else ""


def _height(text: str) -> int:
    return sum([max(len(line) - 1, 0) // _COLUMNS + 1 for line in text.splitlines()])
