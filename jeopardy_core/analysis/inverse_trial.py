"""A written inverse, tried against its function: their types, and then their runs on samples.

Runs are evaluated, or searched for, within a number of steps, so the trial shares no plan with the writer,
always ends, and always ends the same way. A run that takes too many steps counts for nothing.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from jeopardy_core.checking.written_types import matches
from jeopardy_core.logic.domains import census, small_values
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import definition, is_conventional, signature
from jeopardy_core.logic.guards import Unequal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.layouts import take_apart
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Scope, Slot, Term, Unknown, fits
from jeopardy_core.rewrites.numbers.closed_forms import evaluator
from jeopardy_core.runtime.failures import sides
from jeopardy_core.runtime.samples import MAX_SHOWN_PARTS, sample_runs, writable_scope
from jeopardy_core.runtime.search import Search
from jeopardy_core.types import Type, substitute
from jeopardy_core.values import Value, equal, show

_STEPS_PER_RUN = 1_000
_STEPS_PER_KIND = 8_000
_REAL_RUNS = 24
_SMALL_OUTPUTS = 24
_NEAR_MISSES_PER_RUN = 4
_SAMPLE_ENTRIES = 30
_WIDTH = 70


def has_reversed_type(knowledge: Knowledge, name: str, inverse: str) -> bool:
    """It may be more general."""
    return _instance(knowledge, name, inverse) is not None


def disagreement(knowledge: Knowledge, name: str, inverse: str) -> str | None:
    """A run that shows the inverse to be wrong, in words. It must have the reversed type."""
    scope = writable_scope(knowledge, name) or {}
    instance = _instance(knowledge, name, inverse) or {}
    function = _Function(name, scope)
    written = _Function(inverse, {each: substitute(type_, scope) for each, type_ in instance.items()})
    source, target = (substitute(side, scope) for side in signature(knowledge, name))
    if not census(knowledge, source).inhabited:
        return None
    found = relation(knowledge, name)
    runs = [sides(found, parts) for parts in islice(sample_runs(knowledge, name), _REAL_RUNS)]
    small = [(None, output) for output in islice(small_values(knowledge, target), _SMALL_OUTPUTS)]
    near = [(None, each) for _, output in runs for each in islice(_near(output), _NEAR_MISSES_PER_RUN)]
    for samples in (runs, small, near):
        trial = _Trial(knowledge, function, written, source)
        for input_, output in samples:
            with suppress(Exhausted):
                if fault := trial.fault(input_, output):
                    return fault
    return None


def sample_function(knowledge: Knowledge, parameter: str, name: str, turn: int) -> str:
    """The source of an invertible function for a parameter: a table, with its results `turn` places on."""
    scope = writable_scope(knowledge, parameter) or {}
    inputs, outputs = (
        list(islice(small_values(knowledge, substitute(side, scope)), _SAMPLE_ENTRIES))
        for side in signature(knowledge, parameter)
    )
    entries = zip(inputs, outputs[turn:] + outputs[:turn], strict=False)
    return "".join(f"{name} {show(input_, atom=True)} = {show(output)}.\n" for input_, output in entries)


def _instance(knowledge: Knowledge, name: str, inverse: str) -> dict[int, Type] | None:
    instance: dict[int, Type] = {}
    pairs = [*zip(signature(knowledge, inverse), reversed(signature(knowledge, name)), strict=True)]
    for one, other in zip(
        definition(knowledge, inverse).assumed, definition(knowledge, name).assumed, strict=True
    ):
        pairs += zip(signature(knowledge, one), signature(knowledge, other), strict=True)
    return instance if all(matches(general, wanted, instance) for general, wanted in pairs) else None


def _near(value: Value) -> Iterator[Value]:
    """Values of the same type with one number changed, which are often just outside the range."""
    if isinstance(value, int):
        yield from (value + 1, 0)[: 1 + bool(value)]
        return
    for index in range(len(value) - 1, 0, -1):
        yield from ((*value[:index], each, *value[index + 1 :]) for each in islice(_near(value[index]), 2))


class _Function(NamedTuple):
    name: str
    scope: Scope


class _Trial:
    def __init__(self, knowledge: Knowledge, function: _Function, inverse: _Function, source: Type) -> None:
        self._knowledge = knowledge
        self._function, self._inverse = function, inverse
        self._answer = Slot("", source)
        self._steps_left = _STEPS_PER_KIND
        self._is_ordinary = all([is_conventional(knowledge, each.name) for each in (function, inverse)])
        """Then both can simply be run."""

    def fault(self, input_: Value | None, output: Value) -> str | None:
        """`input_` is what gives the output, if that is known."""
        name, call = self._function.name, _call(self._inverse.name, output)
        answer = self._undo(output, [] if input_ is None else [input_])
        if answer is not None and input_ is not None:
            return f"{call} can give `{show(answer, _WIDTH)}`, but it is {_call(name, input_)} that it undoes"
        if answer is not None:
            if self._solve(self._function, answer, output, 0) is None:
                return f"{call} can give `{show(answer, _WIDTH)}`, but `{name}` does not give that back"
            return self.fault(answer, output)
        if input_ is None and not self._is_ordinary:
            wanted = Unknown(self._answer)
            input_ = self._solve(self._function, wanted, output, wanted)
        if input_ is not None and self._solve(self._inverse, output, input_, 0) is None:
            return f"{call} has no answer, though it should give `{show(input_, _WIDTH)}`"
        return None

    def _undo(self, output: Value, other_than: list[Value]) -> Value | None:
        if self._is_ordinary:
            found = self._evaluate(self._inverse, output)
            return None if found is None or any(equal(found, each) for each in other_than) else found
        answer = Unknown(self._answer)
        return self._solve(
            self._inverse, output, answer, answer, [Unequal(answer, each) for each in other_than]
        )

    def _evaluate(self, function: _Function, argument: Value) -> Value | None:
        runner = evaluator(self._knowledge, _STEPS_PER_RUN)
        try:
            found = runner.run(function.name, argument, min(_STEPS_PER_RUN, self._steps_left))
        finally:
            self._steps_left -= runner.spent
        if found is not None and not fits([found], MAX_SHOWN_PARTS):
            raise Exhausted
        return found

    def _solve(
        self,
        function: _Function,
        input_: Term,
        output: Term,
        wanted: Term,
        guards: list[Unequal] | None = None,
    ) -> Value | None:
        """The value of `wanted` in a run with that input and output; None if there is no such run."""
        if self._is_ordinary:
            result = self._evaluate(function, input_)
            return wanted if result is not None and equal(result, output) else None
        knowledge = self._knowledge
        search = Search(knowledge, Budget(knowledge, min(_STEPS_PER_RUN, self._steps_left)))
        layouts = relation(knowledge, function.name).layouts
        assert layouts is not None
        inputs = take_apart(knowledge, layouts[0], input_, search.trail)
        outputs = take_apart(knowledge, layouts[1], output, search.trail)
        if inputs is None or outputs is None:
            return None
        try:
            found = search.first(
                [Goal(function.name, inputs + outputs, function.scope)], guards or [], wanted
            )
        finally:
            self._steps_left -= search.budget.spent
        if found is not None and not fits([found], MAX_SHOWN_PARTS):
            raise Exhausted
        return found


def _call(name: str, argument: Value) -> str:
    return f"`{name} {show(argument, _WIDTH, atom=True)}`"
