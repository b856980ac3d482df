"""A function applied to a mapped list, with the list in between left out: `concat (map f xs)`."""

from dataclasses import replace
from typing import NamedTuple

from jeopardy_core.logic.domains import constructors, erased
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, relation, summary
from jeopardy_core.logic.terms import ANY_TYPE, Node, Slot, Term, Unknown, identical, resolve, spine
from jeopardy_core.records import record
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.recursions import consumed_parts, steady_parts
from jeopardy_core.rewrites.sequences.joins import has_text
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.types import DataRef, Type, substitute
from jeopardy_core.values import NIL


class _Map(NamedTuple):
    part: int
    items: tuple[Path, ...]
    """Its paths for one item, with that item and what becomes of it in place of the two lists."""


def is_map(knowledge: Knowledge, key: Key) -> bool:
    return isinstance(key, str) and recurs(knowledge, key) and _map(knowledge, key) is not None


@remembered
def _map(knowledge: Knowledge, name: str) -> _Map | None:
    parts = bits(consumed_parts(knowledge, name)) if has_text(knowledge, name) else []
    if len(parts) != 1 or steady_parts(knowledge, name) | 1 << parts[0] != summary(knowledge, name).inputs:
        return None
    (part,) = parts
    items, has_end = [], False
    for path in simplified(knowledge, name).paths:
        draft = Draft(path)
        uses = draft.uses()
        (taken, rest), (made, more) = spine(draft.head[part]), spine(draft.head[-1])
        if identical(draft.head[part], NIL):
            free = [resolve(each) for index, each in enumerate(draft.head[:-1]) if index != part]
            has_end = identical(draft.head[-1], NIL) and not path.calls and not path.guards
            if not has_end or not all(type(each) is Unknown and uses[each] == 1 for each in free):
                return None
            continue
        own = [g for g in draft.goals if g.key == name and resolve(g.parts[part]) is rest]
        own = [goal for goal in own if resolve(goal.parts[-1]) is more]
        if len(taken) != 1 or len(made) != 1 or type(rest) is not Unknown or type(more) is not Unknown:
            return None
        if len(own) != 1 or uses[rest] != 2 or uses[more] != 2:
            return None
        draft.state.discharge(own[0])
        draft.head[part], draft.head[-1] = taken[0], made[0]
        items += draft.paths()
    return _Map(part, tuple(items)) if has_end else None


def item_type(knowledge: Knowledge, type_: Type) -> Type:
    return dict(constructors(knowledge, type_))["cons"][0] if isinstance(type_, DataRef) else ANY_TYPE


@record(frozen=True)
class Item(Derived):
    """What a map does to one item."""

    key: str

    def bases(self) -> tuple[Key, ...]:
        return (self.key,)

    def is_functional(self, knowledge: Knowledge) -> bool:
        return True

    def build(self, knowledge: Knowledge) -> Relation:
        base, found = relation(knowledge, self.key), _map(knowledge, self.key)
        assert found is not None
        lists = found.part, len(base.parts) - 1
        slots = [
            Slot("", item_type(knowledge, s.type)) if i in lists else s for i, s in enumerate(base.parts)
        ]
        return Relation(self, tuple(slots), base.input_count, found.items, False, place=base.place)


@record(frozen=True)
class Fused(Derived):
    """`consumer`, with the inputs of the map `producer` in place of its list `part`."""

    consumer: str
    part: int
    producer: str

    def bases(self) -> tuple[Key, ...]:
        return self.producer, self.consumer

    def is_functional(self, knowledge: Knowledge) -> bool:
        return True

    def call(self, consumer: Goal, producer: Goal) -> Goal:
        parts = [*consumer.parts[: self.part], *producer.parts[:-1], *consumer.parts[self.part + 1 :]]
        return Goal(self, parts, {}, consumer.origin)

    def build(self, knowledge: Knowledge) -> Relation:
        # The two number their type variables each in its own way, so neither's can be kept.
        consumer, producer = simplified(knowledge, self.consumer), relation(knowledge, self.producer)
        slots = [*consumer.parts[: self.part], *producer.parts[:-1], *consumer.parts[self.part + 1 :]]
        slots = [slot._replace(type=substitute(slot.type, erased([slot.type]))) for slot in slots]
        count = consumer.input_count + producer.input_count - 1
        paths = [each for path in consumer.paths for each in self._fused(knowledge, path)]
        return replace(
            consumer, key=self, parts=tuple(slots), input_count=count, paths=tuple(paths), layouts=None
        )

    def _fused(self, knowledge: Knowledge, path: Path) -> list[Path]:
        found, slots = _map(knowledge, self.producer), relation(knowledge, self.producer).parts
        assert found is not None
        scope = erased(slot.type for slot in slots)
        draft = Draft(path, erased(slot.type for slot in relation(knowledge, self.consumer).parts))
        draft.trim_guards()
        inputs: list[Term] = [Unknown(slot, scope) for slot in slots[:-1]]
        item = Slot("", item_type(knowledge, slots[found.part].type))

        def call(key: Key, source: Term, result: Term) -> None:
            parts = [source if index == found.part else each for index, each in enumerate(inputs)]
            draft.state.goals.insert(0, Goal(key, [*parts, result], scope))

        def source_of(mapped: Term) -> Term:
            items, rest = spine(mapped)
            if not items and type(rest) is not Unknown:
                return NIL
            if items and not (rest := _passed_whole(draft, mapped, Unknown(slots[-1], scope))):
                first = Unknown(item, scope)
                call(Item(self.producer), first, items[0])
                return Node("cons", [first, source_of(_tail(mapped))])
            source: Term = Unknown(slots[found.part], scope)
            # A map gives the empty list for the empty list alone.
            guards = draft.state.guards
            draft.state.guards = [Unequal(source, NIL) if is_not_empty(g, rest) else g for g in guards]
            for _ in items:
                source = Node("cons", [Unknown(item, scope), source])
            call(self.producer, source, rest)
            return source

        mapped, draft.head[self.part] = draft.head[self.part], 0
        inputs[found.part] = source_of(mapped)
        draft.head[self.part : self.part + 1] = inputs
        return draft.paths()


def _tail(cell: Term) -> Term:
    cell = resolve(cell)
    return cell.fields[1] if type(cell) is Node else cell[2]


def is_not_empty(guard: Unequal, unknown: Unknown) -> bool:
    return resolve(guard.left) is unknown and identical(guard.right, NIL)


def _passed_whole(draft: Draft, mapped: Term, name: Unknown) -> Unknown | None:
    """Where a list such as `y : ys` is matched only to be passed on, pass `name` instead."""
    items, rest = spine(mapped)
    pieces = [resolve(each) for each in (*items, rest)]
    uses = draft.uses()
    if len({each for each in pieces if type(each) is Unknown and uses[each] == 1}) < len(pieces):
        return None
    for goal in draft.goals:
        if any(identical(part, mapped) for part in goal.parts):
            goal.parts = [name if identical(part, mapped) else part for part in goal.parts]
            return name
    return None
