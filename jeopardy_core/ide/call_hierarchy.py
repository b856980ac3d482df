"""Who calls a function, and whom it calls. Calls through `invert` are listed apart from the others.

To pass a function, or to use a constant, counts as a call.
"""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.descriptions import function_name, function_type
from jeopardy_core.ide.examples import abbreviate
from jeopardy_core.ide.meanings import Entity, home_of
from jeopardy_core.ide.names import Mention, mention_at, mentions_of
from jeopardy_core.ide.units import Unit, facts_of, unit_at

_TITLE_WIDTH = 40


class Item(NamedTuple):
    file: Snapshot
    kind: Literal["function", "constant", "main", "example"]
    title: str
    detail: str
    span: Span
    name_span: Span
    key: str | None = None
    """Of a function or constant."""


class Calls(NamedTuple):
    item: Item
    sites: list[Span]
    """In the caller."""


def item_at(snapshot: Snapshot, offset: int) -> Item | None:
    mention = mention_at(snapshot, offset)
    return next(_callees(mention), None) if mention else None


def incoming_calls(callee: Entity, files: Iterable[Snapshot]) -> Iterator[Calls]:
    for file in files:
        found: dict[Item, list[Span]] = {}
        for mention in mentions_of(file, [callee]):
            if mention.occurrence.key and not mention.occurrence.defines:
                item = _caller(file, mention.unit)
                if _is_inverse(mention):
                    item = item._replace(detail=f"calls (invert {callee.name})")
                found.setdefault(item, []).append(mention.span)
        yield from (Calls(item, sites) for item, sites in found.items())


def outgoing_calls(snapshot: Snapshot, key: str | None, offset: int) -> list[Calls]:
    """Those of a function or constant or, with none, of the `main` or the example at the offset."""
    if key is None:
        units = list(filter(None, [unit_at(snapshot, offset)]))
    else:
        clauses = snapshot.checked[key].definition.clauses if key in snapshot.checked else ()
        units = [Unit(snapshot.start_of(clause), clause.text, clause) for clause in clauses]
    found: dict[Item, list[Span]] = {}
    for unit in units:
        for call in facts_of(snapshot, unit).occurrences:
            mention = Mention(snapshot, unit, call)
            for item in _callees(mention, _is_inverse(mention)) if call.key and not call.defines else ():
                found.setdefault(item, []).append(mention.span)
    return [Calls(item, sites) for item, sites in found.items()]


def _callees(mention: Mention, inverted: bool = False) -> Iterator[Item]:
    for entity in mention.meanings:
        if entity.namespace in ("function", "constant"):
            home = home_of(mention.file, entity)
            yield _function_item(home, home.checked[entity.key], inverted)


def _is_inverse(mention: Mention) -> bool:
    return mention.occurrence.inversions % 2 == 1


def _caller(snapshot: Snapshot, unit: Unit) -> Item:
    if unit.declaration is None:
        title = f">>> {abbreviate(unit.text, _TITLE_WIDTH)}"
        return Item(snapshot, "example", title, "", unit.span, unit.span)
    if function := snapshot.owner(unit.declaration):
        return _function_item(snapshot, function)
    return Item(snapshot, "main", "main", "", unit.span, Span(unit.start, unit.start + len("main")))


def _function_item(snapshot: Snapshot, function: CheckedFunction, inverted: bool = False) -> Item:
    definition = function.definition
    span = Span(snapshot.start_of(definition.clauses[0]), snapshot.extent(definition.clauses[-1]).end)
    return Item(
        snapshot,
        "constant" if definition.is_constant else "function",
        function_name(definition.title, inverted),
        function_type(snapshot, function, inverted),
        span,
        definition.name_span.shifted(span.start),
        definition.name,
    )
