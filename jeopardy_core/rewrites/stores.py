"""Lists used as stores: a write is turned round, so that the old store is read off the new one.

Reading what was just written gives it, another index is untouched, and writing back what was read changes
nothing. So `get (i, s) = old` and `set (i, new, s) = t` say the same as `get (i, t) = new` and
`set (i, old, t) = s`.
"""

from typing import NamedTuple

from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.domains import shapes
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, summary
from jeopardy_core.logic.sketches import top
from jeopardy_core.logic.terms import Node, Succ, Term, Unknown, identical, resolve, spine, unknowns
from jeopardy_core.rewrites.cases import has_no_case
from jeopardy_core.rewrites.drafts import Draft, exhaust
from jeopardy_core.rewrites.recursions import consumed_parts
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.types import DataRef
from jeopardy_core.values import NIL

_STEPS = 300
_READS, _WRITES = 1, 2


class Access(NamedTuple):
    """A function that walks down a list to one cell, and then reads it or changes it and nothing else."""

    address: int
    store: int
    key_field: int | None
    """Where a cell, a pair, has its key. None if cells go by position."""
    writes: bool
    value: int | None
    """The part that is the cell's value, if all that it does is to fetch or replace that."""


def _cell(term: Term) -> tuple[Term, Term] | None:
    """The first item of a list, and the rest."""
    first, rest = _fields(term) if spine(term)[0] else (None, None)
    return None if first is None else (first, rest)


def _fields(term: Term) -> list[Term]:
    term = resolve(term)
    return term.fields if type(term) is Node else list(term[1:]) if type(term) is tuple else []


@remembered
def access(knowledge: Knowledge, name: str) -> Access | None:
    found = simplified(knowledge, name)
    stores = bits(consumed_parts(knowledge, name)) if found.recursive else []
    if len(stores) != 1 or found.outputs.bit_count() != 1 or not summary(knowledge, name).functional:
        return None
    onward = [path for path in found.paths if any(call.key == name for call in path.calls)]
    if len(onward) != 1 or len(onward[0].calls) != 1 or len(knowledge.group(name)) > 1:
        return None
    step = Draft(onward[0])
    for cell in map(resolve, spine(step.head[stores[0]])[0][: bool(step.state.guards)]):
        # A pair that is passed by whole, as `entry : rest`, is a pair all the same.
        if (
            type(cell) is Unknown
            and isinstance(cell.type, DataRef)
            and len(ways := shapes(knowledge, cell)) == 1
        ):
            step.state.equate([cell], ways)
    walk = _walk(step, stores[0])
    ends = [Draft(path) for path in found.paths if path is not onward[0]]
    if walk is None or not all([_stays_in_its_cell(end, walk) for end in ends]):
        return None
    return walk._replace(value=_plain_value(ends[0], walk)) if len(ends) == 1 else walk


def _walk(step: Draft, store: int) -> Access | None:
    """How the path that passes a cell by finds its way."""
    (call,) = step.goals
    split = _cell(step.head[store])
    if split is None or not identical(split[1], call.parts[store]):
        return None
    cell, result, inner = split[0], step.head[-1], call.parts[-1]
    writes = not identical(result, inner)
    if writes and not identical(result, Node("cons", [cell, inner])):
        return None
    step.trim_guards()
    others = [part for part in range(len(step.head) - 1) if part != store]
    changed = [part for part in others if not identical(step.head[part], call.parts[part])]
    free = [*(call.parts[part] for part in others), *(_fields(cell) or [cell]), split[1], inner]
    if len({each for each in map(resolve, free) if type(each) is Unknown}) < len(free):
        return None
    if len(changed) == 1 and not step.state.guards and type(resolve(cell)) is Unknown:
        is_counter = identical(step.head[changed[0]], Succ(1, call.parts[changed[0]]))
        return Access(changed[0], store, None, writes, None) if is_counter else None
    if changed or len(step.state.guards) != 1 or len(_fields(cell)) != 2 or resolve(cell).name != "pair":
        return None
    compared = [resolve(side) for side in step.state.guards[0][:2]]
    for index in others:
        for field, key in enumerate(_fields(cell)):
            if {id(resolve(step.head[index])), id(resolve(key))} == set(map(id, compared)):
                return Access(index, store, field, writes, None)
    return None


def _stays_in_its_cell(end: Draft, walk: Access) -> bool:
    store, result = end.head[walk.store], end.head[-1]
    split = _cell(store)
    if split is None:
        return identical(store, NIL) and (not walk.writes or identical(result, NIL))
    cell, rest = split[0], resolve(split[1])
    if type(rest) is not Unknown or end.uses()[rest] != 1 + walk.writes:
        return False
    written = _cell(result) if walk.writes else split
    if written is None or not identical(written[1], rest):
        return False
    if walk.key_field is None:
        return identical(end.head[walk.address], 0)
    return all(
        top(resolve(each)) == "pair" and identical(_fields(each)[walk.key_field], end.head[walk.address])
        for each in (cell, written[0])
    )


