"""What is known of the name, the `case` or the sugar under the pointer."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot, program_name
from jeopardy_core.checking.catalogue import TypePrinter
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.facts import Facts, Local, Occurrence
from jeopardy_core.checking.problems import count
from jeopardy_core.diagnostics import Span
from jeopardy_core.excerpting import shorten
from jeopardy_core.ide.descriptions import (
    constructor_form,
    data_form,
    doc_of,
    doc_of_module,
    doc_of_type,
    function_name,
    function_type,
    listing,
    source_of,
    type_printer,
)
from jeopardy_core.ide.hover_room import Shown, fitted, topics_told
from jeopardy_core.ide.meanings import Entity, exports, home_of, imported_by
from jeopardy_core.ide.names import Mention
from jeopardy_core.ide.notes import Verdicts, call_notes, case_note
from jeopardy_core.ide.prose import Block, Code, Text
from jeopardy_core.ide.units import Unit, facts_of, path_to, touches, tree_of, unit_at
from jeopardy_core.results import Verdict
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import ARROW, CASE, INVERT, MAIN, OF, tokenize

_REASONS_SHOWN = 4
_NAMES_SHOWN = 24
_LITERAL_WIDTH, _CONSTANT_WIDTH = 40, 200
_HEADLINE = re.compile(r"^`[^`]+` (?:is|is not|could not be proved) invertible[^:]*: (.)")


class Hover(NamedTuple):
    span: Span
    blocks: list[Block]


def hover(
    snapshot: Snapshot, offset: int, verdicts: Verdicts, shown: Sequence[Shown] = (), in_full: bool = False
) -> Hover | None:
    """`in_full` is for an editor with no lenses, which has no other way to a verdict's reasons."""
    unit = unit_at(snapshot, offset)
    if unit is None:
        return None
    found = _Hovering(snapshot, verdicts, unit, shown, in_full).at(offset - unit.start)
    if not (found and found.blocks):
        return None
    blocks = fitted(found.blocks, shown) if shown and not in_full else found.blocks
    return Hover(found.span.shifted(unit.start), blocks)


