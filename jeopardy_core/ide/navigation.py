"""Where a name is defined, and where its type is. What the prelude defines is in no file."""

from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import TypeInfo
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.names import Mention, mention_at, references
from jeopardy_core.ide.units import facts_of, unit_at
from jeopardy_core.syntax import tree
from jeopardy_core.types import DataRef, Type


class Target(NamedTuple):
    origin: Span
    """What was asked about."""
    name_span: Span
    span: Span


def definition(snapshot: Snapshot, offset: int) -> list[Target]:
    mention = mention_at(snapshot, offset)
    if mention is None:
        return []
    namespace, name, origin = mention.occurrence.namespace, mention.occurrence.name, mention.span
    catalogue = snapshot.catalogue
    if namespace == "function" and name in snapshot.functions:
        function = snapshot.functions[name]
        return [Target(origin, function.name_span, function.span)]
    if namespace == "type" and name in catalogue.types:
        return _declaration_of(snapshot, catalogue.types[name], origin)
    if namespace == "constructor" and (constructor := catalogue.constructors.get(name)):
        return [
            target._replace(name_span=constructor.span.shifted(target.span.start))
            for target in _declaration_of(snapshot, constructor.owner, origin)
        ]
    if namespace == "typevar" or mention.occurrence.local:
        local = mention.occurrence.local
        binder = local.span.shifted(mention.unit.start) if local else next(references(snapshot, mention)).span
        return [Target(origin, binder, binder)]
    return []


def type_definition(snapshot: Snapshot, offset: int) -> list[Target]:
    """Each of the file's types in the type of what is at the offset, so `tree` for a `list tree`."""
    unit = unit_at(snapshot, offset)
    if unit is None:
        return []
    facts = facts_of(snapshot, unit)
    if occurrence := facts.occurrence_at(offset - unit.start):
        origin, pending = occurrence.span, _types_of(snapshot, Mention(unit, occurrence))
    elif (term := facts.term_at(offset - unit.start)) and term.type is not None:
        origin, pending = term.span, [term.type]
    else:
        return []
    keys: dict[str, None] = {}
    pending.reverse()
    while pending:
        if isinstance(type_ := pending.pop(), DataRef):
            keys[type_.key] = None
            pending += reversed(type_.arguments)
    infos = [snapshot.catalogue.by_key[key] for key in keys if key in snapshot.catalogue.by_key]
    return [
        target for info in infos for target in _declaration_of(snapshot, info, origin.shifted(unit.start))
    ]


def _types_of(snapshot: Snapshot, mention: Mention) -> list[Type]:
    occurrence, name = mention.occurrence, mention.occurrence.name
    if occurrence.local and occurrence.local.type is not None:
        return [occurrence.local.type]
    if occurrence.namespace == "function" and name in snapshot.checked:
        return list(occurrence.signature or snapshot.checked[name].signature)
    if occurrence.namespace == "constructor" and name in snapshot.catalogue.constructors:
        return [snapshot.catalogue.constructors[name].result]
    info = snapshot.catalogue.types.get(name) if occurrence.namespace == "type" else None
    return [DataRef(info.datatype.key)] if info else []


def _declaration_of(snapshot: Snapshot, info: TypeInfo, origin: Span) -> list[Target]:
    if info.home:
        return []
    span, data = snapshot.extent(info.declaration), info.declaration.tree
    assert isinstance(data, tree.Data)
    return [Target(origin, data.name.span.shifted(span.start), span)]
