"""Constraints that a term does not match a pattern, and the values that satisfy them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from jeopardy_core.logic.domains import census, is_numeric, shapes, small_values
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.terms import (
    Node,
    Term,
    Trail,
    Unknown,
    bind,
    resolve,
    settle,
    snapshot,
    undo,
    unify,
    unknowns,
)
from jeopardy_core.values import Value


class Unequal(NamedTuple):
    left: Term
    right: Term
    watched: tuple[Unknown, ...] = ()
    """It cannot be broken before one of these is bound. Empty if it has not been looked at."""
    assumed: bool = False


def narrow(guards: Sequence[Unequal], trail: Trail) -> list[Unequal] | None:
    """The guards that could still be broken, or None if one is."""
    left = []
    for guard in guards:
        if guard.watched and guard.watched[0].value is None and guard.watched[-1].value is None:
            left.append(guard)
            continue
        mark = len(trail)
        if unify(guard.left, guard.right, trail):
            needed = [unknown for unknown in trail[mark:] if not unknown.universal]
            if not needed:
                undo(trail, mark)
                return None
            first = needed[0]
            watched = (first, first.value) if type(first.value) is Unknown else (first,)
            left.append(Unequal(guard.left, guard.right, watched, guard.assumed))
        undo(trail, mark)
    return left


def obstacles(guard: Unequal, trail: Trail) -> list[tuple[Unknown, list[Unknown]]]:
    """The unknowns whose values decide the guard, each with the unknowns of what it must differ from."""
    mark = len(trail)
    found = []
    if unify(guard.left, guard.right, trail):
        found = [(each, list(unknowns([each.value]))) for each in trail[mark:] if not each.universal]
    undo(trail, mark)
    return found


def trimmed(guard: Unequal) -> Unequal:
    """The same guard, without the parts that have no say in whether it holds."""
    trail: Trail = []
    if not unify(guard.left, guard.right, trail):
        undo(trail, 0)
        return guard
    needed = [each for each in trail if not each.universal]
    values = [snapshot(each) for each in needed]
    undo(trail, 0)
    left, right = (each[0] if len(needed) == 1 else Node("", each) for each in (needed, values))
    return Unequal(left, right, (), guard.assumed)


def solved_forms(
    knowledge: Knowledge,
    guards: Sequence[Unequal],
    trail: Trail,
    budget: Budget,
    skip: Callable[[], bool] = lambda: False,
) -> Iterator[list[Unequal]]:
    """Split unknowns by constructor until the guards left over are sure to be satisfiable.

    That is so once each of them asks an unknown with infinitely many values to differ from one term.
    The cases are disjoint, and each is yielded with its bindings in place.
    """
    start = len(trail)
    choices: list[tuple[int, Unknown, list[Term], list[Unequal]]] = []
    left = narrow(guards, trail)
    while True:
        budget.spend()
        if left is not None and not skip():
            unknown = _unknown_to_split(knowledge, left, trail)
            if unknown is None:
                yield left
            elif isinstance(unknown.type, int):
                # It has the type variable of a polymorphic callee, so its cases are not known: claim nothing.
                raise Exhausted
            else:
                choices.append((len(trail), unknown, shapes(knowledge, unknown)[::-1], left))
        while choices and not choices[-1][2]:
            choices.pop()
        if not choices:
            undo(trail, start)
            return
        mark, unknown, options, before = choices[-1]
        undo(trail, mark)
        bind(unknown, options.pop(), trail)
        left = narrow(before, trail)


def _unknown_to_split(knowledge: Knowledge, guards: list[Unequal], trail: Trail) -> Unknown | None:
    for guard in guards:
        found = obstacles(guard, trail)
        for unknown, _ in found:
            if census(knowledge, unknown.type).finite:
                return unknown
        if found and all(any(other.universal for other in others) for _, others in found):
            return found[0][0]
    return None


def satisfiable(knowledge: Knowledge, guards: Sequence[Unequal], trail: Trail, budget: Budget) -> bool:
    mark = len(trail)
    found = not guards or next(solved_forms(knowledge, guards, trail, budget), None) is not None
    undo(trail, mark)
    return found


def instances(
    knowledge: Knowledge, term: Term, guards: list[Unequal], trail: Trail, budget: Budget
) -> Iterator[Value]:
    """One value of the term under guards in solved form, and a second if there is one."""
    start = len(trail)
    open_parts = list(unknowns([term]))
    # The smallest values first; then each unknown in turn takes its next value, until one has any.
    for varied in [None, *reversed(open_parts)]:
        filled = all(_fill(knowledge, each, guards, trail, budget, each is varied) for each in open_parts)
        value = settle(term, trail)
        undo(trail, start)
        if filled:
            yield value
            if varied is not None:
                return
        elif varied is None:
            raise Exhausted
    if not all(census(knowledge, unknown.type).finite for unknown in open_parts):
        raise Exhausted  # There is another value, but none was found: claim nothing.


def _fill(
    knowledge: Knowledge, unknown: Unknown, guards: list[Unequal], trail: Trail, budget: Budget, skip: bool
) -> bool:
    """Give an unknown the first value that the guards allow or, with `skip`, the second."""
    mark = len(trail)
    values: Iterator[Term]
    if census(knowledge, unknown.type).finite:
        values = _completions(knowledge, Unknown(unknown.slot, unknown.scope), [])
    elif isinstance(unknown.type, int) or is_numeric(knowledge, unknown.type):
        values = iter(range(2 * len(guards) + 2))
    else:
        values = islice(small_values(knowledge, unknown.type), 2 * len(guards) + 2)
    for value in values:
        bind(unknown, value, trail)
        if satisfiable(knowledge, guards, trail, budget):
            if not skip:
                return True
            skip = False
        undo(trail, mark)
    return False


def _completions(knowledge: Knowledge, term: Term, trail: Trail) -> Iterator[Term]:
    mark = len(trail)
    found = settle(term, trail)
    if type(found) is not Unknown:
        yield resolve(term)
        return
    for shape in shapes(knowledge, found):
        bind(found, shape, trail)
        yield from _completions(knowledge, term, trail)
        undo(trail, mark)
