"""The other files that an answer is about."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.names import mention_at
from jeopardy_core.syntax.source import SourceError
from jeopardy_server.document import Document
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace


class Shown(NamedTuple):
    """A file as the editor knows it."""

    uri: str
    text: Text


def shown(workspace: Workspace, asking: Document | None, file: Snapshot) -> Shown:
    if asking and file.path == asking.path and file.text == asking.text.source:
        return Shown(asking.uri, asking.text)
    assert file.path is not None  # No other file can reach an untitled one.
    return Shown(workspace.uri_of(file.path), workspace.text_of(file.path))


def files_that_see(workspace: Workspace, paths: Iterable[str | None]) -> list[Snapshot]:
    """The files themselves and all that reach them. It looks at the disk, so take snapshots after it."""
    found: dict[str | None, Snapshot] = {}
    for path in filter(None, paths):
        importers = workspace.importers_of(path)
        # The way from an importer may lead through a file that is in no folder of the workspace.
        between = {
            key
            for it in importers
            for key, module in it.imports.modules.items()
            if path in module.imports.modules
        }
        for each in (path, *sorted(between - {it.path for it in importers})):
            with suppress(SourceError):
                found[each] = workspace.snapshot_of(each)
        found |= {it.path: it for it in importers}
    return list(found.values())


def files_that_may_name(workspace: Workspace, document: Document, offset: int) -> list[Snapshot]:
    """What is named at the offset."""
    mention = mention_at(document.snapshot, offset)
    return files_that_see(workspace, {it.path for it in mention.meanings}) if mention else []
