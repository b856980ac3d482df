"""Renaming, and the refusal of any new name that would change what the program means."""

import unicodedata
from collections.abc import Callable, Iterable
from itertools import groupby

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.datatypes import PRELUDE
from jeopardy_core.checking.facts import Facts, clause_facts
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.drafts import check_draft, parse_draft
from jeopardy_core.ide.names import Mention, mention_at, mentions_of, references, units_that_may_hold
from jeopardy_core.ide.units import Unit, all_units, facts_of, tree_of, with_edits
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration, parse_term
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.syntax.tokens import KEYWORDS, is_name, tokenize

_SUGAR: dict[str, tuple[str, Callable[[tree.Node], bool]]] = {
    "zero": ("a numeral", lambda node: isinstance(node, tree.Numeral)),
    "suc": ("a numeral", lambda node: isinstance(node, tree.Numeral) and node.value > 0),
    "nil": ("`[]`", lambda node: isinstance(node, tree.EmptyList)),
    "cons": ("`:`", lambda node: isinstance(node, tree.Cons)),
    "pair": (
        "a tuple",
        lambda node: isinstance(node, tree.Parentheses | tree.TupleType) and len(node.items) > 1,
    ),
}
"""For each constructor of the prelude, the sugar that stands for whichever constructor has its name."""


class Refusal(Exception):
    """Its text says why."""


def prepare_rename(snapshot: Snapshot, offset: int) -> Mention:
    mention = mention_at(snapshot, offset)
    if mention is None:
        raise Refusal("There is no name here to rename.")
    namespace, name = mention.occurrence.namespace, mention.occurrence.name
    if namespace == "variable" and name == "_":
        raise Refusal("Each bare `_` stands for a value of its own, so there is no name to change.")
    if _is_from_prelude(snapshot, namespace, name):
        raise Refusal(f"`{name}` belongs to the prelude, so it cannot be renamed.")
    if not (mention.occurrence.local or namespace == "typevar" or _is_defined(snapshot, namespace, name)):
        raise Refusal(f"There is no {namespace} `{name}` to rename.")
    return mention


def rename(snapshot: Snapshot, offset: int, new_name: str) -> list[Edit]:
    mention = prepare_rename(snapshot, offset)
    old, new = mention.occurrence.name, unicodedata.normalize("NFC", new_name.strip())
    if mention.occurrence.namespace == "typevar" and not new.startswith("'"):
        new = f"'{new}"
    if new == old:
        return []
    _check_spelling(mention, new)
    mentions = list(references(snapshot, mention))
    changed = {
        unit: with_edits(unit.text, [Edit(each.occurrence.span, new) for each in own])
        for unit, own in groupby(mentions, lambda each: each.unit)
    }
    if mention.is_local:
        _check_all_read(snapshot, [mention.unit], old)
    else:
        _check_all_read(snapshot, units_that_may_hold(snapshot, old), old)
        _check_free(snapshot, mention.occurrence.namespace, old, new)
    _check_same_trees(snapshot, mention, changed, new)
    if mention.is_local:
        _check_same_variables(snapshot, mention, changed[mention.unit], new)
    return [Edit(each.span, new) for each in mentions]


def _is_defined(snapshot: Snapshot, namespace: str, name: str) -> bool:
    catalogue = snapshot.catalogue
    if namespace == "function":
        return name in snapshot.checked
    return (
        name in catalogue.types
        if namespace == "type"
        else namespace == "constructor" and name in catalogue.constructors
    )


def _is_from_prelude(snapshot: Snapshot, namespace: str, name: str) -> bool:
    if namespace == "function" or not _is_defined(snapshot, namespace, name):
        return False
    catalogue = snapshot.catalogue
    return (catalogue.types[name] if namespace == "type" else catalogue.constructors[name].owner).prelude


def _check_spelling(mention: Mention, new: str) -> None:
    namespace, local = mention.occurrence.namespace, mention.occurrence.local
    if new in KEYWORDS:
        raise Refusal(f"`{new}` is a keyword.")
    if not new.strip("'"):
        raise Refusal("The new name is empty.")
    is_number = new.isascii() and new.isdigit()
    if is_number and namespace not in ("constructor", "typevar"):
        raise Refusal(f"`{new}` is a numeral. Only a constructor can be named by digits alone.")
    if not (is_number or is_name(new[1:] if namespace == "typevar" else new)):
        raise Refusal(f"`{new}` is not a name, which is letters, digits, `-`, `_` and, past its start, `'`.")
    if local and local.existential:
        if not new.startswith("_"):
            raise Refusal(
                f"`{local.name}` is an existential, and `{new}` would not be: it must start with `_`."
            )
    elif new.startswith("_"):
        raise Refusal(f"`{new}` starts with `_`, which marks an existential: a name for any value.")


