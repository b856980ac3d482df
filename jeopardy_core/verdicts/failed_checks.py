"""Under the reversible semantics: an input on which the run-time first-match check does fail."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from jeopardy_core.core import Branch, Case, Function
from jeopardy_core.invertibility.trials import THOROUGH, Trial, batches_of_inputs
from jeopardy_core.logic.domains import census
from jeopardy_core.logic.environments import Environment, Unbound
from jeopardy_core.logic.functions import definition, outline, outside_callees
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Choice
from jeopardy_core.logic.relations import relation
from jeopardy_core.results import Place
from jeopardy_core.runtime.failures import sides
from jeopardy_core.runtime.reversible import Rules, SameResult, Stuck
from jeopardy_core.runtime.samples import input_type
from jeopardy_core.values import Value
from jeopardy_core.verdicts.causes import Overlap
from jeopardy_core.verdicts.counterexamples import find_witness
from jeopardy_core.verdicts.first_match import risky_branches

_STEPS_PER_BATCH = 5_000
_STEPS_PER_RUN = 2_500
_FIRST_STEPS_PER_RUN = 200


class FailedCheck(NamedTuple):
    input: Value
    overlap: Overlap
    """In the function, or in one that it reaches."""
    result: Value
    """What both branches give."""


def failed_check(knowledge: Knowledge, name: str) -> FailedCheck | None:
    """It has been run. The function must reach nothing opaque."""
    type_ = input_type(knowledge, name)
    if not _is_at_risk(knowledge, knowledge.group(name)) or not census(knowledge, type_).inhabited:
        return None
    layouts = relation(knowledge, name).layouts
    assert layouts is not None
    for inputs in batches_of_inputs(knowledge, Trial(name, type_, THOROUGH), layouts[0]):
        if found := _first_failure(knowledge, name, inputs, _FIRST_STEPS_PER_RUN):
            return found
    return _first_failure(knowledge, name, _colliding_inputs(knowledge, name), _STEPS_PER_RUN)


@remembered
def _is_at_risk(knowledge: Knowledge, group: tuple[str, ...]) -> bool:
    return any([risky_branches(knowledge, name) for name in group]) or any(
        [_is_at_risk(knowledge, knowledge.group(name)) for name in outside_callees(knowledge, group)]
    )


def _colliding_inputs(knowledge: Knowledge, name: str) -> Iterator[Value]:
    """Of two inputs with one result under the default semantics, the check must stop one."""
    if witness := find_witness(knowledge, name):
        yield from (sides(relation(knowledge, name), parts)[0] for parts in (witness.left, witness.right))


def _first_failure(
    knowledge: Knowledge, name: str, inputs: Iterable[Value], steps: int
) -> FailedCheck | None:
    spent = 0
    for argument in inputs:
        rules = _MeteredRules(knowledge, steps)
        with suppress(Exhausted, Stuck, Unbound):
            try:
                rules.apply(definition(knowledge, name), argument)
            except SameResult as same:
                later, earlier = (_choice(knowledge, place) for place in same.places)
                return FailedCheck(argument, Overlap(earlier, later), same.value)
        spent += rules.budget.spent
        if spent > _STEPS_PER_BATCH:
            break
    return None


def _choice(knowledge: Knowledge, place: Place) -> Choice:
    return next(
        Choice(place.function, case.site, number, branch.site)
        for case in outline(knowledge, place.function).cases
        for number, branch in enumerate(case.branches)
        if branch.site == place.site
    )


class _Definitions(dict[str, Function]):
    """Read through the knowledge, so that an edit to one makes the answer doubtful."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge

    def __missing__(self, name: str) -> Function:
        return self.setdefault(name, definition(self._knowledge, name))


class _MeteredRules(Rules):
    """Every inference of a `case` makes an attempt, and every function is a `case`."""

    def __init__(self, knowledge: Knowledge, steps: int) -> None:
        super().__init__(replace(knowledge.program, functions=_Definitions(knowledge)))
        self.budget = Budget(knowledge, steps)

    def apply(self, function: Function, argument: Value) -> Value:
        self.budget.spend()
        return super().apply(function, argument)

    def attempt(
        self, owner: Function, branch: Branch, value: Value, environment: Environment, case: Case
    ) -> Exception | None:
        self.budget.spend()
        return super().attempt(owner, branch, value, environment, case)
