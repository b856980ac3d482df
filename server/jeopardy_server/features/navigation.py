"""Definitions, references and highlights."""

from collections.abc import Sequence

from lsprotocol import types as lsp

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.names import Mention, mention_at, references
from jeopardy_core.ide.navigation import Target, definition, type_definition
from jeopardy_server.document import Document
from jeopardy_server.features.common import Json, json_range, locate, paced
from jeopardy_server.features.files import files_that_may_name, shown
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace


@feature(lsp.TEXT_DOCUMENT_DEFINITION)
def go_to_definition(workspace: Workspace, params: lsp.DefinitionParams) -> list[Json] | None:
    document, offset = locate(workspace, params)
    as_links = workspace.client.supports("textDocument.definition.linkSupport")
    return _places(workspace, document, definition(document.snapshot, offset), as_links)


@feature(lsp.TEXT_DOCUMENT_TYPE_DEFINITION)
def go_to_type_definition(workspace: Workspace, params: lsp.TypeDefinitionParams) -> list[Json] | None:
    document, offset = locate(workspace, params)
    as_links = workspace.client.supports("textDocument.typeDefinition.linkSupport")
    return _places(workspace, document, type_definition(document.snapshot, offset), as_links)


@feature(lsp.TEXT_DOCUMENT_REFERENCES)
async def find_references(workspace: Workspace, params: lsp.ReferenceParams) -> list[Json]:
    document, offset = locate(workspace, params)
    files = files_that_may_name(workspace, document, offset)
    # Taken now, as the other files may be edited during the search.
    places = {it: shown(workspace, document, it) for it in (document.snapshot, *files)}
    return [
        {"uri": places[mention.file].uri, "range": json_range(places[mention.file].text, mention.span)}
        for mention in await _mentions(document, offset, files)
        if params.context.include_declaration or not mention.occurrence.defines
    ]


@feature(lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
async def highlight(workspace: Workspace, params: lsp.DocumentHighlightParams) -> list[Json]:
    document, offset = locate(workspace, params)
    mentions = await _mentions(document, offset, ())
    kinds = lsp.DocumentHighlightKind
    return [
        {
            "range": json_range(document.text, it.span),
            "kind": kinds.Write if it.occurrence.defines else kinds.Read,
        }
        for it in mentions
    ]


async def _mentions(document: Document, offset: int, others: Sequence[Snapshot]) -> list[Mention]:
    mention = mention_at(document.snapshot, offset)
    return [each async for each in paced(document, references(mention, others) if mention else ())]


def _places(
    workspace: Workspace, document: Document, targets: list[Target], as_links: bool
) -> list[Json] | None:
    places: list[Json] = []
    for target in targets:
        uri, text = shown(workspace, document, target.home)
        name = json_range(text, target.name_span)
        link = {
            "originSelectionRange": json_range(document.text, target.origin),
            "targetUri": uri,
            "targetRange": json_range(text, target.span),
            "targetSelectionRange": name,
        }
        places.append(link if as_links else {"uri": uri, "range": name})
    return places or None
