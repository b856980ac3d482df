"""What each name is, for colouring."""

import re
from itertools import chain
from typing import NamedTuple

from jeopardy_core import library
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import is_constant_key, written_name
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.meanings import imported_by
from jeopardy_core.ide.names import Mention, may_hold
from jeopardy_core.ide.units import Unit, example_units, examples_in, facts_of
from jeopardy_core.limits import MAX_SOURCE_BYTES
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import ARROW, KEYWORDS, LITERALS, NUMERAL, QUOTE_MARKS, tokenize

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
    "string",
    "namespace",
)
MODIFIERS = ("declaration", "defaultLibrary", "existential", "inverse", "nonlinear", "readonly")

_AFTER_COLON = re.compile(r":[\s(]*+([\w'-]++)")
_NAMESPACES = {
    "typevar": "typeParameter",
    "constructor": "enumMember",
    "constant": "variable",
    "hole": "keyword",
    "module": "namespace",
}
_LEXICAL = {
    NUMERAL: "number",
    **dict.fromkeys(LITERALS, "string"),
    **dict.fromkeys(KEYWORDS.values(), "keyword"),
    **dict.fromkeys((ARROW, "=", ":", ";"), "operator"),
}


class Token(NamedTuple):
    span: Span
    kind: str
    modifiers: tuple[str, ...] = ()


def colouring_context(snapshot: Snapshot) -> object:
    """Besides its own declaration and text, all that the tokens of a section depend on."""
    catalogue, imports = snapshot.catalogue, snapshot.imports
    from_library = {
        (namespace, name)
        for namespace, infos in (
            ("type", catalogue.types.items()),
            ("constructor", [(name, it.owner) for name, it in catalogue.constructors.items()]),
        )
        for name, info in infos
        if info.home in library.PATHS
    }
    brought = {key for key, path in imports.functions.items() if path in library.PATHS}
    in_lists = [
        Mention(snapshot, Unit(0, it.text, it), occurrence).meanings
        for it in imports.sources
        for occurrence in snapshot.facts(it).occurrences
    ]
    # An example is parsed anew each time, and the names of the types decide what a colon in it is.
    asked = {name for example in snapshot.examples for name in _AFTER_COLON.findall(example.term)}
    return (
        from_library - catalogue.ambiguous,
        {key for key in brought if key not in snapshot.checked},
        in_lists,
        _constants_used(snapshot),
        asked & catalogue.types.keys(),
    )


def _constants_used(snapshot: Snapshot) -> set[str]:
    """Not all of them, as a clause that is half typed often reads as a constant."""
    keys = set(filter(is_constant_key, [*snapshot.checked, *snapshot.imports.functions]))
    if not keys:
        return keys
    terms = " ".join([example.term for example in snapshot.examples])
    used = keys.intersection(chain.from_iterable([it.callees for it in snapshot.declarations]))
    return used | {key for key in keys - used if may_hold(terms, [written_name(key)])}


def section(snapshot: Snapshot, number: int) -> Span:
    """Section 0 is the text before the first declaration. The others run from one to the next."""
    starts = snapshot.starts
    return Span(
        starts[number - 1] if number else 0, starts[number] if number < len(starts) else len(snapshot.text)
    )


def section_tokens(snapshot: Snapshot, number: int, lexical: bool) -> list[Token]:
    """In order, apart, and each on one line. `lexical` adds keywords, literals, marks and comments."""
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
        if unit.declaration and isinstance(unit.declaration.tree, tree.Import):
            tokens[unit.start] = Token(Span(unit.start, unit.start + len("import")), "keyword")
        occurrences = facts_of(snapshot, unit).occurrences
        # In text that does not parse or has a hole, the use of a variable may be what is still to be typed.
        is_whole = unit.declaration is not None and not unit.declaration.garbled
        is_whole = is_whole and all(it.namespace != "hole" for it in occurrences)
        for occurrence in occurrences:
            if token := _name(Mention(snapshot, unit, occurrence), is_whole):
                tokens[token.span.start] = token
    return [tokens[start] for start in sorted(tokens)]


def _name(mention: Mention, is_whole: bool) -> Token | None:
    snapshot, unit, occurrence = mention
    meant = next(iter(mention.meanings), None)
    namespace, local = meant.namespace if meant else occurrence.namespace, occurrence.local
    # A path is coloured as the text that it is.
    if namespace == "listed" or (unit.text[occurrence.span.start] in QUOTE_MARKS and namespace == "module"):
        return None
    kind = _NAMESPACES.get(namespace, namespace)
    root = unit.declaration.tree if unit.declaration else None
    in_head = local and isinstance(root, tree.Clause) and local.span.end <= root.pattern.span.end
    if in_head or occurrence.parameter is not None:
        kind = "parameter"
    applies = (
        occurrence.defines,
        imported_by(snapshot, unit.declaration) if namespace == "module" else meant and meant.is_from_library,
        local and local.existential,
        occurrence.inversions % 2,
        is_whole and local and not local.existential and not local.linear,
        namespace == "constant",
    )
    modifiers = tuple([modifier for modifier, holds in zip(MODIFIERS, applies, strict=True) if holds])
    return Token(mention.span, kind, modifiers)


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
