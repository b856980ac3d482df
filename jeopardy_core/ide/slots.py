"""What may be written at a cursor.

A made-up name is put there, and the declaration is parsed and checked again. Where the name lands in
the tree says what is wanted, and the checker says of which type.
"""

from dataclasses import field, replace
from itertools import pairwise
from typing import Any, Literal

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.facts import Local, clause_facts
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.ide.brackets import open_brackets, parameters_at
from jeopardy_core.ide.cursor import Cursor
from jeopardy_core.ide.drafts import check_draft
from jeopardy_core.ide.units import path_to
from jeopardy_core.limits import MAX_NESTING
from jeopardy_core.records import record
from jeopardy_core.syntax import recogniser, tree
from jeopardy_core.syntax.parser import Parsed, parse_declaration, parse_term
from jeopardy_core.syntax.repair import find_faults, repaired
from jeopardy_core.syntax.size import too_large
from jeopardy_core.syntax.tokens import KEYWORDS, MAIN, NAME, TYPE_COLON, tokenize
from jeopardy_core.types import Signature, Type

_MADE_UP, _OTHER = "name_being_typed", "name_to_come"
_CLAUSES_CONSULTED = 20
_NOWHERE = Span(0, 0)
_UNFINISHED = Diagnostic("syntax-error", "error", "", _NOWHERE)
"""The checker takes a hole only in a clause that has an error."""


@record(slots=True)
class Slot:
    wants: Literal["term", "pattern", "constructor", "function", "type"]
    path: list[tree.Node]
    """From the root to the made-up name."""
    expected: Type | None = None
    argument: Type | None = None
    """Where a function is wanted, the type of what it is applied to."""
    scope: list[Local] = field(default_factory=list)
    """Innermost first."""
    function: CheckedFunction | None = None
    """The one around it, as checked with a gap at the cursor."""
    is_unlikely: bool = False

    @property
    def parent(self) -> tree.Node | None:
        return self.path[-2] if len(self.path) > 1 else None

    @property
    def is_atom(self) -> bool:
        """A call, or a type with arguments, needs parentheses here."""
        if self.wants == "type":
            return isinstance(self.path[-3], tree.ConstructorDeclaration | tree.NamedType)
        if isinstance(self.parent, tree.FunctionRef):
            return self.is_passed or self.parent.inversions > 0 or isinstance(self.path[-3], tree.Main)
        return isinstance(self.parent, tree.Construct | tree.Call)

    @property
    def is_passed(self) -> bool:
        return self.wants == "function" and isinstance(self.path[-3], tree.FunctionRef)


def slots(snapshot: Snapshot, cursor: Cursor) -> list[Slot]:
    """After a colon there may be two: the rest of a list, and a type. So too after a `[`."""
    found = [_slot(snapshot, cursor, as_type=False)]
    construct = found[0].parent if found[0] and found[0].wants == "constructor" else None
    if isinstance(construct, tree.Construct) and not construct.fields and cursor.word.start < cursor.word.end:
        closing = cursor.after if cursor.after.lstrip().startswith("]") else "]"
        item = _slot(snapshot, cursor._replace(after=f",{closing}"), as_type=False)
        found += [replace(item, is_unlikely=True)] if item and item.wants == "term" else []
    if tokenize(cursor.before).kinds.rstrip("(").endswith(":") and not (
        found[0] and found[0].wants == "type"
    ):
        found += [it for it in [_slot(snapshot, cursor, as_type=True)] if it and it.wants == "type"]
    return [slot for slot in found if slot]


def words_allowed(cursor: Cursor) -> str:
    """The kinds of word, a name or a keyword, that the grammar takes at the cursor."""
    rule = "query" if cursor.in_example else "declaration"
    tokens = tokenize(cursor.before)
    if too_large(tokens, MAX_NESTING):
        return ""
    tokens.kinds = tokens.kinds.replace(":", TYPE_COLON)
    repairs = [fault.repair for fault in find_faults(rule, tokens) if fault.noticed < len(tokens.kinds)]
    state = recogniser.start(rule)
    for kind in repaired(tokens, repairs).kinds:
        state = state and recogniser.advance(state, kind)
    return "".join([kind for kind in (NAME, *KEYWORDS.values()) if state and recogniser.advance(state, kind)])


def _slot(snapshot: Snapshot, cursor: Cursor, as_type: bool) -> Slot | None:
    before = cursor.before + " "
    span = Span(len(before), len(before) + len(_MADE_UP))

    def is_type(name: str) -> bool:
        return name in snapshot.catalogue.types or (as_type and name == _MADE_UP)

    rest = _rest_of_call(snapshot, cursor)
    # What follows the cursor is believed only if all is well up to there.
    for text, is_last in (
        (f"{before}{_MADE_UP} {cursor.after}", False),
        (before + _MADE_UP + (rest or ""), True),
    ):
        parsed: Parsed[Any] = (parse_term if cursor.in_example else parse_declaration)(text, is_type)
        path = path_to(parsed.tree, span.start + 1)
        is_well = is_last or not any(error.span.start <= span.end + 1 for error in parsed.errors)
        if is_well and _is_taken(snapshot, cursor, path, rest is not None):
            break
    else:
        return None
    if path[-1].span != span or isinstance(path[-1], tree.Hole):
        return None
    slot = _classify(path)
    if slot and slot.wants != "type" and not isinstance(parsed.tree, tree.Main):
        _infer(snapshot, cursor, slot, text, parsed)
    return slot