class _Hovering:
    """Offsets and spans are relative to the unit."""

    def __init__(
        self, snapshot: Snapshot, verdicts: Verdicts, unit: Unit, shown: Sequence[Shown], in_full: bool
    ) -> None:
        self._snapshot = snapshot
        self._verdicts = verdicts
        self._shown = shown
        self._told = topics_told(shown)
        self._in_full = in_full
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
        if isinstance(node, tree.Literal):
            return Hover(node.span, self._sugar(node))
        kind, span = self._token_between_children(node, offset)
        if isinstance(node, tree.ListLiteral) and kind in ("[", ",", "]"):
            return Hover(node.span, self._sugar(node))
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
        if occurrence.parameter is not None:
            return self._parameter(occurrence)
        if namespace == "typevar":
            return [Code(name), Text("A type variable: it stands for any type.")]
        if namespace == "hole":
            about = Text("A hole: a term of this type is still to be written.")
            return [] if "hole" in self._told else [Code(self._typed(occurrence)), about]
        if namespace == "module":
            return self._module(occurrence)
        if occurrence.key and occurrence.defines and self._owner:
            return self._function(snapshot, self._owner, occurrence)
        meanings = Mention(snapshot, self._unit, occurrence).candidates
        return [block for entity in meanings for block in self._entity(entity, occurrence)]

    def _entity(self, entity: Entity, occurrence: Occurrence) -> list[Block]:
        snapshot, home = self._snapshot, home_of(self._snapshot, entity)
        if entity.namespace == "constructor":
            constructor = home.catalogue.constructors[entity.name]
            declared = f"{constructor_form(home, constructor)[0]}\n\n{data_form(home, constructor.owner)}"
            return [Code(declared), *doc_of_type(snapshot, constructor.owner)]
        if entity.namespace == "type":
            info = home.catalogue.types[entity.name]
            return [Code(data_form(home, info)), *doc_of_type(snapshot, info)]
        return self._function(home, home.checked[entity.key], occurrence)

    def _typed(self, occurrence: Occurrence) -> str:
        signature, inverted = occurrence.signature, occurrence.inversions % 2 == 1
        type_ = f" : {self._printer.show_signature(signature, inverted)}" if signature else ""
        return function_name(occurrence.name, inverted) + type_

    def _parameter(self, occurrence: Occurrence) -> list[Block]:
        owner = self._owner.definition.title if self._owner else ""
        about = Text(f"A function that `{owner}` is given. It can be called, inverted and passed on.")
        return [Code(self._typed(occurrence)), about, *self._call_note(occurrence)]

    def _module(self, occurrence: Occurrence) -> list[Block]:
        module = imported_by(self._snapshot, self._unit.declaration)
        if module is None:
            return []
        source = source_of(self._snapshot, module.path)
        names = [f"`{it.name}`" for it in exports(module)]
        declares = listing(names, _NAMES_SHOWN) if names else "nothing"
        return [
            Code(f"import {self._unit.text[slice(*occurrence.span)]}."),
            *doc_of_module(module),
            Text(f"{source[0].upper()}{source[1:]} declares {declares}."),
        ]

    def _function(self, home: Snapshot, function: CheckedFunction, occurrence: Occurrence) -> list[Block]:
        definition, inverted = function.definition, occurrence.inversions % 2 == 1
        blocks = [
            Code(f"{function_name(definition.title, inverted)} : {function_type(home, function, inverted)}"),
            *doc_of(self._snapshot, home, definition.clauses[0]),
            *self._type_here(function, occurrence),
        ]
        if definition.is_constant:
            written = definition.clauses[0].text
            return blocks if occurrence.defines else [*blocks, Code(shorten(written, _CONSTANT_WIDTH))]
        note = [] if occurrence.defines else self._call_note(occurrence)
        blocks += note
        symbol = self._snapshot.lookup(definition.name)
        verdict = self._verdict(occurrence) if symbol and symbol.function is function else None
        reasons = self._reasons(verdict, is_aside=bool(note)) if verdict else []
        if verdict and (reasons or "verdict" not in self._told):
            blocks.append(Text(" ".join(reasons), verdict.label))
        if "linearity" in self._told or (verdict and verdict.unjudged and not function.linear):
            return blocks
        # Under the reversible semantics, that is the reason.
        return blocks if any(" are linear" in it for it in reasons) else [*blocks, _linearity(home, function)]

    def _reasons(self, verdict: Verdict, is_aside: bool) -> list[str]:
        """What neither the label nor a diagnostic says. Where a lens leads to them all, only the main one."""
        new = [it for it in verdict.explanation if not any(it in shown.text for shown in self._shown)]
        if verdict.unjudged or not new:
            return []
        if new[0] == verdict.explanation[0]:
            new[0] = _HEADLINE.sub(lambda found: found[1].upper(), new[0])
        if self._in_full:
            return new
        if is_aside or "verdict" in self._told:
            return []
        if verdict.kind == "invertible" and new[1:]:
            return [new[-1] if verdict.caveat else new[1]]
        return new[:1]

    def _verdict(self, occurrence: Occurrence) -> Verdict | None:
        """That of this very use, such as `map inc`, if it has been judged."""
        if occurrence.passed:
            use = path_to(tree_of(self._snapshot, self._unit), occurrence.span.start + 1)[-2]
            parameters = {it.span for it in self._facts.occurrences if it.parameter is not None}
            is_whole = parameters.isdisjoint([node.span for node in tree.walk(use)])
            if isinstance(use, tree.FunctionRef) and is_whole and (own := self._verdicts(program_name(use))):
                return own
        return self._verdicts(occurrence.name)

    def _type_here(self, function: CheckedFunction, use: Occurrence) -> list[Block]:
        show, parameters = self._snapshot.catalogue.show_signature, function.parameters or ()
        if not use.signature or show(use.signature, False, use.passed) == show(
            function.signature, False, parameters
        ):
            return []
        type_ = self._printer.show_signature(use.signature, use.inversions % 2 == 1, use.passed)
        return [Text(f"Here its type is `{type_}`.")]

    def _call_note(self, call: Occurrence) -> list[Block]:
        note = call_notes(self._snapshot, self._verdicts, self._unit.declaration).get(call.whole)
        return [Text(note.text, "At this call")] if note and "call" not in self._told else []

    def _variable(self, local: Local) -> list[Block]:
        type_ = "" if local.type is None else f" : {self._printer.show(local.type)}"
        blocks: list[Block] = [Code(local.name + type_)]
        if "linearity" in self._told:
            return blocks
        if local.name == "_":
            return [*blocks, Text("An existential: it stands for any value.")]
        if local.existential:
            mentioned = f"Mentioned {_times(len(local.mentions))}."
            return [
                *blocks,
                Text(f"An existential: any value, but the same throughout its clause. {mentioned}"),
            ]
        if (local.dropped or not local.uses) and any(
            it.namespace == "hole" for it in self._facts.occurrences
        ):
            return [*blocks, Text("Not used in every branch yet." if local.uses else "Not used yet.")]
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

    def _sugar(self, node: tree.Literal | tree.ListLiteral) -> list[Block]:
        written = shorten(self._unit.text[node.span.start : node.span.end], _LITERAL_WIDTH)
        type_ = self._type_of(node)
        return [Code(f"{written} : {type_}" if type_ else written), Text(_spelt_out(node, written))]

    def _case(self, case: tree.Case) -> list[Block]:
        result = self._type_of(case)
        subject = self._type_of(case.branches[0].pattern)
        types = [Text(f"Matches a value of type `{subject}`, and gives one of type `{result}`.")]
        return [*(types if subject and result else []), *self._told_apart(case.span.start)]

    def _told_apart(self, start: int) -> list[Block]:
        note = case_note(self._snapshot, self._verdicts, self._unit.declaration, start)
        return [Text(note)] if note and "branches" not in self._told else []

    def _type_of(self, node: tree.Node) -> str | None:
        while isinstance(node, tree.Parentheses) and len(node.items) == 1:
            node = node.items[0]
        found = next((term.type for term in self._facts.terms if term.span == node.span), None)
        return None if found is None else self._printer.show(found)


