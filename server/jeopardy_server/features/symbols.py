"""The outline of a document, and the search for a name in the workspace."""

import asyncio
from collections.abc import Iterable, Iterator
from heapq import nsmallest

from lsprotocol import types as lsp

from jeopardy_core.ide.symbols import Symbol, closeness, outline
from jeopardy_server.client import Client
from jeopardy_server.features.closed_files import ClosedFiles
from jeopardy_server.features.common import Json, json_range, known_kind, paced
from jeopardy_server.registry import feature
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace

_KINDS = {
    "function": (lsp.SymbolKind.Function,) * 2,
    "constant": (lsp.SymbolKind.Constant,) * 2,
    "type": (lsp.SymbolKind.Enum,) * 2,
    "constructor": (lsp.SymbolKind.EnumMember, lsp.SymbolKind.Constructor),
    "main": (lsp.SymbolKind.Module,) * 2,
}
"""The best kind, and the one for an editor that does not know it."""
_MOST_MATCHES = 500

_closed_files = ClosedFiles()


@feature(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def document_symbols(workspace: Workspace, params: lsp.DocumentSymbolParams) -> list[Json]:
    document, client = workspace.document(params.text_document.uri), workspace.client
    text, kinds = document.text, _kinds(client, "textDocument.documentSymbol")
    symbols = paced(document, outline(document.snapshot))
    if client.supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"):
        return [_nested(text, symbol, kinds) async for symbol in symbols]
    return [
        _flat(document.uri, json_range(text, each.span), each, container, kinds)
        async for symbol in symbols
        for each, container in _flattened([symbol])
    ]


@feature(lsp.WORKSPACE_SYMBOL)
async def workspace_symbols(workspace: Workspace, params: lsp.WorkspaceSymbolParams) -> list[Json]:
    on_disk = await asyncio.to_thread(_closed_files.read, workspace.folders, workspace.client.encoding)
    files = [(it.uri, it.text, list(outline(it.snapshot))) for it in workspace.documents]
    files += [it for it in on_disk if workspace.find(it.uri) is None]
    matches = [
        (near, symbol.name, uri, text, symbol, container)
        for uri, text, symbols in files
        for symbol, container in _flattened(symbols)
        if symbol.kind != "main" and (near := closeness(params.query.strip(), symbol.name)) is not None
    ]
    kinds = _kinds(workspace.client, "workspace.symbol")
    return [
        _flat(uri, json_range(text, symbol.name_span), symbol, container, kinds)
        for _, _, uri, text, symbol, container in nsmallest(_MOST_MATCHES, matches, key=lambda it: it[:3])
    ]


def _kinds(client: Client, capability: str) -> dict[str, int]:
    return {
        name: known_kind(client, f"{capability}.symbolKind.valueSet", *both) for name, both in _KINDS.items()
    }


def _flattened(symbols: Iterable[Symbol]) -> Iterator[tuple[Symbol, str | None]]:
    for symbol in symbols:
        yield symbol, None
        for child in symbol.children:
            yield child, symbol.name


def _nested(text: Text, symbol: Symbol, kinds: dict[str, int]) -> Json:
    return {
        "name": symbol.name,
        "detail": symbol.detail,
        "kind": kinds[symbol.kind],
        "range": json_range(text, symbol.span),
        "selectionRange": json_range(text, symbol.name_span),
        "children": [_nested(text, child, kinds) for child in symbol.children],
    }


def _flat(uri: str, range_: Json, symbol: Symbol, container: str | None, kinds: dict[str, int]) -> Json:
    sent = {"name": symbol.name, "kind": kinds[symbol.kind], "location": {"uri": uri, "range": range_}}
    return {**sent, "containerName": container} if container else sent
