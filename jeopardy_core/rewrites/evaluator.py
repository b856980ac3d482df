"""Running ordinary functions forwards on a budget, for guesses and counterexamples. It needs no plan."""

from collections.abc import Callable

from jeopardy_core.core import Apply, Case, Term
from jeopardy_core.logic.environments import Environment, build, takes
from jeopardy_core.logic.functions import definition
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.rewrites.numbers.pieces import ClosedForm, apply, numbers_in
from jeopardy_core.values import UNIT, Value

_LARGEST_NUMBER_BITS = 4_096


class _NoAnswer(Exception):
    pass


class Evaluator:
    def __init__(
        self, knowledge: Knowledge, budget: Budget, closed_form: Callable[[str], ClosedForm | None]
    ) -> None:
        self._knowledge = knowledge
        self._budget = budget
        self._closed_form = closed_form
        self._functions: dict[str, Case | ClosedForm] = {}
        self._constants: dict[str, Value] = {}
        self._fuel = 0

    @property
    def spent(self) -> int:
        return self._budget.spent

    @property
    def is_spent(self) -> bool:
        return self._budget.spent > self._budget.steps

    def run(self, name: str, argument: Value, calls: int) -> Value | None:
        """None if there is no answer. Raises `Exhausted` past that many calls, or past the budget."""
        self._fuel = calls
        try:
            return self._call(name, argument)
        except _NoAnswer:
            return None
        finally:
            self._budget.spend(calls - self._fuel)

    def _call(self, name: str, argument: Value) -> Value:
        self._fuel -= 1
        if self._fuel < 0:
            raise Exhausted
        function = self._functions.get(name)
        if function is None:
            function = self._closed_form(name) or definition(self._knowledge, name).body
            self._functions[name] = function
        if isinstance(function, Case) and argument is UNIT:
            if name not in self._constants:
                self._constants[name] = self._evaluate(function, {0: argument})
            return self._constants[name]
        if isinstance(function, Case):
            return self._evaluate(function, {0: argument})
        numbers = numbers_in(argument)
        if max(numbers).bit_length() > _LARGEST_NUMBER_BITS:
            raise Exhausted
        result = apply(function, numbers)
        if result is None:
            raise _NoAnswer
        return result

    def _evaluate(self, term: Term, environment: Environment) -> Value:
        while type(term) is Case:
            subject = self._evaluate(term.scrutinee, environment)
            for branch in term.branches:
                if takes(branch, subject, environment):
                    term = branch.body
                    break
            else:
                raise _NoAnswer
        if isinstance(term, Apply):
            return self._call(term.function, build(term.argument, environment))
        assert not isinstance(term, Case)
        return build(term, environment)
