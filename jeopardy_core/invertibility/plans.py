"""A relation with some parts known, as a first-match program that computes the others without search.

Variables in a plan's patterns are *registers*: each is set once, by a parameter, a pattern or a call.
"""

from typing import Literal, NamedTuple, TypeAlias

from jeopardy_core.arithmetic.polynomials import Polynomial
from jeopardy_core.core import Pattern
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import occurrences
from jeopardy_core.logic.terms import Scope, Slot
from jeopardy_core.records import record


@record(frozen=True, slots=True, eq=False)
class Return:
    values: tuple[Pattern, ...]
    """One for each unknown part."""


@record(frozen=True, slots=True, eq=False)
class Fail:
    """There is no answer."""


class Arm(NamedTuple):
    patterns: tuple[Pattern, ...]
    """One for each subject. A subject's own register leaves it untested; a repeated one tests equality."""
    body: "Plan"


@record(frozen=True, slots=True, eq=False)
class Match:
    """Commits to the first arm that matches."""

    subjects: tuple[int, ...]
    arms: tuple[Arm, ...]
    otherwise: "Plan"


@record(frozen=True, slots=True, eq=False)
class Invoke:
    mode: Mode
    arguments: tuple[Pattern, ...]
    """One for each known part of the callee."""
    results: tuple[int, ...]
    """One for each of its other parts."""
    body: "Plan"
    instance: Scope = None
    """The types at which the callee is called."""


@record(frozen=True, slots=True, eq=False)
class Attempt:
    """At most one option has an answer, but only running them tells which."""

    options: tuple["Plan", ...]


@record(frozen=True, slots=True, eq=False)
class Compare:
    """Here and below, a polynomial's variables are registers, and it has no minus sign."""

    left: Polynomial
    sign: Literal["<", "="]
    right: Polynomial
    then: "Plan"
    otherwise: "Plan"


@record(frozen=True, slots=True, eq=False)
class Calculate:
    """It never fails: earlier tests see to it that no difference is below zero, and no divisor zero."""

    operation: Literal["value", "difference", "division"]
    operands: tuple[Polynomial, ...]
    results: tuple[int, ...]
    """A division has two: the quotient and the remainder."""
    body: "Plan"


Plan: TypeAlias = Return | Fail | Match | Invoke | Attempt | Compare | Calculate


@record(frozen=True, slots=True, eq=False)
class Procedure:
    mode: Mode
    parameters: tuple[int, ...]
    body: Plan
    registers: tuple[Slot, ...]
    """What the source calls each register, if anything."""


def nodes(plan: Plan) -> list[Plan]:
    found = [plan]
    for each in found:
        if isinstance(each, Match):
            found += (*(arm.body for arm in each.arms), each.otherwise)
        elif isinstance(each, Invoke | Calculate):
            found.append(each.body)
        elif isinstance(each, Compare):
            found += (each.then, each.otherwise)
        elif isinstance(each, Attempt):
            found += each.options
    return found


def callees(plan: Plan) -> list[Mode]:
    return list(dict.fromkeys(node.mode for node in nodes(plan) if isinstance(node, Invoke)))


def registers_read(plan: Plan) -> set[int]:
    """Those that it does not set itself."""
    if isinstance(plan, Return):
        return set(occurrences(plan.values))
    if isinstance(plan, Invoke):
        return set(occurrences(plan.arguments)) | (registers_read(plan.body) - set(plan.results))
    if isinstance(plan, Calculate):
        read = {register for operand in plan.operands for register in operand.variables()}
        return read | (registers_read(plan.body) - set(plan.results))
    if isinstance(plan, Compare):
        read = {*plan.left.variables(), *plan.right.variables()}
        return read | registers_read(plan.then) | registers_read(plan.otherwise)
    if isinstance(plan, Attempt):
        return set().union(*[registers_read(option) for option in plan.options])
    if not isinstance(plan, Match):
        return set()
    in_arms = [registers_read(arm.body) - set(occurrences(arm.patterns)) for arm in plan.arms]
    return registers_read(plan.otherwise).union(plan.subjects, *in_arms)
