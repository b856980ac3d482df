"""Which verdicts and results an edit, of a file or of one that it imports, may have changed."""

from collections.abc import Iterable

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import constant_key
from jeopardy_core.syntax.tokens import NAME, tokenize


class Changes:
    """The difference between two versions of a file, as a run would feel it.

    It compares declarations. Programs would have to be linked, and lack the imports that only a term reaches.
    """

    def __init__(self, old: Snapshot, new: Snapshot) -> None:
        self._by_path: dict[str, set[str]] = {}
        self._everything = old.semantics != new.semantics or _types_differ(old, new)
        self._keys = set() if self._everything else self._changed_in(old, new)

    def affect(self, keys: Iterable[str]) -> bool:
        return self._everything or not self._keys.isdisjoint(keys)

    def affect_function(self, name: str) -> bool:
        """Its name may be that of a use, such as `map inc`."""
        return self.affect(names_in(name) if " " in name else (name,))

    def _changed_in(self, old: Snapshot, new: Snapshot) -> set[str]:
        """Of the functions and constants that the file can name."""
        if old is new:
            return set()
        before, after = old.checked, new.checked
        changed = before.keys() ^ after.keys()
        changed |= {key for key, it in after.items() if before.get(key, it).function is not it.function}
        if old.imports is not new.imports:
            changed |= self._changed_imports(old, new) - after.keys()
        return _with_callers(changed, new)

    def _changed_imports(self, old: Snapshot, new: Snapshot) -> set[str]:
        before, after = old.imports, new.imports
        changed = before.functions.keys() - after.functions.keys()
        for key, path in after.functions.items():
            if before.functions.get(key) == path and path not in self._by_path:
                self._by_path[path] = self._changed_in(before.modules[path], after.modules[path])
            if before.functions.get(key) != path or key in self._by_path[path]:
                changed.add(key)
        return changed


def names_in(term: str) -> frozenset[str]:
    """They include the key of every function and constant that the term uses."""
    tokens = tokenize(term)
    words = {tokens.word(index) for index, kind in enumerate(tokens.kinds) if kind == NAME}
    return frozenset([*words, *map(constant_key, words)])


def _types_differ(old: Snapshot, new: Snapshot) -> bool:
    return old.catalogue is not new.catalogue and _types(old) != _types(new)


def _types(snapshot: Snapshot) -> object:
    catalogue = snapshot.catalogue
    owners = {name: it.owner.datatype.key for name, it in catalogue.constructors.items()}
    return catalogue.datatypes, owners, catalogue.ambiguous


def _with_callers(changed: set[str], snapshot: Snapshot) -> set[str]:
    pending = list(changed)
    while pending:
        for caller in snapshot.callers.get(pending.pop(), ()):
            if caller not in changed:
                changed.add(caller)
                pending.append(caller)
    return changed
