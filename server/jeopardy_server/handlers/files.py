"""Files that are not open: changes on disk, moves, and the text of the library."""

import os
from dataclasses import dataclass
from typing import Any

from lsprotocol import types as lsp

from jeopardy_core import library
from jeopardy_server.disk import is_program, programs_in
from jeopardy_server.errors import RequestFailed
from jeopardy_server.moves import Moves
from jeopardy_server.registry import feature
from jeopardy_server.uris import path_of, written_path
from jeopardy_server.workspace import Workspace

_PROGRAMS = "**/*.[jJ][eE][oO]"
_MOVABLE = [
    lsp.FileOperationFilter(lsp.FileOperationPattern(glob, kind), "file")
    for glob, kind in (
        (_PROGRAMS, lsp.FileOperationPatternKind.File),
        ("**", lsp.FileOperationPatternKind.Folder),
    )
]


@dataclass(frozen=True)
class LibraryParams:
    uri: str


def watch_files(workspace: Workspace) -> None:
    if workspace.client.supports("workspace.didChangeWatchedFiles.dynamicRegistration"):
        method, options = lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, {"watchers": [{"globPattern": _PROGRAMS}]}
        registration = {"id": method, "method": method, "registerOptions": options}
        workspace.client.connection.send_request(
            lsp.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]}
        )


@feature(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def did_change_files(workspace: Workspace, params: Any) -> None:
    """The paths in the events tell too little: links, and a folder that went, hide which imports changed."""
    workspace.look_at_disk()


@feature(lsp.WORKSPACE_WILL_RENAME_FILES, lsp.FileOperationRegistrationOptions(_MOVABLE))
def will_rename(workspace: Workspace, params: lsp.RenameFilesParams) -> lsp.WorkspaceEdit | None:
    paths = [(written_path(it.old_uri), written_path(it.new_uri)) for it in params.files]
    moves = {old: new for old, new in paths if old and new}
    moved = [*[old for old in moves if is_program(old.name)], *programs_in(moves)]
    programs = workspace.programs() | set(map(os.path.realpath, moved))
    edits = Moves(moves).edits(programs - library.PATHS, workspace.read)
    return workspace.edit_of_files(edits) if edits else None


@feature("jeopardy/libraryText")
def library_text(workspace: Workspace, params: LibraryParams) -> dict[str, str]:
    path = path_of(params.uri)
    if path not in library.PATHS:
        raise RequestFailed(f"{params.uri} is not a file of the library.")
    return {"text": library.source(path)}
