"""Tries a rename out, and refuses it unless every name in every file still means what it did."""

from collections.abc import Callable, Mapping, Sequence

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.imports import file_name
from jeopardy_core.analysis.modules import Modules, replaying
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.facts import Facts, Occurrence, clause_facts
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.descriptions import source_of
from jeopardy_core.ide.drafts import check_draft, parse_draft
from jeopardy_core.ide.meanings import Entity, resolve
from jeopardy_core.ide.names import Mention, may_hold, names_in
from jeopardy_core.ide.units import Unit, all_units, facts_of, tree_of, with_edits
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import File, LineIndex


def _has_items(node: tree.Node) -> bool:
    return isinstance(node, tree.Cons | tree.ListLiteral) or (
        isinstance(node, tree.Text) and node.value != ""
    )


SUGAR: dict[str, tuple[str, Callable[[tree.Node], bool]]] = {
    "zero": ("a numeral", lambda node: isinstance(node, tree.Numeral)),
    "suc": ("a numeral", lambda node: isinstance(node, tree.Numeral) and node.value > 0),
    "nil": ("`[]`", lambda node: isinstance(node, tree.EmptyList | tree.ListLiteral | tree.Text)),
    "cons": ("`:`", _has_items),
    "pair": (
        "a tuple",
        lambda node: isinstance(node, tree.Parentheses | tree.TupleType) and len(node.items) > 1,
    ),
}
"""For each constructor of the prelude, the sugar that stands for whichever constructor has its name."""
_LITERALS: dict[type, str] = {tree.Text: "a text", tree.ListLiteral: "a list"}


class Refusal(Exception):
    """Its text says why."""


def line_in(asking: Snapshot, file: Snapshot, span: Span) -> str:
    line = f"line {LineIndex(file.text).position(span.start)[0] + 1}"
    return line if file.path == asking.path else f"{line} of {file_name(file.path)}"


def check_local(mention: Mention, edits: Sequence[Edit], new: str) -> None:
    """The edits are relative to the mention's unit, and nothing outside that can tell."""
    snapshot, unit = mention.file, mention.unit
    text = with_edits(unit.text, edits)
    draft = parse_draft(snapshot, text) if unit.declaration else None
    if _shape(snapshot, Unit(0, text, draft)) != _shape(snapshot, unit):
        raise _misread(snapshot, line_in(snapshot, snapshot, unit.span), new)
    if draft is None:
        after = snapshot.term_facts(text)
    elif draft.function_name:
        after = clause_facts(check_draft(snapshot, draft.function_name, [draft]), draft)
    else:
        after = snapshot.facts(draft)
    before = facts_of(snapshot, unit)
    pairs = zip(before.occurrences, after.occurrences, _bindings(before), _bindings(after), strict=False)
    for old, now, meant, means in pairs:
        if meant != means:
            where = line_in(snapshot, snapshot, old.span.shifted(unit.start))
            if new == "_":
                raise Refusal(f"Each bare `_` is a value of its own, so the one on {where} would be another.")
            if _kind(old) == _kind(now):
                raise Refusal(
                    f"`{new}` is in use here: on {where}, one {_kind(old)} would be taken for the other."
                )
            raise Refusal(f"`{new}` is in use here: on {where}, a {_kind(old)} would become a {_kind(now)}.")


def _bindings(facts: Facts) -> list[tuple[str, int]]:
    """For each name, its kind, and the number of the first that means the same, if it is local."""
    firsts: dict[object, int] = {}
    found = []
    for number, each in enumerate(facts.occurrences):
        is_by_name = each.namespace == "typevar" or each.parameter is not None
        found.append(
            (_kind(each), firsts.setdefault(each.local or (each.name if is_by_name else number), number))
        )
    return found


def _kind(occurrence: Occurrence) -> str:
    return occurrence.namespace if occurrence.parameter is None else "parameter"


