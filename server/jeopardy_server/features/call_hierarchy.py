"""The call hierarchy. The `data` of a function's item is its name, which outlives edits."""

from lsprotocol import types as lsp

from jeopardy_core.ide.call_hierarchy import Calls, Item, incoming_calls, item_at, outgoing_calls
from jeopardy_server.document import Document
from jeopardy_server.features.common import Json, json_range, locate
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace

_KINDS = {
    "function": lsp.SymbolKind.Function,
    "main": lsp.SymbolKind.Module,
    "example": lsp.SymbolKind.Constant,
}


@feature(lsp.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
def prepare(workspace: Workspace, params: lsp.CallHierarchyPrepareParams) -> list[Json] | None:
    document, offset = locate(workspace, params)
    item = item_at(document.snapshot, offset)
    return [_item(document, item)] if item else None


@feature(lsp.CALL_HIERARCHY_INCOMING_CALLS)
def incoming(workspace: Workspace, params: lsp.CallHierarchyIncomingCallsParams) -> list[Json]:
    document, name = workspace.document(params.item.uri), _function(params.item)
    return _calls(document, "from", incoming_calls(document.snapshot, name) if name else [])


@feature(lsp.CALL_HIERARCHY_OUTGOING_CALLS)
def outgoing(workspace: Workspace, params: lsp.CallHierarchyOutgoingCallsParams) -> list[Json]:
    document = workspace.document(params.item.uri)
    offset = document.text.offset(params.item.selection_range.start)
    return _calls(document, "to", outgoing_calls(document.snapshot, _function(params.item), offset))


def _function(item: lsp.CallHierarchyItem) -> str | None:
    return item.data if isinstance(item.data, str) else None


def _calls(document: Document, key: str, calls: list[Calls]) -> list[Json]:
    return [
        {key: _item(document, item), "fromRanges": [json_range(document.text, site) for site in sites]}
        for item, sites in calls
    ]


def _item(document: Document, item: Item) -> Json:
    return {
        "name": item.title,
        "kind": _KINDS[item.kind],
        "detail": item.detail,
        "uri": document.uri,
        "range": json_range(document.text, item.span),
        "selectionRange": json_range(document.text, item.name_span),
        "data": item.function,
    }
