"""How the sizes of a relation's parts are related, such as "the output is as long as both inputs".

A value's size counts the constructors along its own type: a number's value, a list's length, a
tree's nodes. Equations come from Karr's affine analysis; inequalities are guessed and checked.
"""

from collections.abc import Callable, Sequence
from itertools import permutations
from typing import NamedTuple

from jeopardy_core.arithmetic.linear import null_space
from jeopardy_core.arithmetic.polynomials import (
    ONE,
    Condition,
    Monomial,
    Polynomial,
    at_most,
    below,
    combine,
    lift,
    variable,
)
from jeopardy_core.arithmetic.solver import System
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import Numbering, constraint
from jeopardy_core.logic.domains import census, is_numeric
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import is_in_large_group
from jeopardy_core.logic.groups import root
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, Primitive, function_of, nearby
from jeopardy_core.logic.terms import Node, Succ, Term, Unknown, resolve, unknowns
from jeopardy_core.rewrites.simplify import simplified
from jeopardy_core.types import DataRef

_BUDGET = 1_500
_STEPS_PER_MEMBER = 60
"""Of a large group."""


class Sizes(NamedTuple):
    """Conditions whose variables are the sizes of a relation's parts."""

    equations: list[Condition]
    inequalities: list[Condition]


_NO_RUNS = Sizes([Condition(lift(1), "=")], [])
_NOTHING_KNOWN = Sizes([], [])


@remembered
def _spine(knowledge: Knowledge, constructor: str) -> tuple[int, ...]:
    """The constructor's fields that are of its own type, in every type that has one of its name."""
    spines = [
        {
            i
            for i, field in enumerate(dict(it.constructors)[constructor])
            if isinstance(field, DataRef) and field.key == it.key
        }
        for it in knowledge.owners(constructor)
    ]
    return tuple(sorted(set.intersection(*spines))) if spines else ()


def size_is_length(knowledge: Knowledge) -> bool:
    """For lists. It is not if some type has a `cons` whose tail is elsewhere."""
    return _spine(knowledge, "cons") == (1,)


class Measured:
    """Goals as conditions on numbers and on the sizes of other values."""

    def __init__(self, knowledge: Knowledge, goals: Sequence[Goal], guards: Sequence[Unequal] = ()) -> None:
        self._knowledge = knowledge
        self.numbering = numbering = Numbering()
        calls = [goal for goal in goals if not isinstance(goal.key, Primitive) and not goal.assumed]
        for unknown in unknowns(part for goal in calls for part in goal.parts):
            if is_numeric(knowledge, unknown.type):
                numbering.polynomial(unknown)
        # Other values may differ and yet be of one size, so guards are read before those get variables.
        self._exact = numbering.conditions(goals, guards)
        self.numbers = list(numbering.unknowns)
        self._calls = [(goal.key, dict(enumerate(map(self.size, goal.parts)))) for goal in calls]

    def size(self, term: Term) -> Polynomial:
        counts: list[tuple[int, Polynomial]] = []
        pending = [term]
        while pending:
            term = resolve(pending.pop())
            if type(term) is Unknown or type(term) is Succ or type(term) is int:
                counts.append((1, self.numbering.polynomial(term)))
            else:
                name, fields = (term.name, term.fields) if type(term) is Node else (term[0], term[1:])
                spine = [fields[index] for index in _spine(self._knowledge, name) if index < len(fields)]
                counts.append((bool(spine), lift(1)))
                pending += spine
        return combine(counts)

    def conditions(self, sizes_of: Callable[[Key], Sizes] | None = None) -> list[Condition]:
        found = list(self._exact)
        for key, parts in self._calls:
            known = sizes_of(key) if sizes_of else sizes(self._knowledge, key)
            found += [each.substitute(parts) for each in (*known.equations, *known.inequalities)]
        return found


class _SizedPath(NamedTuple):
    head: dict[int, Polynomial]
    body: Measured
    calls: int


@remembered
def sizes(knowledge: Knowledge, key: Key) -> Sizes:
    shared = _all_sizes(knowledge, root(knowledge, key))
    return shared.get(key) or _all_sizes(knowledge, key).get(key, _NOTHING_KNOWN)


@remembered
def _all_sizes(knowledge: Knowledge, key: Key) -> dict[Key, Sizes]:
    """Of a relation and those nearby."""
    keys = nearby(knowledge, key, simplified)
    is_large = is_in_large_group(knowledge, function_of(key))
    try:
        return _Inference(knowledge, keys, _BUDGET + is_large * _STEPS_PER_MEMBER * len(keys)).solve()
    except Exhausted:
        return dict.fromkeys(keys, _NOTHING_KNOWN) if is_large else {}


