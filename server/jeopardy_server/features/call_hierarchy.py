"""The call hierarchy. The `data` of an item is its function's key, which outlives edits."""

from lsprotocol import types as lsp

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.call_hierarchy import Item, incoming_calls, item_at, outgoing_calls
from jeopardy_core.ide.meanings import of_key
from jeopardy_core.syntax.source import SourceError
from jeopardy_server.disk import is_program
from jeopardy_server.document import Document
from jeopardy_server.errors import NotOpen, RequestFailed
from jeopardy_server.features.common import Json, json_range, locate
from jeopardy_server.features.files import files_that_see, shown
from jeopardy_server.registry import feature
from jeopardy_server.uris import path_of
from jeopardy_server.workspace import Workspace

_KINDS = {
    "function": lsp.SymbolKind.Function,
    "constant": lsp.SymbolKind.Constant,
    "main": lsp.SymbolKind.Module,
    "example": lsp.SymbolKind.Constant,
}


@feature(lsp.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
def prepare(workspace: Workspace, params: lsp.CallHierarchyPrepareParams) -> list[Json] | None:
    document, offset = locate(workspace, params)
    item = item_at(document.snapshot, offset)
    return [_item(workspace, document, item)] if item else None


@feature(lsp.CALL_HIERARCHY_INCOMING_CALLS)
def incoming(workspace: Workspace, params: lsp.CallHierarchyIncomingCallsParams) -> list[Json]:
    key = _key(params.item)
    others = files_that_see(workspace, [path_of(params.item.uri)]) if key else []
    document, snapshot = _file(workspace, params.item)
    callee = of_key(snapshot, key) if key else None
    files = [snapshot, *[it for it in others if it.path != snapshot.path]]
    return [
        {
            "from": _item(workspace, document, item),
            "fromRanges": [json_range(shown(workspace, document, item.file).text, site) for site in sites],
        }
        for item, sites in (incoming_calls(callee, files) if callee else ())
    ]


@feature(lsp.CALL_HIERARCHY_OUTGOING_CALLS)
def outgoing(workspace: Workspace, params: lsp.CallHierarchyOutgoingCallsParams) -> list[Json]:
    document, snapshot = _file(workspace, params.item)
    text = shown(workspace, document, snapshot).text
    calls = outgoing_calls(snapshot, _key(params.item), text.offset(params.item.selection_range.start))
    return [
        {"to": _item(workspace, document, item), "fromRanges": [json_range(text, site) for site in sites]}
        for item, sites in calls
    ]


def _key(item: lsp.CallHierarchyItem) -> str | None:
    return item.data if isinstance(item.data, str) else None


def _file(workspace: Workspace, item: lsp.CallHierarchyItem) -> tuple[Document | None, Snapshot]:
    """It need not be open."""
    if document := workspace.find(item.uri):
        return document, document.snapshot
    path = path_of(item.uri)
    if path is None or not is_program(path):
        raise NotOpen(item.uri)
    try:
        return None, workspace.snapshot_of(path)
    except SourceError as error:
        raise RequestFailed(str(error)) from None


def _item(workspace: Workspace, asking: Document | None, item: Item) -> Json:
    uri, text = shown(workspace, asking, item.file)
    return {
        "name": item.title,
        "kind": _KINDS[item.kind],
        "detail": item.detail,
        "uri": uri,
        "range": json_range(text, item.span),
        "selectionRange": json_range(text, item.name_span),
        "data": item.key,
    }
