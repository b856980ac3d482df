"""Hover and signature help."""

from lsprotocol import types as lsp

from jeopardy_core.ide.hover import hover
from jeopardy_core.ide.hover_room import Shown
from jeopardy_core.ide.signature_help import signature_help
from jeopardy_server.document import Document
from jeopardy_server.features.common import Json, documentation, json_range, locate, markup
from jeopardy_server.registry import feature
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace

_INFORMATION = "textDocument.signatureHelp.signatureInformation"


@feature(lsp.TEXT_DOCUMENT_HOVER)
def show_hover(workspace: Workspace, params: lsp.HoverParams) -> Json | None:
    document, offset = locate(workspace, params)
    found = hover(
        document.snapshot,
        offset,
        document.verdict,
        _shown_at(document, offset),
        not workspace.client.shows_lenses,
    )
    if found is None:
        return None
    contents = markup(workspace.client, "textDocument.hover.contentFormat", found.blocks)
    return {"contents": contents, "range": json_range(document.text, found.span)}


def _shown_at(document: Document, offset: int) -> list[Shown]:
    if document.is_read_only:
        return []
    shown = [
        Shown(
            it.code, "\n".join(filter(None, [it.message, it.hint, *[label.message for label in it.related]]))
        )
        for it in document.snapshot.diagnostics
        if it.span.start <= offset <= it.span.end
    ]
    for it in (*document.verdict_marks.at(offset), *document.example_marks.at(offset)):
        related = [label["message"] for label in it.get("relatedInformation", ())]
        shown.append(Shown(it["code"], "\n".join([it["message"], *related])))
    return shown


@feature(lsp.TEXT_DOCUMENT_SIGNATURE_HELP, lsp.SignatureHelpOptions(["(", ",", " "], [")", "]"]))
def show_signature(workspace: Workspace, params: lsp.SignatureHelpParams) -> Json | None:
    document, offset = locate(workspace, params)
    found, client = signature_help(document.snapshot, offset), workspace.client
    if found is None:
        return None
    labels: list[object] = [found.label[start:end] for start, end in found.parameters]
    if client.supports(f"{_INFORMATION}.parameterInformation.labelOffsetSupport"):
        line = Text(found.label, client.encoding)
        labels = [line.coordinates(span)[1::2] for span in found.parameters]
    signature: Json = {"label": found.label, "parameters": [{"label": label} for label in labels]}
    if found.doc:
        signature["documentation"] = documentation(client, f"{_INFORMATION}.documentationFormat", found.doc)
    return {"signatures": [signature], "activeSignature": 0, "activeParameter": found.active}
