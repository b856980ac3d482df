"""What the analysis knows and the text leaves unsaid, shown in place."""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.annotations import is_annotated
from jeopardy_core.ide.descriptions import function_type, type_printer
from jeopardy_core.ide.examples import abbreviate
from jeopardy_core.ide.notes import Verdicts, call_notes
from jeopardy_core.ide.units import (
    Unit,
    declarations_in,
    example_units,
    examples_in,
    facts_of,
    line_at,
    touches,
    tree_of,
)
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import tokenize

HintKind = Literal["signature", "variable-type", "available"]

_SIGNATURE_WIDTH, _WIDTH = 100, 40


class Hint(NamedTuple):
    offset: int
    kind: HintKind
    label: str
    tooltip: str = ""


def inlay_hints(
    snapshot: Snapshot, span: Span, kinds: Collection[HintKind], verdicts: Verdicts
) -> Iterator[Hint]:
    lines = Span(line_at(snapshot.text, span.start).start, line_at(snapshot.text, span.end).end)
    units = list(declarations_in(snapshot, span))
    if "variable-type" in kinds:
        units += [unit for example in examples_in(snapshot.text, lines) for unit in example_units(example)]
    for unit in units:
        function = snapshot.owner(unit.declaration) if unit.declaration else None
        hints: list[Hint] = []
        if "variable-type" in kinds:
            hints += _variable_types(snapshot, unit, function)
        if "available" in kinds:
            hints += _available_arguments(snapshot, unit, verdicts)
        if "signature" in kinds and function and function.definition.clauses[0] is unit.declaration:
            hints += _signature(snapshot, unit, function)
        for hint in sorted(hints, key=lambda hint: hint.offset):
            if touches(span, unit.start + hint.offset):
                yield hint._replace(offset=unit.start + hint.offset)


def _signature(snapshot: Snapshot, unit: Unit, function: CheckedFunction) -> list[Hint]:
    """It ends the first line of code. Inside the head, it would push aligned clauses apart."""
    if is_annotated(function) or function.definition.unreadable or not function.well_typed:
        return []
    end = tokenize(unit.text[: line_at(unit.text, 0).end]).ends[-1]
    whole = f"{function.definition.title} : {function_type(snapshot, function)}"
    label = abbreviate(whole, _SIGNATURE_WIDTH)
    return [Hint(end, "signature", label, "" if label == whole else f"`{whole}`")]


def _variable_types(snapshot: Snapshot, unit: Unit, function: CheckedFunction | None) -> Iterator[Hint]:
    printer = type_printer(snapshot, function, unit.declaration)
    annotated = {_annotated_part(node) for node in tree.walk(tree_of(snapshot, unit))}
    facts = facts_of(snapshot, unit)
    types = [
        (local.span, printer.show(local.type))
        for local in facts.locals
        if local.type is not None and local.name != "_" and local.span not in annotated
    ]
    types += [
        (it.span, f"({printer.show_signature(it.signature)})")
        for it in facts.occurrences
        if it.defines and it.signature and it.name != "_"
    ]
    for span, whole in types:
        label = abbreviate(whole, _WIDTH)
        yield Hint(span.end, "variable-type", f": {label}", "" if label == whole else f"`{whole}`")


def _annotated_part(node: tree.Node) -> Span | None:
    if isinstance(node, tree.Parentheses) and node.annotation and len(node.items) == 1:
        return node.items[0].span
    return node.pattern.span if isinstance(node, tree.Let) and node.annotation else None


def _available_arguments(snapshot: Snapshot, unit: Unit, verdicts: Verdicts) -> Iterator[Hint]:
    for span, note in call_notes(snapshot, verdicts, unit.declaration).items():
        if note.available:
            yield Hint(
                span.end,
                "available",
                f"given {abbreviate(', '.join(dict.fromkeys(note.available)), _WIDTH)}",
                note.text,
            )
