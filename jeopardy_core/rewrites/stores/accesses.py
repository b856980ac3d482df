"""Recognising `get` and `set`, by position or by key."""

from typing import NamedTuple

from jeopardy_core.logic.domains import shapes
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key
from jeopardy_core.logic.relations import summary
from jeopardy_core.logic.sketches import top
from jeopardy_core.logic.terms import Node, Succ, Term, Unknown, identical, resolve, spine
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.rewrites.stores.equalities import without_equality_tests
from jeopardy_core.rewrites.stores.folding import as_recursion
from jeopardy_core.types import DataRef
from jeopardy_core.values import NIL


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


def access(knowledge: Knowledge, key: Key) -> Access | None:
    if not isinstance(key, str):
        return None
    shape = summary(knowledge, key)
    is_eligible = shape.functional and shape.outputs.bit_count() == 1 and len(knowledge.group(key)) == 1
    return (
        _access(knowledge, key)
        if is_eligible and (recurs(knowledge, key) or _walks(knowledge, key))
        else None
    )


def _walks(knowledge: Knowledge, name: str) -> bool:
    """It may go down a list by way of helpers, such as `take` and `drop`, that are no accesses themselves."""
    paths = simplified(knowledge, name).paths
    callees = [call.key for call in paths[0].calls] if len(paths) == 1 else []
    return bool(callees) and all(
        isinstance(each, str) and recurs(knowledge, each) and not access(knowledge, each) for each in callees
    )


@remembered
def _access(knowledge: Knowledge, name: str) -> Access | None:
    found = simplified(knowledge, name)
    written = found.paths if found.recursive else as_recursion(knowledge, name)
    if not any(len(path.calls) <= 2 and name in [call.key for call in path.calls] for path in written):
        return None
    paths = [each for path in written for each in without_equality_tests(knowledge, path)]
    onward = [path for path in paths if any(call.key == name for call in path.calls)]
    if len(onward) != 1 or len(onward[0].calls) != 1:
        return None
    step = Draft(onward[0])
    stores = [
        part
        for part in range(found.input_count)
        if (split := _cell(step.head[part])) and identical(split[1], step.goals[0].parts[part])
    ]
    if len(stores) != 1:
        return None
    for cell in map(resolve, spine(step.head[stores[0]])[0][: bool(step.state.guards)]):
        # A pair that is passed by whole, as `entry : rest`, is a pair all the same.
        if (
            type(cell) is Unknown
            and isinstance(cell.type, DataRef)
            and len(ways := shapes(knowledge, cell)) == 1
        ):
            step.state.equate([cell], ways)
    walk = _walk(step, stores[0])
    ends = [Draft(path) for path in paths if path is not onward[0]]
    if walk is None or not all([_stays_in_its_cell(end, walk) for end in ends]):
        return None
    return walk._replace(value=_plain_value(ends[0], walk)) if len(ends) == 1 else walk


def _walk(step: Draft, store: int) -> Access | None:
    """How the path that passes a cell by finds its way."""
    (call,) = step.goals
    split = _cell(step.head[store])
    assert split is not None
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
