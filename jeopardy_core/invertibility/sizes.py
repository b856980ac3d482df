"""How the sizes of a relation's parts are related, such as "the output is as long as both inputs".

A value's size counts the constructors along its own type: a number's value, a list's length, a
tree's nodes. Equations come from Karr's affine analysis; inequalities are guessed and checked.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from jeopardy_core.invertibility.linear import ONE, Linear, System, combine, null_space
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.domains import census, is_numeric
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import nearby, relation
from jeopardy_core.logic.terms import Node, Succ, Term, Unknown, resolve
from jeopardy_core.types import DataRef

_BUDGET = 1_500


class Sizes(NamedTuple):
    """Over part numbers: each of `equations` is zero, and each of `inequalities` at least zero."""

    equations: list[Linear]
    inequalities: list[Linear]


_NO_RUNS = Sizes([{ONE: 1}], [])
_NOTHING_KNOWN = Sizes([], [])


class _SizedCall(NamedTuple):
    key: Key
    parts: list[Linear]


class _SizedPath(NamedTuple):
    head: list[Linear]
    calls: list[_SizedCall]


@remembered
def _spine(knowledge: Knowledge, constructor: str) -> tuple[int, ...]:
    """The constructor's fields that are of its own type."""
    datatype = knowledge.owner(constructor)
    if datatype is None:
        return ()
    fields = dict(datatype.constructors)[constructor]
    return tuple(
        i for i, field in enumerate(fields) if isinstance(field, DataRef) and field.key == datatype.key
    )


def _size(knowledge: Knowledge, term: Term) -> Linear:
    counts: list[tuple[int, Linear]] = []
    pending = [term]
    while pending:
        term = resolve(pending.pop())
        if type(term) is Unknown:
            counts.append((1, {term: 1}))
        elif type(term) is Succ:
            counts += [(term.count, {ONE: 1}), (1, {term.base: 1})]
        elif type(term) is int:
            counts.append((term, {ONE: 1}))
        else:
            name, fields = (term.name, term.fields) if type(term) is Node else (term[0], term[1:])
            spine = [fields[index] for index in _spine(knowledge, name) if index < len(fields)]
            counts.append((bool(spine), {ONE: 1}))
            pending += spine
    return combine(counts)


def _sized(knowledge: Knowledge, goals: Sequence[Goal]) -> list[_SizedCall]:
    return [_SizedCall(goal.key, [_size(knowledge, part) for part in goal.parts]) for goal in goals]


def _apply(linear: Linear, parts: Sequence[Linear]) -> Linear:
    return combine((c, parts[part] if isinstance(part, int) else {ONE: 1}) for part, c in linear.items())


def _constraints(calls: Sequence[_SizedCall], sizes_of: Callable[[Key], Sizes]) -> Sizes:
    found = Sizes([], [])
    for key, parts in calls:
        equations, inequalities = sizes_of(key)
        found.equations.extend([_apply(equation, parts) for equation in equations])
        found.inequalities.extend([_apply(inequality, parts) for inequality in inequalities])
    return found


@remembered
def sizes(knowledge: Knowledge, key: Key) -> Sizes:
    try:
        return _Inference(knowledge, key).solve()[key]
    except Exhausted:
        return _NOTHING_KNOWN


