"""Calls: facts about callees, as they are written or read another way. A plan's calls undo them."""

from collections.abc import Sequence
from itertools import combinations, product

from jeopardy_core.invertibility.pairs import agreement
from jeopardy_core.invertibility.readings import as_loops, companions, is_read_from_exit, together
from jeopardy_core.invertibility.theories.theory import Rule, Supposition, Theory
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Primitive, summary
from jeopardy_core.logic.terms import unknowns
from jeopardy_core.rewrites.simplify import recurs

FACT = "fact"
"""Two calls that agree on some parts agree on those that these determine. Its subject is their `Mode`."""
READING = "reading"
"""The same, of a loop read from its exit, or of calls specialised or taken side by side."""

_READINGS_TRIED = 6


def _calls(supposed: Supposition) -> list[Goal]:
    return [goal for goal in supposed.state.goals if not (goal.assumed or isinstance(goal.key, Primitive))]


def _apply_facts(supposed: Supposition) -> bool:
    alike: dict[object, list[Goal]] = {}
    for goal in _calls(supposed):
        alike.setdefault((goal.key, goal.origin, goal.depth), []).append(goal)
    twins = [pair for goals in alike.values() for pair in combinations(goals, 2)]
    if True in [_apply_fact(supposed, *pair) for pair in twins[::-1] + twins]:
        return True
    alike = {}
    for goal in _calls(supposed):
        alike.setdefault(goal.key, []).append(goal)
    for one, other in (pair for goals in alike.values() for pair in combinations(goals, 2)):
        if (one.origin, one.depth) != (other.origin, other.depth) and _apply_fact(supposed, one, other):
            return True
    return False


def _apply_fact(supposed: Supposition, one: Goal, other: Goal) -> bool:
    supposed.budget.spend()
    shape = summary(supposed.knowledge, one.key)
    mode = Mode(one.key, agreement(one.parts, other.parts))
    if mode.known == shape.everything:
        if one.value is None and other.value is None:
            supposed.state.discharge(other)
        return False
    if not supposed.facts.is_supposed(mode) and is_read_from_exit(supposed.knowledge, mode):
        return False  # Left to a reading, which can use the shape in which the loop is entered.
    if mode.known & shape.outputs or (shape.inputs and not shape.inputs & ~mode.known):
        return _equate(supposed, mode, one, other, supposed.facts.determined(mode))
    return False


def _equate(supposed: Supposition, mode: Mode, one: Goal, other: Goal, determined: int) -> bool:
    parts = bits(determined & ~mode.known)
    return supposed.equate(mode, [one.parts[part] for part in parts], [other.parts[part] for part in parts])


def _apply_readings(supposed: Supposition) -> bool:
    knowledge, calls = supposed.knowledge, _calls(supposed)
    lefts, rights = ([g for g in calls if g.side == side and recurs(knowledge, g.key)] for side in (0, 1))
    for one, other in product(lefts, rights):
        if one.key == other.key and one.depth == other.depth and _reread_pair(supposed, one, other):
            return True
    lefts, rights = ([goal for goal in side if goal.value is None] for side in (lefts, rights))
    shared = unknowns(part for goal in supposed.state.goals if goal.side == 1 for part in goal.parts)
    for group in companions(lefts, shared.__contains__)[:_READINGS_TRIED] if rights else ():
        options = product(*[[other for other in rights if other.key == goal.key] for goal in group])
        for others in [each for each in options if len(set(each)) == len(each)][:_READINGS_TRIED]:
            if _apply_reading(supposed, together(knowledge, [group, others])):
                return True
    return False


def _reread_pair(supposed: Supposition, one: Goal, other: Goal) -> bool:
    supposed.budget.spend()
    knowledge = supposed.knowledge
    shape = summary(knowledge, one.key)
    mode = Mode(one.key, agreement(one.parts, other.parts))
    if mode.known == shape.everything or not mode.known & shape.outputs:
        return False
    beside = [[goal for goal in supposed.state.goals if goal.side == each.side] for each in (one, other)]
    is_loop = False
    for pair in as_loops(knowledge, [one, other], beside):
        is_loop = True
        if _apply_reading(supposed, pair):
            return True
    if is_loop and _equate(supposed, mode, one, other, supposed.facts.determined(mode)):
        return True
    return _apply_reading(supposed, together(knowledge, [[one], [other]]))


def _apply_reading(supposed: Supposition, pair: Sequence[Goal] | None) -> bool:
    if pair is None:
        return False
    supposed.budget.spend(4)
    mode = Mode(pair[0].key, agreement(pair[0].parts, pair[1].parts))
    return _equate(supposed, mode, pair[0], pair[1], supposed.facts.guess(mode))


class Calls(Theory):
    rules = (Rule(FACT, 0, _apply_facts), Rule(READING, 5, _apply_readings))
