"""A text's declarations and how its clauses form definitions, kept up to date from edit to edit."""

import logging
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from jeopardy_core.checking.datatypes import PRELUDE
from jeopardy_core.checking.declaration import Declaration, Definition, is_constant_key
from jeopardy_core.checking.problems import internal_error
from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration
from jeopardy_core.syntax.scan import Change, Scan, declared_type, split

_LOG = logging.getLogger(__name__)
_MOST_INTERRUPTIONS = 8
"""So many garbled declarations may stand between two clauses of one function."""


class Changes(NamedTuple):
    definitions: dict[str, tuple[Definition, ...]]
    """For each name whose definitions have changed, what they were."""
    data: bool

    def then(self, later: "Changes") -> "Changes":
        return Changes(later.definitions | self.definitions, self.data or later.data)


class Outline:
    """`declarations`, `starts`, `data`, `imports` and `mains` are replaced by an update, never changed."""

    def __init__(self) -> None:
        self.declarations: list[Declaration] = []
        self.starts: list[int] = []
        self.offsets: dict[Declaration, int] = {}
        self.data: list[Declaration] = []
        self.imports: list[Declaration] = []
        self.mains: list[Declaration] = []
        self.faulty: set[Declaration] = set()
        """Those with syntax errors."""
        self.definitions: dict[str, tuple[Definition, ...]] = {}
        """The one that counts, then its duplicates."""
        self.parsed = 0
        self._scan = split("")
        self._type_names = Counter(PRELUDE)
        self._imported_types: Collection[str] = ()
        self._clauses: dict[str, set[Declaration]] = {}

    def resume(self, text: str, starts: Sequence[int], declarations: Sequence[Declaration]) -> Changes:
        """On a new outline: takes over what another has read."""
        texts = [declaration.text for declaration in declarations]
        self._count_type_names((), texts)
        self._scan = Scan(text, list(starts), texts, Change(0, 0, len(texts)))
        return self._replace(0, 0, list(declarations))

    def update(self, text: str) -> Changes:
        old_texts = self._scan.texts
        scan = self._scan = split(text, self._scan)
        start, old_end, new_end = scan.change
        retyped = self._count_type_names(old_texts[start:old_end], scan.texts[start:new_end])
        if retyped and any(not retyped.isdisjoint(each.type_questions) for each in self.declarations):
            start, old_end, new_end = 0, len(old_texts), len(scan)
        new = self._parse(scan.texts[start:new_end], self.declarations[start:old_end], retyped)
        return self._replace(start, old_end, new)

    def import_types(self, names: Collection[str]) -> Changes:
        """Which names are types decides how a colon is read."""
        retyped = set(self._imported_types).symmetric_difference(names)
        self._imported_types = names
        if not (retyped and any(not retyped.isdisjoint(it.type_questions) for it in self.declarations)):
            return Changes({}, False)
        return self._replace(
            0, len(self.declarations), self._parse(self._scan.texts, self.declarations, retyped)
        )

    def _is_type(self, name: str) -> bool:
        return name in self._type_names or name in self._imported_types

    def _replace(self, start: int, end: int, new: list[Declaration]) -> Changes:
        old = self.declarations[start:end]
        self.declarations = self.declarations[:start] + new + self.declarations[end:]
        self.starts = self._scan.starts
        self.offsets = dict(zip(self.declarations, self.starts, strict=True))
        if old == new:
            return Changes({}, False)

        self.faulty.difference_update(old)
        self.faulty.update([each for each in new if each.errors])
        data, self.data = self.data, self._replaced(self.data, tree.Data, old, new)
        self.imports = self._replaced(self.imports, tree.Import, old, new)
        self.mains = self._replaced(self.mains, tree.Main, old, new)
        reach = _MOST_INTERRUPTIONS + 1
        nearby = self.declarations[max(start - reach, 0) : start + len(new) + reach]
        return Changes(self._redefine(old, new, nearby), data != self.data)

    def _count_type_names(self, old: Sequence[str], new: Sequence[str]) -> set[str]:
        """Returns the names that have become, or ceased to be, types."""
        gone, come = (Counter(filter(None, map(declared_type, texts))) for texts in (old, new))
        if gone == come:
            return set()
        before, self._type_names = self._type_names, self._type_names - gone + come
        return before.keys() ^ self._type_names.keys()

    def _parse(
        self, texts: Sequence[str], old: Sequence[Declaration], retyped: set[str]
    ) -> list[Declaration]:
        spare: dict[str, list[Declaration]] = {}
        for declaration in reversed(old):
            if retyped.isdisjoint(declaration.type_questions):
                spare.setdefault(declaration.text, []).append(declaration)
        return [same.pop() if (same := spare.get(text)) else self._parse_one(text) for text in texts]

    def _parse_one(self, text: str) -> Declaration:
        self.parsed += 1
        try:
            return Declaration.of(text, parse_declaration(text, self._is_type))
        except MemoryError:
            raise
        except Exception:
            _LOG.exception("Parsing %r failed", text[:200])
            whole = Span(0, len(text))
            return Declaration(text, tree.Hole(whole), (internal_error(whole),), doubtful=(whole,))

    def _replaced(
        self, kept: list[Declaration], kind: type, old: Sequence[Declaration], new: Sequence[Declaration]
    ) -> list[Declaration]:
        gone, come = ([each for each in side if isinstance(each.tree, kind)] for side in (old, new))
        if gone == come:
            return kept
        return sorted(set(kept).difference(gone).union(come), key=self.offsets.__getitem__)

    def _redefine(
        self, old: Sequence[Declaration], new: Sequence[Declaration], nearby: Sequence[Declaration]
    ) -> dict[str, tuple[Definition, ...]]:
        for declaration in old:
            if name := declaration.function_name:
                self._clauses[name].remove(declaration)
        for declaration in new:
            if name := declaration.function_name:
                self._clauses.setdefault(name, set()).add(declaration)
        changed = {}
        for name in dict.fromkeys([name for each in (*nearby, *old) if (name := each.function_name)]):
            before, after = self.definitions.get(name, ()), self._define(name)
            if before != after:
                changed[name] = before
                self.definitions[name] = after
            if not after:
                del self.definitions[name], self._clauses[name]
        return changed

    def _define(self, name: str) -> tuple[Definition, ...]:
        runs: list[list[Declaration]] = []
        interrupted = set()
        last = -_MOST_INTERRUPTIONS - 2
        for index in sorted([bisect_left(self.starts, self.offsets[each]) for each in self._clauses[name]]):
            if is_constant_key(name):
                runs.append([])
            elif index > last + 1:
                near = index - last - 1 <= _MOST_INTERRUPTIONS
                if near and all(each.garbled for each in self.declarations[last + 1 : index]):
                    interrupted.add(runs[-1][0])
                else:
                    runs.append([])
            runs[-1].append(self.declarations[index])
            last = index
        definitions = [Definition.of(name, tuple(run), run[0] in interrupted) for run in runs]
        # A stray word that happens to be a function's name must not displace the function.
        return tuple(sorted(definitions, key=lambda definition: definition.unreadable))
