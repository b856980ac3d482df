"""A clause with its names resolved and its sugar removed. Inference fills in the types."""

from collections.abc import Sequence
from dataclasses import field, replace
from typing import Literal, NamedTuple, TypeAlias

from jeopardy_core.checking.catalogue import ConstructorInfo
from jeopardy_core.checking.declaration import Declaration, written_name
from jeopardy_core.checking.problems import Problem
from jeopardy_core.checking.unify import ANYTHING, Inferred
from jeopardy_core.core import as_callee, as_function
from jeopardy_core.diagnostics import Span
from jeopardy_core.records import record
from jeopardy_core.types import Type


@record(slots=True, eq=False)
class Binding:
    name: str
    span: Span
    """Its binder or, for an existential, its first mention."""
    existential: bool
    type: Inferred | None = None
    compared: bool = False
    """A pattern tests it for equality with a value that it had before that pattern."""
    uses: int = 0
    """The most on any one way through the clause."""
    dropped: bool = False


@record(slots=True, eq=False)
class Use:
    span: Span
    binding: Binding
    binds: bool
    """It gives the variable its value. Any other mention in a pattern is a test for equality."""
    type: Inferred = ANYTHING
    """On every term, the type that is expected of it."""


@record(slots=True, eq=False)
class Number:
    span: Span
    value: int
    zero: ConstructorInfo
    suc: ConstructorInfo
    type: Inferred = ANYTHING


@record(slots=True, eq=False)
class Build:
    span: Span
    constructor: ConstructorInfo
    fields: tuple["Term", ...]
    type: Inferred = ANYTHING


@record(slots=True, eq=False)
class Text:
    """A literal that is not empty, of a type whose tail is of that type again."""

    span: Span
    value: str
    sample: Build
    """Its first character as a text, which has the same type."""
    type: Inferred = ANYTHING


@record(slots=True, eq=False)
class Callee:
    """A function that is called or passed, a constant, or a hole."""

    span: Span
    name: str
    inversions: int = 0
    arguments: tuple["Callee", ...] = ()
    parameter: int | None = None
    """Which of the clause's own it is."""
    signature: tuple[Inferred, Inferred] = (ANYTHING, ANYTHING)
    """Its input and output (never flipped) at this place."""

    @property
    def inverted(self) -> bool:
        return self.inversions % 2 == 1

    @property
    def written(self) -> str:
        passed = [as_function(each.uninverted, each.inverted) for each in self.arguments]
        return as_callee(" ".join([written_name(self.name), *passed]), self.inverted)

    @property
    def uninverted(self) -> str:
        return replace(self, inversions=0).written

    def within(self) -> list["Callee"]:
        found = [self]
        for each in found:
            found += each.arguments
        return found


@record(slots=True, eq=False)
class Invoke:
    span: Span
    callee: Callee
    argument: "Term | None"
    """None for a constant or a hole."""
    type: Inferred = ANYTHING


@record(slots=True, eq=False)
class Arm:
    span: Span
    pattern: "Term"
    binds: tuple[Binding, ...]
    body: "Term"
    scope_start: int = 0
    """Where its variables come into scope: after the pattern or, in a `let`, after the value."""
    open_case: int | None = None
    """Where a `case` starts that ends the body, and that no parenthesis closes."""


@record(slots=True, eq=False)
class Match:
    span: Span
    keyword: Literal["case", "let"]
    scrutinee: "Term"
    arms: tuple[Arm, ...]
    type: Inferred = ANYTHING

    @property
    def keyword_span(self) -> Span:
        return Span(self.span.start, self.span.start + len(self.keyword))


@record(slots=True, eq=False)
class Annotated:
    span: Span
    term: "Term"
    annotation: Type
    """Its variables count into `Clause.typevars`."""
    annotation_span: Span
    type: Inferred = ANYTHING


@record(slots=True, eq=False)
class Gap:
    """A term with an error that has been reported, and what could be read inside it."""

    span: Span
    parts: tuple["Term", ...] = ()
    type: Inferred = ANYTHING


Term: TypeAlias = Use | Number | Build | Text | Invoke | Match | Annotated | Gap


class Nonlinearity(NamedTuple):
    code: str
    span: Span
    message: str


@record(slots=True, eq=False)
class Clause:
    declaration: Declaration
    arm: Arm
    bindings: list[Binding] = field(default_factory=list)
    typevars: list[str] = field(default_factory=list)
    cases: list[Match] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    whole: bool = False
    """It has no syntax or name error."""
    uses_broken_type: bool = False
    nonlinear: list[Nonlinearity] = field(default_factory=list)
    holes: Sequence[Invoke] = ()


def bare(term: Term) -> Term:
    while isinstance(term, Annotated):
        term = term.term
    return term


def parts(term: Term) -> tuple[Term, ...]:
    """The terms and patterns directly inside it, in source order but for a `let`."""
    if isinstance(term, Build):
        return term.fields
    if isinstance(term, Invoke):
        return (term.argument,) if term.argument else ()
    if isinstance(term, Match):
        return (term.scrutinee, *[part for arm in term.arms for part in (arm.pattern, arm.body)])
    if isinstance(term, Annotated):
        return (term.term,)
    return term.parts if isinstance(term, Gap) else ()


def subterms(*roots: Term) -> list[Term]:
    """The roots and everything in them, parents first."""
    found, pending = [], list(reversed(roots))
    while pending:
        found.append(pending.pop())
        pending += reversed(parts(found[-1]))
    return found
