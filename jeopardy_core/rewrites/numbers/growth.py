"""Functions on numbers that have no closed form, but are proved to grow: factorials and powers."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from jeopardy_core.arithmetic.polynomials import Condition, Polynomial, at_most, below, equals, lift, variable
from jeopardy_core.arithmetic.solver import System
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.functions import is_in_large_group, is_recursive, signature
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.layouts import Layout
from jeopardy_core.logic.patterns import bits
from jeopardy_core.rewrites.numbers.closed_forms import closed_form, evaluator
from jeopardy_core.rewrites.numbers.guessing import samples
from jeopardy_core.rewrites.numbers.pieces import arranged, numbers_in, numeric_input
from jeopardy_core.rewrites.numbers.symbolic import Execution, Forks, World, descends

HIGHEST_FLOOR = 2
_CALLS_FOR_SAMPLES = 5_000
_FAR = 40


class Above(NamedTuple):
    """A function, on the inputs whose parts are no less than `floors`."""

    name: str
    floors: tuple[int, ...]


class Growth(NamedTuple):
    """The function has an answer for every input, and this is known of it."""

    bounds: tuple[Condition, ...]
    """Over the input's parts, and then the result."""
    rising: int
    """The result does not fall when these parts grow, together or alone."""
    strict: int
    """It grows whenever one of these does."""


class _Use(NamedTuple):
    name: str
    growth: Growth
    arguments: Sequence[Polynomial]
    result: Polynomial


def is_numeric_function(knowledge: Knowledge, name: str) -> bool:
    return is_numeric(knowledge, signature(knowledge, name).output) and bool(numeric_input(knowledge, name))


@remembered
def domain(knowledge: Knowledge, subject: Above) -> Above:
    """The same runs, with each floor raised past the values at which there is shown to be no answer."""
    name, floors = subject
    layout = numeric_input(knowledge, name)
    assert layout is not None
    for part in range(len(floors)):
        while floors[part] < HIGHEST_FLOOR:
            run = _Run(knowledge, Above(name, floors), None)
            inputs = [lift(floor) if i == part else run.fresh() + floor for i, floor in enumerate(floors)]
            try:
                if any(
                    result is not None for result, _ in run.enter(name, arranged(layout, inputs), World())
                ):
                    break
            except Exhausted:
                break
            floors = (*floors[:part], floors[part] + 1, *floors[part + 1 :])
    return Above(name, floors)


@remembered
def growth(knowledge: Knowledge, subject: Above) -> Growth | None:
    """Guessed from small runs. What cannot be proved is given up, and the rest tried again."""
    if not is_numeric_function(knowledge, subject.name) or is_in_large_group(knowledge, subject.name):
        return None
    layout = numeric_input(knowledge, subject.name)
    assert layout is not None
    try:
        guess = _guess(knowledge, subject, layout)
        while guess and (proved := _Run(knowledge, subject, guess).provable(layout)) != guess:
            guess = proved
    except Exhausted:
        return None
    return guess


def is_steep(knowledge: Knowledge, subject: Above, part: int) -> bool:
    """Its small runs grow by a good fraction at every step, so guessing far ahead could take for ever."""
    layout = numeric_input(knowledge, subject.name)
    assert layout is not None
    runner, results = evaluator(knowledge, 2 * _CALLS_FOR_SAMPLES), []
    for number in (_FAR, _FAR + 1):
        inputs = [number if index == part else floor for index, floor in enumerate(subject.floors)]
        try:
            results.append(runner.run(subject.name, arranged(layout, inputs), _CALLS_FOR_SAMPLES))
        except Exhausted:
            return True
    before, after = results
    return isinstance(before, int) and isinstance(after, int) and 4 * after > 5 * before


def _guess(knowledge: Knowledge, subject: Above, layout: Layout) -> Growth | None:
    name, floors = subject
    runs = samples(evaluator(knowledge, _CALLS_FOR_SAMPLES), name, layout, floors) or []
    results = {run.inputs: run.result for run in runs if isinstance(run.result, int)}
    if not results or len(results) < len(runs):
        return None
    rising = strict = 0
    for part in range(len(floors)):
        pairs = [(at, (*at[:part], at[part] + 1, *at[part + 1 :])) for at in results]
        least = min([results[later] - results[at] for at, later in pairs if later in results], default=-1)
        rising, strict = rising | (least >= 0) << part, strict | (least > 0) << part
    result = variable(len(floors))
    bounds = [at_most(min(results.values()), result), at_most(1, result)]
    bounds += [order(variable(part), result) for part in range(len(floors)) for order in (below, at_most)]
    kept = [bound for bound in bounds if all(bound.holds([*at, value]) for at, value in results.items())]
    return Growth(tuple(kept), rising, strict)


