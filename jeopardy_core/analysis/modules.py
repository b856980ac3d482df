"""Finds the files that a text imports, directly or not, and keeps each one's analysis up to date."""

import os
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from jeopardy_core import library
from jeopardy_core.analysis.call_graph import components
from jeopardy_core.analysis.first_pass import FirstPass
from jeopardy_core.analysis.imports import Refusal, file_name
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.spelling import nearest
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import File, Files, SourceError, SourceTooLarge

Readings: TypeAlias = Mapping[str, File | Refusal]
"""What came of asking for each path. With them, the same analysis can be made anywhere."""
Sources: TypeAlias = dict[Declaration, Snapshot | Refusal | None]
_Target: TypeAlias = str | Snapshot | Refusal | None
"""A path is that of a file that is still to be analysed."""

_UNTITLED = ""
_LONGEST_CYCLE_SHOWN = 8


class Loaded(NamedTuple):
    sources: Sources
    readings: Readings


def no_files(path: str) -> File:
    raise SourceError(f"{path} is not at hand")


def replaying(readings: Readings) -> Files:
    files = {each.path: each for each in readings.values() if isinstance(each, File)} | dict(readings)

    def read(path: str) -> File:
        found = files.get(path) or no_files(path)
        if isinstance(found, Refusal):
            raise _Refused(found)
        return found

    return read


class _Refused(SourceError):
    pass


@cache
def library_module(path: str) -> Snapshot:
    """The prelude too. Each is analysed once, when it is first wanted."""
    first_pass = FirstPass(path, is_imported=True)
    first_pass.read(library.source(path))
    targets = {each: _find(each, None) for each in first_pass.import_declarations}
    return first_pass.finish({each: it for each, it in targets.items() if not isinstance(it, str)}, {})


class Modules:
    """Several analysers on one thread may share it, so that a file is analysed once for all its importers."""

    def __init__(self, files: Files = no_files) -> None:
        self._files = files
        self._passes: dict[str, FirstPass] = {}

    def resume(self, snapshot: Snapshot) -> None:
        for path, module in snapshot.imports.modules.items():
            if path not in library.PATHS:
                self._passes[path] = FirstPass(path, is_imported=True, after=module)

    def keep_only(self, paths: set[str]) -> None:
        self._passes = {path: each for path, each in self._passes.items() if path in paths}

    def load(self, root: str | None, imports: Sequence[Declaration]) -> Loaded:
        readings: dict[str, File | Refusal] = {}
        start = root or _UNTITLED
        declared, targets = {start: imports}, dict[str, dict[Declaration, _Target]]()
        for path in (pending := [start]):
            found = targets[path] = {each: self._open(each, path, start, readings) for each in declared[path]}
            for target in found.values():
                if isinstance(target, str) and target not in declared:
                    declared[target] = self._passes[target].import_declarations
                    pending.append(target)
        edges = {
            path: frozenset([it for it in own.values() if isinstance(it, str)])
            for path, own in targets.items()
        }
        done: dict[str, Snapshot] = {}
        sources: dict[str, Sources] = {}
        for group in components(edges):
            for path in group:
                sources[path] = {
                    each: (done.get(it) if it not in group else _cycle(path, it, edges))
                    if isinstance(it, str)
                    else it
                    for each, it in targets[path].items()
                }
            # Whatever is in a cycle with the root is refused, so it needs no analysis.
            for path in group if start not in group else ():
                done[path] = self._passes[path].finish(sources[path], {})
        return Loaded(sources[start], readings)

    def _open(
        self, declaration: Declaration, importer: str, root: str, readings: dict[str, File | Refusal]
    ) -> _Target:
        wanted = _find(declaration, importer or None)
        if not isinstance(wanted, str) or wanted == root:
            return wanted
        if wanted not in readings:
            readings[wanted] = self._read(wanted)
        file = readings[wanted]
        if isinstance(file, Refusal):
            assert isinstance(declaration.tree, tree.Import) and isinstance(
                declaration.tree.module, tree.Text
            )
            return file._replace(message=file.message.replace(wanted, f"`{declaration.tree.module.value}`"))
        if file.path in library.PATHS:
            return library_module(file.path)
        if file.path != root:
            if file.path not in self._passes:
                self._passes[file.path] = FirstPass(file.path, is_imported=True)
            self._passes[file.path].read(file.text)
        return file.path

    def _read(self, path: str) -> File | Refusal:
        try:
            return self._files(path)
        except _Refused as refused:
            refusal: Refusal = refused.args[0]
            return refusal
        except SourceError as error:
            code = "too-large" if isinstance(error, SourceTooLarge) else "unknown-module"
            text = str(error)
            return Refusal(code, f"{text if text.startswith(path) else text[0].upper() + text[1:]}.")


def _find(declaration: Declaration, importer: str | None) -> _Target:
    """A module of the library, or the path to ask for."""
    assert isinstance(declaration.tree, tree.Import)
    module = declaration.tree.module
    if isinstance(module, tree.Name):
        return _in_library(module.text)
    if module is None:
        return None
    relative = module.value
    if "\\" in relative:
        meant = declaration.text[slice(*module.span)].replace("\\\\", "/")
        return Refusal("unknown-module", "A path is written with `/`, on every system.", meant=meant)
    if relative.startswith("/") or relative[1:3] == ":/":
        return Refusal(
            "unknown-module", "A path is relative to the file that imports it, and this one is absolute."
        )
    if not relative.lower().endswith(".jeo"):
        if relative in library.MODULES:
            return Refusal(
                "unknown-module", "A module of the library is named without quotes.", meant=relative
            )
        return Refusal("unknown-module", f"Only a `.jeo` file can be imported, and `{relative}` is not one.")
    if importer is None:
        message = "This text is not saved in a file, so there is no folder in which to look."
        return Refusal("unknown-module", message, "Save it first. The library can be imported as it is.")
    return os.path.normpath(os.path.join(os.path.dirname(importer), relative))  # noqa: PTH118, PTH120


def _in_library(name: str) -> Snapshot | Refusal:
    if name in library.MODULES:
        return library_module(library.path_of(name))
    meant = nearest(name, library.MODULES)
    message = f"The library has no module `{name}`." + (f" Did you mean `{meant}`?" if meant else "")
    offered = ", ".join(f"`{each}`" for each in library.MODULES)
    hint = f'It has {offered}. A file is named by its path: `import "{name}.jeo".`'
    return Refusal("unknown-module", message, hint, meant)


def _cycle(importer: str, imported: str, edges: Mapping[str, frozenset[str]]) -> Refusal:
    if importer == imported:
        return Refusal("import-cycle", "A file cannot import itself.")
    came_from = {imported: importer}
    for path in (pending := [imported]):
        for following in sorted(edges[path] - came_from.keys()):
            came_from[following] = path
            pending.append(following)
        if importer in came_from:
            break
    chain = [importer]
    while len(chain) == 1 or chain[-1] != importer:
        chain.append(came_from[chain[-1]])
    names = [file_name(path) for path in reversed(chain)]
    if len(names) > _LONGEST_CYCLE_SHOWN:
        names[_LONGEST_CYCLE_SHOWN - 2 : -1] = ["…"]
    hint = "Move what they share to a file of its own, which imports none of them."
    return Refusal("import-cycle", f"These files import each other: {' → '.join(names)}.", hint)
