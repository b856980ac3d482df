"""Everything that the first pass knows about one version of a text.

A snapshot never changes. What costs time in proportion to the file is worked out when first asked for.
"""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.comments import Example, documentation, find_examples
from jeopardy_core.analysis.messages import Messages
from jeopardy_core.analysis.queries import Query, call_query, check_term, term_query
from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.facts import Facts, clause_facts, plain_facts
from jeopardy_core.diagnostics import Diagnostic, Label, Span
from jeopardy_core.results import Place
from jeopardy_core.syntax import tree
from jeopardy_core.types import Signature


class Main(NamedTuple):
    name: str
    """It may name no function."""
    inverted: bool
    span: Span
    """The whole declaration."""
    name_span: Span


class FunctionInfo(NamedTuple):
    name: str
    name_span: Span
    """In the first clause."""
    clauses: tuple[Span, ...]
    signature: Signature
    """For a broken function, as much as could be inferred."""
    type: str
    doc: str
    linear: bool
    """Its own clauses are linear. False if a syntax or name error hides the answer."""
    nonlinear: tuple[Label, ...]
    """Why not, in phrases such as "`b` is never used"."""
    broken: bool
    """It is missing from `Program.functions`."""
    callees: frozenset[str]

    @property
    def span(self) -> Span:
        return Span(self.clauses[0].start, self.clauses[-1].end)


@dataclass(frozen=True, eq=False, repr=False)
class Snapshot:
    text: str
    program: core.Program
    catalogue: Catalogue
    """The types and constructors in scope, and how to print a type."""
    declarations: Sequence[Declaration]
    """In source order. Spans in their trees and facts are relative to `start_of` them."""
    starts: Sequence[int]
    checked: Mapping[str, CheckedFunction]
    """Every function, in no order: the cheap way to its `signature`, `clauses` and `callees`."""
    held_signatures: Mapping[str, Signature]
    """Nearly always empty: see `held_signatures`."""
    _offsets: Mapping[Declaration, int]
    _duplicates: Mapping[Declaration, CheckedFunction]
    _mains: Sequence[Declaration]
    _messages: Messages

    @property
    def semantics(self) -> core.Semantics:
        return self.program.semantics

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Syntax, names, types, linearity and coverage, in source order."""
        return self._messages.locate(self.text, self._offsets, self.catalogue, self.checked)

    @property
    def functions(self) -> Mapping[str, FunctionInfo]:
        """Broken ones too, in source order. Of two definitions with one name, the first."""
        return _Functions(self)

    @cached_property
    def main(self) -> Main | None:
        for declaration in self._mains[:1]:
            assert isinstance(declaration.tree, tree.Main)
            if function := declaration.tree.function:
                span = self.extent(declaration)
                name_span = function.name.span.shifted(span.start)
                return Main(function.name.text, function.inversions % 2 == 1, span, name_span)
        return None

    @cached_property
    def entry_points(self) -> tuple[str, ...]:
        """The function of `main` or, without one, those that nothing outside their own group calls."""
        if self._mains:
            return (self.main.name,) if self.main and self.main.name in self.checked else ()
        groups = self.program.groups
        called = {
            callee
            for name, function in self.checked.items()
            for callee in function.callees
            if callee in groups and groups[callee][0] != groups[name][0]
        }
        return tuple([name for name in self._names if name not in called])

    @cached_property
    def examples(self) -> tuple[Example, ...]:
        return find_examples(self.text)

    def term(self, text: str) -> Query:
        """A closed term to evaluate. Linearity is not enforced in it."""
        return term_query(text, self.catalogue, self.checked)

    def call(self, name: str, backward: bool, value_text: str) -> Query:
        """A function applied to a value of any size, or to any closed term. Spans are in `value_text`."""
        return call_query(name, backward, value_text, self.catalogue, self.checked)

    def span_of(self, place: Place) -> Span:
        clause = self.checked[place.function].clauses[place.site.clause]
        start = self.start_of(clause.declaration)
        return Span(start + place.site.start, start + place.site.end)

    def start_of(self, declaration: Declaration) -> int:
        return self._offsets[declaration]

    def extent(self, declaration: Declaration) -> Span:
        start = self.start_of(declaration)
        return Span(start, start + len(declaration.text))

    def declaration_before(self, offset: int) -> Declaration | None:
        """The last one that starts at or before the offset. The offset may be past its end."""
        index = bisect_right(self.starts, offset) - 1
        return self.declarations[index] if index >= 0 else None

    def doc(self, declaration: Declaration) -> str:
        """The comment lines directly above it, without their dashes and without examples."""
        return documentation(self.text, self.start_of(declaration))

    def owner(self, declaration: Declaration) -> CheckedFunction | None:
        """The function that a clause belongs to, even if that is a duplicate definition."""
        name = declaration.function_name
        return self._duplicates.get(declaration) or self.checked[name] if name else None

    def facts(self, declaration: Declaration) -> Facts:
        """Names, types and scopes in a declaration of any kind."""
        function = self.owner(declaration)
        return plain_facts(declaration) if function is None else clause_facts(function, declaration)

    def term_facts(self, text: str) -> Facts:
        """The same for a closed term, such as an example's. Spans are in `text`."""
        function = check_term(text, self.catalogue, self.checked)
        return clause_facts(function, function.clauses[0].declaration)

    @cached_property
    def _names(self) -> list[str]:
        return sorted(self.checked, key=lambda name: self.start_of(self.checked[name].clauses[0].declaration))


class _Functions(Mapping[str, FunctionInfo]):
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot

    def __len__(self) -> int:
        return len(self._snapshot.checked)

    def __iter__(self) -> Iterator[str]:
        return iter(self._snapshot._names)

    def __contains__(self, name: object) -> bool:
        return name in self._snapshot.checked

    def __getitem__(self, name: str) -> FunctionInfo:
        snapshot = self._snapshot
        function = snapshot.checked[name]
        first = function.clauses[0].declaration
        spans = tuple([snapshot.extent(clause.declaration) for clause in function.clauses])
        reasons = [
            Label(reason.span.shifted(span.start), reason.message)
            for clause, span in zip(function.clauses, spans, strict=True)
            for reason in clause.nonlinear
        ]
        return FunctionInfo(
            name=name,
            name_span=function.definition.name_span.shifted(spans[0].start),
            clauses=spans,
            signature=function.signature,
            type=snapshot.catalogue.show_signature(function.signature),
            doc=snapshot.doc(first),
            linear=function.linear,
            nonlinear=tuple(reasons),
            broken=function.function is None,
            callees=function.callees,
        )
