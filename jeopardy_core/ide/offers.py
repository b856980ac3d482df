"""The names of the library that a file has not imported, and the edit that imports one."""

from collections.abc import Iterator
from typing import NamedTuple

from jeopardy_core import library
from jeopardy_core.analysis.import_advice import Offer, add_import, library_offers
from jeopardy_core.analysis.imports import mentioned_types
from jeopardy_core.analysis.modules import library_module
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Edit
from jeopardy_core.ide.meanings import Entity, listed, resolve, rivals


class Offered(NamedTuple):
    home: Snapshot
    entity: Entity
    offer: Offer


def offered(snapshot: Snapshot, namespace: str) -> Iterator[Offered]:
    """Those that mean nothing in the file yet, and whose import would change no name that does."""
    for (kind, name), offer in library_offers().items():
        kind = "constant" if kind == "variable" else kind
        if kind == namespace and not resolve(snapshot, kind, name) and not rivals(snapshot, kind, name):
            home = library_module(library.path_of(offer.module))
            if not _clashes(snapshot, home, offer.name):
                yield Offered(home, Entity(home.path, kind, name), offer)


def import_edit(snapshot: Snapshot, offer: Offer) -> Edit:
    # Of all the declarations, only these bear on where an import goes.
    offsets = {it: snapshot.start_of(it) for it in (*snapshot.declarations[:1], *snapshot.imports.sources)}
    return add_import(snapshot.text, offsets, snapshot.imports, offer)


def _clashes(snapshot: Snapshot, home: Snapshot, name: str) -> bool:
    """A name brings the types that it mentions, and another import may have one of the same name."""
    imported = snapshot.imports.types
    if not imported.types:
        return False
    brought = listed(home, name)
    keys = [it.key for it in brought if it.namespace != "type"]
    types = [home.catalogue.types[it.name] for it in brought if it.namespace == "type"]
    for info in mentioned_types(home, keys, types):
        others = [imported.constructors[it].owner for it in info.constructors if it in imported.constructors]
        if any(it.home != info.home for it in (imported.types.get(info.datatype.name, info), *others)):
            return True
    return False
