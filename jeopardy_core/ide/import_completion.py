"""What can be written in an import: a module's name, a path, or the names to bring."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import PurePath
from typing import TypeAlias

from jeopardy_core import library
from jeopardy_core.analysis.modules import library_module
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.candidates import Candidate, Completion, ready
from jeopardy_core.ide.cursor import Cursor
from jeopardy_core.ide.descriptions import data_form, doc_of, doc_of_module, doc_of_type, function_type
from jeopardy_core.ide.fit import Fit
from jeopardy_core.ide.meanings import Entity, exports, imported_by
from jeopardy_core.ide.prose import Code
from jeopardy_core.syntax.literals import BadLiteral, read_literal
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import NAME, TEXT, tokenize

ListFolder: TypeAlias = Callable[[str], tuple[Sequence[str], Sequence[str]]]
"""The names of the folders in a folder, and those of the `.jeo` files."""

_BEFORE_LISTED_NAME = re.compile(rf"{NAME}[{NAME}{TEXT}]\((?:{NAME},)*")
_SEGMENT = re.compile(r'(?:[^"/\\]|\\.)*')


def is_in_import(cursor: Cursor) -> bool:
    """`import` is no keyword, so a line that starts with it and has an `=` is a clause."""
    if cursor.in_example or not cursor.before.startswith("import"):
        return False
    tokens = tokenize(f"{cursor.before} {LINE_END.split(cursor.after, 1)[0]}")
    return tokens.written(0) == "import" and "=" not in tokens.kinds


def in_path(
    snapshot: Snapshot, cursor: Cursor, offset: int, list_folder: ListFolder
) -> tuple[Span, list[Candidate]]:
    """The part of the path between two slashes, and what the folder before it holds."""
    text, quote = snapshot.text, cursor.word.start
    start = max(text.rfind("/", quote, offset), quote) + 1
    rest = _SEGMENT.match(text, offset, cursor.word.end)
    span = Span(start, rest.end() if rest else offset)
    if snapshot.path is None or tokenize(cursor.before).kinds != NAME:
        return span, []
    try:
        relative = PurePath(read_literal(f'{text[quote:start]}"'))
    except BadLiteral:
        return span, []
    if relative.anchor or "\0" in str(relative):
        return span, []
    own = PurePath(snapshot.path)
    folders, files = list_folder(str(own.parent / relative))
    files = [name for name in files if relative.parts or name != own.name]
    folders = [*folders, *([".."] if set(relative.parts) <= {".."} else [])]
    slash = "" if text.startswith("/", span.end) else "/"
    items = [Completion(name, "file", _escaped(name)) for name in files]
    items += [Completion(f"{name}/", "folder", _escaped(name) + slash) for name in folders]
    # An import cannot name what has a backslash in it.
    return span, [ready(it.label, it) for it in items if it.label.isprintable() and "\\" not in it.label]


def in_import(snapshot: Snapshot, cursor: Cursor) -> Iterator[Candidate]:
    tokens = tokenize(cursor.before)
    if tokens.kinds == NAME:
        for name in library.MODULES:
            yield Candidate(name, "module", Fit.SURE, partial(_module, name))
        if snapshot.path and cursor.word.start == cursor.word.end:
            yield ready('"', Completion('"…"', "snippet", "", '"$0"', "a file, by its path"))
    elif _BEFORE_LISTED_NAME.fullmatch(tokens.kinds):
        module = imported_by(snapshot, cursor.declaration)
        if tokens.word(1) in library.MODULES:
            module = library_module(library.path_of(tokens.word(1)))
        later = tokenize(cursor.after.partition(")")[0])
        taken = {*map(tokens.word, range(2, len(tokens.kinds))), *map(later.word, range(len(later.kinds)))}
        for entity in exports(module) if module else ():
            if module and entity.name not in taken:
                taken.add(entity.name)
                yield Candidate(entity.name, "function", Fit.SURE, partial(_listed, module, entity))


def _escaped(name: str) -> str:
    return name.replace('"', '\\"')


def _module(name: str) -> Completion:
    doc = doc_of_module(library_module(library.path_of(name)))
    return Completion(name, "module", name, None, "a module of the library", tuple(doc))


def _listed(module: Snapshot, entity: Entity) -> Completion:
    name = entity.name
    if entity.namespace == "type":
        info = module.catalogue.types[name]
        form = data_form(module, info)
        return Completion(
            name, "type", name, None, form.split(" =")[0], (Code(form), *doc_of_type(module, info))
        )
    function = module.checked[entity.key]
    doc = tuple(doc_of(module, module, function.definition.clauses[0]))
    type_ = function_type(module, function)
    return Completion(
        name, "constant" if function.definition.is_constant else "function", name, None, type_, doc
    )
