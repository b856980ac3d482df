"""Where two printed values differ."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import takewhile

from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_term

_LONGEST_READ = 8000
_DEEPEST_READ = 100
_MOST_ALIGNED = 300
"""Aligning is quadratic or worse, so a longer stretch of differing items is marked as a whole."""
_LETTER = re.compile(r"\\u\{\w*\}|\\.|.", re.DOTALL)

_Marks = Iterator[tuple[int, Span]]
"""Each with the value that it is in: 0 or 1."""


def read(text: str) -> tree.Term | None:
    """None if the value is too large to take apart while the user waits."""
    if len(text) > _LONGEST_READ:
        return None
    parsed = parse_term(text, lambda _: False, _DEEPEST_READ)
    return None if parsed.errors else parsed.tree


def bare(term: tree.Term) -> tree.Term:
    while isinstance(term, tree.Parentheses) and len(term.items) == 1:
        term = term.items[0]
    return term


def parts(term: tree.Term) -> Sequence[tree.Term]:
    """The fields of a constructor, or the items of a tuple, or those of a list and then its end."""
    if isinstance(term, tree.Construct):
        return term.fields
    return term.items if isinstance(term, tree.Parentheses | tree.Cons) else ()


def differences(first: str, second: str) -> tuple[list[Span], list[Span]]:
    """The smallest parts of each that the other lacks, in order."""
    found: tuple[list[Span], list[Span]] = ([], [])
    if first != second:
        one, other = read(first), read(second)
        marks = _Comparison(first, second).terms(one, other) if one and other else _middles(first, second)
        for side, span in marks:
            found[side].append(span)
    return found


class _Comparison:
    def __init__(self, first: str, second: str) -> None:
        self._texts = (first, second)

    def terms(self, one: tree.Term, other: tree.Term) -> _Marks:
        one, other = bare(one), bare(other)
        if self._text(0, one.span) == self._text(1, other.span):
            return
        if isinstance(one, tree.Text) and isinstance(other, tree.Text):
            for stretches in self._unmatched(self._letters(0, one), self._letters(1, other)):
                yield from _whole(*stretches)
        elif isinstance(one, tree.Cons) and isinstance(other, tree.Cons):
            yield from self._lists(one.items, other.items)
        elif _same_constructor(one, other):
            for pair in zip(parts(one), parts(other), strict=True):
                yield from self.terms(*pair)
        else:
            yield from _whole([one.span], [other.span])

    def _lists(self, ones: Sequence[tree.Term], others: Sequence[tree.Term]) -> _Marks:
        items = [{it.span: it for it in side[:-1]} for side in (ones, others)]
        for left, right in self._unmatched(list(items[0]), list(items[1])):
            if len(left) != len(right):
                yield from _whole(left, right)
                continue
            for one, other in zip(left, right, strict=True):
                yield from self.terms(items[0][one], items[1][other])
        yield from self.terms(ones[-1], others[-1])

    def _unmatched(self, ones: list[Span], others: list[Span]) -> Iterator[tuple[list[Span], list[Span]]]:
        left, right = [self._text(0, it) for it in ones], [self._text(1, it) for it in others]
        start, end = _common_ends(left, right)
        left, right = left[start : len(left) - end], right[start : len(right) - end]
        if max(len(left), len(right)) > _MOST_ALIGNED:
            yield ones[start : start + len(left)], others[start : start + len(right)]
            return
        for tag, a, b, c, d in SequenceMatcher(None, left, right, autojunk=False).get_opcodes():
            if tag != "equal":
                yield ones[start + a : start + b], others[start + c : start + d]

    def _letters(self, side: int, text: tree.Text) -> list[Span]:
        found = _LETTER.finditer(self._texts[side], text.span.start + 1, text.span.end - 1)
        return [Span(*it.span()) for it in found]

    def _text(self, side: int, span: Span) -> str:
        return self._texts[side][span.start : span.end]


def _same_constructor(one: tree.Term, other: tree.Term) -> bool:
    if isinstance(one, tree.Construct) and isinstance(other, tree.Construct):
        is_alike = one.name.text == other.name.text
    else:
        is_alike = isinstance(one, tree.Parentheses) and isinstance(other, tree.Parentheses)
    return is_alike and len(parts(one)) == len(parts(other))


def _whole(*stretches: Sequence[Span]) -> _Marks:
    for side, spans in enumerate(stretches):
        if spans:
            yield side, Span(spans[0].start, spans[-1].end)


def _common_ends(one: Sequence[str], other: Sequence[str]) -> tuple[int, int]:
    """How many items they share at the start, and how many more at the end."""
    start = _shared(one, other)
    return start, _shared(one[start:][::-1], other[start:][::-1])


def _shared(one: Sequence[str], other: Sequence[str]) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))


def _middles(first: str, second: str) -> _Marks:
    """All from the first word that differs to the last."""
    words = [re.findall(r"\w+|.", text, re.DOTALL) for text in (first, second)]
    start, end = _common_ends(*words)
    for side, own in enumerate(words):
        before, middle = "".join(own[:start]), "".join(own[start : len(own) - end])
        if middle:
            yield side, Span(len(before), len(before) + len(middle))
