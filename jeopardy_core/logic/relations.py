"""The relation that a key names: a function's, or one derived from others.

Every derived relation is exactly equivalent to what it stands for, so proofs, plans and the search
may all use them freely.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.flatten import flatten
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import definition, is_conventional, outline
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import CaseOf, Key, Path, Relation
from jeopardy_core.logic.sketches import Sketch, fill
from jeopardy_core.logic.terms import Term, Unknown
from jeopardy_core.types import Type, substitute


class Derived:
    """A key that knows how to build its relation."""

    def bases(self) -> tuple[Key, ...]:
        raise NotImplementedError

    def build(self, knowledge: Knowledge) -> Relation:
        raise NotImplementedError


class Summary(NamedTuple):
    """What a caller may depend on without depending on the callee's text."""

    inputs: int
    everything: int
    recursive: bool
    functional: bool
    """Its input is known, without proof, to determine its output."""
    home: frozenset[tuple[str, ...]]
    """The recursive groups that it is made from."""

    @property
    def outputs(self) -> int:
        return self.everything & ~self.inputs


@remembered
def relation(knowledge: Knowledge, key: Key) -> Relation:
    if isinstance(key, Derived):
        return key.build(knowledge)
    assert isinstance(key, str | CaseOf)
    return flatten(knowledge, key, staged=False)


@remembered
def staged(knowledge: Knowledge, key: Key) -> Relation:
    """The same relation in the form that a search prefers: no call is shared between paths."""
    flat = relation(knowledge, key)
    if isinstance(key, str | CaseOf) and any(path.calls for path in flat.paths):
        name = key if isinstance(key, str) else key.function
        body = definition(knowledge, name).body
        if any(case is not body for case in outline(knowledge, name).cases):
            return flatten(knowledge, key, staged=True)
    return flat


@remembered
def summary(knowledge: Knowledge, key: Key) -> Summary:
    found = relation(knowledge, key)
    if isinstance(key, Derived):
        homes = [summary(knowledge, base).home for base in key.bases()]
        return Summary(found.inputs, found.everything, found.recursive, False, frozenset().union(*homes))
    name = function_of(key)
    home = frozenset([knowledge.group(name)])
    return Summary(found.inputs, found.everything, found.recursive, is_conventional(knowledge, name), home)


def function_of(key: Any) -> str:
    """The function that a relation belongs to; the first, if it is derived from several."""
    while isinstance(key, Derived):
        key = key.bases()[0]
    return key if isinstance(key, str) else str(key.function)


def nearby(knowledge: Knowledge, key: Key) -> list[Key]:
    """The relation and those it reaches without leaving its recursive groups."""
    home = summary(knowledge, key).home
    found = [key]
    seen = {key}
    for reached in found:
        for path in relation(knowledge, reached).paths:
            for call in path.calls:
                if call.key not in seen and summary(knowledge, call.key).home & home:
                    seen.add(call.key)
                    found.append(call.key)
    return found


class Member(NamedTuple):
    key: Key
    sketches: tuple[Sketch, ...]
    types: tuple[tuple[int, Type], ...]
    """The type variables that stand for a finite type, whose values can be gone through one by one."""


@dataclass(frozen=True)
class Together(Derived):
    """Calls unfolded side by side, as one relation between the holes of their sketches.

    With two calls it follows both down the part they share, as `take` and `drop` go down one list.
    With one it is that call specialised to the constructors in its sketches, and to its types.
    """

    calls: tuple[Member, ...]

    def bases(self) -> tuple[Key, ...]:
        return tuple(call.key for call in self.calls)

    def build(self, knowledge: Knowledge) -> Relation:
        state = Conjunction()
        holes: dict[int, Unknown] = {}
        for key, sketches, types in self.calls:
            scope = dict(types)
            slots = tuple(
                slot._replace(type=substitute(slot.type, scope)) for slot in relation(knowledge, key).parts
            )
            parts = [
                fill(knowledge, sketch, slot, holes) for sketch, slot in zip(sketches, slots, strict=True)
            ]
            state.goals.append(Goal(key, parts, scope or None))
        head: list[Term] = [holes[number] for number in range(len(holes))]
        slots = tuple(hole.slot for hole in head)
        paths: list[Path] = []
        _unfold_all(knowledge, state, state.goals[:], head, paths)
        return Relation(self, slots, 0, tuple(paths), True, place=relation(knowledge, self.calls[0][0]).place)


def _unfold_all(
    knowledge: Knowledge,
    state: Conjunction,
    goals: Sequence[Goal],
    head: list[Term],
    paths: list[Path],
) -> None:
    if not goals:
        paths.append(state.freeze(head))
        return
    mark = state.mark()
    for path in relation(knowledge, goals[0].key).paths:
        if state.unfold(goals[0], path):
            _unfold_all(knowledge, state, goals[1:], head, paths)
        state.undo(mark)
