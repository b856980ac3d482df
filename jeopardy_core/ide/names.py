"""The name at an offset, and every other place where the same thing is named."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.facts import Occurrence, plain_facts
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.units import Unit, all_units, facts_of, unit_at
from jeopardy_core.syntax.tokens import plain


class Mention(NamedTuple):
    unit: Unit
    occurrence: Occurrence

    @property
    def span(self) -> Span:
        return self.occurrence.span.shifted(self.unit.start)

    @property
    def is_local(self) -> bool:
        return self.occurrence.namespace in ("variable", "typevar")


def mention_at(snapshot: Snapshot, offset: int) -> Mention | None:
    unit = unit_at(snapshot, offset)
    occurrence = facts_of(snapshot, unit).occurrence_at(offset - unit.start) if unit else None
    return Mention(unit, occurrence) if unit and occurrence else None


def references(snapshot: Snapshot, mention: Mention) -> Iterator[Mention]:
    """In source order, definitions and examples included."""
    own = mention.occurrence
    if not mention.is_local:
        return mentions_of(snapshot, own.namespace, own.name)
    return (
        Mention(mention.unit, other)
        for other in facts_of(snapshot, mention.unit).occurrences
        if (other.namespace, other.name, _binder(other)) == (own.namespace, own.name, _binder(own))
    )


def mentions_of(snapshot: Snapshot, namespace: str, name: str) -> Iterator[Mention]:
    """Of a name that is not local. They carry no types, which would take long to collect for a whole file."""
    for unit in units_that_may_hold(snapshot, name):
        facts = plain_facts(unit.declaration) if unit.declaration else facts_of(snapshot, unit)
        for occurrence in facts.occurrences:
            if occurrence.name == name and occurrence.namespace == namespace:
                yield Mention(unit, occurrence)


def units_that_may_hold(snapshot: Snapshot, name: str) -> list[Unit]:
    return all_units(
        snapshot, lambda text: name in (text if text.isascii() else unicodedata.normalize("NFC", plain(text)))
    )


def _binder(occurrence: Occurrence) -> Span | None:
    return occurrence.local.span if occurrence.local else None
