"""Everything that the first pass knows about one version of a text.

A snapshot never changes. What costs time in proportion to the file is worked out when first asked for.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.comments import Example, documentation, find_examples
from jeopardy_core.analysis.imports import Imports, Refusal, mentioned_types
from jeopardy_core.analysis.linker import Linked, Origin, Unlinked, link, link_term
from jeopardy_core.analysis.messages import Messages
from jeopardy_core.analysis.queries import Query, call_query, check_term, term_query
from jeopardy_core.analysis.scope import Scope
from jeopardy_core.checking.catalogue import Catalogue, TypeInfo
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.declaration import Declaration, is_constant_key
from jeopardy_core.checking.facts import Facts, clause_facts, plain_facts
from jeopardy_core.diagnostics import Diagnostic, Label, Span
from jeopardy_core.records import record
from jeopardy_core.results import Place
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import File
from jeopardy_core.types import Signature


class Main(NamedTuple):
    name: str
    """As the program has it, such as `map inc`. It may name no function."""
    inverted: bool
    span: Span
    """The whole declaration."""
    name_span: Span
    """Of the function that is named first."""


class Symbol(NamedTuple):
    home: "Snapshot"
    function: CheckedFunction


class Location(NamedTuple):
    home: "Snapshot"
    span: Span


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
    parameters: tuple[str, ...]

    @property
    def span(self) -> Span:
        return Span(self.clauses[0].start, self.clauses[-1].end)


@record(frozen=True, eq=False, repr=False)
class Snapshot:
    text: str
    path: str | None
    semantics: core.Semantics
    catalogue: Catalogue
    """The types and constructors in scope, and how to print a type."""
    declarations: Sequence[Declaration]
    """In source order. Spans in their trees and facts are relative to `start_of` them."""
    starts: Sequence[int]
    checked: Mapping[str, CheckedFunction]
    """Its own functions, and its constants under their keys, in no order."""
    groups: Mapping[str, tuple[str, ...]]
    """For each of those, the ones that are mutually recursive with it as they are written."""
    imports: Imports
    readings: Mapping[str, File | Refusal]
    """Every file that its imports led to asking for. Empty in the snapshot of an imported file."""
    unfinished: frozenset[str]
    """The keys of those that reach a hole."""
    held_signatures: Mapping[str, Signature]
    """Nearly always empty: see `held_signatures`."""
    checked_main: CheckedFunction | None
    _offsets: Mapping[Declaration, int]
    _duplicates: Mapping[Declaration, CheckedFunction]
    _unlinked: Unlinked
    _messages: Messages

    @cached_property
    def linked(self) -> Linked:
        return link(self, self._unlinked)

    def link_now(self, checkpoint: Callable[[], None]) -> None:
        """Works out `linked`, for a thread that must be able to pause or give up meanwhile."""
        if "linked" not in vars(self):
            vars(self).setdefault("linked", link(self, self._unlinked, checkpoint))

    @property
    def program(self) -> core.Program:
        return self.linked.program

    def link_term(self, term: core.Function) -> tuple[Linked, core.Function | str]:
        return link_term(self, self.linked, term, self._unlinked.copies)

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Syntax, names, types, linearity and coverage, in source order."""
        return self._messages.locate(self.text, self._offsets, self.scope, is_file=True)

    @cached_property
    def first_error(self) -> Diagnostic | None:
        return next((each for each in self.diagnostics if each.severity == "error"), None)

    @property
    def has_syntax_errors(self) -> bool:
        return bool(self._messages.faulty)

    @cached_property
    def exported_types(self) -> list[TypeInfo]:
        """What an import with no list brings."""
        own = [info for info in self.catalogue.types.values() if info.home == self.path]
        return mentioned_types(self, self.checked, own)

    @cached_property
    def scope(self) -> Scope:
        return Scope(self.catalogue, self.checked, self.imports, self.semantics)

    def lookup(self, key: str) -> Symbol | None:
        """What a function's name or a constant's key means here."""
        if key in self.checked:
            return Symbol(self, self.checked[key])
        path = self.imports.functions.get(key)
        return Symbol(self.imports.modules[path], self.imports.modules[path].checked[key]) if path else None

    @property
    def functions(self) -> Mapping[str, FunctionInfo]:
        """Its own, broken ones too, in source order. Of two definitions with one name, the first."""
        return _Functions(self)

    @cached_property
    def main(self) -> Main | None:
        if self.checked_main is None:
            return None
        (declaration,) = self.checked_main.definition.clauses
        assert isinstance(declaration.tree, tree.Main)
        function, span = declaration.tree.function, self.extent(declaration)
        if function is None:
            return None
        return Main(
            program_name(function),
            function.inversions % 2 == 1,
            span,
            function.name.span.shifted(span.start),
        )

    @cached_property
    def callers(self) -> Mapping[str, Sequence[str]]:
        """For a key, those of its own functions and constants that use it."""
        found: dict[str, list[str]] = {}
        for key, function in self.checked.items():
            for callee in function.callees:
                found.setdefault(callee, []).append(key)
        return found

    @cached_property
    def entry_points(self) -> tuple[str, ...]:
        """The function of `main` or, without one, those that nothing outside their own group calls."""
        if self.checked_main:
            is_whole = self.checked_main.function or (self.main and self._is_first_order(self.main.name))
            return (self.main.name,) if self.main and is_whole else ()
        groups = self.groups
        called = {
            callee
            for name, function in self.checked.items()
            for callee in function.callees
            if callee in groups and groups[callee][0] != groups[name][0]
        }
        return tuple([name for name in self._names if name not in called and self._is_first_order(name)])

    def _is_first_order(self, name: str) -> bool:
        return name in self.checked and not self.checked[name].parameters

    @cached_property
    def examples(self) -> tuple[Example, ...]:
        return find_examples(self.text)

    def term(self, text: str) -> Query:
        """A closed term to evaluate. Linearity is not enforced in it."""
        return term_query(text, self.scope)

    def call(self, name: str, backward: bool, value_text: str) -> Query:
        """A function, such as `inc` or `map inc`, applied to a value of any size or to a closed term."""
        return call_query(name, backward, value_text, self.scope)

    def locate(self, place: Place, linked: Linked | None = None) -> Location | None:
        """None in a function that no file declares. `linked` is for a place that only a term reaches."""
        own = self.checked.get(place.function)
        # Linking is slow in a large file, and the name of a plain function of its own needs none.
        origin = (
            None
            if place.home or (own and not own.parameters)
            else (linked or self.linked).origins.get(place.function)
        )
        home, key, _ = origin or Origin(place.home, place.function)
        snapshot = self.imports.modules[home] if home else self
        if key not in snapshot.checked:
            return None
        start = snapshot.start_of(snapshot.checked[key].clauses[place.site.clause].declaration)
        return Location(snapshot, Span(start + place.site.start, start + place.site.end))

    def span_of(self, place: Place) -> Span | None:
        """None if it is in another file."""
        found = self.locate(place)
        return found.span if found and found.home is self else None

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
        """The function or constant that a declaration belongs to, even if that is a duplicate definition."""
        name = declaration.function_name
        return self._duplicates.get(declaration) or self.checked[name] if name else None

    def facts(self, declaration: Declaration) -> Facts:
        """Names, types and scopes in a declaration of any kind."""
        main = self.checked_main
        function = main if main and main.definition.clauses[0] is declaration else self.owner(declaration)
        return plain_facts(declaration) if function is None else clause_facts(function, declaration)

    def term_facts(self, text: str) -> Facts:
        """The same for a closed term, such as an example's. Spans are in `text`."""
        function = check_term(text, self.scope)
        return clause_facts(function, function.clauses[0].declaration)

    @cached_property
    def _names(self) -> list[str]:
        names = [name for name in self.checked if not is_constant_key(name)]
        return sorted(names, key=lambda name: self.start_of(self.checked[name].clauses[0].declaration))


def program_name(function: tree.FunctionRef) -> str:
    passed = [core.as_function(program_name(each), each.inversions % 2 == 1) for each in function.arguments]
    return " ".join([function.name.text, *passed])


class _Functions(Mapping[str, FunctionInfo]):
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot

    def __len__(self) -> int:
        return len(self._snapshot._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._snapshot._names)

    def __contains__(self, name: object) -> bool:
        return name in self._snapshot.checked and not is_constant_key(str(name))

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
            type=snapshot.catalogue.show_signature(function.signature, parameters=function.parameters or ()),
            doc=snapshot.doc(first),
            linear=function.linear,
            nonlinear=tuple(reasons),
            broken=function.function is None,
            callees=function.callees,
            parameters=tuple([each.text for each in function.definition.parameters or ()]),
        )
