"""The formatter's changes as small edits, so that cursors and marks stay where they are."""

import re

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.units import declarations_in
from jeopardy_core.syntax.formatter import format_source

# The formatter changes only what lies between these.
_KEPT = re.compile(r"(\w+|[^\s;])")


def formatting_edits(text: str) -> list[Edit]:
    formatted = format_source(text)
    old, new = _KEPT.split(text), _KEPT.split(formatted)
    if old[1::2] != new[1::2]:
        return [Edit(Span(0, len(text)), formatted)]
    edits, offset = [], 0
    for before, after in zip(old, new, strict=True):
        if before != after:
            edits.append(Edit(Span(offset, offset + len(before)), after))
        offset += len(before)
    return edits


def edits_within(snapshot: Snapshot, span: Span, edits: list[Edit]) -> list[Edit]:
    """Those in the span or in a declaration that it reaches into, so that none is left half formatted."""
    reached = [
        unit.span
        for unit in declarations_in(snapshot, span)
        if unit.start < span.end or span.start == span.end
    ]
    start, end = (
        min([span.start, *[it.start for it in reached]]),
        max([span.end, *[it.end for it in reached]]),
    )
    return [edit for edit in edits if start <= edit.span.start and edit.span.end <= end]