def _shape(snapshot: Snapshot, unit: Unit) -> list[type]:
    return [type(node) for node in tree.walk(tree_of(snapshot, unit))]


def _misread(after: Snapshot, where: str, new: str) -> Refusal:
    """Whether a colon is a cons or an annotation depends on the name after it."""
    why = ": after a `:`, the name of a type starts an annotation" if new in after.catalogue.types else ""
    return Refusal(f"With `{new}`, the code on {where} would read differently{why}.")


class Comparison:
    """Of each file with what it would be, were all the files edited."""

    def __init__(
        self, asking: Snapshot, entity: Entity, new: str, edits: Mapping[Snapshot, Sequence[Edit]]
    ) -> None:
        self._asking, self._entity, self._renamed = asking, entity, entity._replace(name=new)
        self._texts = {file.path: with_edits(file.text, own) for file, own in edits.items()}
        readings = {
            asked: it._replace(text=self._texts.get(it.path, it.text)) if isinstance(it, File) else it
            for file in edits
            for asked, it in file.readings.items()
        }
        self._modules = Modules(replaying(readings))
        self._modules.resume(max(edits, key=lambda file: len(file.imports.modules)))

    def check(self, before: Snapshot) -> None:
        after = Analyser(before, modules=self._modules).update(self._texts[before.path], before.semantics)
        # A name in an import's list can bring more than what was renamed.
        moved = {
            (namespace, name)
            for file in (before, after)
            for namespace, names in (
                ("type", file.catalogue.types),
                ("constructor", file.catalogue.constructors),
            )
            for name in names
            if resolve(before, namespace, name) != resolve(after, namespace, name)
        }
        names = {self._entity.name, self._renamed.name, *[name for _, name in moved]}
        sugar = [name for name in SUGAR if ("constructor", name) in moved]
        for old, now in zip(all_units(before), all_units(after), strict=False):
            if may_hold(old.text, names) and old.declaration not in before.imports.sources:
                self._compare(before, old, after, now, names)
            for name in sugar:
                self._refuse_sugar(before, old, after, name)

    def _compare(self, before: Snapshot, old: Unit, after: Snapshot, now: Unit, names: set[str]) -> None:
        new = self._renamed.name
        if _shape(before, old) != _shape(after, now):
            raise _misread(after, line_in(self._asking, before, old.span), new)
        for one, other in zip(names_in(before, old, names), names_in(after, now, names), strict=True):
            if one.name in names:
                was, would_be = Mention(before, old, one), Mention(after, now, other)
                meant = [self._renamed if it == self._entity else it for it in was.meanings]
                if (_kind(one), meant) != (_kind(other), would_be.meanings):
                    where = line_in(self._asking, before, was.span)
                    raise Refusal(f"On {where}, `{other.name}` would {self._outcome(would_be)}.")

    def _outcome(self, mention: Mention) -> str:
        if mention.meanings == [self._renamed]:
            return f"come to mean this {self._entity.namespace}"
        for other in mention.meanings:
            return f"come to mean the {other.namespace} {self._of(mention.file, other)}"
        if mention.candidates:
            return "be ambiguous, as another import has one"
        if mention.is_local:
            return f"be taken for a {_kind(mention.occurrence)}"
        return "no longer mean what it does"

    def _of(self, file: Snapshot, entity: Entity) -> str:
        return "that the file declares" if entity.path == file.path else f"of {source_of(file, entity.path)}"

    def _refuse_sugar(self, before: Snapshot, unit: Unit, after: Snapshot, name: str) -> None:
        sugar, is_sugar = SUGAR[name]
        for node in filter(is_sugar, tree.walk(tree_of(before, unit))):
            where = line_in(self._asking, before, node.span.shifted(unit.start))
            means = resolve(after, "constructor", name)
            outcome = f"come to mean the one {self._of(after, means)}" if means else "be ambiguous"
            raise Refusal(
                f"On {where}, {_LITERALS.get(type(node), sugar)} stands for `{name}`, and would {outcome}."
            )