def _check_all_read(snapshot: Snapshot, units: Iterable[Unit], name: str) -> None:
    """The parser may have passed over a mention, which would keep the old name."""
    for unit in units:
        if unit.declaration is None or unit.declaration.errors:
            tokens = tokenize(unit.text)
            read = {occurrence.span for occurrence in facts_of(snapshot, unit).occurrences}
            for index in range(len(tokens.kinds)):
                span = tokens.span(index)
                if tokens.word(index) == name and span not in read and not name.isdigit():
                    where = _line(snapshot, span.shifted(unit.start))
                    raise Refusal(f"A syntax error hides what `{name}` means on {where}. Fix that first.")


def _check_free(snapshot: Snapshot, namespace: str, old: str, new: str) -> None:
    if _is_from_prelude(snapshot, namespace, new):
        sugar = f", and {_SUGAR[new][0]} would come to mean it" if namespace == "constructor" else ""
        raise Refusal(f"The prelude has a {namespace} `{new}`. This one would replace it{sugar}.")
    taken = sorted(mentions_of(snapshot, namespace, new), key=lambda each: not each.occurrence.defines)
    if taken and taken[0].occurrence.defines:
        raise Refusal(f"There is already a {namespace} `{new}`, on {_line(snapshot, taken[0].span)}.")
    if taken:
        where = _line(snapshot, taken[0].span)
        raise Refusal(f"`{new}` is mentioned on {where}, where it would come to mean this {namespace}.")
    if namespace == "constructor" and old in _SUGAR:
        sugar, is_sugar = _SUGAR[old]
        for unit in all_units(snapshot):
            for node in filter(is_sugar, tree.walk(tree_of(snapshot, unit))):
                where = _line(snapshot, node.span.shifted(unit.start))
                raise Refusal(
                    f"On {where}, {sugar} stands for `{old}`, and would come to mean the prelude's."
                )


def _check_same_trees(snapshot: Snapshot, mention: Mention, changed: dict[Unit, str], new: str) -> None:
    """Whether a colon is a cons or an annotation depends on the name after it."""
    types = set(snapshot.catalogue.types)
    if mention.occurrence.namespace == "type":
        types = types - {mention.occurrence.name} | {new, *PRELUDE}
        changed = {unit: unit.text for unit in units_that_may_hold(snapshot, new)} | changed
    for unit, text in changed.items():
        parse = parse_declaration if unit.declaration else parse_term
        if _shape(parse(text, types.__contains__).tree) != _shape(tree_of(snapshot, unit)):
            why = ": after a `:`, the name of a type starts an annotation" if new in types else ""
            raise Refusal(
                f"With `{new}`, the code on {_line(snapshot, unit.span)} would read differently{why}."
            )


def _shape(root: tree.Node) -> list[type]:
    return [type(node) for node in tree.walk(root)]


def _check_same_variables(snapshot: Snapshot, mention: Mention, text: str, new: str) -> None:
    unit = mention.unit
    if unit.declaration is None:
        after = snapshot.term_facts(text)
    elif name := unit.declaration.function_name:
        draft = parse_draft(snapshot, text)
        after = clause_facts(check_draft(snapshot, name, [draft]), draft)
    else:
        after = snapshot.facts(parse_draft(snapshot, text))
    before = facts_of(snapshot, unit)
    for occurrence, meant, means in zip(
        before.occurrences, _meanings(before), _meanings(after), strict=False
    ):
        if meant != means:
            where = _line(snapshot, occurrence.span.shifted(unit.start))
            if new == "_":
                raise Refusal(f"Each bare `_` is a value of its own, so the one on {where} would be another.")
            raise Refusal(f"`{new}` is in use here: on {where}, one variable would be taken for the other.")


def _meanings(facts: Facts) -> list[int]:
    """For each name, the number of the first that means the same. An unbound variable stands alone."""
    firsts: dict[object, int] = {}
    return [
        firsts.setdefault(each.local or (each.name if each.namespace == "typevar" else number), number)
        for number, each in enumerate(facts.occurrences)
    ]


def _line(snapshot: Snapshot, span: Span) -> str:
    return f"line {LineIndex(snapshot.text).position(span.start)[0] + 1}"
