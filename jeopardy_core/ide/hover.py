"""What is known of the name, the `case` or the sugar under the pointer."""

from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import TypePrinter
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.facts import Facts, Local, Occurrence
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.descriptions import (
    arrow,
    constructor_form,
    data_form,
    doc_of,
    doc_of_type,
    function_name,
    function_type,
    listing,
    type_printer,
)
from jeopardy_core.ide.examples import abbreviate
from jeopardy_core.ide.notes import Verdicts, call_notes, case_note
from jeopardy_core.ide.prose import Block, Code, Text
from jeopardy_core.ide.units import Unit, facts_of, path_to, touches, tree_of, unit_at
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import ARROW, CASE, INVERT, MAIN, OF, tokenize
from jeopardy_core.types import Signature

_REASONS_SHOWN = 4
_NUMERAL_WIDTH = 40


class Hover(NamedTuple):
    span: Span
    blocks: list[Block]


def hover(snapshot: Snapshot, offset: int, verdicts: Verdicts) -> Hover | None:
    unit = unit_at(snapshot, offset)
    if unit is None:
        return None
    found = _Hovering(snapshot, verdicts, unit).at(offset - unit.start)
    return Hover(found.span.shifted(unit.start), found.blocks) if found and found.blocks else None


class _Hovering:
    """Offsets and spans are relative to the unit."""

    def __init__(self, snapshot: Snapshot, verdicts: Verdicts, unit: Unit) -> None:
        self._snapshot = snapshot
        self._verdicts = verdicts
        self._unit = unit
        self._facts: Facts = facts_of(snapshot, unit)
        self._owner = snapshot.owner(unit.declaration) if unit.declaration else None
        self._printer: TypePrinter = type_printer(snapshot, self._owner, unit.declaration)

    def at(self, offset: int) -> Hover | None:
        if occurrence := self._facts.occurrence_at(offset):
            return Hover(occurrence.span, self._name(occurrence))
        path = path_to(tree_of(self._snapshot, self._unit), offset)
        node = path[-1]
        if not touches(node.span, offset):
            return None
        if isinstance(node, tree.Numeral | tree.EmptyList):
            return Hover(node.span, self._sugar(node))
        kind, span = self._token_between_children(node, offset)
        if isinstance(node, tree.Main) and node.function and kind == MAIN:
            return self._named_by(node.function, span)
        if isinstance(node, tree.FunctionRef) and kind == INVERT:
            return self._named_by(node, node.span)
        if isinstance(node, tree.Clause) and kind == "=":
            return Hover(span, self._told_apart(0))
        case = path[-2] if isinstance(node, tree.Branch) else node
        if isinstance(case, tree.Case) and kind in (CASE, OF, ";", ARROW):
            return Hover(span, self._case(case))
        return None

    def _token_between_children(self, node: tree.Node, offset: int) -> tuple[str | None, Span]:
        edges = [*node.span, *[edge for child in tree.children(node) for edge in child.span]]
        start = max([edge for edge in edges if edge <= offset], default=offset)
        end = min([edge for edge in edges if edge > offset], default=offset)
        tokens = tokenize(self._unit.text[start:end])
        for index in reversed(range(len(tokens.kinds))):
            if touches(span := tokens.span(index).shifted(start), offset):
                return tokens.kinds[index], span
        return None, Span(offset, offset)

    def _named_by(self, function: tree.FunctionRef, span: Span) -> Hover | None:
        occurrence = self._facts.occurrence_at(function.name.span.start)
        return Hover(span, self._name(occurrence)) if occurrence else None

    def _name(self, occurrence: Occurrence) -> list[Block]:
        snapshot, namespace, name = self._snapshot, occurrence.namespace, occurrence.name
        if occurrence.local:
            return self._variable(occurrence.local)
        if namespace == "function" and occurrence.defines and self._owner:
            return self._function(self._owner, False, self._told_apart(0))
        if namespace == "function" and (function := snapshot.checked.get(name)):
            return self._function(function, occurrence.inversions % 2 == 1, self._call(function, occurrence))
        if namespace == "constructor" and (constructor := snapshot.catalogue.constructors.get(name)):
            form, _ = constructor_form(snapshot, constructor)
            declared = f"{form}\n\n{data_form(snapshot, constructor.owner)}"
            return [Code(declared), *doc_of_type(snapshot, constructor.owner)]
        if namespace == "type" and (info := snapshot.catalogue.types.get(name)):
            return [Code(data_form(snapshot, info)), *doc_of_type(snapshot, info)]
        if namespace == "typevar":
            return [Code(name), Text("A type variable: it stands for any type.")]
        return []

    def _function(self, function: CheckedFunction, inverted: bool, about_place: list[Block]) -> list[Block]:
        snapshot, name = self._snapshot, function.definition.name
        blocks = [
            Code(f"{function_name(name, inverted)} : {function_type(snapshot, function, inverted)}"),
            *doc_of(snapshot, function.definition.clauses[0]),
            *about_place,
        ]
        if function is snapshot.checked[name] and (verdict := self._verdicts(name)):
            blocks.append(Text(" ".join(verdict.explanation), verdict.label))
        return [*blocks, self._linearity(function)]

    def _linearity(self, function: CheckedFunction) -> Text:
        reasons = [reason.message for clause in function.clauses for reason in clause.nonlinear]
        if reasons:
            return Text(f"Not linear: {listing(reasons, _REASONS_SHOWN)}.")
        if not function.linear:
            return Text("Whether it is linear is not known, as it has an error.")
        callees = [self._snapshot.checked.get(callee) for callee in sorted(function.callees)]
        others = [f"`{it.definition.name}`" for it in callees if it and any(c.nonlinear for c in it.clauses)]
        but = (
            f" It calls {listing(others, _REASONS_SHOWN)}, which {'are' if others[1:] else 'is'} not."
            if others
            else ""
        )
        return Text(f"Linear: it uses each variable exactly once.{but}")

    def _call(self, function: CheckedFunction, call: Occurrence) -> list[Block]:
        blocks: list[Block] = []
        if call.signature and self._is_narrower(call.signature, function.signature):
            blocks.append(
                Text(f"Here its type is `{arrow(self._printer, call.signature, call.inversions % 2 == 1)}`.")
            )
        if note := call_notes(self._snapshot, self._verdicts, self._unit.declaration).get(call.whole):
            blocks.append(Text(note.text, "At this call"))
        return blocks

    def _is_narrower(self, signature: Signature, general: Signature) -> bool:
        show = self._snapshot.catalogue.show_signature
        return show(signature) != show(general)

    def _variable(self, local: Local) -> list[Block]:
        type_ = "" if local.type is None else f" : {self._printer.show(local.type)}"
        blocks: list[Block] = [Code(local.name + type_)]
        if local.name == "_":
            return [*blocks, Text("An existential: it stands for any value.")]
        if local.existential:
            mentioned = f"Mentioned {_times(len(local.mentions))}."
            return [
                *blocks,
                Text(f"An existential: any value, but the same throughout its clause. {mentioned}"),
            ]
        if not local.uses:
            return [*blocks, Text("Never used, so its value is lost.")]
        usage = f"Used {_times(local.uses)}"
        if len(local.mentions) - 1 > local.uses and not local.dropped:
            usage += " in each branch" if local.uses == 1 else " at most, whichever branches are taken"
        if local.compared:
            usage += ", counting a test for equality"
        if local.dropped:
            usage += ", but not in every branch"
        return [*blocks, Text(f"{usage}, so it is {'linear' if local.linear else 'not linear'}.")]

    def _sugar(self, node: tree.Numeral | tree.EmptyList) -> list[Block]:
        written = abbreviate(self._unit.text[node.span.start : node.span.end], _NUMERAL_WIDTH)
        if isinstance(node, tree.EmptyList):
            meaning = "`[nil]`"
        elif node.value <= 3:
            meaning = f"`{'[suc ' * node.value}[zero]{']' * node.value}`"
        else:
            meaning = f"`[suc …]` {written} times around `[zero]`"
        type_ = self._type_of(node)
        return [Code(f"{written} : {type_}" if type_ else written), Text(f"Short for {meaning}.")]

    def _case(self, case: tree.Case) -> list[Block]:
        result = self._type_of(case)
        subject = self._type_of(case.branches[0].pattern)
        types = [Text(f"Matches a value of type `{subject}`, and gives one of type `{result}`.")]
        return [*(types if subject and result else []), *self._told_apart(case.span.start)]

    def _told_apart(self, start: int) -> list[Block]:
        note = case_note(self._snapshot, self._verdicts, self._unit.declaration, start)
        return [Text(note)] if note else []

    def _type_of(self, node: tree.Node) -> str | None:
        while isinstance(node, tree.Parentheses) and len(node.items) == 1:
            node = node.items[0]
        found = next((term.type for term in self._facts.terms if term.span == node.span), None)
        return None if found is None else self._printer.show(found)


def _times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number} times")
