"""Which files import which, found without analysing any."""

import os
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from jeopardy_core import library
from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration
from jeopardy_core.syntax.scan import split
from jeopardy_core.syntax.source import Files, SourceError


class Import(NamedTuple):
    span: Span
    """Of the module's name, or of its path with the quotes."""
    target: str
    """The path that the analysis asks for."""
    written: str | None
    """The relative path. None for a module of the library."""


def imports_in(text: str, path: str) -> list[Import]:
    if "import" not in text:
        return []
    scan, found = split(text), []
    for start, declaration in zip(scan.starts, scan.texts, strict=True):
        module = _module(declaration) if "import" in declaration else None
        if isinstance(module, tree.Text):
            target = os.path.normpath(os.path.join(os.path.dirname(path), module.value))  # noqa: PTH118, PTH120
            found.append(Import(module.span.shifted(start), target, module.value))
        elif module and module.text in library.MODULES:
            found.append(Import(module.span.shifted(start), library.path_of(module.text), None))
    return found


def reaching(target: str, starts: Iterable[str], files: Files) -> set[str]:
    """The files that import the target, directly or not, of those that the starts lead to."""
    importers: dict[str, list[str]] = {}
    seen = set(starts)
    for path in (pending := list(seen)):
        for imported in _imported_by(path, files):
            importers.setdefault(imported, []).append(path)
            if imported not in seen:
                seen.add(imported)
                pending.append(imported)
    found = {target}
    for path in (pending := [target]):
        pending += (new := set(importers.get(path, ())) - found)
        found |= new
    return found - {target}


def _imported_by(path: str, files: Files) -> list[str]:
    imported = [library.PRELUDE_PATH]
    with suppress(SourceError):
        for each in imports_in(files(path).text, path):
            with suppress(SourceError):
                imported.append(files(each.target).path)
    return imported


@lru_cache(maxsize=4096)
def _module(declaration: str) -> tree.Name | tree.Text | None:
    node = parse_declaration(declaration, lambda _: False).tree
    return node.module if isinstance(node, tree.Import) else None
