"""Recognising concatenation, however it is spelt."""

from collections.abc import Callable
from typing import NamedTuple

from jeopardy_core.logic.domains import is_list
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, Primitive, function_of, nearby, relation, summary
from jeopardy_core.logic.terms import Node, Slot, Term, Unknown, identical, resolve, spine
from jeopardy_core.records import record
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.recursions import consumed_parts, steady_parts
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.values import NIL

_LONGEST_CHAIN = 12


@record(frozen=True)
class _Join(Primitive):
    def slots(self) -> tuple[Slot, ...]:
        return ()


JOIN = _Join()
"""Of two lists, and the one that they make together. Only a path that is being rewritten has it."""


class Copy(NamedTuple):
    """A function whose result is one of its inputs, followed by what it gives when that input is empty."""

    part: int
    ending: Path


def has_text(knowledge: Knowledge, key: Key) -> bool:
    """It is a function whose whole result is a list."""
    shape = summary(knowledge, key)
    is_single = shape.functional and shape.outputs.bit_count() == 1
    return is_single and is_list(knowledge, relation(knowledge, key).parts[-1].type)


def copy_in(knowledge: Knowledge, key: Key) -> Copy | None:
    return _copy_in(knowledge, key) if isinstance(key, str) and recurs(knowledge, key) else None


@remembered
def _copy_in(knowledge: Knowledge, name: str) -> Copy | None:
    paths = simplified(knowledge, name).paths
    if len(paths) != 2 or not has_text(knowledge, name) or len(knowledge.group(name)) > 1:
        return None
    ending, step = sorted(paths, key=lambda path: any(call.key == name for call in path.calls))
    draft, inputs = Draft(step), summary(knowledge, name).inputs
    for part in bits(consumed_parts(knowledge, name) if len(step.calls) == 1 and not step.guards else 0):
        (call,) = draft.goals
        items, rest = spine(draft.head[part])
        free = [*items, *call.parts]
        if (
            call.key == name
            and steady_parts(knowledge, name) | 1 << part == inputs
            and len(items) == 1
            and len({each for each in map(resolve, free) if type(each) is Unknown}) == len(free)
            and identical(rest, call.parts[part])
            and identical(draft.head[-1], Node("cons", [items[0], call.parts[-1]]))
            and identical(Draft(ending).head[part], NIL)
        ):
            return Copy(part, ending)
    return None


def split_copy(knowledge: Knowledge, draft: Draft, goal: Goal, copy: Copy) -> bool:
    """Replace a call by a join. False if it turns out to have no answer."""
    ending = Unknown(Slot("", relation(knowledge, goal.key).parts[-1].type), goal.scope)
    parts = [NIL if index == copy.part else part for index, part in enumerate(goal.parts[:-1])]
    shorter = Goal(goal.key, [*parts, ending], goal.scope, goal.origin)
    draft.replace(goal, [shorter, Goal(JOIN, [goal.parts[copy.part], ending, goal.parts[-1]], goal.scope)])
    return draft.unfold(shorter, copy.ending)


def accumulator(knowledge: Knowledge, key: Key) -> int | None:
    """An input that a function only ever puts at the end of its result."""
    if isinstance(key, Derived) or not has_text(knowledge, key):
        return None
    return _accumulators(knowledge, knowledge.group(function_of(key))[0]).get(key)


@remembered
def _accumulators(knowledge: Knowledge, first: str) -> dict[Key, int]:
    """Of a whole group: each is supposed of the calls within it, until none has to be given up."""
    keys = nearby(knowledge, first, simplified)
    options: dict[Key, list[int]] = {key: [] for key in keys}
    for key in [key for key in keys if has_text(knowledge, key)]:
        found = simplified(knowledge, key)
        alike = [part for part in bits(found.inputs) if found.parts[part].type == found.parts[-1].type]
        options[key] = [p for p in alike if all(_is_passed_on(Draft(path), p) for path in found.paths)]

    def lookup(key: Key) -> int | None:
        return next(reversed(options[key]), None) if key in options else accumulator(knowledge, key)

    def gives_up(key: Key) -> bool:
        parts, paths = options[key], simplified(knowledge, key).paths
        fails = bool(parts) and not all([_ends_with(Draft(path), parts[-1], lookup) for path in paths])
        del parts[len(parts) - fails :]
        return fails

    while True in [gives_up(key) for key in reversed(keys)]:
        pass
    return {key: parts[-1] for key, parts in options.items() if parts}


