"""What a recursive function on numbers computes: guessed from small runs, and then proved by induction."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from jeopardy_core.arithmetic.polynomials import Polynomial, equals
from jeopardy_core.arithmetic.solver import System
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.functions import (
    close_below,
    is_conventional,
    is_in_large_group,
    is_recursive,
    numbers_written,
    signature,
)
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.layouts import Layout, layout, part_types
from jeopardy_core.rewrites.evaluator import Evaluator
from jeopardy_core.rewrites.numbers.guessing import guesses, samples
from jeopardy_core.rewrites.numbers.pieces import (
    ClosedForm,
    Outcome,
    Ratio,
    arranged,
    numbers_in,
    numeric_input,
)
from jeopardy_core.rewrites.numbers.symbolic import Execution, Forks, World, descends

_CALLS_FOR_SAMPLES = 25_000
_CALLS_FOR_A_CONSTANT = 2_000
_GUESSES_CHECKED = 3
_DIVISORS_TRIED = 4


def closed_form(knowledge: Knowledge, name: str) -> ClosedForm | None:
    """It has an answer exactly where the function has. Only a recursive function needs one."""
    return guessed_form(knowledge, name) if is_recursive(knowledge, name) else None


def evaluator(knowledge: Knowledge, calls: int, as_written: Sequence[str] = ()) -> Evaluator:
    """One in which a recognised call is a single step."""
    return Evaluator(
        knowledge,
        Budget(knowledge, calls),
        lambda name: None if name in as_written else closed_form(knowledge, name),
    )


def landmarks(knowledge: Knowledge, name: str) -> list[int]:
    """The numerals and constants in a function and in those close below it: where behaviour may change."""
    below = close_below(knowledge, name)
    constants = [_constant(knowledge, each) for each in below if each not in knowledge.group(name)]
    written = [number for each in below for number in numbers_written(knowledge, each)]
    return sorted({*written, *[each for each in constants if each is not None]})


@remembered
def _constant(knowledge: Knowledge, name: str) -> int | None:
    """What a function gives, if that is a number and it takes nothing."""
    found = signature(knowledge, name)
    taken = layout(knowledge, found.input)
    if part_types(taken) or not is_numeric(knowledge, found.output) or not is_conventional(knowledge, name):
        return None
    try:
        value = evaluator(knowledge, _CALLS_FOR_A_CONSTANT).run(
            name, arranged(taken, ()), _CALLS_FOR_A_CONSTANT
        )
    except Exhausted:
        return None
    return value if isinstance(value, int) else None


@remembered
def guessed_form(knowledge: Knowledge, name: str) -> ClosedForm | None:
    inputs = numeric_input(knowledge, name)
    # A reversible program's inverse has to be linear, which arithmetic written out is not.
    if inputs is None or knowledge.semantics() == "reversible":
        return None
    if is_in_large_group(knowledge, name):
        return None  # The check of a guess would have to unfold every member.
    count = len(part_types(inputs))
    marks = [mark for mark in landmarks(knowledge, name) if mark][-_DIVISORS_TRIED // 2 :]
    divisors = sorted({2, *marks, *(mark + 1 for mark in marks)} - {1})
    runner = evaluator(knowledge, _CALLS_FOR_SAMPLES, knowledge.group(name))
    try:
        runs = samples(runner, name, inputs, [0] * count, [mark for mark in marks if mark > 2][-1:])
        found = islice(guesses(runs, count, divisors), _GUESSES_CHECKED) if runs else iter(())
        return next((guess for guess in found if _Check(knowledge, name, guess).holds(inputs)), None)
    except Exhausted:
        return None


class _Check(Execution):
    """The body gives what the guess does, if its recursive calls do; and where it has an answer, it ends."""

    def __init__(self, knowledge: Knowledge, name: str, guess: ClosedForm) -> None:
        super().__init__(knowledge)
        self._name, self._guess = name, guess
        self._recursions: list[tuple[Sequence[Polynomial], System]] = []

    def holds(self, shape: Layout) -> bool:
        inputs = [self.fresh() for _ in part_types(shape)]
        for piece, values, start in self.pieces(self._guess, inputs, World()):
            before = len(self._recursions)
            for result, world in self.enter(self._name, arranged(shape, inputs), start):
                if not _is(result, piece.outcome, values, world.system):
                    return False
            if piece.outcome is None:
                del self._recursions[before:]
        return descends(inputs, self._recursions)

    def call(self, name: str, argument: Any, world: World) -> Forks:
        if name == self._name:
            self._recursions.append((numbers_in(argument), world.system))
            return self.apply(self._guess, numbers_in(argument), world)
        if name not in self.knowledge.group(self._name) and (form := closed_form(self.knowledge, name)):
            return self.apply(form, numbers_in(argument), world)
        return self.enter(name, argument, world)


def _is(result: Any, outcome: Outcome | None, values: dict[int, Polynomial], system: System) -> bool:
    if result is None or outcome is None:
        return result is outcome
    if isinstance(outcome, Ratio):
        return system.entails(equals(result * outcome.denominator, outcome.numerator.substitute(values)))
    pairs = zip(result[1:], outcome[1:], strict=False)
    return result[0] == outcome[0] and all(_is(*pair, values, system) for pair in pairs)