def _rest_of_call(snapshot: Snapshot, cursor: Cursor) -> str | None:
    """If a function is to be passed at the cursor, the least that would finish the call after it."""
    kinds = tokenize(cursor.before).kinds
    if not (cursor.in_example or "=" in kinds or kinds.startswith(MAIN)):
        return None
    brackets = open_brackets(snapshot, cursor, skip_name=not cursor.in_example)
    rest, callee, is_passed = "", brackets[-1].waiting, False
    for bracket in reversed(brackets):
        if callee and not callee.lacks:
            return None
        if callee:
            rest, is_passed = rest + f" {_OTHER}" * (callee.lacks - 1), True
        if not (bracket.mark and bracket.holds_function):
            break
        # A name alone in parentheses is no function.
        rest += ")" if callee or rest or bracket.inverting else f" {_OTHER})"
        callee = bracket.argument_of
    return rest + ("" if kinds.startswith(MAIN) else " _") if is_passed else None


def _is_taken(snapshot: Snapshot, cursor: Cursor, path: list[tree.Node], is_passed: bool) -> bool:
    """If the made-up name is given to something, that is a function which takes it.

    In `case x …`, what comes next is `of`, and not an argument for a function `x`.
    """
    *_, outer, parent, _ = [None, None, *path]
    if isinstance(parent, tree.FunctionRef) and isinstance(outer, tree.FunctionRef):
        callee = outer
    elif isinstance(parent, tree.Call) and not is_passed:
        callee = parent.function
    else:
        return not is_passed
    if callee.name.text in parameters_at(cursor):
        return not callee.arguments
    symbol = snapshot.lookup(callee.name.text)
    taken = symbol.function.parameters if symbol else None
    return symbol is not None and (taken is None or len(taken) == len(callee.arguments))


def _classify(path: list[tree.Node]) -> Slot | None:
    if isinstance(path[-1], tree.Variable):
        is_pattern = any(getattr(outer, "pattern", None) is inner for outer, inner in pairwise(path))
        return Slot("pattern" if is_pattern else "term", path)
    if isinstance(path[-2], tree.Construct):
        return Slot("constructor", path)
    if isinstance(path[-2], tree.FunctionRef):
        return Slot("function", path)
    return Slot("type", path) if isinstance(path[-2], tree.NamedType) else None


def _infer(snapshot: Snapshot, cursor: Cursor, slot: Slot, text: str, parsed: Parsed[Any]) -> None:
    path = slot.path[:-1] if slot.wants == "constructor" else slot.path
    if slot.wants == "function":
        root = _rebuilt(snapshot, path, path[-1])
    else:
        root = _rebuilt(snapshot, path, tree.Hole(path[-1].span))
    if cursor.in_example:
        whole = Span(0, len(text))
        root = tree.Clause(whole, tree.Name(_NOWHERE, ""), (), tree.Variable(_NOWHERE, "_"), None, root)
    draft = Declaration.of(text, replace(parsed, tree=root, errors=(_UNFINISHED,), doubtful=()))
    name = draft.function_name or ""
    others = snapshot.checked[name].definition.clauses if name in snapshot.functions else ()
    siblings = [it for it in others[:_CLAUSES_CONSULTED] if it is not cursor.declaration]
    slot.function = check_draft(snapshot, name, [*siblings, draft])
    facts, offset = clause_facts(slot.function, draft), slot.path[-1].span.start + 1
    call = facts.occurrence_at(offset)
    if slot.wants == "function" and call and call.signature:
        slot.argument, slot.expected = (
            Signature(*reversed(call.signature)) if call.inversions % 2 else call.signature
        )
    elif term := facts.term_at(offset):
        slot.expected = term.type
    slot.scope = list(reversed(facts.scope_at(offset).values()))


def _rebuilt(snapshot: Snapshot, path: list[tree.Node], leaf: tree.Node) -> Any:
    """The root with another leaf. Constructors on the way get the fields they lack, and so their types."""
    node: Any = leaf
    for outer, old in zip(reversed(path[:-1]), reversed(path), strict=False):
        changes: dict[str, Any] = {}
        fields: tuple[str, ...] = outer.__match_args__
        for name in fields[1:]:
            value = getattr(outer, name)
            if value is old:
                changes[name] = node
            elif isinstance(value, tuple) and old in value:
                changes[name] = tuple([node if each is old else each for each in value])
        node = replace(outer, **changes)
        if isinstance(node, tree.Construct) and (
            known := snapshot.catalogue.constructors.get(node.name.text)
        ):
            lacking = (tree.Hole(_NOWHERE),) * (len(known.fields) - len(node.fields))
            node = replace(node, fields=node.fields + lacking)
    return node
