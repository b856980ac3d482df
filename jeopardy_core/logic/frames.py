"""Between paths, which are fixed, and the terms of one use of them."""

from collections.abc import Sequence
from typing import Any

from jeopardy_core.core import Con, Lit, Pattern, Suc, Var
from jeopardy_core.logic.guards import Unequal, narrow
from jeopardy_core.logic.knowledge import TooLarge
from jeopardy_core.logic.paths import Call, Choice, Guard, Key, Origin, Path
from jeopardy_core.logic.terms import (
    Node,
    Scope,
    Slot,
    Succ,
    Term,
    Trail,
    Unknown,
    bind,
    construct,
    resolve,
    successor,
    unify,
)
from jeopardy_core.types import substitute

_MAX_COPIES = 5_000


class Goal:
    """A call over terms. Whoever solves it may keep a note in `value`, which the trail takes back."""

    __slots__ = ("assumed", "depth", "key", "origin", "parts", "scope", "side", "value")

    def __init__(
        self,
        key: Key,
        parts: Sequence[Term],
        scope: Scope = None,
        origin: Origin | None = None,
        depth: int = 0,
        side: int = 0,
        assumed: bool = False,
    ) -> None:
        self.key = key
        self.parts = parts
        self.scope = scope
        self.origin = origin
        self.depth = depth
        self.side = side
        """Which of two runs it belongs to, where a proof compares two."""
        self.assumed = assumed
        self.value: Any = None


class Frame:
    """The variables of one use of a path."""

    __slots__ = ("scope", "slots", "terms")

    def __init__(self, slots: Sequence[Slot], scope: Scope = None) -> None:
        self.slots = slots
        self.scope = scope
        self.terms: list[Term] = [None] * len(slots)

    def build(self, pattern: Pattern) -> Term:
        if type(pattern) is Var:
            term = self.terms[pattern.index]
            if term is None:
                term = self.terms[pattern.index] = Unknown(self.slots[pattern.index], self.scope)
            return term
        if type(pattern) is Lit:
            return pattern.value
        if type(pattern) is Con:
            return construct(pattern.name, [self.build(field) for field in pattern.fields])
        assert type(pattern) is Suc
        return successor(pattern.count, self.build(pattern.base))

    def match(self, pattern: Pattern, term: Term, trail: Trail) -> bool:
        """Unify, building no more of the pattern than an unknown needs."""
        if type(pattern) is Var and self.terms[pattern.index] is None:
            self.terms[pattern.index] = resolve(term)
            return True
        if type(pattern) is Suc:
            return self._match_number(pattern, term, trail)
        if type(pattern) is not Con:
            return unify(term, self.build(pattern), trail)
        term = resolve(term)
        if type(term) is Unknown:
            return bind(term, self.build(pattern), trail)
        name, fields = (term.name, term.fields) if type(term) is Node else (term[0], term[1:])
        return name == pattern.name and self.match_all(pattern.fields, fields, trail)

    def _match_number(self, pattern: Suc, term: Term, trail: Trail) -> bool:
        term = resolve(term)
        if type(term) is int:
            return term >= pattern.count and self.match(pattern.base, term - pattern.count, trail)
        if type(term) is Succ and term.count >= pattern.count:
            return self.match(pattern.base, successor(term.count - pattern.count, term.base), trail)
        return unify(term, self.build(pattern), trail)

    def match_all(self, patterns: Sequence[Pattern], terms: Sequence[Term], trail: Trail) -> bool:
        for pattern, term in zip(patterns, terms, strict=True):  # noqa: SIM110 (`all` recurses through C)
            if not self.match(pattern, term, trail):
                return False
        return True

    def guard(self, guard: Guard) -> Unequal:
        pattern = self.build_universal(guard.pattern, guard.universal)
        return Unequal(self.build(guard.subject), pattern, (), guard.assumed)

    def build_universal(self, pattern: Pattern, universal: frozenset[int]) -> Term:
        outer = [(index, self.terms[index]) for index in universal]
        for index in universal:
            self.terms[index] = Unknown(self.slots[index], self.scope, universal=True)
        built = self.build(pattern)
        for index, term in outer:
            self.terms[index] = term
        return built

    def only(self, indices: Sequence[int]) -> "Frame":
        frame = Frame([self.slots[index] for index in indices], self.scope)
        frame.terms = [self.terms[index] for index in indices]
        return frame

    def goal(self, call: Call, depth: int = 0, side: int = 0) -> Goal:
        scope = self.scope if call.instance is None else call.instance
        if call.instance and self.scope:
            scope = {variable: substitute(type_, self.scope) for variable, type_ in call.instance.items()}
        parts = [self.build(part) for part in call.parts]
        return Goal(call.key, parts, scope, call.origin, depth, side, call.assumed)


