"""Functions that test whether two keys are the same, however they are spelt."""

from collections.abc import Callable
from contextlib import suppress
from itertools import islice, permutations
from typing import NamedTuple

from jeopardy_core.logic.domains import census, small_values
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import Unequal, satisfiable
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Unknown, identical, resolve
from jeopardy_core.rewrites.cases import cases
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.simplify import simplified
from jeopardy_core.values import Value

_STEPS = 2_000
_MAX_CALLS = 6
_TWO_IN_ONE_OUT = 0b011, 0b100


class _Answers(NamedTuple):
    same: Value
    different: Value


def without_equality_tests(knowledge: Knowledge, path: Path) -> list[Path]:
    """What each test finds is put in its place. That forgets that a test may have no answer for some keys."""

    def answers_of(goal: Goal) -> _Answers | None:
        # Any other test might leave no trace of what it has looked at.
        operands = {each for part in goal.parts[:2] if type(each := resolve(part)) is Unknown}
        return _equality(knowledge, goal.key) if len(operands) == 2 else None

    return _decided(path, answers_of)


def _decided(path: Path, answers_of: Callable[[Goal], _Answers | None]) -> list[Path]:
    draft = Draft(path)
    for goal in draft.goals:
        answers = answers_of(goal)
        if answers is None:
            continue
        state, (one, other, result) = draft.state, goal.parts
        state.discharge(goal)
        mark = state.mark()
        found = draft.paths() if state.equate([result, one], [answers.same, other]) else []
        state.undo(mark)
        if state.equate([result], [answers.different]) and state.require(Unequal(one, other)):
            found += draft.paths()
        return [each for case in found for each in _decided(case, answers_of)]
    return [path]


def _equality(knowledge: Knowledge, key: Key) -> _Answers | None:
    if not isinstance(key, str):
        return None
    shape = summary(knowledge, key)
    is_eligible = (shape.inputs, shape.outputs) == _TWO_IN_ONE_OUT and len(knowledge.group(key)) == 1
    return _proved_equality(knowledge, key) if is_eligible and shape.functional else None


@remembered
def _proved_equality(knowledge: Knowledge, name: str) -> _Answers | None:
    one, other, result = relation(knowledge, name).parts
    if one.type != other.type or not census(knowledge, result.type).finite:
        return None
    values = list(islice(small_values(knowledge, result.type), 3))
    for each in permutations(values) if len(values) == 2 else ():
        with suppress(Exhausted):
            if _always_answers_so(knowledge, name, _Answers(*each)):
                return _Answers(*each)
    return None


def _always_answers_so(knowledge: Knowledge, name: str, answers: _Answers) -> bool:
    """By induction: its calls to itself are shorter runs."""
    budget = Budget(knowledge, _STEPS)

    def answers_of(goal: Goal) -> _Answers | None:
        return answers if goal.key == name else _equality(knowledge, goal.key)

    for written in simplified(knowledge, name).paths:
        if len(written.calls) > _MAX_CALLS:
            return False
        for path in _decided(written, answers_of):
            draft = Draft(path)
            state, (one, other, result) = draft.state, draft.head
            mark = state.mark()
            for _ in cases(knowledge, state, budget) if state.equate([result], [answers.same]) else ():
                if not identical(one, other):
                    return False
            state.undo(mark)
            is_possible = state.equate([result, one], [answers.different, other])
            for _ in cases(knowledge, state, budget) if is_possible else ():
                if satisfiable(knowledge, state.guards, state.trail, budget):
                    return False
    return True