def _is_passed_on(draft: Draft, part: int) -> bool:
    unknown = resolve(draft.head[part])
    return type(unknown) is Unknown and draft.uses()[unknown] == 2


def _ends_with(draft: Draft, part: int, lookup: Callable[[Key], int | None]) -> bool:
    uses, goals = draft.uses(), draft.goals
    end: Term = spine(draft.head[-1])[1]
    while end is not resolve(draft.head[part]):
        goal = next((goal for goal in goals if goal.parts and resolve(goal.parts[-1]) is end), None)
        inner = lookup(goal.key) if goal and type(end) is Unknown and uses[end] == 2 else None
        if goal is None or inner is None:
            return False
        goals.remove(goal)
        end = spine(goal.parts[inner])[1]
    return True


def leader(knowledge: Knowledge, key: Key) -> int | None:
    """An input that a function only ever puts at the start of its result, as a `fold` that appends does."""
    if not isinstance(key, str) or len(knowledge.group(key)) > 1 or not has_text(knowledge, key):
        return None
    return _leader(knowledge, key)


@remembered
def _leader(knowledge: Knowledge, name: str) -> int | None:
    if copy := copy_in(knowledge, name):
        return copy.part
    found = simplified(knowledge, name)
    for part in bits(found.inputs):
        if found.parts[part].type == found.parts[-1].type and all(
            [_starts_with(knowledge, Draft(path), name, part) for path in found.paths]
        ):
            return part
    return None


def _starts_with(knowledge: Knowledge, draft: Draft, name: str, part: int) -> bool:
    """Supposing that the function's calls to itself do."""
    start = draft.head[-1]
    for _ in range(_LONGEST_CHAIN):
        start = resolve(start)
        if not _is_passed_on(draft, part) or type(start) is not Unknown or draft.uses()[start] != 2:
            return False
        if start is resolve(draft.head[part]):
            return True
        goal = next((goal for goal in draft.goals if goal.parts and resolve(goal.parts[-1]) is start), None)
        if goal is None or not isinstance(goal.key, str) or not has_text(knowledge, goal.key):
            return False
        inner = part if goal.key == name else leader(knowledge, goal.key)
        if inner is not None:
            start = goal.parts[inner]
            continue
        # Such as `concat [start, …]`. It may look at the list of pieces, but not into the piece itself.
        ways = draft.state.candidates(goal, simplified(knowledge, goal.key).paths)
        if len(ways) != 1 or not draft.unfold(goal, ways[0]):
            return False
    return False


def split_accumulator(knowledge: Knowledge, draft: Draft, goal: Goal, part: int, leads: bool = False) -> None:
    own = Unknown(Slot("", relation(knowledge, goal.key).parts[-1].type), goal.scope)
    parts = [NIL if index == part else each for index, each in enumerate(goal.parts[:-1])]
    pieces = [goal.parts[part], own] if leads else [own, goal.parts[part]]
    join = Goal(JOIN, [*pieces, goal.parts[-1]], goal.scope)
    draft.replace(goal, [Goal(goal.key, [*parts, own], goal.scope, goal.origin), join])


def joins(knowledge: Knowledge, name: str) -> int:
    """How it comes by its lists: `COPIES` if by copying, which is slow and hard to prove as it is written.

    A function that only hands on what another makes leaves that to the other.
    """
    own, below = _joins(knowledge, knowledge.group(name)[0])
    does_more = recurs(knowledge, name) or any(
        len(path.calls) > 1 for path in simplified(knowledge, name).paths
    )
    return max(own, below * does_more)


ACCUMULATES, COPIES = 1, 2


@remembered
def _joins(knowledge: Knowledge, first: str) -> tuple[int, int]:
    """By the group's own calls, and by those further down."""
    keys = nearby(knowledge, first, simplified)
    callees = [call.key for key in keys for path in simplified(knowledge, key).paths for call in path.calls]
    lists = [
        key
        for key in dict.fromkeys(callees)
        if isinstance(key, str) and key not in keys and has_text(knowledge, key)
    ]
    own = [
        COPIES
        if recurs(knowledge, key) and leader(knowledge, key) is not None
        else ACCUMULATES * (recurs(knowledge, key) and accumulator(knowledge, key) is not None)
        for key in lists
    ]
    below = [max(_joins(knowledge, knowledge.group(key)[0])) for key in lists]
    return max(own, default=0), max(below, default=0)
