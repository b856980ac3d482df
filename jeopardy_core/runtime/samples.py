"""Small inputs to try a function on."""

from collections.abc import Iterator
from itertools import count, islice

from jeopardy_core.logic.domains import census, constructors, is_numeric, small_values
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import signature
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.layouts import parts_of, take_apart
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Node, Scope, Slot, Term, Unknown, fits
from jeopardy_core.rewrites.numbers.closed_forms import evaluator
from jeopardy_core.runtime.search import Search
from jeopardy_core.types import NAT, DataRef, Type, substitute, type_variables
from jeopardy_core.values import Value

MAX_SHOWN_PARTS = 20_000
"""Of a sample or a counterexample, which a reader is going to be shown."""

_STEPS_PER_RUN = 1_500
_STEPS_IN_ALL = 12_000
_SMALL_INPUTS = 60
_TYPICAL_NUMBERS = (3, 1, 4, 2, 5)


def writable_scope(knowledge: Knowledge, name: str) -> Scope:
    """Types for a function's type variables whose values the user can write. None if numbers will do."""
    zero, nil = knowledge.owner("zero"), knowledge.owner("nil")
    if zero is None or (zero.numeric and zero == knowledge.owner("suc")):
        return None
    if zero.key == NAT.key and (owner := knowledge.owner("suc")) and owner != zero:
        zero = owner
    stand_in = DataRef(zero.key, (DataRef(zero.key),) * zero.parameters)
    if len(zero.constructors) < 2 and nil and nil == knowledge.owner("cons"):
        stand_in = DataRef(nil.key, (stand_in,) * nil.parameters)
    own = signature(knowledge, name)
    return dict.fromkeys(type_variables(own.input) | type_variables(own.output), stand_in)


def input_type(knowledge: Knowledge, name: str) -> Type:
    return substitute(signature(knowledge, name).input, writable_scope(knowledge, name) or {})


def run_once(
    knowledge: Knowledge, name: str, argument: Term, budget: Budget, steps: int
) -> list[Value] | None:
    """The parts of one run on an argument, if a short search finds one. `budget` pays for it."""
    found = relation(knowledge, name)
    assert found.layouts is not None
    if summary(knowledge, name).functional and type(argument) is not Unknown:
        return _evaluate(knowledge, name, argument, budget, steps)
    scope = writable_scope(knowledge, name)
    search = Search(knowledge, Budget(knowledge, steps))
    inputs = take_apart(knowledge, found.layouts[0], argument, search.trail)
    parts = [*(inputs or ()), *(Unknown(slot, scope) for slot in found.parts[found.input_count :])]
    try:
        answer = None if inputs is None else search.first([Goal(name, parts, scope)], [], Node("", parts))
    except Exhausted:
        answer = None
    budget.spend(search.budget.spent)
    return list(answer[1:]) if isinstance(answer, tuple) and fits([answer], MAX_SHOWN_PARTS) else None


def _evaluate(
    knowledge: Knowledge, name: str, argument: Value, budget: Budget, steps: int
) -> list[Value] | None:
    layouts, runner = relation(knowledge, name).layouts, evaluator(knowledge, steps)
    assert layouts is not None
    try:
        result = runner.run(name, argument, steps)
    except Exhausted:
        result = None
    budget.spend(runner.spent)
    if result is None or not fits([argument, result], MAX_SHOWN_PARTS):
        return None
    return [*parts_of(layouts[0], argument), *parts_of(layouts[1], result)]


def sample_runs(knowledge: Knowledge, name: str) -> Iterator[list[Value]]:
    """The parts of some real runs, the most instructive first."""
    type_ = input_type(knowledge, name)
    if not census(knowledge, type_).inhabited:
        return
    typical = [_typical(knowledge, type_, depth, count(start)) for depth in (3, 2, 1) for start in (0, 1, 3)]
    small = list(islice(small_values(knowledge, type_), _SMALL_INPUTS))
    budget = Budget(knowledge, _STEPS_IN_ALL)
    try:
        for argument in [*typical, *reversed(small), Unknown(Slot("", type_))]:
            if argument is not None and (
                parts := run_once(knowledge, name, argument, budget, _STEPS_PER_RUN)
            ):
                yield parts
    except Exhausted:
        return


def _typical(knowledge: Knowledge, type_: Type, depth: int, turns: Iterator[int]) -> Value | None:
    """A value with some variety in it, whose own type nests about `depth` deep."""
    if isinstance(type_, int) or is_numeric(knowledge, type_):
        return _TYPICAL_NUMBERS[next(turns) % len(_TYPICAL_NUMBERS)]
    options = constructors(knowledge, type_)
    fitting = [each for each in options if (type_ in each.fields) == (depth > 0)] or list(options)
    if depth < 0 or not fitting:
        return next(small_values(knowledge, type_), None)
    name, fields = fitting[next(turns) % len(fitting) if len(fitting) > 1 else 0]
    is_wrapper = len(options) == 1 and census(knowledge, type_).inhabited
    step = max(1, fields.count(type_))
    values = [
        _typical(
            knowledge,
            field,
            depth - step if field == type_ else depth if is_wrapper else depth // 2 - 1,
            turns,
        )
        for field in fields
    ]
    return None if any(value is None for value in values) else (name, *values)
