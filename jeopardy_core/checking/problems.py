"""Diagnostics before they have a place in a file: every span is relative to a declaration."""

from typing import Literal, TypeAlias

from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.diagnostics import Diagnostic, Fix, Label, Span
from jeopardy_core.excerpting import shorten
from jeopardy_core.records import record
from jeopardy_core.syntax.tokens import without_comments

Namespace = Literal["function", "constant", "variable", "type", "constructor", "typevar"]

_LONGEST_QUOTE = 60


@record(frozen=True, slots=True, eq=False)
class Finding:
    declaration: Declaration
    diagnostic: Diagnostic
    labels: tuple[tuple[Declaration, Label], ...] = ()
    """Related places that may be in other declarations."""
    fixes: tuple[tuple[Declaration, Fix], ...] = ()
    """Likewise. Their line ends are `\\n`."""
    suspects: frozenset[str] = frozenset()
    """If one of these is or calls a garbled function, that is the likelier cause, and this is not shown."""
    type_lookalike: str | None = None
    """The variable that it is about, if that stands where an annotation could."""
    needs_import: str | None = None
    """A constructor of the library that its first fix writes."""
    fault: frozenset[str] | None = None
    """Of several that have the same, only the first in the text is shown."""
    fix_calls: frozenset[str] = frozenset()
    """Its fix is offered only if these are first-order functions, which may not have been checked yet."""


@record(frozen=True, slots=True, eq=False)
class Unresolved:
    """A name that means nothing. The advice depends on every name in the file, so it is worded last."""

    declaration: Declaration
    namespace: Namespace
    name: str
    span: Span
    whole: Span
    """The call or constructor term that the name heads. For a function that is only passed, the name."""
    variables: tuple[str, ...] = ()
    """Those in scope that bear on the advice."""
    parameters: tuple[str, ...] = ()


Problem: TypeAlias = Finding | Unresolved


def error(declaration: Declaration, code: str, message: str, span: Span, hint: str | None = None) -> Finding:
    return Finding(declaration, Diagnostic(code, "error", message, span, hint=hint))


def duplicate(
    what: str, later: tuple[Declaration, Span], first: tuple[Declaration, Span], hint: str | None = None
) -> Finding:
    diagnostic = Diagnostic(
        "duplicate-definition", "error", f"{what} is already defined.", later[1], hint=hint
    )
    return Finding(later[0], diagnostic, labels=((first[0], Label(first[1], "first defined here")),))


def internal_error(span: Span) -> Diagnostic:
    message = "Jeopardy failed while checking this. The fault is Jeopardy's own, and its log has the details."
    return Diagnostic("internal-error", "error", message, span)


def is_error(problem: Problem) -> bool:
    return isinstance(problem, Unresolved) or problem.diagnostic.severity == "error"


def wrong_field_count(constructor: str, wanted: int, given: int) -> str:
    return f"`[{constructor}]` takes {count(wanted, 'field')}, but here it has {given or 'none'}."


def count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'' if number == 1 else 's'}"


def quoted(text: str) -> str:
    line = " ".join([each.strip() for each in without_comments(text).splitlines()])
    return f"`{shorten(line, _LONGEST_QUOTE)}`"