class _Run(Execution):
    def __init__(self, knowledge: Knowledge, subject: Above, guess: Growth | None) -> None:
        super().__init__(knowledge)
        self._subject, self._guess = subject, guess
        self._recursions: list[tuple[Sequence[Polynomial], System]] = []

    def provable(self, layout: Layout) -> Growth | None:
        """As much of the guess as follows if all of it holds of the recursive calls."""
        assert self._guess is not None
        inputs, forks = self._start(layout)
        if any(result is None for result, _ in forks) or not descends(inputs, self._recursions):
            return None
        bounds, rising, strict = self._guess
        for result, world in forks:
            values = dict(enumerate([*inputs, result]))
            bounds = tuple(bound for bound in bounds if world.system.entails(bound.substitute(values)))
        later, others = self._start(layout)
        orders = [
            (at_most if rising >> i & 1 else equals)(*each)
            for i, each in enumerate(zip(inputs, later, strict=True))
        ]
        for (low, one), (high, other) in product(forks, others):
            both = one.given([*other.conditions, *orders])
            if not self._follows(both, [], one, other, at_most(low, high)):
                return Growth(bounds, rising & rising - 1, strict & rising - 1)
            for part in bits(strict):
                if not self._follows(both, [below(inputs[part], later[part])], one, other, below(low, high)):
                    strict &= ~(1 << part)
        return Growth(bounds, rising, strict)

    def _start(self, layout: Layout) -> tuple[list[Polynomial], list[tuple[Any, World]]]:
        inputs = [self.fresh() + floor for floor in self._subject.floors]
        return inputs, list(self.enter(self._subject.name, arranged(layout, inputs), World()))

    def _follows(
        self, both: World, extra: list[Condition], one: World, other: World, claim: Condition
    ) -> bool:
        world = self.suppose(both, extra)
        if world is None:
            return True
        system = world.system
        for low, high in product(one.notes, other.notes):
            if low.name == high.name and low.growth == high.growth:
                system = system.given(*_comparison(low, high, system))
        return system.entails(claim)

    def call(self, name: str, argument: Any, world: World) -> Forks:
        knowledge, (own, floors) = self.knowledge, self._subject
        numbers = numbers_in(argument) if name == own or numeric_input(knowledge, name) else []
        if name == own and self._guess:
            return self._recur(argument, numbers, world)
        if name in knowledge.group(own) or not numbers or not is_recursive(knowledge, name):
            return self.enter(name, argument, world)
        if form := closed_form(knowledge, name):
            return self.apply(form, numbers, world)
        floors = tuple(min(world.system.bounds(each)[0], HIGHEST_FLOOR) for each in numbers)
        if found := growth(knowledge, Above(name, floors)):
            return iter([self._use(name, found, numbers, world)])
        raise Exhausted

    def _recur(self, argument: Any, numbers: list[Polynomial], world: World) -> Forks:
        """A call below the floors is followed, as nothing is supposed of it."""
        assert self._guess is not None
        name, floors = self._subject
        inside = [at_most(floor, number) for floor, number in zip(floors, numbers, strict=True)]
        for index, test in enumerate(inside):
            if outside := self.suppose(world, [*inside[:index], test.negated()]):
                yield from self.enter(name, argument, outside)
        if within := self.suppose(world, inside):
            self._recursions.append((numbers, within.system))
            yield self._use(name, self._guess, numbers, within)

    def _use(self, name: str, found: Growth, numbers: list[Polynomial], world: World) -> tuple[Any, World]:
        result = self.fresh()
        values = dict(enumerate([*numbers, result]))
        world = world.given([bound.substitute(values) for bound in found.bounds])
        return result, world._replace(notes=(*world.notes, _Use(name, found, numbers, result)))


def _comparison(low: _Use, high: _Use, system: System) -> list[Condition]:
    pairs = list(zip(low.arguments, high.arguments, strict=True))
    _, rising, strict = low.growth
    if not all(
        system.entails((at_most if rising >> i & 1 else equals)(*pair)) for i, pair in enumerate(pairs)
    ):
        return []
    is_strict = any(system.entails(below(*pairs[part])) for part in bits(strict))
    return [(below if is_strict else at_most)(low.result, high.result)]
