"""Folding and selection ranges."""

from lsprotocol import types as lsp

from jeopardy_core.ide.structure import folds, selections
from jeopardy_server.features.common import Json, json_range, paced
from jeopardy_server.params import clamped
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace

_MOST_LEVELS = 60
"""Each is a level of JSON, and editors limit the depth of that."""


@feature(lsp.TEXT_DOCUMENT_FOLDING_RANGE)
async def folding_ranges(workspace: Workspace, params: lsp.FoldingRangeParams) -> list[Json]:
    """Whole lines, which every editor can fold. They nest, and no two start on one line."""
    document = workspace.document(params.text_document.uri)
    line = document.text.line
    found = [
        (line(span.start), -line(span.end), kind)
        async for span, kind in paced(document, folds(document.snapshot))
    ]
    ranges: list[tuple[int, Json]] = []
    around: list[Json] = []
    for first, negated_last, kind in sorted(found):
        while around and around[-1]["endLine"] < first:
            around.pop()
        if first < -negated_last and not (
            around and (around[-1]["startLine"] == first or around[-1]["endLine"] < -negated_last)
        ):
            fold = {
                "startLine": first,
                "endLine": -negated_last,
                **({"kind": kind} if kind else {}),
            }
            ranges.append((len(around), fold))
            around.append(fold)
    limit = clamped(workspace.client.capability("textDocument.foldingRange.rangeLimit"))
    if limit is not None and 0 <= limit < len(ranges):
        outermost = sorted(ranges, key=lambda it: it[0])[:limit]
        ranges = sorted(outermost, key=lambda it: it[1]["startLine"])
    return [fold for _, fold in ranges]


@feature(lsp.TEXT_DOCUMENT_SELECTION_RANGE)
def selection_ranges(workspace: Workspace, params: lsp.SelectionRangeParams) -> list[Json]:
    document = workspace.document(params.text_document.uri)
    answers = []
    for position in params.positions:
        *inner, whole = selections(document.snapshot, document.text.offset(position))
        answer: Json = {"range": json_range(document.text, whole)}
        for span in reversed(inner[:_MOST_LEVELS]):
            answer = {"range": json_range(document.text, span), "parent": answer}
        answers.append(answer)
    return answers
