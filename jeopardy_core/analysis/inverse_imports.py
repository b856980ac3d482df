"""The names that an appended text may take, and the imports that it may bring, with no effect on its file."""

import os
from collections.abc import Iterable
from itertools import count
from pathlib import Path, PurePath

from jeopardy_core import library
from jeopardy_core.analysis.imports import mentioned_types
from jeopardy_core.analysis.modules import library_module
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import TypeInfo
from jeopardy_core.checking.declaration import constant_key, written_name
from jeopardy_core.syntax.parser import parse_term
from jeopardy_core.values import show_literal


class Additions:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        catalogue = snapshot.catalogue
        examples = [parse_term(each.term, catalogue.types.__contains__) for each in snapshot.examples]
        self._after_colons = {name for each in snapshot.declarations for name in each.type_questions}
        self._after_colons |= {name for each in examples for name in each.type_questions}
        """A type of such a name could turn a cons into an annotation."""
        self._in_scope = {*snapshot.checked, *snapshot.imports.functions}
        self._in_scope |= {
            key for _, name in snapshot.imports.ambiguous for key in (name, constant_key(name))
        }
        self._taken = {
            *map(written_name, self._in_scope),
            *catalogue.constructors,
            *[each.name for each in catalogue.datatypes.values()],
            *catalogue.types,
            *self._after_colons,
        }
        self._homes: dict[tuple[str, str], str | None] = {}
        """For a namespace and a name that is set aside, the file that it is to come from."""
        self._listed: dict[str, set[str]] = {}

    def fresh(self, stem: str) -> str:
        names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        self._homes |= {(namespace, name): None for namespace in ("function", "type", "constructor")}
        return name

    def is_fresh(self, name: str) -> bool:
        return self._homes.get(("constructor", name), "") is None

    def reserve_function(self, home: str, key: str) -> bool:
        """False if it cannot be imported. A constant and a function of one name come together."""
        name, module = written_name(key), self._module(home)
        keys = [each for each in (name, constant_key(name)) if each in module.checked]
        return (
            name != "todo"
            and self._in_scope.isdisjoint(keys)
            and self._reserve(home, [name], mentioned_types(module, keys, self._types_named(module, name)))
        )

    def reserve_type(self, info: TypeInfo) -> bool:
        """False unless an import can bring its constructors."""
        if info.prelude or info.home is None:
            return False
        module, name = self._module(info.home), info.datatype.name
        if self._snapshot.catalogue.constructors.keys() & info.constructors.keys():
            return False
        if name in module.checked or constant_key(name) in module.checked:
            return self.reserve_function(info.home, name)
        return self._reserve(info.home, [], mentioned_types(module, [], [info]))

    def bring(self, home: str, name: str) -> None:
        """It must have been reserved."""
        self._listed.setdefault(home, set()).add(name)

    def imports(self) -> list[str]:
        return sorted(
            f"import {self._spelling(home)} ({', '.join(sorted(names))})."
            for home, names in self._listed.items()
        )

    def _module(self, home: str) -> Snapshot:
        return self._snapshot.imports.modules.get(home) or library_module(home)

    def _types_named(self, module: Snapshot, name: str) -> list[TypeInfo]:
        info = module.catalogue.types.get(name)
        return [info] if info and info.home == module.path else []

    def _reserve(self, home: str, functions: Iterable[str], types: Iterable[TypeInfo]) -> bool:
        catalogue = self._snapshot.catalogue
        wanted: list[tuple[tuple[str, str], str | None]] = [(("function", name), home) for name in functions]
        for info in types:
            name = info.datatype.name
            rivals = [(("type", name), catalogue.types.get(name))] + [
                (("constructor", each), (found := catalogue.constructors.get(each)) and found.owner)
                for each in info.constructors
            ]
            for place, rival in rivals:
                if not rival:
                    wanted.append((place, info.home))
                elif rival.home not in (None, info.home) and place not in catalogue.ambiguous:
                    return False
            if name in self._after_colons and name not in catalogue.types:
                return False
        homes = dict(self._homes)
        if self._spelling(home) is None or any(homes.setdefault(place, it) != it for place, it in wanted):
            return False
        self._homes = homes
        self._taken.update(name for (_, name), _ in wanted)
        return True

    def _spelling(self, home: str) -> str | None:
        if home in library.PATHS:
            return PurePath(home).stem
        if self._module(home).first_error:
            return None
        for declaration, source in self._snapshot.imports.sources.items():
            if isinstance(source, Snapshot) and source.path == home:
                return declaration.text[slice(*declaration.tree.module.span)]  # type: ignore[union-attr]
        try:
            relative = PurePath(os.path.relpath(home, Path(self._snapshot.path or "").parent))
        except ValueError:  # It is on another drive.
            return None
        return show_literal(relative.as_posix()) if relative.suffix.lower() == ".jeo" else None