def _linearity(home: Snapshot, function: CheckedFunction) -> Text:
    if function.has_hole:
        return Text("Whether it is linear is not known, as it has a `todo`.")
    reasons = [reason.message for clause in function.clauses for reason in clause.nonlinear]
    if reasons:
        return Text(f"Not linear: {listing(reasons, _REASONS_SHOWN)}.")
    if not function.linear:
        return Text("Whether it is linear is not known, as it has an error.")
    callees = [symbol.function for callee in sorted(function.callees) if (symbol := home.lookup(callee))]
    others = [
        f"`{it.definition.title}`"
        for it in callees
        if not it.has_hole and any(c.nonlinear for c in it.clauses)
    ]
    but = (
        f" It calls {listing(others, _REASONS_SHOWN)}, which {'are' if others[1:] else 'is'} not."
        if others
        else ""
    )
    return Text(f"Linear: it uses each variable exactly once.{but}")


def _spelt_out(node: tree.Literal | tree.ListLiteral, written: str) -> str:
    if isinstance(node, tree.Numeral):
        if node.value <= 3:
            return f"Short for `{'[suc ' * node.value}[zero]{']' * node.value}`."
        return f"Short for `[suc …]` {written} times around `[zero]`."
    if isinstance(node, tree.Character):
        point = f"U+{ord(node.value):04X} {unicodedata.name(node.value, '')}".strip()
        return f"Short for `[char {ord(node.value)}]`: {point}."
    if isinstance(node, tree.ListLiteral):
        return f"A list of {count(len(node.items), 'item')}."
    if isinstance(node, tree.Text) and node.value:
        return f"A list of {count(len(node.value), 'character')}."
    return "Short for `[nil]`."


def _times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number} times")
