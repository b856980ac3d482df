"""Keeping up with the editor's documents, folders and settings."""

from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

from lsprotocol import types as lsp

from jeopardy_server.client import dig
from jeopardy_server.handlers.files import watch_files
from jeopardy_server.params import clamped, read_params
from jeopardy_server.progress import Progress
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace


@feature(lsp.TEXT_DOCUMENT_DID_OPEN)
def did_open(workspace: Workspace, params: Any) -> None:
    with _keeping_track(workspace, params):
        item = read_params(params, lsp.DidOpenTextDocumentParams).text_document
        workspace.open(item.uri, item.text, item.version)


@feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
def did_change(workspace: Workspace, params: Any) -> None:
    with _keeping_track(workspace, params):
        read = read_params(params, lsp.DidChangeTextDocumentParams)
        workspace.change(read.text_document.uri, read.text_document.version, read.content_changes)


@feature(lsp.TEXT_DOCUMENT_DID_SAVE, lsp.SaveOptions(include_text=True))
def did_save(workspace: Workspace, params: lsp.DidSaveTextDocumentParams) -> None:
    if params.text is not None:
        workspace.note_saved(params.text_document.uri, params.text)


@feature(lsp.TEXT_DOCUMENT_DID_CLOSE)
def did_close(workspace: Workspace, params: lsp.DidCloseTextDocumentParams) -> None:
    workspace.close(params.text_document.uri)


@feature(lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def did_change_folders(workspace: Workspace, params: lsp.DidChangeWorkspaceFoldersParams) -> None:
    for folder in params.event.removed:
        workspace.remove_folder(folder.uri)
    for folder in params.event.added:
        workspace.add_folder(folder.uri)


@feature(lsp.INITIALIZED)
def initialized(workspace: Workspace, params: Any) -> None:
    watch_files(workspace)
    if not workspace.client.is_extension:
        _pull_settings(workspace)


@feature(lsp.WORKSPACE_DID_CHANGE_CONFIGURATION)
def did_change_configuration(workspace: Workspace, params: Any) -> None:
    section = dig(params, "settings.jeopardy")
    workspace.configuration.changes += 1
    if section is None and workspace.client.supports("workspace.configuration"):
        _pull_settings(workspace)
    else:
        workspace.configure(section)


@feature(lsp.WINDOW_WORK_DONE_PROGRESS_CANCEL)
def cancel_progress(workspace: Workspace, params: lsp.WorkDoneProgressCancelParams) -> None:
    Progress.cancel(params.token)


@contextmanager
def _keeping_track(workspace: Workspace, params: object) -> Iterator[None]:
    """Whatever keeps a text from being read or applied leaves the server's copy behind the editor's."""
    try:
        yield
    except Exception:
        uri = dig(params, "textDocument.uri")
        if isinstance(uri, str):
            workspace.lose_track([uri], clamped(dig(params, "textDocument.version")))
        else:
            workspace.lose_track([it.uri for it in workspace.documents])
        raise


def _pull_settings(workspace: Workspace) -> None:
    changes = workspace.configuration.changes

    def received(answer: Future[Any]) -> None:
        if not answer.cancelled() and changes == workspace.configuration.changes:
            sections = None if answer.exception() else answer.result()
            workspace.configure(sections[0] if isinstance(sections, list) and sections else None)

    if workspace.client.supports("workspace.configuration"):
        params = {"items": [{"section": "jeopardy"}]}
        request = workspace.client.connection.send_request(lsp.WORKSPACE_CONFIGURATION, params)
        request.add_done_callback(received)
