"""Who calls whom, the groups of mutually recursive functions, and an order in which to check them."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from jeopardy_core import graphs

Group = tuple[str, ...]


class CallGraph:
    def __init__(self) -> None:
        self.groups: dict[str, Group] = {}
        self.levels: dict[str, int] = {}
        """Higher than that of every callee outside the function's group."""
        self._callees: dict[str, frozenset[str]] = {}
        self._callers: dict[str, set[str]] = {}

    def callers(self, name: str) -> Collection[str]:
        """The name need not be defined."""
        return self._callers.get(name, ())

    def dependents(self, excluded: Iterable[str], names: Iterable[str]) -> Iterator[str]:
        """All that reach one of the names, other than through the excluded ones."""
        seen, pending = set(excluded), list(names)
        while pending:
            for caller in self.callers(pending.pop()):
                if caller not in seen:
                    seen.add(caller)
                    pending.append(caller)
                    yield caller

    def update(self, changes: Mapping[str, frozenset[str] | None]) -> set[str]:
        """Takes functions' new callees, or None for one that is gone. Returns those whose group changed."""
        changes = {name: callees for name, callees in changes.items() if callees != self._callees.get(name)}
        in_a_cycle = any(len(self.groups.get(name, ())) > 1 for name in changes)
        for name, callees in changes.items():
            self._connect(name, callees)
        # Most edits leave the order as it is, which also shows that they close no cycle.
        if not in_a_cycle and all(self._place(name) for name in changes if name in self._callees):
            return set()
        before = self.groups
        self._regroup()
        return {name for name, group in self.groups.items() if before.get(name) != group}

    def _connect(self, name: str, callees: frozenset[str] | None) -> None:
        for callee in self._callees.pop(name, ()):
            self._callers[callee].remove(name)
            if not self._callers[callee]:
                del self._callers[callee]
        self.levels.pop(name, None)
        self.groups.pop(name, None)
        if callees is not None:
            self._callees[name] = callees
            for callee in callees:
                self._callers.setdefault(callee, set()).add(name)

    def _place(self, name: str) -> bool:
        levels = self.levels
        level = max([levels.get(callee, 0) for callee in self._callees[name]], default=0) + 1
        if any(levels.get(caller, level + 1) <= level for caller in self.callers(name)):
            return False
        levels[name], self.groups[name] = level, (name,)
        return True

    def _regroup(self) -> None:
        self.groups, self.levels = {}, {}
        for group in components(self._callees):
            below = [self.levels.get(callee, 0) for name in group for callee in self._callees[name]]
            level = max(below, default=0) + 1
            for name in group:
                self.groups[name], self.levels[name] = group, level


def components(edges: Mapping[str, frozenset[str]]) -> Iterator[Group]:
    """Callees first."""
    return (tuple(sorted(group)) for group in graphs.components(edges))
