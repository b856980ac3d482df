"""The wording of a type mismatch."""

from itertools import count

from jeopardy_core.checking.catalogue import Lookups, TypePrinter, qualified, type_name, variable_name
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.problems import Finding
from jeopardy_core.checking.terms import Build, Callee, Clause, Invoke, Number, Term, Use
from jeopardy_core.checking.unify import Arrow, Failure, Inferred, Meta, Numbering, Reason, root, shape
from jeopardy_core.diagnostics import Diagnostic, Label
from jeopardy_core.excerpting import shorten

_WIDTH = 200
_SOURCES = {
    "argument": " as the argument of `{}`",
    "field": " as a field of `[{}]`",
    "annotation": " because of the annotation",
    "inferred": " to agree with {}",
}
_HINTS = {
    "different": None,
    "infinite": "The two could only agree if a type contained itself.",
    "rigid": "A type variable in an annotation promises that any type will do.",
}


def mismatch(
    clause: Clause,
    term: Term,
    expected: Inferred,
    found: Inferred,
    failure: Failure,
    reason: Reason | None,
    lookups: Lookups,
) -> Finding:
    wanted, got = show_together(clause.declaration, lookups, expected, found)
    reason = _reason_for(failure.expected) or _reason_for(expected) or reason
    labels = []
    source = ""
    # What made a type infinite is often the term itself, which explains nothing.
    if reason is not None and (failure.clash, reason.kind) != ("infinite", "inferred"):
        source = _SOURCES[reason.kind].format(reason.subject or _quote(reason))
        if reason.kind in ("annotation", "inferred"):
            labels.append((reason.declaration, Label(reason.span, "the expected type comes from here")))
    if isinstance(term, Use):
        origin = _reason_for(failure.found) or _reason_for(found)
        declaration, span = (
            (origin.declaration, origin.span) if origin else (clause.declaration, term.binding.span)
        )
        labels.append((declaration, Label(span, f"`{term.binding.name}` gets its type here")))
        finding = f"`{term.binding.name}` has type `{got}`"
    elif isinstance(term, Invoke):
        finding = f"`{term.callee.written}` {'gives' if term.argument else 'has type'} `{got}`"
    else:
        finding = f"found `{got}`"
    hint = _about_qualifiers(wanted + got) or _HINTS[failure.clash]
    message = f"Expected `{wanted}`{source}, but {finding}."
    diagnostic = Diagnostic("type-mismatch", "error", message, term.span, hint=hint)
    return Finding(clause.declaration, diagnostic, tuple(labels), suspects=_suspects(clause, term, reason))


def function_mismatch(
    clause: Clause, callee: Callee, argument: Callee, wanted: Arrow, found: Arrow, lookups: Lookups
) -> Finding:
    types = show_together(clause.declaration, lookups, *wanted, *found)
    message = (
        f"Expected a function of type `{types[0]} -> {types[1]}` for `{callee.name}`, "
        f"but `{argument.written}` has type `{types[2]} -> {types[3]}`."
    )
    diagnostic = Diagnostic(
        "type-mismatch", "error", message, argument.span, hint=_about_qualifiers("".join(types))
    )
    return Finding(clause.declaration, diagnostic, suspects=clause.declaration.callees)


def _about_qualifiers(types: str) -> str | None:
    if "prelude." in types:
        return "`prelude.` marks a type of the prelude whose name this program has taken for its own."
    if "." in types:
        return "A name before a dot is that of the file that declares the type. Types from two files differ."
    return None


def _suspects(clause: Clause, term: Term, reason: Reason | None) -> frozenset[str]:
    """The functions whose types may have had a part in the mismatch."""
    if isinstance(term, Build | Number) and reason is not None and reason.kind != "inferred":
        named = reason.subject.replace("(", " ").replace(")", " ").split()
        return frozenset(named if reason.kind == "argument" else [])
    others = {part.declaration for part in (clause, reason) if part}
    return frozenset([callee for declaration in others for callee in declaration.callees])


def show_together(declaration: Declaration | None, lookups: Lookups, *types: Inferred) -> list[str]:
    """Annotated type variables keep their names, and the others take names that are free."""
    numbering = Numbering()
    exported = [numbering.export(type_) for type_ in types]
    written = {
        number: meta.rigid[declaration]
        for meta, number in numbering.numbers.items()
        if meta.rigid and declaration and declaration in meta.rigid
    }
    free = (name for name in map(variable_name, count()) if name not in written.values())
    names = [written.get(number) or next(free) for number in range(len(numbering.numbers))]

    def name_of(key: str) -> str:
        home, _, name = key.rpartition(".")
        visible = lookups.type(name)
        namesakes = [other for other in numbering.keys if type_name(other) == name]
        is_plain = visible.datatype.key == key if visible else len(namesakes) == 1
        return name if is_plain else qualified(home, name)

    printer = TypePrinter(lookups.constructor("pair"), names.__getitem__, name_of)
    texts = [printer.show(type_) for type_ in exported]
    return [shorten(text, _WIDTH) for text in texts]


def _reason_for(type_: Inferred) -> Reason | None:
    return root(type_).reason if isinstance(type_, Meta) and not isinstance(shape(type_), Meta) else None


def _quote(reason: Reason) -> str:
    start, end = reason.span
    text = reason.declaration.text[start : min(end, start + 31)]
    return f"`{text}`" if 0 < len(text) <= 30 and text.isprintable() else "another term"