def _plain_value(end: Draft, walk: Access) -> int | None:
    def value(store: Term) -> Term:
        split = _cell(store)
        return split and resolve(
            split[0] if walk.key_field is None else _fields(split[0])[1 - walk.key_field]
        )

    old = value(end.head[walk.store])
    moved = value(end.head[-1]) if walk.writes else old
    others = [part for part in range(len(end.head) - walk.writes) if part not in (walk.address, walk.store)]
    if (
        end.goals
        or end.state.guards
        or len(others) != 1
        or type(old) is not Unknown
        or type(moved) is not Unknown
    ):
        return None
    uses = end.uses()
    is_plain = uses[moved] == 2 and uses[old] == 2 - walk.writes and resolve(end.head[others[0]]) is moved
    return (
        others[0]
        if is_plain and (walk.key_field is None or type(resolve(end.head[walk.address])) is Unknown)
        else None
    )


def _access(knowledge: Knowledge, key: Key) -> Access | None:
    return access(knowledge, key) if isinstance(key, str) and recurs(knowledge, key) else None


@remembered
def _touches(knowledge: Knowledge, key: Key) -> int:
    if found := _access(knowledge, key):
        return _WRITES if found.writes else _READS
    touches = 0
    if not isinstance(key, Derived) and not recurs(knowledge, key):
        for path in simplified(knowledge, key).paths:
            for call in path.calls:
                touches |= _touches(knowledge, call.key)
    return touches


def turn_writes(knowledge: Knowledge, found: Relation, path: Path) -> list[Path]:
    touches = [_touches(knowledge, call.key) for call in path.calls] if len(path.calls) > 1 else []
    if sum(map(bool, touches)) < 2 or not all(
        any(each & kind for each in touches) for kind in (_READS, _WRITES)
    ):
        return [path]

    def expose(path: Path) -> list[Path] | None:
        for index, call in enumerate(path.calls):
            if _touches(knowledge, call.key) and not _access(knowledge, call.key):
                return inline(path, index, simplified(knowledge, call.key).paths)
        return None

    try:
        exposed = exhaust([path], expose, _STEPS)
        paths = exhaust(exposed, lambda each: _turn_one(knowledge, each, found.input_count), _STEPS)
    except Exhausted:
        return [path]
    return [path] if paths == exposed else paths


def _turn_one(knowledge: Knowledge, path: Path, input_count: int) -> list[Path] | None:
    """Move one read from the store before a write to the store after it. A turned write has no origin."""
    draft = Draft(path)
    accesses = [(goal, found) for goal in draft.goals if (found := _access(knowledge, goal.key))]
    returned = unknowns(draft.head[input_count:])
    for write, writer in accesses:
        before, index = write.parts[writer.store], write.parts[writer.address]
        if not writer.writes or write.origin is None or resolve(before) in list(returned):
            continue
        reads = [
            (goal, reader)
            for goal, reader in accesses
            if not reader.writes
            and reader.key_field == writer.key_field
            and identical(goal.parts[reader.store], before)
        ]
        for read, reader in reads:
            if not identical(read.parts[reader.address], index):
                return _past_write(knowledge, draft, read, reader, index, write.parts[-1])
        plain = [(read, reader) for read, reader in reads if reader.value is not None]
        if plain and writer.value is not None:
            return _turned(draft, write, writer, plain)
    return None


def _past_write(
    knowledge: Knowledge, draft: Draft, read: Goal, reader: Access, index: Term, after: Term
) -> list[Path]:
    """Either the read is of the cell that is written, or it may as well come afterwards."""
    state, other = draft.state, read.parts[reader.address]
    mark = state.mark()
    same_cell = draft.paths() if state.equate([index], [other]) and not has_no_case(knowledge, state) else []
    state.undo(mark)
    read.parts = _with(read, {reader.store: after})
    is_possible = not same_cell or (
        state.require(Unequal(index, other)) and not has_no_case(knowledge, state)
    )
    return same_cell + (draft.paths() if is_possible else [])


def _turned(draft: Draft, write: Goal, writer: Access, reads: list[tuple[Goal, Access]]) -> list[Path]:
    assert writer.value is not None
    (read, reader), *repeats = reads
    old, new = read.parts[-1], write.parts[writer.value]
    before, after = write.parts[writer.store], write.parts[-1]
    for repeat, _ in repeats:
        draft.state.discharge(repeat)
    if not draft.state.equate([old] * len(repeats), [repeat.parts[-1] for repeat, _ in repeats]):
        return []
    read.parts = _with(read, {reader.store: after, len(read.parts) - 1: new})
    write.parts = _with(write, {writer.value: old, writer.store: after, len(write.parts) - 1: before})
    write.origin = None
    return draft.paths()


def _with(goal: Goal, changes: dict[int, Term]) -> list[Term]:
    return [changes.get(index, part) for index, part in enumerate(goal.parts)]
