"""Breakpoints, and which of them a walk meets."""

from collections import Counter
from collections.abc import Callable, Container, Sequence
from itertools import count
from typing import NamedTuple

from jeopardy_core.debugging.conditions import Condition, hit_test
from jeopardy_core.debugging.places import Nowhere, Spot, on_function, on_line
from jeopardy_core.debugging.subject import Position, Subject
from jeopardy_core.debugging.surroundings import NoValue
from jeopardy_core.recording.cursor import Cursor

_ON_FUNCTIONS = ""
"""Stands for the file of those that have none."""


class Wanted(NamedTuple):
    where: int | str
    """A line, from 0, or a function's name."""
    condition: str = ""
    hits: str = ""


class Placed(NamedTuple):
    id: int
    position: Position | None
    """None if no run can stop there."""
    message: str = ""


class Breakpoint(NamedTuple):
    id: int
    spot: Spot
    condition: Condition | None
    is_due: Callable[[int], bool] | None

    @property
    def is_on_line(self) -> bool:
        return None not in self.spot.sites.values()

    def is_at(self, cursor: Cursor) -> bool:
        """A line is met once in a call, however many of the call's moments are on it."""
        sites = self.spot.sites[cursor.call.function.name]
        if sites is None:
            return cursor.is_entry and (cursor.call.backward or not self.spot.only_backward)
        if cursor.moment.site not in sites or cursor.moment.kind == "failure":
            return False
        return not cursor.index or not any(each.site in sites for each in cursor.moments[: cursor.index])


class Breakpoints:
    """They may be set from another thread while a walk reads them."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._numbers = count(1)
        self._by_file: dict[str | None, dict[Wanted, Breakpoint]] = {}
        self.by_function: dict[str, list[Breakpoint]] = {}
        self.reaching: frozenset[str] = frozenset()
        """The functions that have one, or can come to one."""

    def set_lines(self, path: str | None, wanted: Sequence[Wanted]) -> list[Placed]:
        path = None if path == self._subject.snapshot.path else path
        return self._set(path, wanted, lambda where: on_line(self._subject, path, int(where)))

    def set_functions(self, wanted: Sequence[Wanted]) -> list[Placed]:
        return self._set(_ON_FUNCTIONS, wanted, lambda where: on_function(self._subject, str(where)))

    def _set(
        self, file: str | None, wanted: Sequence[Wanted], find: Callable[[int | str], Spot]
    ) -> list[Placed]:
        """One that is unchanged keeps its number, and so its count of hits."""
        old, new = self._by_file.get(file, {}), {}
        placed = []
        for each in wanted:
            try:
                new[each] = old.get(each) or self._make(each, find(each.where))
                placed.append(Placed(new[each].id, new[each].spot.position))
            except (Nowhere, NoValue) as reason:
                placed.append(Placed(next(self._numbers), None, str(reason)))
        self._by_file[file] = new
        self._index()
        return placed

    def _make(self, wanted: Wanted, spot: Spot) -> Breakpoint:
        condition = Condition(self._subject, wanted.condition) if wanted.condition.strip() else None
        is_due = hit_test(wanted.hits) if wanted.hits.strip() else None
        return Breakpoint(next(self._numbers), spot, condition, is_due)

    def _index(self) -> None:
        by_function: dict[str, list[Breakpoint]] = {}
        for each in [it for group in self._by_file.values() for it in group.values()]:
            for name in each.spot.sites:
                by_function.setdefault(name, []).append(each)
        callers: dict[str, list[str]] = {}
        for name, function in self._subject.linked.program.functions.items() if by_function else ():
            for callee in function.callees:
                callers.setdefault(callee, []).append(name)
        reaching = list(by_function)
        for name in reaching:
            reaching += callers.pop(name, ())
        self.by_function, self.reaching = by_function, frozenset(reaching)


class Tally:
    """The breakpoints as one walk meets them. Going back takes hits off again, so a count names one place."""

    def __init__(self, breakpoints: Breakpoints) -> None:
        self._breakpoints = breakpoints
        self.counts: Counter[int] = Counter()
        self.hit: list[Breakpoint] = []
        """At the last place that had any."""
        self.complaint = ""
        """Why one of their conditions could not be tested."""

    @property
    def reaching(self) -> Container[str]:
        return self._breakpoints.reaching

    def arrive(self, cursor: Cursor, forwards: bool) -> bool:
        met, complaint = self._met(cursor)
        if not met:
            return False
        if forwards:
            self.counts.update([each.id for each in met])
        self.hit = [each for each in met if complaint or not each.is_due or each.is_due(self.counts[each.id])]
        self.complaint = complaint
        return bool(self.hit)

    def withdraw(self, cursor: Cursor) -> None:
        """No count goes below zero, as one that was set late has not counted the hits before."""
        self.counts -= Counter([each.id for each in self._met(cursor)[0]])

    def _met(self, cursor: Cursor) -> tuple[list[Breakpoint], str]:
        met, complaint = [], ""
        for each in self._breakpoints.by_function.get(cursor.call.function.name, ()):
            try:
                if each.is_at(cursor) and (each.condition is None or each.condition.holds(cursor)):
                    met.append(each)
            except NoValue as reason:
                met.append(each)
                complaint = f"The breakpoint's condition cannot be tested: {reason}"
        return met, complaint
