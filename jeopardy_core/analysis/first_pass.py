"""The first pass: from each version of one text to a snapshot, redoing only what an edit has changed."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.call_graph import CallGraph
from jeopardy_core.analysis.comments import declared_semantics
from jeopardy_core.analysis.held_signatures import HeldSignatures
from jeopardy_core.analysis.imported_functions import imported_interface
from jeopardy_core.analysis.imports import Imports, Refusal, gather
from jeopardy_core.analysis.linker import Copies, Unlinked, needs_linking
from jeopardy_core.analysis.messages import Messages, repeated_mains
from jeopardy_core.analysis.outline import Changes, Outline
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction, check_group, unchecked
from jeopardy_core.checking.datatypes import CatalogueBuilder
from jeopardy_core.checking.declaration import Declaration, Definition
from jeopardy_core.checking.interfaces import Interface
from jeopardy_core.checking.problems import Finding, Problem, duplicate, internal_error, is_error
from jeopardy_core.checking.spelling import Speller
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.limits import MAX_SOURCE_BYTES, allow_deep_recursion
from jeopardy_core.syntax.source import File

_LOG = logging.getLogger(__name__)
_APART = "The clauses of a function must stand together. Move this one up, or give it another name."


class Work(NamedTuple):
    """What an analyser has done since it was made."""

    parsed: int
    """Declarations."""
    checked: int
    """Functions."""


class FirstPass:
    """For one file. It `read`s a text, which tells what is imported, and is handed that to `finish`."""

    def __init__(self, path: str | None, is_imported: bool = False, after: Snapshot | None = None) -> None:
        """An imported file's `main`, warnings and semantics count for nothing."""
        allow_deep_recursion()
        self._path, self._is_imported = path, is_imported
        self._outline = Outline()
        self._graph = CallGraph()
        self._held = HeldSignatures(self._graph)
        self._builder = CatalogueBuilder(path, is_imported)
        self._catalogue, self._data_problems = self._builder.build(())
        self._imports = Imports()
        self._imported: dict[str, Interface | None] = {}
        """What callers have seen of the names that this file does not define."""
        self._text, self._refusal = "", _too_large("")
        self._changes = Changes({}, False)
        self._last: Snapshot | None = None
        self._copies = Copies()
        self._to_link: set[str] = set()
        self._with_holes: set[str] = set()
        self._semantics: core.Semantics = "invertible"
        self._checked: dict[str, CheckedFunction] = {}
        self._duplicates: dict[Definition, tuple[list[Interface | None], CheckedFunction]] = {}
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

    @property
    def import_declarations(self) -> Sequence[Declaration]:
        return self._outline.imports

    def read(self, text: str) -> None:
        if text != self._text:
            self._text, self._refusal, self._last = text, _too_large(text), None
            self._changes = self._changes.then(self._outline.update("" if self._refusal else text))

    def finish(
        self,
        sources: Mapping[Declaration, Snapshot | Refusal | None],
        readings: Mapping[str, File | Refusal],
        default_semantics: core.Semantics = "invertible",
    ) -> Snapshot:
        semantics = "invertible" if self._is_imported else declared_semantics(self._text) or default_semantics
        switched, self._semantics = semantics != self._semantics, semantics
        reimported = list(sources.items()) != list(self._imports.sources.items())
        if self._last and not switched and not reimported and readings == self._last.readings:
            return self._last
        changes, self._changes = self._changes, Changes({}, False)
        if reimported:
            before, self._imports = self._imports, gather(sources)
            retyped = self._outline.import_types(self._imports.types.types.keys())
            changes = changes.then(retyped._replace(data=retyped.data or before.types != self._imports.types))
            if self._outline.imports != list(sources):  # A broken import can ask whether a name is a type.
                self._imports = gather(dict(zip(self._outline.imports, sources.values(), strict=False)))
        stale = self._redefine(changes.definitions)
        if changes.data:
            stale |= self._update_catalogue() | self._held.release()
        if switched:
            stale.update(self._checked)
        if switched or reimported:
            stale |= self._reconsider_imported()
        types_are_whole = len(self._catalogue.datatypes) == len(self._catalogue.by_key)
        self._check(stale, may_hold=types_are_whole and not changes.data and not self._is_imported)
        self._check_duplicates(changes.definitions, everything=switched or changes.data)
        if self._held.signatures and self._holding_may_mislead():
            self._check(self._held.release(), may_hold=False)
            self._check_duplicates((), everything=False)
        self._last = self._snapshot(readings)
        return self._last

    def _resume(self, snapshot: Snapshot) -> None:
        self._text, self._imports = snapshot.text, snapshot.imports
        self._outline.import_types(self._imports.types.types.keys())
        changes = self._outline.resume(snapshot.text, snapshot.starts, snapshot.declarations)
        self._redefine(changes.definitions)
        self._update_catalogue()
        self._catalogue, self._semantics = snapshot.catalogue, snapshot.semantics
        self._held.signatures.update(snapshot.held_signatures)
        for name, function in snapshot.checked.items():
            self._store(name, function)
        for name in {name for function in snapshot.checked.values() for name in function.callees}:
            self._interface_of(name)
        self._check_duplicates(changes.definitions, everything=True)
        self._last = snapshot

    def _reconsider_imported(self) -> set[str]:
        """Returns the callers of the imported functions that are no longer as they were."""
        self._speller = Speller()
        seen, self._imported = self._imported, {}
        used = [name for name in seen if self._graph.callers(name) and name not in self._outline.definitions]
        changed = [name for name in used if self._interface_of(name) != seen[name]]
        return {caller for name in changed for caller in self._graph.callers(name)}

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
                for names in (self._ill_typed, self._to_link, self._with_holes):
                    names.discard(name)
                for table in (self._checked, self._functions, self._problems, self._held.signatures):
                    table.pop(name, None)
        return stale

    def _update_catalogue(self) -> set[str]:
        old = self._catalogue
        self._catalogue, self._data_problems = self._builder.build(self._outline.data, self._imports.types)
        self._speller = Speller()
        changed = _differences(old.types, self._catalogue.types)
        changed |= _differences(old.constructors, self._catalogue.constructors)
        changed |= _differences(old.by_key, self._catalogue.by_key)
        changed |= {name for _, name in old.ambiguous ^ self._catalogue.ambiguous}
        return {name for name, function in self._checked.items() if not changed.isdisjoint(function.names)}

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
                seen = self._interface_of(name)
                self._store(name, checked)
                self._held.signatures.pop(name, None)
                if hold and seen and seen.parameters == checked.parameters == () and not seen.objection:
                    self._held.offer(name, seen.signature, checked.signature)
                if self._interface_of(name) != seen:
                    for leader in {graph.groups[caller][0] for caller in graph.callers(name)} - queued:
                        queued.add(leader)
                        heappush(queue, (graph.levels[leader], leader))

    def _holding_may_mislead(self) -> bool:
        duplicates_are_well_typed = all(checked.well_typed for _, checked in self._duplicates.values())
        return not duplicates_are_well_typed or self._held.may_mislead(self._ill_typed)

    def _store(self, name: str, checked: CheckedFunction) -> None:
        self._checked[name] = checked
        for names, belongs in (
            (self._ill_typed, not checked.well_typed),
            (self._to_link, needs_linking(checked)),
            (self._with_holes, checked.has_hole),
        ):
            (names.add if belongs else names.discard)(name)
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
                signatures = [self._interface_of(callee) for callee in sorted(definition.callees)]
                known = old.get(definition)
                if everything or known is None or known[0] != signatures:
                    known = signatures, self._check_group([definition], {})[0]
                self._duplicates[definition] = known

    def _check_group(
        self, definitions: Sequence[Definition], previous: Mapping[str, CheckedFunction], in_full: bool = True
    ) -> list[CheckedFunction]:
        self._checks += len(definitions) * in_full
        semantics = self._semantics if in_full and not self._is_imported else None
        try:
            return check_group(definitions, self._catalogue, self._interface_of, semantics, previous)
        except MemoryError:
            raise
        except Exception:
            _LOG.exception("Checking `%s` failed", definitions[0].name)
            return [
                unchecked(each, (Finding(each.clauses[0], internal_error(each.name_span)),))
                for each in definitions
            ]

    def _interface_of(self, name: str) -> Interface | None:
        if function := self._checked.get(name):
            held = self._held.signatures.get(name)
            return function.interface if held is None else Interface(held)
        if name not in self._imported:
            self._imported[name] = imported_interface(self._imports, name, self._semantics)
        return self._imported[name]

    def _unfinished(self) -> frozenset[str]:
        """Those that reach a hole."""
        imports = self._imports
        theirs = [
            key
            for path, it in imports.modules.items()
            for key in it.unfinished
            if imports.functions.get(key) == path
        ]
        holes = [*self._with_holes, *[key for key in theirs if key not in self._checked]]
        return frozenset([*self._with_holes, *self._graph.dependents((), holes)])

    def _snapshot(self, readings: Mapping[str, File | Refusal]) -> Snapshot:
        outline, checked, unfinished = self._outline, self._checked.copy(), self._unfinished()
        problems = [*self._imports.problems, *self._data_problems]
        main = None
        if outline.mains and not self._is_imported:
            main = self._check_group([Definition.of("main", (outline.mains[0],))], {}, in_full=False)[0]
            problems += (*repeated_mains(outline.mains), *(() if main.garbled else main.problems))
        for name, found in self._problems.items():
            problems += filter(_holds_in_spite_of_holes, found) if name in unfinished else found
        duplicates: dict[Declaration, CheckedFunction] = {}
        for later, (_, function) in self._duplicates.items():
            duplicates.update(dict.fromkeys(later.clauses, function))
            if not later.unreadable:
                first = checked[later.name].definition
                places = (later.clauses[0], later.name_span), (first.clauses[0], first.name_span)
                kind, hint = ("constant", None) if later.is_constant else ("function", _APART)
                problems += (duplicate(f"The {kind} `{later.title}`", *places, hint), *function.problems)
        return Snapshot(
            text=self._text,
            path=self._path,
            semantics=self._semantics,
            catalogue=self._catalogue,
            declarations=outline.declarations,
            starts=outline.starts,
            checked=checked,
            groups=self._graph.groups.copy(),
            imports=self._imports,
            readings=readings,
            unfinished=unfinished,
            held_signatures=self._held.signatures.copy(),
            checked_main=main,
            _offsets=outline.offsets,
            _duplicates=duplicates,
            _unlinked=Unlinked(self._functions.copy(), frozenset(self._to_link), self._copies),
            _messages=Messages(tuple(outline.faulty), problems, self._speller, self._refusal),
        )


def _holds_in_spite_of_holes(problem: Problem) -> bool:
    return is_error(problem) or (
        isinstance(problem, Finding) and problem.diagnostic.code != "dropped-variable"
    )


def _differences(old: Mapping[str, object], new: Mapping[str, object]) -> set[str]:
    return {name for name, _ in old.items() ^ new.items()}


def _too_large(text: str) -> Diagnostic | None:
    # A character takes at most four bytes, so most texts need no encoding.
    if len(text) * 4 <= MAX_SOURCE_BYTES or len(text.encode(errors="replace")) <= MAX_SOURCE_BYTES:
        return None
    message = f"This text is larger than {MAX_SOURCE_BYTES // 1_000_000} MB, the limit for a program."
    return Diagnostic("too-large", "error", message, Span(0, 1))
