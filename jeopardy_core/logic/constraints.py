"""Conditions on numbers, as goals. They have no paths: the arithmetic solver answers for them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from jeopardy_core.arithmetic.linear import primitive
from jeopardy_core.arithmetic.polynomials import Condition, Frozen, Polynomial, Sign, lift, variable
from jeopardy_core.arithmetic.solver import MAX_FACTOR_BITS, System
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.relations import Primitive
from jeopardy_core.logic.terms import ANY_TYPE, Slot, Succ, Term, Unknown, resolve, successor, undo, unify
from jeopardy_core.records import record

_REFUTATIONS_KEPT = 512
_LONGEST_CHAIN = 3
"""Of `suc`s that stand for a sum with a constant."""


@record(frozen=True)
class Constraint(Primitive):
    """A condition whose variables are the goal's parts."""

    polynomial: Frozen
    sign: Sign

    def slots(self) -> tuple[Slot, ...]:
        return (Slot("", ANY_TYPE),) * len(Polynomial(self.polynomial).variables())


def constraint(
    condition: Condition, terms: Sequence[Term] | Mapping[int, Term], assumed: bool = False
) -> Goal:
    """The condition as a goal. `terms` says what each of its variables stands for."""
    used = condition.polynomial.variables()
    renamed = condition.polynomial.substitute({old: variable(new) for new, old in enumerate(used)})
    return Goal(Constraint(renamed.frozen(), condition.sign), [terms[each] for each in used], assumed=assumed)


def is_constraint(goal: Goal) -> bool:
    return type(goal.key) is Constraint


def is_equation(goal: Goal) -> bool:
    return type(goal.key) is Constraint and goal.key.sign == "="


class Numbering:
    """Between numeric terms and polynomials, with a variable for each unknown that it meets."""

    def __init__(self, reserved: Sequence[Unknown] = ()) -> None:
        """The first variables are kept for `reserved`, which need not all be numbers."""
        self.unknowns: list[Unknown] = list(reserved)
        self.numbers: dict[Unknown, int] = {}
        self._reserved = {unknown: index for index, unknown in enumerate(reserved)}

    def polynomial(self, term: Term) -> Polynomial:
        term = resolve(term)
        if type(term) is int:
            return lift(term)
        if type(term) is Succ:
            return self.polynomial(term.base) + term.count
        if term not in self.numbers:
            self.numbers[term] = self._reserved.get(term, len(self.unknowns))
            self.unknowns += [] if term in self._reserved else [term]
        return variable(self.numbers[term])

    def condition(self, goal: Goal) -> Condition:
        assert isinstance(goal.key, Constraint)
        parts = {index: self.polynomial(part) for index, part in enumerate(goal.parts)}
        return Condition(Polynomial(goal.key.polynomial).substitute(parts), goal.key.sign)

    def conditions(self, goals: Iterable[Goal], guards: Sequence[Unequal] = ()) -> list[Condition]:
        found = [self.condition(goal) for goal in goals if is_constraint(goal)]
        return found + self.guards(guards)

    def guards(self, guards: Sequence[Unequal]) -> list[Condition]:
        """What first match says of the unknowns met so far."""
        found = []
        for guard in guards if self.numbers else ():
            trail: list[Unknown] = []
            unifies = unify(guard.left, guard.right, trail)
            needed = [(each, resolve(each)) for each in trail if not each.universal]
            undo(trail, 0)
            if unifies and len(needed) == 1 and (condition := self._differs(*needed[0])):
                found.append(condition)
        return found

    def _differs(self, unknown: Unknown, term: Term) -> Condition | None:
        base = term.base if type(term) is Succ else term
        if unknown not in self.numbers and type(term) is not Succ and type(term) is not int:
            if type(term) is not Unknown or term not in self.numbers:
                return None
        elif type(base) is not int and type(base) is not Unknown:
            return None
        if type(base) is Unknown and base.universal:
            count = term.count if type(term) is Succ else 0
            return Condition(lift(count - 1) - self.polynomial(unknown), "≥")
        return Condition(self.polynomial(unknown) - self.polynomial(term), "≠")


def system_of(state: Conjunction) -> tuple[Numbering, System]:
    numbering = Numbering()
    return numbering, System(numbering.conditions(state.pending(), state.guards))


def is_contradictory(state: Conjunction) -> bool:
    """Whether its constraints and guards are shown never to hold together."""
    return are_contradictory(state.pending(), state.guards)


def are_contradictory(goals: Sequence[Goal], guards: Sequence[Unequal]) -> bool:
    conditions = Numbering().conditions(goals, guards)
    return bool(conditions) and _is_refuted(tuple((each.frozen(), sign) for each, sign in conditions))


@lru_cache(maxsize=_REFUTATIONS_KEPT)
def _is_refuted(conditions: tuple[tuple[Frozen, Sign], ...]) -> bool:
    """A proof asks the same of each digit that it meets, step after step."""
    return System(Condition(Polynomial(each), sign) for each, sign in conditions).is_refuted()


def fold_constraints(state: Conjunction) -> bool:
    """Turn into patterns the constraints that say no more than a pattern can. False if one is broken."""
    while True:
        for goal in state.pending():
            numbering = Numbering()
            is_open = is_constraint(goal) and not goal.assumed and not any(map(_is_huge, goal.parts))
            condition = numbering.condition(goal) if is_open else None
            if condition and (pair := _as_patterns(numbering, condition)):
                state.discharge(goal)
                differ = condition.sign == "≠" and condition.polynomial.degree
                if not (state.require(Unequal(*pair)) if differ else state.equate(pair[:1], pair[1:])):
                    return False
                break
        else:
            return True


def _is_huge(term: Term) -> bool:
    term = resolve(term)
    return type(term) is int and term.bit_length() > MAX_FACTOR_BITS


def _as_patterns(numbering: Numbering, condition: Condition) -> tuple[Term, Term] | None:
    polynomial, sign = condition
    if not polynomial.degree:
        return condition.holds(()) * 1, 1
    if sign == "≥" or polynomial.degree > 1:
        return (0, 0) if sign == "≥" and polynomial.is_natural else None
    terms: list[Term] = []
    for side in primitive(polynomial).sides():
        names = side.variables()
        if len(names) > 1 or (names and side[names[0],] > 1):
            return None
        if names and side.constant > _LONGEST_CHAIN:
            return None
        terms.append(successor(side.constant, numbering.unknowns[names[0]] if names else 0))
    return terms[0], terms[1]
