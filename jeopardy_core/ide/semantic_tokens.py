"""What each name is, for colouring."""

import re
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.datatypes import PRELUDE
from jeopardy_core.checking.facts import Occurrence
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.units import Unit, example_units, examples_in, facts_of
from jeopardy_core.limits import MAX_SOURCE_BYTES
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import ARROW, KEYWORDS, NUMERAL, tokenize

KINDS = (
    "function",
    "parameter",
    "variable",
    "type",
    "typeParameter",
    "enumMember",
    "keyword",
    "number",
    "operator",
    "comment",
)
MODIFIERS = ("declaration", "defaultLibrary", "existential", "inverse", "nonlinear")

_AFTER_COLON = re.compile(r":[\s(]*+([\w'-]++)")
_NAMESPACES = {"typevar": "typeParameter", "constructor": "enumMember"}
_LEXICAL = {
    NUMERAL: "number",
    **dict.fromkeys(KEYWORDS.values(), "keyword"),
    **dict.fromkeys((ARROW, "=", ":", ";"), "operator"),
}


class Token(NamedTuple):
    span: Span
    kind: str
    modifiers: tuple[str, ...] = ()


def colouring_context(snapshot: Snapshot) -> object:
    """Besides its own declaration and text, all that the tokens of a section depend on."""
    catalogue = snapshot.catalogue
    replaced = [name for name in PRELUDE if not catalogue.types[name].prelude]
    kept = [name for name, constructor in catalogue.constructors.items() if constructor.owner.prelude]
    # An example is parsed anew each time, and the names of the types decide what a colon in it is.
    asked = {name for example in snapshot.examples for name in _AFTER_COLON.findall(example.term)}
    return replaced, sorted(kept), asked & catalogue.types.keys()


def section(snapshot: Snapshot, number: int) -> Span:
    """Section 0 is the text before the first declaration. The others run from one to the next."""
    starts = snapshot.starts
    return Span(
        starts[number - 1] if number else 0, starts[number] if number < len(starts) else len(snapshot.text)
    )


def section_tokens(snapshot: Snapshot, number: int, lexical: bool) -> list[Token]:
    """In order, apart, and each on one line. `lexical` adds keywords, numerals, marks and comments."""
    if len(snapshot.text) > MAX_SOURCE_BYTES:
        return []
    span = section(snapshot, number)
    in_examples = [unit for example in examples_in(snapshot.text, span) for unit in example_units(example)]
    units = list(in_examples)
    if number:
        declaration = snapshot.declarations[number - 1]
        units.append(Unit(span.start, declaration.text, declaration))
    tokens: dict[int, Token] = {}
    if lexical:
        tokens |= {it.span.start: it for it in _comments(snapshot.text, span, in_examples)}
        tokens |= {it.span.start: it for unit in units for it in _lexical(unit)}
    for unit in units:
        for occurrence in facts_of(snapshot, unit).occurrences:
            tokens[unit.start + occurrence.span.start] = _name(snapshot, unit, occurrence)
    return [tokens[start] for start in sorted(tokens)]


def _name(snapshot: Snapshot, unit: Unit, occurrence: Occurrence) -> Token:
    namespace, name, local = occurrence.namespace, occurrence.name, occurrence.local
    kind = _NAMESPACES.get(namespace, namespace)
    root = unit.declaration.tree if unit.declaration else None
    if local and isinstance(root, tree.Clause) and local.span.end <= root.pattern.span.end:
        kind = "parameter"
    constructor = snapshot.catalogue.constructors.get(name) if namespace == "constructor" else None
    type_ = snapshot.catalogue.types.get(name) if namespace == "type" else constructor and constructor.owner
    # In text that does not parse, the use of a variable may be what is still to be typed.
    is_counted = unit.declaration and not unit.declaration.garbled
    applies = (
        occurrence.defines,
        type_ and type_.prelude,
        local and local.existential,
        occurrence.inversions % 2,
        is_counted and local and not local.existential and not local.linear,
    )
    modifiers = tuple([modifier for modifier, holds in zip(MODIFIERS, applies, strict=True) if holds])
    return Token(occurrence.span.shifted(unit.start), kind, modifiers)


def _lexical(unit: Unit) -> list[Token]:
    tokens = tokenize(unit.text)
    return [
        Token(tokens.span(index).shifted(unit.start), _LEXICAL[kind])
        for index, kind in enumerate(tokens.kinds)
        if kind in _LEXICAL
    ]


def _comments(text: str, span: Span, code: list[Unit]) -> list[Token]:
    """Of an example, only the marks before its code."""
    starts = iter([unit.start for unit in code])
    found, next_code = [], next(starts, span.end)
    for comment in tokenize(text[span.start : span.end]).comments:
        start, end = comment.shifted(span.start)
        if next_code < end:
            end, next_code = next_code, next(starts, span.end)
        found.append(Token(Span(start, end), "comment"))
    return found
