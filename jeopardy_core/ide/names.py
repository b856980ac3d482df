"""The name at an offset, and every other place where the same thing is named."""

import unicodedata
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import constant_key
from jeopardy_core.checking.facts import Occurrence, plain_facts
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.meanings import Entity, imported_by, listed, resolve, rivals
from jeopardy_core.ide.units import Unit, all_units, facts_of, unit_at
from jeopardy_core.syntax.tokens import plain


class Mention(NamedTuple):
    file: Snapshot
    unit: Unit
    occurrence: Occurrence

    @property
    def span(self) -> Span:
        return self.occurrence.span.shifted(self.unit.start)

    @property
    def is_local(self) -> bool:
        """Only its own clause, data declaration or example can name it."""
        occurrence = self.occurrence
        return occurrence.namespace in ("variable", "typevar") or occurrence.parameter is not None

    @property
    def meanings(self) -> list[Entity]:
        """One at most, but for a name in an import's list. What is local, or means nothing, has none."""
        namespace, name = self.occurrence.namespace, self.occurrence.name
        if namespace == "listed":
            module = imported_by(self.file, self.unit.declaration)
            return listed(module, name) if module else []
        entity = None if self.is_local else resolve(self.file, namespace, name)
        if entity is None and (namespace, name, self.unit.declaration) == ("constructor", "char", None):
            # An example may write a character out without importing its type.
            entity = Entity(self.file.catalogue.char.owner.home or self.file.path, namespace, name)
        return [entity] if entity else []

    @property
    def candidates(self) -> list[Entity]:
        """Its meanings or, if it is ambiguous, all that it could mean."""
        occurrence = self.occurrence
        if occurrence.local or occurrence.parameter is not None:
            return []
        return self.meanings or rivals(self.file, occurrence.namespace, occurrence.name)


def mention_at(snapshot: Snapshot, offset: int) -> Mention | None:
    unit = unit_at(snapshot, offset)
    occurrence = facts_of(snapshot, unit).occurrence_at(offset - unit.start) if unit else None
    return Mention(snapshot, unit, occurrence) if unit and occurrence else None


def references(mention: Mention, files: Iterable[Snapshot] = ()) -> Iterator[Mention]:
    """In its own file and then in the others, each in source order. Definitions and examples are included."""
    own, meanings = mention.occurrence, mention.meanings
    if meanings:
        for file in [mention.file, *[it for it in files if it.path != mention.file.path]]:
            yield from mentions_of(file, meanings)
    elif mention.is_local or own.namespace in ("module", "listed", "hole"):
        for other in facts_of(mention.file, mention.unit).occurrences:
            if _local_identity(other) == _local_identity(own):
                yield mention._replace(occurrence=other)
    else:
        for each in mentions_named(mention.file, [own.name]):
            if each.occurrence.namespace == own.namespace and not each.is_local:
                yield each


def mentions_of(snapshot: Snapshot, entities: Collection[Entity]) -> Iterator[Mention]:
    for mention in mentions_named(snapshot, {it.name for it in entities}):
        if any(it in entities for it in mention.meanings):
            yield mention


def mentions_named(snapshot: Snapshot, names: Collection[str]) -> Iterator[Mention]:
    for unit in all_units(snapshot, lambda text: may_hold(text, names)):
        for occurrence in names_in(snapshot, unit, names):
            if occurrence.name in names:
                yield Mention(snapshot, unit, occurrence)


def names_in(snapshot: Snapshot, unit: Unit, wanted: Iterable[str]) -> tuple[Occurrence, ...]:
    """Types would take long to collect for a whole file, so they come only if a constant may be wanted."""
    declaration = unit.declaration
    if declaration and declaration.callees.isdisjoint(map(constant_key, wanted)):
        return plain_facts(declaration).occurrences
    return facts_of(snapshot, unit).occurrences


def may_hold(text: str, names: Iterable[str]) -> bool:
    text = text if text.isascii() else unicodedata.normalize("NFC", plain(text))
    return any(name in text for name in names)


def _local_identity(occurrence: Occurrence) -> object:
    binder = occurrence.local.span if occurrence.local else None
    return occurrence.namespace, occurrence.name, occurrence.parameter, binder
