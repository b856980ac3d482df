"""The documents of which a change was missed. An edit made from our copy could destroy the user's."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import PurePosixPath

from jeopardy_core.syntax.source import LINE_END, SourceError, read_import
from jeopardy_server.errors import RequestFailed
from jeopardy_server.uris import path_of, uri_key


class LostTexts:
    def __init__(self) -> None:
        self._paths: dict[str, str | None] = {}
        """By `uri_key`."""

    def __contains__(self, uri: str) -> bool:
        return uri_key(uri) in self._paths

    def add(self, uris: Iterable[str]) -> None:
        self._paths |= {uri_key(uri): path_of(uri) for uri in uris}

    def discard(self, uri: str) -> None:
        self._paths.pop(uri_key(uri), None)

    def refuse(self, uris: Iterable[str]) -> None:
        """Raises if one of these is such a document, or leads to the same file as one."""
        for uri in uris if self._paths else ():
            for key, path in self._paths.items():
                if key == uri_key(uri) or (path and path == path_of(uri)):
                    raise RequestFailed(explanation([key]))


def explanation(keys: Iterable[str]) -> str:
    names = [f"`{PurePosixPath(key).name}`" for key in keys]
    it = "it" if len(names) == 1 else "them"
    return (
        f"The Jeopardy server may have missed a change to {', '.join(names)}, "
        f"and will not edit {it} until you save or reopen {it}."
    )


def could_be_saved_from(saved: str, source: str) -> bool:
    """Emacs sends only the part that a buffer is narrowed to."""
    return saved == source or _lines(saved) in _lines(source)


def is_part_of_file(saved: str, path: str | None) -> bool:
    """Whether the editor wrote more than it has sent."""
    with suppress(SourceError):
        written = _lines(read_import(path).text) if path else ""
        return _lines(saved) in written and _lines(saved) != written
    return False


def _lines(text: str) -> str:
    """Neovim reports no change to the kind of line end, nor to whether the last line has one."""
    return LINE_END.sub("\n", text).rstrip("\n")
