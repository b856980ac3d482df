"""Running a function on all numbers at once: polynomials stand for them, and each test forks the run."""

from collections.abc import Iterator, Sequence
from itertools import count, permutations
from typing import Any, NamedTuple, TypeAlias

from jeopardy_core.arithmetic.polynomials import (
    Condition,
    Polynomial,
    at_most,
    below,
    combine,
    equals,
    lift,
    variable,
)
from jeopardy_core.arithmetic.solver import System
from jeopardy_core.core import Apply, Branch, Case, Con, Lit, Pattern, Suc, Term, Var
from jeopardy_core.logic.functions import definition
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.rewrites.numbers.pieces import ClosedForm, Piece, Ratio, instantiate

_STEPS = 1_500
_MAX_DEPTH = 10
_LARGEST_CONSTANT = 40


class World(NamedTuple):
    """What one fork of a run has supposed."""

    conditions: tuple[Condition, ...] = ()
    system: System = System()
    notes: tuple[Any, ...] = ()
    """Whatever its calls have left for the checker."""
    depth: int = 0

    def given(self, conditions: Sequence[Condition]) -> "World":
        return self._replace(
            conditions=(*self.conditions, *conditions), system=self.system.given(*conditions)
        )


Forks: TypeAlias = Iterator[tuple[Any, World]]
"""Each result, or None for no answer, with when it comes. Between them they cover every input."""


class Execution:
    """Raises `Exhausted` where it cannot follow a call. A subclass says what some calls give."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self._budget = Budget(knowledge, _STEPS)
        self._variables = count()

    def fresh(self) -> Polynomial:
        return variable(next(self._variables))

    def call(self, name: str, argument: Any, world: World) -> Forks:
        raise NotImplementedError

    def enter(self, name: str, argument: Any, world: World) -> Forks:
        if world.depth >= _MAX_DEPTH:
            raise Exhausted
        body = definition(self.knowledge, name).body
        for result, inner in self._run(body, {0: argument}, world._replace(depth=world.depth + 1)):
            yield result, inner._replace(depth=world.depth)

    def suppose(self, world: World, conditions: Sequence[Condition]) -> World | None:
        self._budget.spend()
        narrower = world.given(conditions)
        return None if conditions and narrower.system.is_refuted() else narrower

    def pieces(self, form: ClosedForm, numbers: Sequence[Polynomial], world: World) -> Iterator[Any]:
        """Each piece that may apply, with the values of its variables and the world in which it does."""
        for piece in form:
            values = dict(enumerate([*numbers, self.fresh(), self.fresh()]))
            conditions = [each.substitute(values) for each in piece.region.conditions(len(numbers))]
            if inner := self.suppose(world, conditions):
                yield piece, values, inner

    def apply(self, form: ClosedForm, numbers: Sequence[Polynomial], world: World) -> Forks:
        for piece, values, inner in self.pieces(form, numbers, world):
            yield self._outcome(piece, values, inner)

    def _outcome(self, piece: Piece, values: dict[int, Polynomial], world: World) -> tuple[Any, World]:
        facts = []

        def number(ratio: Ratio) -> Polynomial:
            result = self.fresh()
            facts.append(equals(result * ratio.denominator, ratio.numerator.substitute(values)))
            return result

        return piece.outcome and instantiate(piece.outcome, number), world.given(facts)

    def _run(self, term: Term, environment: dict[int, Any], world: World) -> Forks:
        self._budget.spend()
        if isinstance(term, Apply):
            yield from self.call(term.function, _build(term.argument, environment), world)
        elif not isinstance(term, Case):
            yield _build(term, environment), world
        else:
            for subject, inner in self._run(term.scrutinee, environment, world):
                yield from self._branch(
                    term.branches if subject is not None else (), subject, environment, inner
                )

    def _branch(self, branches: Sequence[Branch], subject: Any, outer: dict[int, Any], world: World) -> Forks:
        worlds = [world]
        for branch in branches:
            environment = dict(outer)
            tests: list[Condition] = []
            if not _match(branch.pattern, subject, environment, tests):
                continue
            for each in worlds:
                if taken := self.suppose(each, tests):
                    yield from self._run(branch.body, environment, taken)
            ways = [[*tests[:index], test.negated()] for index, test in enumerate(tests)]
            worlds = [left for each in worlds for way in ways if (left := self.suppose(each, way))]
        yield from ((None, each) for each in worlds)


def descends(inputs: Sequence[Polynomial], calls: Sequence[tuple[Sequence[Polynomial], System]]) -> bool:
    """Some one measure is smaller for the arguments of every recursive call, so the recursion ends."""
    parts = range(len(inputs))
    measures = [{part: 1} for part in parts] + [dict.fromkeys(parts, 1)]
    measures += [{one: 1, other: -1} for one, other in permutations(parts, 2)]

    def falls(measure: dict[int, int], arguments: Sequence[Polynomial], system: System) -> bool:
        before, after = (
            combine((c, each[part]) for part, c in measure.items()) for each in (inputs, arguments)
        )
        return system.entails(below(after, before)) and system.entails(at_most(0, before))

    return any(all(falls(measure, *call) for call in calls) for measure in measures)


def _lifted(value: Any, depth: int = 0) -> Any:
    if depth > _LARGEST_CONSTANT:
        raise Exhausted
    return (
        lift(value) if type(value) is int else (value[0], *[_lifted(each, depth + 1) for each in value[1:]])
    )


def _build(pattern: Pattern, environment: dict[int, Any]) -> Any:
    if isinstance(pattern, Var):
        return environment[pattern.index]
    if isinstance(pattern, Suc):
        return environment[pattern.base.index] + pattern.count
    if isinstance(pattern, Lit):
        return _lifted(pattern.value)
    return (pattern.name, *[_build(field, environment) for field in pattern.fields])


def _match(pattern: Pattern, value: Any, environment: dict[int, Any], tests: list[Condition]) -> bool:
    """False if constructors clash. Otherwise it matches exactly when the tests hold."""
    if isinstance(pattern, Var) and pattern.index not in environment:
        environment[pattern.index] = value
        return True
    if isinstance(pattern, Suc):
        tests.append(at_most(pattern.count, value))
        return _match(pattern.base, value - pattern.count, environment, tests)
    if isinstance(pattern, Con):
        pairs = zip(pattern.fields, value[1:], strict=False)
        return value[0] == pattern.name and all(_match(*pair, environment, tests) for pair in pairs)
    return _agree(_build(pattern, environment), value, tests, [_STEPS])


def _agree(one: Any, other: Any, tests: list[Condition], fuel: list[int]) -> bool:
    fuel[0] -= 1
    if fuel[0] < 0:
        raise Exhausted
    if type(one) is not tuple:
        tests.append(equals(one, other))
        return True
    return one[0] == other[0] and all(
        _agree(*pair, tests, fuel) for pair in zip(one[1:], other[1:], strict=True)
    )
