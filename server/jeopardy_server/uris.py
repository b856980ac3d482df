"""Between the editor's URIs and the paths by which the analysis knows files."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from urllib.parse import unquote

from pygls.uris import to_fs_path

from jeopardy_core import library

LIBRARY_URIS = {path: f"jeopardy-library:/{PurePath(path).name}" for path in library.PATHS}
"""VS Code shows a document of this scheme read-only, and the extension asks the server for its text."""

_DRIVE = re.compile(r"^file:///[A-Z]:")


def uri_key(uri: str) -> str:
    """The same for every spelling of a URI, such as `file:///C:/a` and `file:///c%3A/a`."""
    return _DRIVE.sub(lambda drive: drive[0].lower(), unquote(uri, errors="surrogateescape"))


def written_path(uri: str) -> Path | None:
    """With its links as they are. None for what is no file, such as an untitled document."""
    with suppress(ValueError):
        if (path := to_fs_path(uri)) and "\0" not in path:
            return Path(path)
    return None


def path_of(uri: str) -> str | None:
    """The same for every way to the file."""
    if path := written_path(uri):
        return os.path.realpath(path)
    return next((path for path, known in LIBRARY_URIS.items() if known == uri_key(uri)), None)


def file_uri(path: str, folders: Mapping[str, Path]) -> str:
    """`folders` has the editor's spelling of each real folder, outside which it would open a second tab."""
    file = Path(path)
    for real, written in folders.items():
        if file.is_relative_to(real):
            return (written / file.relative_to(real)).absolute().as_uri()
    return file.as_uri()
