"""Who calls a function, and whom it calls. Calls through `invert` are listed apart from the others."""

from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.descriptions import function_name, function_type
from jeopardy_core.ide.examples import abbreviate
from jeopardy_core.ide.names import Mention, mention_at, mentions_of
from jeopardy_core.ide.units import Unit, facts_of, unit_at

_TITLE_WIDTH = 40


class Item(NamedTuple):
    kind: Literal["function", "main", "example"]
    title: str
    detail: str
    span: Span
    name_span: Span
    function: str | None = None


class Calls(NamedTuple):
    item: Item
    sites: list[Span]
    """In the caller."""


def item_at(snapshot: Snapshot, offset: int) -> Item | None:
    mention = mention_at(snapshot, offset)
    if mention and mention.occurrence.namespace == "function" and mention.occurrence.name in snapshot.checked:
        return _function_item(snapshot, snapshot.checked[mention.occurrence.name])
    return None


def incoming_calls(snapshot: Snapshot, name: str) -> list[Calls]:
    found: dict[Item, list[Span]] = {}
    for mention in mentions_of(snapshot, "function", name):
        if not mention.occurrence.defines:
            item = _caller(snapshot, mention.unit)
            if _is_inverse(mention):
                item = item._replace(detail=f"calls (invert {name})")
            found.setdefault(item, []).append(mention.span)
    return [Calls(item, sites) for item, sites in found.items()]


def outgoing_calls(snapshot: Snapshot, function: str | None, offset: int) -> list[Calls]:
    """Those of a function or, with none, of the `main` or the example at the offset."""
    if function is None:
        units = list(filter(None, [unit_at(snapshot, offset)]))
    else:
        clauses = snapshot.checked[function].definition.clauses if function in snapshot.checked else ()
        units = [Unit(snapshot.start_of(clause), clause.text, clause) for clause in clauses]
    found: dict[tuple[str, bool], list[Span]] = {}
    for unit in units:
        for call in facts_of(snapshot, unit).occurrences:
            if call.namespace == "function" and not call.defines and call.name in snapshot.checked:
                mention = Mention(unit, call)
                found.setdefault((call.name, _is_inverse(mention)), []).append(mention.span)
    return [
        Calls(_function_item(snapshot, snapshot.checked[name], inverted), sites)
        for (name, inverted), sites in found.items()
    ]


def _is_inverse(mention: Mention) -> bool:
    return mention.occurrence.inversions % 2 == 1


def _caller(snapshot: Snapshot, unit: Unit) -> Item:
    if unit.declaration is None:
        return Item("example", f">>> {abbreviate(unit.text, _TITLE_WIDTH)}", "", unit.span, unit.span)
    if function := snapshot.owner(unit.declaration):
        return _function_item(snapshot, function)
    return Item("main", "main", "", unit.span, Span(unit.start, unit.start + len("main")))


def _function_item(snapshot: Snapshot, function: CheckedFunction, inverted: bool = False) -> Item:
    name, clauses = function.definition.name, function.definition.clauses
    span = Span(snapshot.start_of(clauses[0]), snapshot.extent(clauses[-1]).end)
    title, type_ = function_name(name, inverted), function_type(snapshot, function, inverted)
    return Item("function", title, type_, span, function.definition.name_span.shifted(span.start), name)