def enter(path: Path, goal: Goal, trail: Trail) -> tuple[Frame, list[Unequal]] | None:
    """Take a path for a goal, if its head and guards allow. After a failure the caller undoes the trail."""
    frame = Frame(path.slots, goal.scope)
    if not frame.match_all(path.head, goal.parts, trail):
        return None
    guards = narrow([frame.guard(guard) for guard in path.guards], trail) if path.guards else []
    return None if guards is None else (frame, guards)


class Freezer:
    """Turns terms into the patterns of a new path, numbering unknowns as it meets them.

    Patterns cannot share parts, so it raises `TooLarge` for a term that would take too much copying.
    """

    def __init__(self, frames: Sequence[Frame] = ()) -> None:
        self.numbers: dict[Unknown, int] = {}
        self._met: set[Node] = set()
        self._copies = 0
        # Of all the variables that have become one unknown, the first with a real name speaks for it.
        self._slots: dict[Unknown, Slot] = {}
        for frame in frames:
            for slot, term in zip(frame.slots, frame.terms, strict=True):
                unknown = term
                while type(unknown) is Unknown and unknown.value is not None:
                    unknown = unknown.value  # Unlike `resolve`, this does not walk a long number.
                if type(unknown) is Unknown and _rank(slot) > _rank(self._slots.get(unknown)):
                    self._slots[unknown] = slot

    def pattern(self, term: Term) -> Pattern:
        term = resolve(term)
        if type(term) is Unknown:
            return Var(self.numbers.setdefault(term, len(self.numbers)))
        if type(term) is Succ:
            return Suc(term.count, Var(self.numbers.setdefault(term.base, len(self.numbers))))
        if type(term) is not Node:
            return Lit(term)
        self._copies += term in self._met
        self._met.add(term)
        if self._copies > _MAX_COPIES + len(self._met):
            raise TooLarge
        fields = [self.pattern(field) for field in term.fields]
        values = [field.value for field in fields if type(field) is Lit]
        return Lit((term.name, *values)) if len(values) == len(fields) else Con(term.name, tuple(fields))

    def slots(self) -> tuple[Slot, ...]:
        return tuple(self._slots.get(each, each.slot)._replace(type=each.type) for each in self.numbers)

    def path(
        self,
        head: Sequence[Term],
        goals: Sequence[Goal],
        guards: Sequence[Unequal],
        choices: Sequence[Choice],
    ) -> Path:
        frozen_head = tuple([self.pattern(term) for term in head])
        calls = [
            Call(g.key, tuple([self.pattern(part) for part in g.parts]), g.scope, g.origin, g.assumed)
            for g in goals
        ]
        frozen_guards = []
        for guard in guards:
            before = len(self.numbers)
            subject, pattern = self.pattern(guard.left), self.pattern(guard.right)
            met = list(self.numbers)[before:] if len(self.numbers) > before else []
            universal = frozenset(self.numbers[unknown] for unknown in met if unknown.universal)
            frozen_guards.append(Guard(subject, pattern, universal, guard.assumed))
        return Path(frozen_head, tuple(calls), tuple(frozen_guards), self.slots(), tuple(choices))


def _rank(slot: Slot | None) -> int:
    return -1 if slot is None else slot.named + bool(slot.name)