class _Inference:
    def __init__(self, knowledge: Knowledge, key: Key) -> None:
        self._knowledge = knowledge
        self._budget = Budget(knowledge, _BUDGET)
        self._relations = [relation(knowledge, each) for each in nearby(knowledge, key)]
        self._found = {each.key: _NO_RUNS for each in self._relations}
        self._paths = {each.key: self._sized_paths(each) for each in self._relations}

    def _sized_paths(self, found: Relation) -> list[_SizedPath]:
        paths = []
        for path in found.paths:
            self._budget.spend(1 + len(path.calls))
            state = Conjunction()
            head = [_size(self._knowledge, part) for part in state.assume(path)]
            paths.append(_SizedPath(head, _sized(self._knowledge, state.goals)))
        return paths

    def _sizes_of(self, key: Key) -> Sizes:
        return self._found[key] if key in self._found else sizes(self._knowledge, key)

    def solve(self) -> dict[Key, Sizes]:
        growing = True
        while growing:
            growing = False
            for each in reversed(self._relations):
                hull = self._hull(each)
                if hull is not _NO_RUNS and (
                    self._found[each.key] is _NO_RUNS
                    or len(hull.equations) < len(self._found[each.key].equations)
                ):
                    self._found[each.key] = hull
                    growing = each.recursive or len(self._relations) > 1 or growing
        for each in self._relations:
            self._found[each.key] = Sizes(self._found[each.key].equations, self._guesses(each))
        while True in [self._drop_false_guesses(each) for each in self._relations]:
            pass
        return self._found

    def _hull(self, found: Relation) -> Sizes:
        """The equations that hold on every path, given those found so far for its calls."""
        points: list[Linear] = []
        for head, calls in self._paths[found.key]:
            self._budget.spend(1 + len(calls) ** 2 // 4)
            equations = _constraints(calls, self._sizes_of).equations
            variables = list(
                dict.fromkeys([ONE, *(variable for row in head + equations for variable in row)])
            )
            solutions = null_space(equations, variables)
            if any(ONE in solution for solution in solutions):
                points += [_image(solution, head) for solution in solutions]
        return Sizes(null_space(points, [ONE, *range(len(found.parts))]), []) if points else _NO_RUNS

    def _guesses(self, found: Relation) -> list[Linear]:
        """That an output which no equation fixes is no smaller, or no larger, than an input."""
        outputs = set(bits(found.outputs))
        fixed = [outputs.intersection(equation) for equation in self._found[found.key].equations]
        sized = [
            part
            for part, slot in enumerate(found.parts)
            if isinstance(slot.type, DataRef) and not census(self._knowledge, slot.type).finite
        ]
        return [
            {output: sign, input_: -sign}
            for output in bits(found.outputs)
            for input_ in bits(found.inputs)
            if output in sized and input_ in sized and {output} not in fixed
            for sign in (1, -1)
        ]

    def _drop_false_guesses(self, found: Relation) -> bool:
        guesses = self._found[found.key].inequalities
        before = len(guesses)
        for head, calls in self._paths[found.key] if guesses else ():
            self._budget.spend(len(guesses) + len(calls))
            equations, inequalities = _constraints(calls, self._sizes_of)
            system = System(equations)
            guesses[:] = [
                guess
                for guess in guesses
                if system.refutes([*inequalities, combine([(-1, _apply(guess, head)), (-1, {ONE: 1})])])
            ]
        return len(guesses) < before


def _image(solution: Linear, head: Sequence[Linear]) -> Linear:
    image: Linear = {ONE: solution.get(ONE, 0)}
    for part, size in enumerate(head):
        image[part] = sum(coefficient * solution.get(variable, 0) for variable, coefficient in size.items())
    return image


def consequences(knowledge: Knowledge, goals: Sequence[Goal]) -> list[tuple[Term, Term]] | None:
    """Numbers that the goals' sizes force to be equal; None if the sizes contradict one another."""
    equations, inequalities = _constraints(_sized(knowledge, goals), lambda key: sizes(knowledge, key))
    system = System(equations)
    if system.refutes(inequalities):
        return None
    mentioned = dict.fromkeys(variable for equation in equations for variable in equation)
    numbers = [each for each in mentioned if type(each) is Unknown and is_numeric(knowledge, each.type)]
    equal: list[tuple[Term, Term]] = []
    for index, number in enumerate(numbers):
        if number in system.solved:
            others = numbers[:index] + numbers[index + 1 :]
            equal += [(number, other) for other in others if not system.reduce({number: 1, other: -1})][:1]
            if system.solved[number].keys() <= {number, ONE}:
                equal.append((number, -system.solved[number].get(ONE, 0) // system.solved[number][number]))
    return equal
