"""Definitions, references and highlights."""

from lsprotocol import types as lsp

from jeopardy_core.ide.names import Mention, mention_at, references
from jeopardy_core.ide.navigation import Target, definition, type_definition
from jeopardy_server.document import Document
from jeopardy_server.features.common import AtPosition, Json, json_range, locate, paced
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace


@feature(lsp.TEXT_DOCUMENT_DEFINITION)
def go_to_definition(workspace: Workspace, params: lsp.DefinitionParams) -> list[Json] | None:
    document, offset = locate(workspace, params)
    as_links = workspace.client.supports("textDocument.definition.linkSupport")
    return _places(document, definition(document.snapshot, offset), as_links)


@feature(lsp.TEXT_DOCUMENT_TYPE_DEFINITION)
def go_to_type_definition(workspace: Workspace, params: lsp.TypeDefinitionParams) -> list[Json] | None:
    document, offset = locate(workspace, params)
    as_links = workspace.client.supports("textDocument.typeDefinition.linkSupport")
    return _places(document, type_definition(document.snapshot, offset), as_links)


@feature(lsp.TEXT_DOCUMENT_REFERENCES)
async def find_references(workspace: Workspace, params: lsp.ReferenceParams) -> list[Json]:
    document, mentions = await _mentions(workspace, params)
    return [
        {"uri": document.uri, "range": json_range(document.text, mention.span)}
        for mention in mentions
        if params.context.include_declaration or not mention.occurrence.defines
    ]


@feature(lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
async def highlight(workspace: Workspace, params: lsp.DocumentHighlightParams) -> list[Json]:
    document, mentions = await _mentions(workspace, params)
    kinds = lsp.DocumentHighlightKind
    return [
        {
            "range": json_range(document.text, it.span),
            "kind": kinds.Write if it.occurrence.defines else kinds.Read,
        }
        for it in mentions
    ]


async def _mentions(workspace: Workspace, params: AtPosition) -> tuple[Document, list[Mention]]:
    document, offset = locate(workspace, params)
    mention = mention_at(document.snapshot, offset)
    found = references(document.snapshot, mention) if mention else ()
    return document, [each async for each in paced(document, found)]


def _places(document: Document, targets: list[Target], as_links: bool) -> list[Json] | None:
    places: list[Json] = []
    for target in targets:
        origin, name, whole = [json_range(document.text, span) for span in target]
        link = {"originSelectionRange": origin, "targetRange": whole, "targetSelectionRange": name}
        places.append(
            {"targetUri": document.uri, **link} if as_links else {"uri": document.uri, "range": name}
        )
    return places or None
