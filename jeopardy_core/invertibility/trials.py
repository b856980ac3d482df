"""Testing a fact of an ordinary function by running it on many inputs."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from jeopardy_core.logic.domains import census, is_list, small_values
from jeopardy_core.logic.functions import signature
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.layouts import Layout, part_types, parts_of
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import fits, spine
from jeopardy_core.rewrites.numbers.closed_forms import evaluator, landmarks
from jeopardy_core.rewrites.sequences.ambiguities import suspects
from jeopardy_core.types import Type
from jeopardy_core.values import Value

_LARGEST_RESULT = 1_500
_CALLS_PER_RUN = 1_500
_CALLS_PER_INPUT = 12
_LANDMARKS = 6
_LONGEST_LIST = 300

QUICK, THOROUGH = 30, 700
"""How many of the smallest inputs are tried. A thorough trial tries others too."""


class Trial(NamedTuple):
    name: str
    input: Type
    size: int


class Runs:
    """The parts of each, small enough to hash."""

    def __init__(self) -> None:
        self.parts: list[tuple[Value, ...]] = []
        self.tried = 0

    def collisions(self, known: int) -> Iterator[tuple[Sequence[Value], Sequence[Value]]]:
        firsts: dict[tuple[Value, ...], tuple[Value, ...]] = {}
        given = bits(known)
        for run in self.parts:
            first = firsts.setdefault(tuple([run[part] for part in given]), run)
            if first is not run:
                yield first, run


@remembered
def runs(knowledge: Knowledge, trial: Trial) -> Runs:
    name, type_, size = trial
    layouts = relation(knowledge, name).layouts
    assert layouts is not None
    found = Runs()
    seen: set[Value] = set()
    for inputs in (
        batches_of_inputs(knowledge, trial, layouts[0]) if census(knowledge, type_).inhabited else ()
    ):
        runner = evaluator(knowledge, size * _CALLS_PER_INPUT)
        for argument in inputs:
            if runner.is_spent:
                break
            if argument not in seen:
                seen.add(argument)
                with suppress(Exhausted):
                    result = runner.run(name, argument, _CALLS_PER_RUN)
                    found.tried += 1
                    if result is not None and fits([result], _LARGEST_RESULT):
                        found.parts.append((*parts_of(layouts[0], argument), *parts_of(layouts[1], result)))
    return found


def batches_of_inputs(knowledge: Knowledge, trial: Trial, layout: Layout) -> Iterator[Iterator[Value]]:
    """The smallest; those that a grammar may confuse; those with the program's own numbers, or as long."""
    small = list(islice(small_values(knowledge, trial.input), trial.size))
    yield iter(small)
    if trial.size >= THOROUGH:
        yield suspects(knowledge, trial.name, trial.input)
    marks = [mark for mark in landmarks(knowledge, trial.name) if mark > 2][-_LANDMARKS:]
    if trial.size < THOROUGH or not marks:
        return
    alphabets = [[0, 1, mark, mark - 1, mark + 1, mark // 2, 2 * mark] for mark in marks] + [[0, *marks]]
    yield (_respelt(value, each) for value in small[: trial.size // 2] for each in alphabets)
    lengths = sorted({each for mark in marks if mark < _LONGEST_LIST for each in range(mark - 1, mark + 3)})
    if any(is_list(knowledge, each) for each in part_types(layout)):
        yield (_stretched(value, each) for value in small[:QUICK] for each in lengths)


def _respelt(value: Value, alphabet: Sequence[int]) -> Value:
    if isinstance(value, int):
        return alphabet[value] if value < len(alphabet) else value
    return (value[0], *[_respelt(field, alphabet) for field in value[1:]])


def _stretched(value: Value, length: int) -> Value:
    """With the first item of each outermost list repeated."""
    items, _ = spine(value)
    if not items:
        return (
            value if isinstance(value, int) else (value[0], *[_stretched(each, length) for each in value[1:]])
        )
    for _ in range(length - len(items)):
        value = ("cons", items[0], value)
    return value


def refuted(knowledge: Knowledge, mode: Mode, size: int) -> int:
    """Parts on which two runs differ, though they agree on the known ones."""
    name = mode.key
    if not isinstance(name, str) or not summary(knowledge, name).functional:
        return 0
    parts = 0
    for one, other in runs(knowledge, Trial(name, signature(knowledge, name).input, size)).collisions(
        mode.known
    ):
        parts |= sum(
            [(mine != theirs) << part for part, (mine, theirs) in enumerate(zip(one, other, strict=True))]
        )
    return parts
