"""Rewrites that use the range in which a number is known to lie."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from jeopardy_core.arithmetic.polynomials import Condition, Frozen, Polynomial, at_most, below, variable
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import Constraint, constraint, is_constraint, is_equation, system_of
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Restatement, relation, summary
from jeopardy_core.logic.terms import Term, resolve, unknowns
from jeopardy_core.records import record
from jeopardy_core.rewrites.cases import has_no_case
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.numbers.closed_forms import landmarks
from jeopardy_core.rewrites.numbers.growth import HIGHEST_FLOOR, Above, growth, is_numeric_function
from jeopardy_core.rewrites.recursions import steady_parts
from jeopardy_core.rewrites.simplify import recurs, simplified, simplify

_MAX_VALUES = 256
_LANDMARKS_TRIED = 20


@record(frozen=True)
class Within(Restatement):
    """A function, on the inputs that keep some bounds. Its callers and its own recursion all keep them."""

    bounds: tuple[Frozen, ...]
    """Each is at least zero."""

    def paths(self, knowledge: Knowledge) -> Iterator[Path]:
        for path in simplified(knowledge, self.key).paths:
            draft = _bounded(path, self.bounds)
            for goal in draft.goals:
                goal.key = self if goal.key == self.key else goal.key
            yield from draft.paths()


@record(frozen=True)
class AtLeast(Restatement):
    """A function on numbers, on the inputs from `floors` up. Its callers keep to those."""

    floors: tuple[int, ...]

    def paths(self, knowledge: Knowledge) -> Iterator[Path]:
        bounds = [
            at_most(floor, variable(part)).polynomial.frozen() for part, floor in enumerate(self.floors)
        ]
        for path in simplified(knowledge, self.key).paths:
            yield from _bounded(path, tuple(bounds)).paths()


def _bounded(path: Path, bounds: tuple[Frozen, ...]) -> Draft:
    draft = Draft(path)
    draft.state.goals[:0] = [constraint(Condition(Polynomial(each), "≥"), draft.head) for each in bounds]
    return draft


def _keeps(knowledge: Knowledge, state: Conjunction, goal: Goal, bound: Frozen) -> bool:
    mark = state.mark()
    state.goals.append(constraint(Condition(Polynomial(bound), "≥").negated(), goal.parts))
    is_kept = has_no_case(knowledge, state)
    state.undo(mark)
    return is_kept


def carry_bounds(knowledge: Knowledge, found: Relation, path: Path) -> list[Path]:
    """Tell a recursive callee what range its arguments lie in: `l < 16` goes round the loop with them."""
    home = summary(knowledge, found.key).home
    path = _with_results_bounded(knowledge, path, home)
    calls = list(path.calls)
    for index, call in enumerate(calls):
        if (
            isinstance(call.key, str)
            and recurs(knowledge, call.key)
            and not summary(knowledge, call.key).home & home
        ):
            key = _with_floors(knowledge, call.key, path, index) or _with_ceilings(
                knowledge, call.key, path, index
            )
            calls[index] = call._replace(key=key) if key else call
    is_same = all(new is old for new, old in zip(calls, path.calls, strict=True))
    return [path if is_same else replace(path, calls=tuple(calls))]


def _with_results_bounded(knowledge: Knowledge, path: Path, home: frozenset[tuple[str, ...]]) -> Path:
    """A position in an alphabet of 26 is below 26, which arithmetic on it may need to know."""
    draft = Draft(path)
    equations = [goal for goal in draft.goals if is_equation(goal)]
    callees = [goal for goal in draft.goals if not summary(knowledge, goal.key).home & home]
    bounds = _bounds_on_results(knowledge, callees, [part for goal in equations for part in goal.parts])
    draft.state.goals += bounds
    return replace(draft.state.freeze(draft.head), spelled_out=path.spelled_out) if bounds else path


def _bounds_on_results(knowledge: Knowledge, goals: Sequence[Goal], wanted: Sequence[Term]) -> list[Goal]:
    numbers = [each for each in unknowns(wanted) if is_numeric(knowledge, each.type)]
    return [
        constraint(at_most(variable(part), ceiling), goal.parts)
        for goal in goals
        if not is_constraint(goal) and not recurs(knowledge, goal.key)
        for part in bits(summary(knowledge, goal.key).outputs)
        if resolve(goal.parts[part]) in numbers
        and (ceiling := _largest(knowledge, (goal.key, part))) is not None
    ]


@remembered
def _largest(knowledge: Knowledge, subject: tuple[Key, int]) -> int | None:
    """A number that one part of a relation never exceeds, where that part is a number."""
    key, part = subject
    found, home, largest = simplified(knowledge, key), summary(knowledge, key).home, 0
    for path in found.paths:
        draft = Draft(path)
        callees = [goal for goal in draft.goals if not summary(knowledge, goal.key).home & home]
        draft.state.goals += _bounds_on_results(knowledge, callees, [draft.head[part]])
        numbering, system = system_of(draft.state)
        ceiling = system.ceiling(numbering.polynomial(draft.head[part]))
        if ceiling is None:
            return None
        largest = max(largest, ceiling)
    return largest


def _with_floors(knowledge: Knowledge, name: str, path: Path, index: int) -> AtLeast | None:
    """`power (2, n)` grows with `n`, as `power (1, n)` does not."""
    if not is_numeric_function(knowledge, name):
        return None
    draft = Draft(path)
    numbering, system = system_of(draft.state)
    inputs = [numbering.polynomial(part) for part in draft.goals[index].parts[:-1]]
    floors = tuple(min(system.bounds(each)[0], HIGHEST_FLOOR) for each in inputs)
    found = growth(knowledge, Above(name, floors)) if any(floors) else None
    return AtLeast(name, floors) if found and found.strict else None


def _with_ceilings(knowledge: Knowledge, name: str, path: Path, index: int) -> Within | None:
    if len(path.calls) < 2 or not (options := _ceilings(knowledge, name)):
        return None
    draft = Draft(path)
    goal = draft.goals[index]
    kept = [next((each for each in row if _keeps(knowledge, draft.state, goal, each)), ()) for row in options]
    bounds = _kept_by_recursion(knowledge, Within(name, tuple(filter(None, kept))))
    return Within(name, bounds) if bounds else None


@remembered
def _ceilings(knowledge: Knowledge, name: str) -> list[list[Frozen]]:
    """For each number that the recursion changes, the bounds that could matter, tightest first."""
    found, steady = relation(knowledge, name), steady_parts(knowledge, name)
    numbers = [part for part in bits(found.inputs) if is_numeric(knowledge, found.parts[part].type)]
    marks = [mark for mark in landmarks(knowledge, name) if mark > 1][-_LANDMARKS_TRIED:] if numbers else []
    limits: list[Polynomial | int] = [*marks, *[variable(part) for part in numbers if steady >> part & 1]]
    rows = [[below(variable(part), limit) for limit in limits] for part in numbers if not steady >> part & 1]
    return [[each.polynomial.frozen() for each in row] for row in rows if row]


@remembered
def _kept_by_recursion(knowledge: Knowledge, wanted: Within) -> tuple[Frozen, ...]:
    bounds = wanted.bounds
    while bounds:
        kept = bounds
        for path in simplified(knowledge, wanted.key).paths:
            draft = _bounded(path, bounds)
            for goal in [goal for goal in draft.goals if goal.key == wanted.key]:
                kept = tuple(bound for bound in kept if _keeps(knowledge, draft.state, goal, bound))
        if kept == bounds:
            break
        bounds = kept
    return bounds


def enumerate_few(knowledge: Knowledge, found: Relation, path: Path) -> list[Path]:
    """Where constraints leave the input only a few values, a path for each."""
    if not any(isinstance(call.key, Constraint) and call.key.sign == "≥" for call in path.calls):
        return [path]
    draft = Draft(path)
    numbering, system = system_of(draft.state)
    numbers = [each for each in unknowns(draft.head[: found.input_count]) if each in numbering.numbers]
    bounds = {each: system.bounds(numbering.polynomial(each)) for each in numbers}
    ranges = {each: range(low, high + 1) for each, (low, high) in bounds.items() if high is not None}
    if not ranges or prod(each.stop - each.start for each in ranges.values()) > _MAX_VALUES:
        return [path]
    home, mark = summary(knowledge, found.key).home, draft.state.mark()
    paths = []
    for values in product(*ranges.values()):
        if draft.state.equate(list(ranges), values):
            paths += [each for one in draft.paths() for each in simplify(knowledge, one, home)]
        draft.state.undo(mark)
    return paths
