"""Folding and selection ranges."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.units import line_at, path_to, touches, tree_of, unit_at
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import LINE_END

_COMMENT_LINES = re.compile(r"(?<![^\r\n])[ \t]*+--[^\r\n]*+(?:(?:\r\n|\r|\n)[ \t]*+--[^\r\n]*+)++")
_FOLDING = (tree.Case, tree.Branch, tree.Parentheses, tree.Construct, tree.ListLiteral)


class Fold(NamedTuple):
    span: Span
    kind: Literal["", "comment", "imports"] = ""


def folds(snapshot: Snapshot) -> Iterator[Fold]:
    """Functions, declarations, imports, cases, branches, brackets and comments of several lines."""
    text = snapshot.text
    for start, declaration in zip(snapshot.starts, snapshot.declarations, strict=True):
        function = snapshot.owner(declaration)
        if function and len(function.clauses) > 1 and function.clauses[0].declaration is declaration:
            span = Span(start, snapshot.extent(function.clauses[-1].declaration).end)
            if LINE_END.search(text, *span):
                yield Fold(span)
        if LINE_END.search(declaration.text):
            yield Fold(Span(start, start + len(declaration.text)))
            pending = tree.children(declaration.tree)
            while pending:
                node = pending.pop()
                if LINE_END.search(declaration.text, *node.span):
                    pending += tree.children(node)
                    if isinstance(node, _FOLDING):
                        yield Fold(node.span.shifted(start))
    for are_imports, run in groupby(snapshot.declarations, lambda it: isinstance(it.tree, tree.Import)):
        if are_imports and (extents := list(map(snapshot.extent, run)))[1:]:
            yield Fold(Span(extents[0].start, extents[-1].end), "imports")
    for comment in _COMMENT_LINES.finditer(text):
        yield Fold(Span(*comment.span()), "comment")


def selections(snapshot: Snapshot, offset: int) -> list[Span]:
    """Ever larger pieces around an offset, ending with the whole text. Each contains the one before."""
    spans = []
    unit = unit_at(snapshot, offset)
    if unit:
        path = path_to(tree_of(snapshot, unit), offset - unit.start)
        if isinstance(path[-1], tree.Text):
            start, end = path[-1].span.shifted(unit.start)
            spans += [Span(start + 1, end - 1)] if path[-1].value else []
        spans += [node.span.shifted(unit.start) for node in reversed(path)]
        spans.append(unit.span)
    if unit is None or unit.declaration is None:
        spans.append(line_at(snapshot.text, offset))
    declaration = snapshot.declaration_before(offset)
    if declaration and (function := snapshot.owner(declaration)):
        first, last = function.clauses[0].declaration, function.clauses[-1].declaration
        spans.append(Span(snapshot.start_of(first), snapshot.extent(last).end))
    spans.append(Span(0, len(snapshot.text)))

    growing: list[Span] = []
    for span in spans:
        inner = growing[-1] if growing else Span(offset, offset)
        if touches(span, inner.start) and touches(span, inner.end) and span not in growing[-1:]:
            growing.append(span)
    return growing
