"""Keeping up with the editor's documents, folders and settings."""

from concurrent.futures import Future
from typing import Any

from lsprotocol import types as lsp

from jeopardy_server.client import dig
from jeopardy_server.handlers.files import watch_files
from jeopardy_server.progress import Progress
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace


@feature(lsp.TEXT_DOCUMENT_DID_OPEN)
def did_open(workspace: Workspace, params: lsp.DidOpenTextDocumentParams) -> None:
    workspace.open(params.text_document.uri, params.text_document.text, params.text_document.version)


@feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
def did_change(workspace: Workspace, params: lsp.DidChangeTextDocumentParams) -> None:
    workspace.change(params.text_document.uri, params.text_document.version, params.content_changes)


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
    if section is None:
        _pull_settings(workspace)
    else:
        workspace.configure(section)


@feature(lsp.WINDOW_WORK_DONE_PROGRESS_CANCEL)
def cancel_progress(workspace: Workspace, params: lsp.WorkDoneProgressCancelParams) -> None:
    Progress.cancel(params.token)


def _pull_settings(workspace: Workspace) -> None:
    def received(answer: Future[Any]) -> None:
        sections = None if answer.cancelled() or answer.exception() else answer.result()
        if isinstance(sections, list) and sections and sections[0] is not None:
            workspace.configure(sections[0])

    if workspace.client.supports("workspace.configuration"):
        params = {"items": [{"section": "jeopardy"}]}
        request = workspace.client.connection.send_request(lsp.WORKSPACE_CONFIGURATION, params)
        request.add_done_callback(received)
