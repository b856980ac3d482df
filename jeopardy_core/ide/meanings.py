"""What a name that is not local means: which file declares it, and where."""

from collections.abc import Iterator
from typing import NamedTuple

from jeopardy_core import library
from jeopardy_core.analysis.modules import library_module
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import TypeInfo
from jeopardy_core.checking.declaration import Declaration, constant_key, is_constant_key, written_name
from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree

LISTABLE = ("function", "constant", "type")
"""One name in an import's list brings one of each."""


class Entity(NamedTuple):
    """A function, constant, type or constructor. It is equal in the snapshots of all files that name it."""

    path: str | None
    namespace: str
    name: str

    @property
    def key(self) -> str:
        """Of a function or constant, in `Snapshot.checked`."""
        return constant_key(self.name) if self.namespace == "constant" else self.name

    @property
    def is_from_library(self) -> bool:
        """The prelude included."""
        return self.path in library.PATHS


class Declared(NamedTuple):
    home: Snapshot
    name_span: Span
    span: Span


def resolve(snapshot: Snapshot, namespace: str, name: str) -> Entity | None:
    """None if the name is unknown or ambiguous there."""
    if namespace in ("function", "constant"):
        symbol = snapshot.lookup(constant_key(name) if namespace == "constant" else name)
        return symbol and Entity(symbol.home.path, namespace, name)
    info = _type_info(snapshot, namespace, name)
    if info is None or (namespace, name) in snapshot.catalogue.ambiguous:
        return None
    return Entity(info.home or snapshot.path, namespace, name)


def rivals(snapshot: Snapshot, namespace: str, name: str) -> list[Entity]:
    """What a name that does not resolve could mean, if that is because it is ambiguous."""
    namespace = "constant" if namespace == "variable" else namespace
    return [Entity(path, namespace, name) for path in snapshot.imports.ambiguous.get((namespace, name), ())]


def of_key(snapshot: Snapshot, key: str) -> Entity | None:
    return resolve(snapshot, "constant" if is_constant_key(key) else "function", written_name(key))


def of_type(snapshot: Snapshot, info: TypeInfo) -> Entity:
    return Entity(info.home or snapshot.path, "type", info.datatype.name)


def imported_by(snapshot: Snapshot, declaration: Declaration | None) -> Snapshot | None:
    source = snapshot.imports.sources.get(declaration) if declaration else None
    return source if isinstance(source, Snapshot) else None


def listed(module: Snapshot, name: str) -> list[Entity]:
    """What the name brings, in the list of an import of the module."""
    found = [resolve(module, namespace, name) for namespace in LISTABLE]
    return [it for it in found if it and it.path == module.path]


def exports(module: Snapshot) -> Iterator[Entity]:
    """What an import of the module can list."""
    for declaration in module.declarations:
        node, key = declaration.tree, declaration.function_name
        if isinstance(node, tree.Data) and node.name.text:
            yield Entity(module.path, "type", node.name.text)
        elif key and module.checked[key].clauses[0].declaration is declaration:
            yield from filter(None, [of_key(module, key)])


def home_of(snapshot: Snapshot, entity: Entity) -> Snapshot:
    """The entity is one that the snapshot reaches, or one of the library."""
    if entity.path is None or (entity.path == snapshot.path and _declares(snapshot, entity)):
        return snapshot
    return snapshot.imports.modules.get(entity.path) or library_module(entity.path)


def _declares(snapshot: Snapshot, entity: Entity) -> bool:
    """An editor can change its copy of a library file, which then has the shipped types that it lacks."""
    if not entity.is_from_library or entity.namespace in ("function", "constant"):
        return True
    info = _type_info(snapshot, entity.namespace, entity.name)
    return info is not None and info.declaration in snapshot.declarations


def _type_info(snapshot: Snapshot, namespace: str, name: str) -> TypeInfo | None:
    """Of a type, or of a constructor's type."""
    if namespace == "constructor" and (constructor := snapshot.catalogue.constructors.get(name)):
        return constructor.owner
    return snapshot.catalogue.types.get(name) if namespace == "type" else None


def as_declared(snapshot: Snapshot, info: TypeInfo) -> tuple[Snapshot, TypeInfo] | None:
    """A type as its own file has it. Elsewhere `char` may be a stand-in, and the prelude has no text."""
    home = home_of(snapshot, of_type(snapshot, info))
    own = home.catalogue.types.get(info.datatype.name)
    return (home, own) if own else None


def declared(snapshot: Snapshot, entity: Entity) -> Declared:
    home = home_of(snapshot, entity)
    if entity.namespace in ("function", "constant"):
        definition = home.checked[entity.key].definition
        span = Span(home.start_of(definition.clauses[0]), home.extent(definition.clauses[-1]).end)
        return Declared(home, definition.name_span.shifted(span.start), span)
    if entity.namespace == "type":
        declaration = home.catalogue.types[entity.name].declaration
        assert isinstance(declaration.tree, tree.Data)
        name_span = declaration.tree.name.span
    else:
        constructor = home.catalogue.constructors[entity.name]
        declaration, name_span = constructor.owner.declaration, constructor.span
    span = home.extent(declaration)
    return Declared(home, name_span.shifted(span.start), span)
