"""One version of a document's text, and the translation between offsets and the editor's positions.

pygls's own buffer also ends lines at form feeds and U+2028, after which edits land in the wrong place.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, repeat
from typing import Literal

from lsprotocol import types as lsp

from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.syntax.source import LINE_END

Encoding = Literal["utf-8", "utf-16", "utf-32"]


_WIDE = {"utf-8": re.compile(r"[^\x00-\x7f]"), "utf-16": re.compile(r"[\U00010000-\U0010ffff]")}


class Text:
    """Immutable. Offsets count code points; a position's `character` counts units of the encoding."""

    def __init__(self, source: str, encoding: Encoding, before: "tuple[Text, Edit] | None" = None) -> None:
        self.source = source
        self.encoding: Encoding = encoding
        self._starts: list[int]
        """The offset of each line."""
        self._wide: list[int]
        """The offset of each character that takes more than one unit."""
        if before is None:
            self._starts = [0, *self._find_starts(0, len(source))]
            self._wide = self._find_wide(0, len(source))
        else:
            self._update_index(*before)
        self._surplus = self._count_surplus()
        """How many more units than characters the first n wide characters take."""

    def edited(self, edit: Edit) -> "Text":
        source = "".join((self.source[: edit.span.start], edit.text, self.source[edit.span.end :]))
        return Text(source, self.encoding, (self, edit))

    def line(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1

    def offset(self, position: lsp.Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        if position.line >= len(self._starts):
            return len(self.source)
        start = self._starts[position.line]
        end = len(self.source)
        if position.line + 1 < len(self._starts):
            end = self._starts[position.line + 1]
            end -= 2 if self.source.endswith("\r\n", start, end) else 1
        if not self._wide:
            return min(start + position.character, end)
        units = self._units(start) + position.character
        return start + bisect_right(range(start, end + 1), units, key=self._units) - 1

    def span(self, range_: lsp.Range) -> Span:
        return Span(*sorted((self.offset(range_.start), self.offset(range_.end))))

    def position(self, offset: int) -> lsp.Position:
        return lsp.Position(*self.coordinates([offset]))

    def range(self, span: Span) -> lsp.Range:
        return lsp.Range(self.position(span.start), self.position(span.end))

    def text_edits(self, edits: Iterable[Edit]) -> list[lsp.TextEdit]:
        return [lsp.TextEdit(self.range(edit.span), edit.text) for edit in edits]

    def coordinates(self, offsets: Sequence[int]) -> list[int]:
        """Line, character, line, character and so on. This is the quick way to convert many offsets."""
        starts, wide, surplus = self._starts, self._wide, self._surplus
        lines = [after - 1 for after in map(bisect_right, repeat(starts), offsets)]
        if wide:
            columns = [
                offset - start + surplus[bisect_left(wide, offset)] - surplus[bisect_left(wide, start)]
                for offset, start in zip(offsets, map(starts.__getitem__, lines), strict=True)
            ]
        else:
            columns = [offset - starts[line] for offset, line in zip(offsets, lines, strict=True)]
        both = lines * 2
        both[::2], both[1::2] = lines, columns
        return both

    def _units(self, offset: int) -> int:
        return offset + self._surplus[bisect_left(self._wide, offset)]

    def _count_surplus(self) -> Sequence[int]:
        if self.encoding == "utf-16":
            return range(len(self._wide) + 1)
        characters = map(self.source.__getitem__, self._wide)
        return [0, *accumulate([1 if it < "\u0800" else 2 if it <= "\uffff" else 3 for it in characters])]

    def _find_starts(self, start: int, end: int) -> list[int]:
        """The line starts after `start`, up to and including `end`."""
        found = [match.end() for match in LINE_END.finditer(self.source, start, end + 1)]
        return found[:-1] if found and found[-1] > end else found

    def _find_wide(self, start: int, end: int) -> list[int]:
        if self.encoding == "utf-32" or self.source.isascii():
            return []
        return [match.start() for match in _WIDE[self.encoding].finditer(self.source, start, end)]

    def _update_index(self, old: "Text", edit: Edit) -> None:
        start, old_end = edit.span
        end = start + len(edit.text)
        growth = end - old_end
        # One character before the edit is read again, as a `\r` there may gain or lose its `\n`.
        lead = max(start - 1, 0)
        self._starts = [
            *old._starts[: bisect_right(old._starts, lead)],
            *self._find_starts(lead, end),
            *[offset + growth for offset in old._starts[bisect_right(old._starts, old_end) :]],
        ]
        self._wide = [
            *old._wide[: bisect_left(old._wide, start)],
            *self._find_wide(start, end),
            *[offset + growth for offset in old._wide[bisect_left(old._wide, old_end) :]],
        ]


def difference(old: str, new: str) -> Edit:
    """One edit, as small as possible, that turns `old` into `new`."""
    shorter = min(len(old), len(new))
    head = bisect_left(range(1, shorter + 1), True, key=lambda size: old[:size] != new[:size])
    tail = bisect_left(range(1, shorter - head + 1), True, key=lambda size: old[-size:] != new[-size:])
    return Edit(Span(head, len(old) - tail), new[head : len(new) - tail])
