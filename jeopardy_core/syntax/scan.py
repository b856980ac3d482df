"""Finds a file's declarations without parsing them, and after an edit looks only near the edit."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from jeopardy_core.diagnostics import Span
from jeopardy_core.records import record
from jeopardy_core.syntax import boundaries, tree
from jeopardy_core.syntax.parser import parse_declaration
from jeopardy_core.syntax.tokens import (
    ANY_COMMENT,
    ANY_LITERAL,
    DASHES,
    DATA,
    FOREIGN_COMMENT,
    LAYOUT,
    NAME,
    QUOTE_MARKS,
    tokenize,
)

_LAYOUT = re.compile(LAYOUT)
_THROUGH_DOT = re.compile(rf"(?:[^.\-{DASHES}{QUOTE_MARKS}]++|{ANY_COMMENT}|{ANY_LITERAL}|[^.])*+\.?")
# The keyword, one slip away from it, after a stray token, or left out.
_MAY_BE_DATA = re.compile(
    r"(?:\S++\s++|\W++)?data\b|(?i:\w?ata|d\w{0,2}ta|da\w{0,2}[at]|dat\w\w?)\s"
    r"|[^\s=]++(?:(?:\s++'\S++)++\s*+=|\s*+=\s*+\[[^\[\]]*+\])\s*+\["
)
_GOES_ON = re.compile(r"[A-Z./]|jeo(?![ \w'-])")
_DOTTED_IMPORT = re.compile(
    r"(?:\A|[\r\n])(?:import|module) +(?:(?:qualified +)?[A-Z][\w.]*|['\w./-]*\.[./j])\Z"
)
_LONGEST_PATH = 200
_BLOCK = 4096


class Change(NamedTuple):
    """Declarations `start` to `old_end` of the previous scan became `start` to `new_end` of this one.

    Those before are untouched, and those after have only moved. Some in between may be unchanged too.
    """

    start: int
    old_end: int
    new_end: int


@record(frozen=True, slots=True)
class Scan:
    """The declarations of a text, in order. Read the lists; never change them."""

    text: str
    starts: list[int]
    texts: list[str]
    """Each runs from its first token to its dot or, lacking one, to its last token."""
    change: Change

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: int) -> Span:
        return Span(self.starts[index], self.starts[index] + len(self.texts[index]))

    def __iter__(self) -> Iterator[Span]:
        return map(self.__getitem__, range(len(self)))


def split(text: str, previous: Scan | None = None) -> Scan:
    old = previous or Scan("", [], [], Change(0, 0, 0))
    same_start = _common_start(old.text, text)
    same_from = len(text) - _common_end(old.text, text, same_start)
    shift = len(text) - len(old.text)
    first = _restart(old, same_start)
    starts: list[int] = []
    texts: list[str] = []
    old_end = len(old)
    for span, last_dot in _declarations(text, old.starts[first] if first else 0):
        if last_dot is not None and last_dot >= same_from:
            index = bisect_left(old.starts, span.start - shift)
            # The same dot ended a declaration before, so all that follows is as it was.
            if 0 < index < len(old) and old[index - 1].end - 1 == last_dot - shift and _after_dot(old, index):
                old_end = index
                break
        starts.append(span.start)
        texts.append(text[span.start : span.end])
    return Scan(
        text,
        old.starts[:first] + starts + [start + shift for start in old.starts[old_end:]],
        old.texts[:first] + texts + old.texts[old_end:],
        Change(first, old_end, first + len(starts)),
    )


def declared_type(declaration: str) -> str | None:
    """The name that a `data` declaration gives, from its text. Costs next to nothing for other texts."""
    if not _MAY_BE_DATA.match(declaration):
        return None
    tokens = tokenize(declaration)
    if tokens.kinds.startswith(DATA + NAME):
        return tokens.word(1)
    node = parse_declaration(declaration, lambda _: False).tree
    return node.name.text or None if isinstance(node, tree.Data) else None


def _after_dot(scan: Scan, index: int) -> bool:
    before = scan.texts[index - 1]
    return before.endswith(".") and not FOREIGN_COMMENT.match(before)


def _restart(old: Scan, changed: int) -> int:
    """A declaration after a dot, such that the text up to the next dot is unchanged too."""
    index = bisect_left(old.starts, changed) - 1
    for _ in range(2):
        while index > 0 and not _after_dot(old, index):
            index -= 1
        index -= 1
    return max(index + 1, 0)


def _declarations(text: str, position: int) -> Iterator[tuple[Span, int | None]]:
    """Each declaration, with the place of the dot that ended the one before, if one did."""
    held: Span | None = None
    held_dot: int | None = None
    last_dot: int | None = None
    while (position := _end(_LAYOUT, text, position)) < len(text):
        if comment := FOREIGN_COMMENT.match(text, position):
            end, pieces = comment.end(), [Span(*comment.span())]
        else:
            end = _through_dot(text, position)
            pieces = boundaries.pieces(text, position, end)
        if held and last_dot is not None and not comment and boundaries.continues(text, held, pieces[0]):
            held = Span(held.start, pieces.pop(0).end)
            last_dot = None
        for piece in pieces:
            if held:
                yield held, held_dot
            held, held_dot, last_dot = piece, last_dot, None
        position, last_dot = end, None if comment else end - 1
    if held:
        yield held, held_dot


def _through_dot(text: str, start: int) -> int:
    """The dots of `import Data.List` and of a path that lacks its quotes end nothing."""
    end = _end(_THROUGH_DOT, text, start)
    while _GOES_ON.match(text, end):
        if not _DOTTED_IMPORT.search(text[max(start, end - _LONGEST_PATH) : end + 1]):
            break
        end = _end(_THROUGH_DOT, text, end)
    return end


def _end(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position


def _common_start(old: str, new: str) -> int:
    length, limit, step = 0, min(len(old), len(new)), _BLOCK
    while step:
        while length + step <= limit and new.startswith(old[length : length + step], length):
            length += step
        step //= 2
    return length


def _common_end(old: str, new: str, taken: int) -> int:
    length, limit, step = 0, min(len(old), len(new)) - taken, _BLOCK
    while step:
        while length + step <= limit and new.endswith(
            old[len(old) - length - step : len(old) - length], 0, len(new) - length
        ):
            length += step
        step //= 2
    return length
