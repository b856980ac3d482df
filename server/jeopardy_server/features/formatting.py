"""Formatting. There is one style, so the editor's options change nothing."""

import asyncio

from lsprotocol import types as lsp

from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.formatting import edits_within, formatting_edits
from jeopardy_core.limits import MAX_SOURCE_BYTES
from jeopardy_server.document import Document
from jeopardy_server.errors import RequestFailed
from jeopardy_server.features.common import Json, json_range, require_unchanged
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace


@feature(lsp.TEXT_DOCUMENT_FORMATTING)
async def format_document(workspace: Workspace, params: lsp.DocumentFormattingParams) -> list[Json]:
    return await _format(workspace.document(params.text_document.uri), None)


@feature(lsp.TEXT_DOCUMENT_RANGE_FORMATTING)
async def format_range(workspace: Workspace, params: lsp.DocumentRangeFormattingParams) -> list[Json]:
    document = workspace.document(params.text_document.uri)
    return await _format(document, document.text.span(params.range))


async def _format(document: Document, span: Span | None) -> list[Json]:
    text = document.text
    if len(text.source) > MAX_SOURCE_BYTES:
        raise RequestFailed(
            f"This text is too large to format: the limit is {MAX_SOURCE_BYTES // 1_000_000} MB."
        )
    # The formatter parses the whole text, which takes seconds in a large file.
    edits = await asyncio.to_thread(formatting_edits, text.source)
    require_unchanged(document, text)
    if span:
        edits = edits_within(document.snapshot, span, edits)
    return [{"range": json_range(text, edit.span), "newText": edit.text} for edit in edits]
