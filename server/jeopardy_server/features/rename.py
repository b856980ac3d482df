"""Renaming. A refusal is an error response, whose message the editor shows."""

from lsprotocol import types as lsp

from jeopardy_core.ide.rename import prepare_rename, rename
from jeopardy_core.ide.same_meaning import Refusal
from jeopardy_server.errors import RequestFailed
from jeopardy_server.features.common import locate
from jeopardy_server.features.files import files_that_see
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace


@feature(lsp.TEXT_DOCUMENT_PREPARE_RENAME)
def prepare(workspace: Workspace, params: lsp.PrepareRenameParams) -> lsp.PrepareRenamePlaceholder:
    document, offset = locate(workspace, params)
    try:
        mention = prepare_rename(document.snapshot, offset)
    except Refusal as refusal:
        raise RequestFailed(str(refusal)) from None
    return lsp.PrepareRenamePlaceholder(document.text.range(mention.span), mention.occurrence.name)


@feature(lsp.TEXT_DOCUMENT_RENAME)
def rename_everywhere(workspace: Workspace, params: lsp.RenameParams) -> lsp.WorkspaceEdit:
    document, offset = locate(workspace, params)
    try:
        files = files_that_see(
            workspace, [it.path for it in prepare_rename(document.snapshot, offset).meanings]
        )
        workspace.require_in_step([it.path for it in (document.snapshot, *files)])
        edits = rename(prepare_rename(document.snapshot, offset), params.new_name, files)
    except Refusal as refusal:
        raise RequestFailed(str(refusal)) from None
    if edits.keys() <= {document.snapshot}:
        return workspace.versioned_edit(document, edits.get(document.snapshot, ()))
    return workspace.edit_of_files({file.path: own for file, own in edits.items() if file.path})
