"""The first pass: from each version of a text to a snapshot, redoing only what an edit has changed."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.call_graph import CallGraph
from jeopardy_core.analysis.comments import declared_semantics
from jeopardy_core.analysis.held_signatures import HeldSignatures
from jeopardy_core.analysis.messages import Messages, main_problems
from jeopardy_core.analysis.outline import Outline
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction, check_group, unchecked
from jeopardy_core.checking.datatypes import CatalogueBuilder
from jeopardy_core.checking.declaration import Declaration, Definition
from jeopardy_core.checking.problems import Finding, Problem, duplicate, internal_error
from jeopardy_core.checking.spelling import Speller
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.limits import MAX_SOURCE_BYTES, allow_deep_recursion
from jeopardy_core.types import DataType, Signature

_LOG = logging.getLogger(__name__)
_APART = "The clauses of a function must stand together. Move this one up, or give it another name."


class Work(NamedTuple):
    """What an analyser has done since it was made."""

    parsed: int
    """Declarations."""
    checked: int
    """Functions."""


class Analyser:
    """One for each document. Not for use by two threads, though its snapshots are."""

    def __init__(self, after: Snapshot | None = None) -> None:
        """With `after`, it starts from that snapshot's work: a cheap way to try an edit out."""
        allow_deep_recursion()
        self._outline = Outline()
        self._graph = CallGraph()
        self._held = HeldSignatures(self._graph)
        self._builder = CatalogueBuilder()
        self._catalogue, self._data_problems = self._builder.build(())
        self._constructors = self._owners_of_constructors()
        self._semantics: core.Semantics = "invertible"
        self._checked: dict[str, CheckedFunction] = {}
        self._duplicates: dict[Definition, tuple[list[Signature | None], CheckedFunction]] = {}
        """Each with the signatures of its callees when it was checked."""
        self._functions: dict[str, core.Function] = {}
        self._problems: dict[str, tuple[Problem, ...]] = {}
        self._ill_typed: set[str] = set()
        self._speller = Speller()
        self._checks = 0
        if after and after.declarations:
            self._resume(after)

    @property
    def work(self) -> Work:
        return Work(self._outline.parsed, self._checks)

    def update(self, text: str, default_semantics: core.Semantics = "invertible") -> Snapshot:
        refusal = _too_large(text)
        changes = self._outline.update("" if refusal else text)
        stale = self._redefine(changes.definitions)
        if changes.data:
            stale |= self._update_catalogue() | self._held.release()
        semantics = declared_semantics(text) or default_semantics
        switched, self._semantics = semantics != self._semantics, semantics
        if switched:
            stale.update(self._checked)
        types_are_whole = len(self._catalogue.datatypes) == len(self._catalogue.types)
        self._check(stale, may_hold=types_are_whole and not changes.data)
        self._check_duplicates(changes.definitions, everything=switched or changes.data)
        if self._held.signatures and self._holding_may_mislead():
            self._check(self._held.release(), may_hold=False)
            self._check_duplicates((), everything=False)
        return self._snapshot(text, refusal)

    def _resume(self, snapshot: Snapshot) -> None:
        changes = self._outline.resume(snapshot.text, snapshot.starts, snapshot.declarations)
        self._redefine(changes.definitions)
        self._update_catalogue()
        self._catalogue, self._semantics = snapshot.catalogue, snapshot.semantics
        self._constructors = self._owners_of_constructors()
        self._held.signatures.update(snapshot.held_signatures)
        for name, function in snapshot.checked.items():
            self._store(name, function)
        self._check_duplicates(changes.definitions, everything=True)

    def _redefine(self, changed: Mapping[str, tuple[Definition, ...]]) -> set[str]:
        """Returns the functions that must be checked again. So does `_update_catalogue`."""
        definitions = self._outline.definitions
        stale = self._graph.update(
            {name: definitions[name][0].callees if name in definitions else None for name in changed}
        )
        for name, before in changed.items():
            after = definitions.get(name, ())
            if before[:1] != after[:1]:
                stale.add(name)
            if not before or not after:
                stale.update(self._graph.callers(name))
                self._speller = Speller()
            if not after:
                self._ill_typed.discard(name)
                for table in (self._checked, self._functions, self._problems, self._held.signatures):
                    table.pop(name, None)
        return stale

    def _update_catalogue(self) -> set[str]:
        old = self._catalogue
        self._catalogue, self._data_problems = self._builder.build(self._outline.data)
        self._constructors = self._owners_of_constructors()
        self._speller = Speller()
        changed = _differences(old.types, self._catalogue.types)
        changed |= _differences(old.constructors, self._catalogue.constructors)
        return {name for name, function in self._checked.items() if not changed.isdisjoint(function.names)}

    def _owners_of_constructors(self) -> dict[str, DataType]:
        constructors = self._catalogue.constructors
        return {name: info.owner.datatype for name, info in constructors.items() if not info.owner.broken}

    def _check(self, stale: set[str], may_hold: bool) -> None:
        """Callees first. A caller is added only when a signature turns out to have changed."""
        graph, definitions = self._graph, self._outline.definitions
        queued = {graph.groups[name][0] for name in stale if name in definitions}
        queue = [(graph.levels[leader], leader) for leader in queued]
        heapify(queue)
        while queue:
            group = graph.groups[heappop(queue)[1]]
            results = self._check_group([definitions[name][0] for name in group], self._checked)
            hold = may_hold and None in [checked.function for checked in results]
            for name, checked in zip(group, results, strict=True):
                seen = self._signature_of(name)
                self._store(name, checked)
                self._held.signatures.pop(name, None)
                if hold and seen:
                    self._held.offer(name, seen, checked.signature)
                if self._signature_of(name) != seen:
                    for leader in {graph.groups[caller][0] for caller in graph.callers(name)} - queued:
                        queued.add(leader)
                        heappush(queue, (graph.levels[leader], leader))

    def _holding_may_mislead(self) -> bool:
        duplicates_are_well_typed = all(checked.well_typed for _, checked in self._duplicates.values())
        return not duplicates_are_well_typed or self._held.may_mislead(self._ill_typed)

    def _store(self, name: str, checked: CheckedFunction) -> None:
        self._checked[name] = checked
        if checked.well_typed:
            self._ill_typed.discard(name)
        else:
            self._ill_typed.add(name)
        if checked.function:
            self._functions[name] = checked.function
        else:
            self._functions.pop(name, None)
        if checked.problems:
            self._problems[name] = checked.problems
        else:
            self._problems.pop(name, None)

    def _check_duplicates(self, changed: Iterable[str], everything: bool) -> None:
        """Nothing calls a duplicate, so it stays out of the graph and comes last."""
        old, self._duplicates = self._duplicates, {}
        for name in {*changed, *[definition.name for definition in old]}:
            for definition in self._outline.definitions.get(name, ())[1:]:
                signatures = [self._signature_of(callee) for callee in sorted(definition.callees)]
                known = old.get(definition)
                if everything or known is None or known[0] != signatures:
                    known = signatures, self._check_group([definition], {})[0]
                self._duplicates[definition] = known

    def _check_group(
        self, definitions: Sequence[Definition], previous: Mapping[str, CheckedFunction]
    ) -> list[CheckedFunction]:
        self._checks += len(definitions)
        try:
            return check_group(definitions, self._catalogue, self._signature_of, self._semantics, previous)
        except Exception:
            _LOG.exception("Checking `%s` failed", definitions[0].name)
            return [
                unchecked(each, (Finding(each.clauses[0], internal_error(each.name_span)),))
                for each in definitions
            ]

    def _signature_of(self, name: str) -> Signature | None:
        function = self._checked.get(name)
        return self._held.signatures.get(name, function.signature) if function else None

    def _snapshot(self, text: str, refusal: Diagnostic | None) -> Snapshot:
        outline, checked = self._outline, self._checked.copy()
        problems = [*self._data_problems, *main_problems(outline.mains, checked)]
        for found in self._problems.values():
            problems += found
        duplicates: dict[Declaration, CheckedFunction] = {}
        for later, (_, function) in self._duplicates.items():
            duplicates.update(dict.fromkeys(later.clauses, function))
            if not later.unreadable:
                first = checked[later.name].definition
                places = (later.clauses[0], later.name_span), (first.clauses[0], first.name_span)
                problems += (duplicate(f"The function `{later.name}`", *places, _APART), *function.problems)
        program = core.Program(
            self._functions.copy(),
            self._graph.groups.copy(),
            self._catalogue.datatypes,
            self._constructors,
            self._semantics,
        )
        return Snapshot(
            text=text,
            program=program,
            catalogue=self._catalogue,
            declarations=outline.declarations,
            starts=outline.starts,
            checked=checked,
            held_signatures=self._held.signatures.copy(),
            _offsets=outline.offsets,
            _duplicates=duplicates,
            _mains=outline.mains,
            _messages=Messages(tuple(outline.faulty), problems, self._speller, refusal),
        )


def _differences(old: Mapping[str, object], new: Mapping[str, object]) -> set[str]:
    return {name for name, _ in old.items() ^ new.items()}


def _too_large(text: str) -> Diagnostic | None:
    # A character takes at most four bytes, so most texts need no encoding.
    if len(text) * 4 <= MAX_SOURCE_BYTES or len(text.encode(errors="replace")) <= MAX_SOURCE_BYTES:
        return None
    message = f"This text is larger than {MAX_SOURCE_BYTES // 1_000_000} MB, the limit for a program."
    return Diagnostic("too-large", "error", message, Span(0, 1))
