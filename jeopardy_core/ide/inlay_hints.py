"""What the analysis knows and the text leaves unsaid, shown in place.

Many editors draw a hint much as they draw code. So one at the end of a line has the form of a comment, and
one within a line stands between marks that the language does not have.
"""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.diagnostics import Span
from jeopardy_core.excerpting import unquoted
from jeopardy_core.ide.annotations import lacks_type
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
from jeopardy_core.results import CallNote
from jeopardy_core.syntax import tree

HintKind = Literal["signature", "constant-type", "variable-type", "available"]

_COMMENT_WIDTH, _WIDTH = 100, 40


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
        if function and function.definition.clauses[0] is unit.declaration:
            kind: HintKind = "constant-type" if function.definition.is_constant else "signature"
            if kind in kinds and lacks_type(function):
                hints.insert(0, _signature(snapshot, unit, function, kind))
        for hint in sorted(hints, key=lambda hint: hint.offset):
            if touches(span, unit.start + hint.offset):
                yield hint._replace(offset=unit.start + hint.offset)


def _line_end(snapshot: Snapshot, unit: Unit, offset: int) -> int:
    """After any comment, so that no code follows what looks like one."""
    return line_at(snapshot.text, unit.start + offset).end - unit.start


def _signature(snapshot: Snapshot, unit: Unit, function: CheckedFunction, kind: HintKind) -> Hint:
    whole = f"{function.definition.title} : {function_type(snapshot, function)}"
    label = abbreviate(whole, _COMMENT_WIDTH)
    return Hint(_line_end(snapshot, unit, 0), kind, f"-- {label}", "" if label == whole else whole)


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
        (it.span, printer.show_signature(it.signature))
        for it in facts.occurrences
        if (it.defines or it.namespace == "hole") and it.signature and it.name != "_"
    ]
    for span, whole in types:
        label = abbreviate(whole, _WIDTH)
        yield Hint(span.end, "variable-type", f"‹{label}›", "" if label == whole else whole)


def _annotated_part(node: tree.Node) -> Span | None:
    if isinstance(node, tree.Parentheses) and node.annotation and len(node.items) == 1:
        return node.items[0].span
    return node.pattern.span if isinstance(node, tree.Let) and node.annotation else None


def _available_arguments(snapshot: Snapshot, unit: Unit, verdicts: Verdicts) -> Iterator[Hint]:
    """One for each line that has calls to tell of."""
    by_line: dict[int, list[CallNote]] = {}
    for span, note in call_notes(snapshot, verdicts, unit.declaration).items():
        if note.rescued:
            by_line.setdefault(_line_end(snapshot, unit, span.start), []).append(note)
    for end, notes in by_line.items():
        first, *others = dict.fromkeys([(it.rescued, " and ".join(it.available)) for it in notes])
        said = [" is undone given ".join(first), *[" given ".join(each) for each in others]]
        label = abbreviate("; ".join(said), _COMMENT_WIDTH)
        yield Hint(
            end, "available", f"-- {label}", unquoted(" ".join(dict.fromkeys([it.text for it in notes])))
        )