def bounds_on_numbers(knowledge: Knowledge, goal: Goal) -> list[Goal]:
    """What may be assumed of a recursive call's numbers once it has been run."""
    found = simplified(knowledge, goal.key)
    numbers = {part for part, slot in enumerate(found.parts) if is_numeric(knowledge, slot.type)}
    bounds = sizes(knowledge, goal.key).inequalities if found.recursive and numbers else []
    return [
        constraint(each, goal.parts, assumed=True)
        for each in bounds
        if numbers.issuperset(each.polynomial.variables())
    ]


class _Inference:
    def __init__(self, knowledge: Knowledge, keys: list[Key], steps: int) -> None:
        self._knowledge = knowledge
        self._budget = Budget(knowledge, steps)
        self._relations = {each: simplified(knowledge, each) for each in keys}
        self._found = dict.fromkeys(self._relations, _NO_RUNS)
        self._paths = {each: self._sized_paths(found) for each, found in self._relations.items()}

    def _sized_paths(self, found: Relation) -> list[_SizedPath]:
        paths = []
        for path in found.paths:
            state = Conjunction()
            head = state.assume(path)
            calls = sum(not call.assumed for call in path.calls)
            self._budget.spend(1 + calls)
            body = Measured(self._knowledge, state.goals, state.guards)
            paths.append(_SizedPath(dict(enumerate(map(body.size, head))), body, calls))
        return paths

    def _sizes_of(self, key: Key) -> Sizes:
        return self._found[key] if key in self._found else sizes(self._knowledge, key)

    def solve(self) -> dict[Key, Sizes]:
        growing = True
        while growing:
            growing = False
            for key, found in reversed(self._relations.items()):
                hull, old = self._hull(key), self._found[key]
                if hull is not _NO_RUNS and (old is _NO_RUNS or len(hull.equations) < len(old.equations)):
                    self._found[key] = hull
                    growing = found.recursive or len(self._relations) > 1 or growing
        for key in self._relations:
            self._found[key] = Sizes(self._found[key].equations, self._guesses(key))
        while True in [self._drop_false_guesses(key) for key in reversed(self._relations)]:
            pass
        return self._found

    def _hull(self, key: Key) -> Sizes:
        """The equations that hold on every path, given those found so far for its calls."""
        points: list[Polynomial] = []
        for head, body, calls in self._paths[key]:
            self._budget.spend(1 + calls**2 // 4)
            equations = [each for each, sign in body.conditions(self._sizes_of) if sign == "="]
            monomials = dict.fromkeys([ONE, *(each for row in [*head.values(), *equations] for each in row)])
            solutions = null_space(equations, list(monomials))
            if any(ONE in solution for solution in solutions):
                points += [_image(solution, head) for solution in solutions]
        if not points:
            return _NO_RUNS
        parts = [(part,) for part in range(len(self._relations[key].parts))]
        return Sizes([Condition(each, "=") for each in null_space(points, [ONE, *parts])], [])

    def _guesses(self, key: Key) -> list[Condition]:
        """That an output which no equation fixes is not empty, or is ordered against an input."""
        found = self._relations[key]
        outputs = set(bits(found.outputs))
        fixed = [outputs.intersection(each.variables()) for each, _ in self._found[key].equations]
        sized = [
            part
            for part, slot in enumerate(found.parts)
            if (isinstance(slot.type, DataRef) or isinstance(key, Derived))
            and not census(self._knowledge, slot.type).finite
        ]
        guesses = []
        for output in [variable(part) for part in sized if part in outputs and {part} not in fixed]:
            guesses.append(below(0, output))
            for input_ in [variable(part) for part in sized if part not in outputs]:
                guesses += (at_most(input_, output), below(input_, output), at_most(output, input_))
        # A loop that has been made of a recursion has its first and its last state among its inputs.
        numbers = [
            p
            for p in bits(found.inputs)
            if isinstance(key, Derived) and is_numeric(self._knowledge, found.parts[p].type)
        ]
        return guesses + [at_most(variable(one), variable(other)) for one, other in permutations(numbers, 2)]

    def _drop_false_guesses(self, key: Key) -> bool:
        guesses = self._found[key].inequalities
        before = len(guesses)
        for head, body, calls in sorted(self._paths[key], key=lambda path: path.calls):
            if guesses:
                self._budget.spend(len(guesses) // 2 + calls)
                system = System(body.conditions(self._sizes_of))
                guesses[:] = [guess for guess in guesses if system.entails(guess.substitute(head))]
        return len(guesses) < before


def _image(solution: Polynomial, head: dict[int, Polynomial]) -> Polynomial:
    image: dict[Monomial, int] = {
        (part,): sum(c * solution.get(m, 0) for m, c in size.items()) for part, size in head.items()
    }
    return Polynomial({ONE: solution.constant, **image})
