"""Which verdicts and results an edit may have changed."""

from collections.abc import Iterable

from jeopardy_core.core import Program
from jeopardy_core.syntax.tokens import NAME, tokenize


class Changes:
    """The difference between two versions of a program, as a run would feel it."""

    def __init__(self, old: Program, new: Program) -> None:
        self._everything = old.semantics != new.semantics or old.datatypes != new.datatypes
        self._functions = set() if self._everything or old is new else _changed_and_callers(old, new)

    def affect(self, names: Iterable[str]) -> bool:
        return self._everything or not self._functions.isdisjoint(names)


def names_in(term: str) -> frozenset[str]:
    """They include every function that the term calls."""
    tokens = tokenize(term)
    return frozenset([tokens.word(index) for index, kind in enumerate(tokens.kinds) if kind == NAME])


def _changed_and_callers(old: Program, new: Program) -> set[str]:
    before = old.functions
    changed = {name for name, function in new.functions.items() if before.get(name) is not function}
    changed |= before.keys() - new.functions.keys()
    if not changed:
        return changed
    callers: dict[str, list[str]] = {}
    for name, function in new.functions.items():
        for callee in function.callees:
            callers.setdefault(callee, []).append(name)
    pending = list(changed)
    while pending:
        for caller in callers.get(pending.pop(), ()):
            if caller not in changed:
                changed.add(caller)
                pending.append(caller)
    return changed
