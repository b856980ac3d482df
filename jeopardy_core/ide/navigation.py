"""Where a name is defined, and where its type is, in whichever file."""

from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.meanings import Entity, as_declared, declared, home_of, imported_by, of_type
from jeopardy_core.ide.names import Mention, mention_at, references
from jeopardy_core.ide.units import facts_of, unit_at
from jeopardy_core.types import DataRef, Type

_TOP = Span(0, 0)


class Target(NamedTuple):
    origin: Span
    """What was asked about."""
    home: Snapshot
    name_span: Span
    span: Span


def definition(snapshot: Snapshot, offset: int) -> list[Target]:
    """An ambiguous name has several, as may one in an import's list."""
    mention = mention_at(snapshot, offset)
    if mention is None:
        return []
    occurrence, origin = mention.occurrence, mention.span
    if occurrence.namespace == "module":
        module = imported_by(snapshot, mention.unit.declaration)
        return [Target(origin, module, _TOP, _TOP)] if module else []
    if local := occurrence.local:
        binder = local.span.shifted(mention.unit.start)
    elif occurrence.namespace == "typevar" or occurrence.parameter is not None:
        binder = next(references(mention)).span
    else:
        return [Target(origin, *declared(snapshot, entity)) for entity in mention.candidates]
    return [Target(origin, snapshot, binder, binder)]


def type_definition(snapshot: Snapshot, offset: int) -> list[Target]:
    """Each type in the type of what is at the offset. The prelude's count only if there is no other.

    So a `list tree` leads straight to `tree`.
    """
    unit = unit_at(snapshot, offset)
    if unit is None:
        return []
    facts = facts_of(snapshot, unit)
    if occurrence := facts.occurrence_at(offset - unit.start):
        origin, (file, pending) = occurrence.span, _types_of(Mention(snapshot, unit, occurrence))
    elif (term := facts.term_at(offset - unit.start)) and term.type is not None:
        origin, file, pending = term.span, snapshot, [term.type]
    else:
        return []
    keys: dict[str, None] = {}
    pending.reverse()
    while pending:
        if isinstance(type_ := pending.pop(), DataRef):
            keys[type_.key] = None
            pending += reversed(type_.arguments)
    infos = [info for key in keys if (info := file.catalogue.by_key.get(key)) and as_declared(file, info)]
    return [
        Target(origin.shifted(unit.start), *declared(file, of_type(file, info)))
        for info in [it for it in infos if not it.prelude] or infos
    ]


def _types_of(mention: Mention) -> tuple[Snapshot, list[Type]]:
    """And the file whose catalogue has them."""
    snapshot, occurrence = mention.file, mention.occurrence
    if occurrence.local and occurrence.local.type is not None:
        return snapshot, [occurrence.local.type]
    if occurrence.signature:
        return snapshot, list(occurrence.signature)
    for entity in mention.meanings:
        home = home_of(snapshot, entity)
        return home, _declared_types(home, entity)
    return snapshot, []


def _declared_types(home: Snapshot, entity: Entity) -> list[Type]:
    if entity.namespace == "type":
        return [DataRef(home.catalogue.types[entity.name].datatype.key)]
    if entity.namespace == "constructor":
        return [home.catalogue.constructors[entity.name].result]
    function = home.checked[entity.key]
    return [side for signature in (*(function.parameters or ()), function.signature) for side in signature]
