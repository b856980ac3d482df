"""The texts that a run follows: what the client calls each, and whether it has been edited since."""

import os
from difflib import SequenceMatcher
from pathlib import Path, PurePath

from jeopardy_core import library
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.dap.client import Client, identity, path_of
from jeopardy_core.dap.messages import Fields, Json, Refused
from jeopardy_core.syntax.source import LINE_END, SourceError, read_import


class Source:
    def __init__(self, key: str | None, real: str, written: str, text: str, number: int) -> None:
        self.key = key
        """What the session calls it."""
        self.real, self.written, self.text, self.number = real, written, text, number
        self.name = PurePath(path_of(written) or written.partition(":")[2]).name
        self.is_edited = False
        self._stamp = _stamp(real)
        self._new_lines: list[str] | None = None
        """Of the text as it is now, if that is known and is another."""

    def describe(self) -> Json:
        described: Json = {"name": self.name, "path": self.written}
        if self.is_edited:
            described |= {"sourceReference": self.number, "origin": "as it was when the run began"}
        return described

    def edit(self, text: str | None) -> None:
        """None if the new text is not known."""
        lines = None if text is None else LINE_END.split(text)
        self.is_edited = lines != LINE_END.split(self.text)
        self._new_lines = lines if self.is_edited else None

    def look_at_disk(self) -> None:
        if (stamp := _stamp(self.real)) != self._stamp:
            self._stamp = stamp
            try:
                self.edit(read_import(self.real).text)
            except SourceError:
                self.edit(None)

    def old_lines(self) -> dict[int, int] | None:
        """For each line of the edited text that the run's has too, its place there."""
        self.look_at_disk()
        if self._new_lines is None:
            return None
        blocks = SequenceMatcher(None, self._new_lines, LINE_END.split(self.text)).get_matching_blocks()
        return {new + at: old + at for new, old, size in blocks for at in range(size)}


class Sources:
    def __init__(self, client: Client, snapshot: Snapshot, program: str, library_scheme: str) -> None:
        self._by_key: dict[str | None, Source] = {}
        self._reported: set[Source] = set()
        path = path_of(program)
        self._add(None, identity(program), client.spell(path) if path else program, snapshot.text)
        for real, module in snapshot.imports.modules.items():
            if real not in library.PATHS:
                self._add(real, real, client.spell(_as_reached_from(path, real)), module.text)
        for real in sorted(library.PATHS):
            written = library_name(real, library_scheme) if library_scheme else client.spell(Path(real))
            self._add(real, real, written, library.source(real))

    def __getitem__(self, key: str | None) -> Source:
        return self._by_key[key]

    def named(self, written: str) -> Source | None:
        real = identity(written)
        return next((it for it in self._by_key.values() if real in (it.real, it.written)), None)

    def numbered(self, number: int) -> Source | None:
        return next((it for it in self._by_key.values() if it.number == number), None)

    def content(self, arguments: Fields) -> Json:
        source = arguments.part("source")
        number = source.natural("sourceReference", 0) or arguments.natural("sourceReference", 0)
        if found := self.numbered(number) if number else self.named(source.text("path")):
            return {"content": found.text}
        raise Refused("That source is no part of this run.")

    def newly_edited(self) -> list[Source]:
        """Each is reported once."""
        for source in self._by_key.values():
            source.look_at_disk()
        edited = [it for it in self._by_key.values() if it.is_edited and it not in self._reported]
        self._reported.update(edited)
        return edited

    def _add(self, key: str | None, real: str, written: str, text: str) -> None:
        self._by_key[key] = Source(key, real, written, text, len(self._by_key) + 1)


def library_name(path: str, scheme: str) -> str:
    return f"{scheme}:/{Path(path).name}"


def _as_reached_from(program: Path | None, real: str) -> Path:
    """Through the links in the program's path, without which an editor would open a second tab."""
    for folder in program.parents if program else ():
        if ".." not in folder.parts and Path(real).is_relative_to(target := os.path.realpath(folder)):
            return folder / Path(real).relative_to(target)
    return Path(real)


def _stamp(path: str) -> tuple[int, int] | None:
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
