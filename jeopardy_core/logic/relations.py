"""The relation that a key names: a function's, or one derived from others.

Every derived relation is exactly equivalent to what it stands for, so proofs, plans and the search
may all use them freely.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from jeopardy_core.core import Var
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.flatten import flatten
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import (
    definition,
    is_conventional,
    is_in_large_group,
    is_parameter,
    outline,
)
from jeopardy_core.logic.knowledge import TERM, Knowledge, remembered
from jeopardy_core.logic.paths import Call, CaseOf, Key, Path, Relation
from jeopardy_core.logic.sketches import Sketch, fill
from jeopardy_core.logic.terms import Slot, Term, Unknown
from jeopardy_core.records import record
from jeopardy_core.types import Type, substitute


class Derived:
    """A key that knows how to build its relation."""

    def bases(self) -> tuple[Key, ...]:
        raise NotImplementedError

    def build(self, knowledge: Knowledge) -> Relation:
        raise NotImplementedError

    def is_functional(self, knowledge: Knowledge) -> bool:
        """Its input is known, without proof, to determine its output."""
        return False

    def forwards(self) -> Key:
        """A key that is as good as this one for a call whose input is known, and may be simpler."""
        return self

    def goes_round(self) -> bool:
        """It stands for a member of a group, and calls the others in the same form."""
        return False

    def root(self, knowledge: Knowledge) -> Key:
        """A key that reaches this one and its fellows, so that they can all be analysed at once."""
        return self


class Primitive(Derived):
    """A relation that a theory answers for. It has no paths, so it must never be unfolded."""

    def slots(self) -> tuple[Slot, ...]:
        raise NotImplementedError

    def bases(self) -> tuple[Key, ...]:
        return ()

    def build(self, knowledge: Knowledge) -> Relation:
        return Relation(self, self.slots(), 0, (), False)


@record(frozen=True)
class Unknowable(Primitive):
    """What a parameter does. Its one path calls this, so that unfolding it neither adds nor drops a run."""

    parts: tuple[Slot, ...]
    parameter: str

    def slots(self) -> tuple[Slot, ...]:
        return self.parts

    def build(self, knowledge: Knowledge) -> Relation:
        """It may be recursive, for all that is known, so whatever unfolds plain calls leaves it alone."""
        return replace(super().build(knowledge), recursive=True)


@record(frozen=True)
class Restatement(Derived):
    """Other paths for a relation, with the same runs wherever it is called."""

    key: Key

    def paths(self, knowledge: Knowledge) -> Iterable[Path]:
        raise NotImplementedError

    def own_calls(self) -> Key:
        """The key by which its paths call it."""
        return self

    def bases(self) -> tuple[Key, ...]:
        return (self.key,)

    def build(self, knowledge: Knowledge) -> Relation:
        return replace(relation(knowledge, self.key), key=self, paths=tuple(self.paths(knowledge)))

    def is_functional(self, knowledge: Knowledge) -> bool:
        return summary(knowledge, self.key).functional

    def forwards(self) -> Key:
        return restated(self)


def restated(key: Key) -> Key:
    while isinstance(key, Restatement):
        key = key.key
    return key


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
    found = flatten(knowledge, key, staged=False)
    if not is_parameter(knowledge, key):
        return found
    head = tuple([Var(part) for part in range(len(found.parts))])
    call = Call(Unknowable(found.parts, str(key)), head, None, None)
    return replace(found, paths=(Path(head, (call,), (), found.parts, ()),))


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
        home = frozenset[tuple[str, ...]]().union(*[summary(knowledge, base).home for base in key.bases()])
        return Summary(found.inputs, found.everything, found.recursive, key.is_functional(knowledge), home)
    name = function_of(key)
    home = frozenset([knowledge.group(name)])
    return Summary(found.inputs, found.everything, found.recursive, is_conventional(knowledge, name), home)


def function_of(key: Any) -> str:
    """The function that a relation belongs to; the first, if it is derived from several."""
    while isinstance(key, Derived):
        key = next(iter(key.bases()), TERM)
    return key if isinstance(key, str) else str(key.function)


def nearby(knowledge: Knowledge, key: Key, read: Callable[[Knowledge, Key], Relation]) -> list[Key]:
    """The relation and those it reaches without leaving its recursive groups.

    A large group's own relations never lead back to a derived one, so from that they are left out.
    """
    home = summary(knowledge, key).home
    is_apart = isinstance(key, Derived) and is_in_large_group(knowledge, function_of(key))
    found = [key]
    seen = {key}
    for reached in found:
        for path in read(knowledge, reached).paths:
            for call in path.calls:
                if call.key in seen or call.assumed or (is_apart and not isinstance(call.key, Derived)):
                    continue
                if summary(knowledge, call.key).home & home:
                    seen.add(call.key)
                    found.append(call.key)
    return found


class Member(NamedTuple):
    key: Key
    sketches: tuple[Sketch, ...]
    types: tuple[tuple[int, Type], ...]
    """The type variables that stand for a finite type, whose values can be gone through one by one."""


@record(frozen=True)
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
