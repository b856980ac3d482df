"""A write is turned round, so that the old store is read off the new one.

Reading what was just written gives it, another index is untouched, and writing back what was read changes
nothing. So `get (i, s) = old` and `set (i, new, s) = t` say the same as `get (i, t) = new` and
`set (i, old, t) = s`.
"""

from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.relations import Derived
from jeopardy_core.logic.terms import Term, identical, resolve, unknowns
from jeopardy_core.rewrites.cases import has_no_case
from jeopardy_core.rewrites.drafts import Draft, exhaust
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.rewrites.stores.accesses import Access, access

_STEPS = 300
_READS, _WRITES = 1, 2


@remembered
def _touches(knowledge: Knowledge, key: Key) -> int:
    if found := access(knowledge, key):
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
            if _touches(knowledge, call.key) and not access(knowledge, call.key):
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
    accesses = [(goal, found) for goal in draft.goals if (found := access(knowledge, goal.key))]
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
