"""Completion."""

from functools import cache

from lsprotocol import types as lsp

from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.candidates import Completion, Kind
from jeopardy_core.ide.completion import completions
from jeopardy_server.client import Client
from jeopardy_server.features.common import Json, documentation, json_range, known_kind, locate
from jeopardy_server.registry import feature
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace

_ITEM = "textDocument.completion.completionItem"
_KINDS: dict[Kind, tuple[lsp.CompletionItemKind, lsp.CompletionItemKind]] = {
    "variable": (lsp.CompletionItemKind.Variable,) * 2,
    "constant": (lsp.CompletionItemKind.Constant, lsp.CompletionItemKind.Value),
    "module": (lsp.CompletionItemKind.Module,) * 2,
    "file": (lsp.CompletionItemKind.File,) * 2,
    "folder": (lsp.CompletionItemKind.Folder, lsp.CompletionItemKind.File),
    "function": (lsp.CompletionItemKind.Function,) * 2,
    "constructor": (lsp.CompletionItemKind.EnumMember, lsp.CompletionItemKind.Constructor),
    "type": (lsp.CompletionItemKind.Enum,) * 2,
    "typevar": (lsp.CompletionItemKind.TypeParameter, lsp.CompletionItemKind.Variable),
    "keyword": (lsp.CompletionItemKind.Keyword,) * 2,
    "snippet": (lsp.CompletionItemKind.Snippet,) * 2,
}
"""The best kind, and the one for an editor that does not know it."""


@feature(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionOptions(trigger_characters=["[", '"', "/"]))
def complete(workspace: Workspace, params: lsp.CompletionParams) -> Json:
    document, offset = locate(workspace, params)
    found, client = completions(document.snapshot, offset, workspace.list_folder), workspace.client

    @cache
    def place(overwrites: int) -> Json:
        whole = json_range(document.text, Span(found.span.start, found.span.end + overwrites))
        if overwrites or not client.supports(f"{_ITEM}.insertReplaceSupport"):
            return {"range": whole}
        return {"insert": json_range(document.text, Span(found.span.start, offset)), "replace": whole}

    has_snippets = client.supports(f"{_ITEM}.snippetSupport")
    items = [
        {
            **_item(client, document.text, item, place(item.overwrites if has_snippets else 0), has_snippets),
            "filterText": word,
            "sortText": f"{rank:03}",
        }
        for rank, (word, item) in enumerate(found.items)
        if has_snippets or item.kind != "snippet"
    ]
    return {"isIncomplete": not found.is_complete, "items": items}


def _item(client: Client, text: Text, item: Completion, place: Json, has_snippets: bool) -> Json:
    kind = known_kind(client, "textDocument.completion.completionItemKind.valueSet", *_KINDS[item.kind])
    sent: Json = {"label": item.label, "kind": kind, "textEdit": {**place, "newText": item.text}}
    if has_snippets and item.snippet:
        sent["textEdit"]["newText"] = item.snippet
        sent["insertTextFormat"] = lsp.InsertTextFormat.Snippet
    if item.import_:
        sent["additionalTextEdits"] = [
            {"range": json_range(text, item.import_.span), "newText": item.import_.text}
        ]
    if item.kind == "folder" and client.is_extension:
        sent["command"] = {"title": "List this folder", "command": "editor.action.triggerSuggest"}
    if item.detail:
        sent["detail"] = item.detail
        if client.supports(f"{_ITEM}.labelDetailsSupport"):
            sent["labelDetails"] = {"description": item.detail}
    if item.doc:
        sent["documentation"] = documentation(client, f"{_ITEM}.documentationFormat", item.doc)
    return sent
