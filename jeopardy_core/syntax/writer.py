"""Writes a declaration's tokens out in order, with its comments, wherever the layout breaks the lines."""

import unicodedata
from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import CASE, LET, Tokens

WIDTH = 100
_DEEPEST_INDENT = 60


class Line(NamedTuple):
    code: str
    comment: str = ""
    """After the code. A comment on a line of its own counts as code."""


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0
        if unicodedata.category(letter) in ("Mn", "Me", "Cf")
        else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
    )


class Writer:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.next = 0
        self.padding: dict[int, int] = {}
        """Extra spaces before a token, for alignment."""
        self._lines: list[Line] = []
        self._line: list[str] = []
        self._column = 0
        self._is_blank = True
        kinds = tokens.kinds
        self._spaced = [
            index > 0 and kinds[index - 1] not in "([" and kind not in ")],."
            for index, kind in enumerate(kinds)
        ]
        widths = [display_width(tokens.written(index)) + spaced for index, spaced in enumerate(self._spaced)]
        self._widths = [0, *accumulate(widths)]
        self._comments: dict[int, list[Span]] = defaultdict(list)
        for comment in tokens.comments:
            index = bisect_left(tokens.starts, comment.start)
            # A `;` starts its line, so what was written after it belongs to the line before.
            moves = kinds[index - 1] == ";" and self._owns_gap_before(index - 1)
            self._comments[index - moves].append(comment)
        self._blocks = [0, *accumulate(kind in (CASE, LET) for kind in kinds)]
        self._commented = [0, *accumulate(index in self._comments for index in range(len(kinds)))]

    def _owns_gap_before(self, index: int) -> bool:
        return "--" not in self.tokens.text[self.tokens.ends[index - 1] : self.tokens.starts[index]]

    def indices(self, span: Span) -> range:
        starts = self.tokens.starts
        return range(bisect_left(starts, span.start), bisect_left(starts, span.end))

    def width(self, part: range) -> int | None:
        """On one line. None if it cannot be on one: it holds a comment, a `case` or a `let`."""
        if self._blocks[part.stop] > self._blocks[part.start]:
            return None
        if self._commented[part.stop] > self._commented[part.start + 1]:
            return None
        return self._widths[part.stop] - self._widths[part.start] - self._spaced[part.start]

    def fits(self, part: range) -> bool:
        width = self.width(part)
        return width is not None and self.column + width < WIDTH

    @property
    def column(self) -> int:
        """Where the next token would start."""
        return self._column + (not self._is_blank and self._spaced[self.next])

    @property
    def comment_is_next(self) -> bool:
        return self.next in self._comments

    def write_until(self, stop: int, indent: int) -> None:
        """On this line, unless a comment ends it. Then the rest goes at `indent`."""
        while self.next < stop:
            if self.comment_is_next:
                self.break_line(indent)
            gap = self.column - self._column + self.padding.get(self.next, 0)
            self.write(" " * gap + self.tokens.written(self.next))
            self.next += 1

    def write(self, text: str) -> None:
        self._line.append(text)
        self._column += display_width(text)
        self._is_blank = False

    def break_line(self, indent: int) -> None:
        margin = " " * min(indent, _DEEPEST_INDENT)
        text = self.tokens.text
        if not self._is_blank:
            self._lines.append(Line("".join(self._line)))
        previous = None
        for comment in self._comments.pop(self.next, ()):
            said = text[comment.start : comment.end].rstrip()
            if previous is None and not self._starts_line(comment):
                self._lines[-1] = Line(self._lines[-1].code, said)
            else:
                # A blank line keeps a remark from being read as the result of the example above it.
                if previous and len(LINE_END.findall(text, previous.end, comment.start)) > 1:
                    self._lines.append(Line(""))
                self._lines.append(Line(margin + said))
            previous = comment
        self._line, self._column, self._is_blank = [margin], len(margin), True

    def _starts_line(self, comment: Span) -> bool:
        before = self.tokens.ends[bisect_left(self.tokens.starts, comment.start) - 1]
        return LINE_END.search(self.tokens.text, before, comment.start) is not None

    def lines(self) -> list[Line]:
        return [*self._lines, Line("".join(self._line))]
