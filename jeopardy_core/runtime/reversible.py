"""The reversible semantics: the four evaluation judgements of the paper's section 3, rule by rule.

    evaluate           Δ Γ ⊢ t ↓ v       figure 3        infer           Δ ⟦t ↓ v⟧ ⇝ Γ      figure 5
    evaluate_inverse   Δ Γ ⊢ t ↑ v       figure 4        infer_inverse   Δ ⟦t ↑ v⟧ ⇜ Γ      figure 6

A function's argument pattern p' is always its variable 0. The core keeps only the parity of a
function's `invert`s, which is what ↑Inversion and ←Inversion come to. Environments are composed in
place: linearity makes them disjoint.
"""

import re

from jeopardy_core.core import HOLE, Apply, Branch, Case, Function, Pattern, Program, Term
from jeopardy_core.logic.environments import Environment, build, matches, takes
from jeopardy_core.results import Place
from jeopardy_core.runtime.failures import WIDTH, ReachedHole
from jeopardy_core.values import Value, show

NO_EXISTENTIALS = "under the reversible semantics, an existential cannot stand for a value"

_PLACE = re.compile(r" on \{[1-9]\}| \(\{[1-9]\}\)")


class Stuck(Exception):
    """No rule applies, so the run has no answer."""

    def __init__(self, problem: str, value: Value, places: tuple[Place, ...]) -> None:
        self.problem, self.value, self.places = problem, value, places

    def message(self, places: list[str]) -> str:
        """`problem` has `{0}` for the value, and `{1}` and on for the places."""
        return self.problem.format(f"`{show(self.value, WIDTH)}`", *places)

    @property
    def cause(self) -> str:
        return Stuck(_PLACE.sub("", self.problem), self.value, ()).message([])


class SameResult(Stuck):
    """The branch at the first place gives a value that the earlier one at the second could give."""


class _Mismatch(Exception):
    """A value does not have the constructors of a pattern."""


class Rules:
    def __init__(self, program: Program) -> None:
        self._functions = program.functions

    def evaluate(self, owner: Function, environment: Environment, term: Term) -> Value:
        if isinstance(term, Case):  # ↓Cases
            subject = self.evaluate(owner, environment, term.scrutinee)
            for index, branch in enumerate(term.branches):
                if takes(branch, subject, environment):
                    value = self.evaluate(owner, environment, branch.body)
                    if index and owner.linear:
                        self.check_earlier_results(owner, term, index, value)  # ψ
                    return value
            raise Stuck(
                f"no branch {_where(owner)} accepts {{0}} ({{1}})", subject, (Place(owner.name, term.site),)
            )
        if not isinstance(term, Apply):  # ↓Variable, ↓Constructor
            return build(term, environment)
        if term.function == HOLE:
            raise ReachedHole(Place(owner.name, term.site))
        if term.inverted:  # ↓Inversion
            return self.evaluate_inverse(environment, term)
        return self.apply(self._functions[term.function], build(term.argument, environment))  # ↓Application

    def evaluate_inverse(self, environment: Environment, term: Apply) -> Value:
        return self.unapply(self._functions[term.function], build(term.argument, environment))  # ↑Application

    def infer(self, owner: Function, term: Term, value: Value, environment: Environment) -> None:
        if isinstance(term, Case):  # →Cases
            index = self._first_inferred(owner, term, value, environment)
            subject = build(term.branches[index].pattern, environment)
            self._check_earlier_patterns(owner, term, index, subject)  # ψ
            self.infer(owner, term.scrutinee, subject, environment)
        elif not isinstance(term, Apply):  # →Variable, →Constructor
            _bind(term, value, environment)
        elif term.function == HOLE:
            raise ReachedHole(Place(owner.name, term.site))
        elif term.inverted:  # →Inversion
            self.infer_inverse(term, value, environment)
        else:  # →Application
            _bind(term.argument, self.unapply(self._functions[term.function], value), environment)

    def infer_inverse(self, term: Apply, value: Value, environment: Environment) -> None:
        _bind(term.argument, self.apply(self._functions[term.function], value), environment)  # ←Application

    def apply(self, function: Function, argument: Value) -> Value:
        """The premises that ↓Application and ←Application share: bind p', evaluate t'."""
        return self.evaluate(function, {0: argument}, function.body)

    def unapply(self, function: Function, result: Value) -> Value:
        """The premises that ↑Application and →Application share: infer Γ' from t', evaluate p'."""
        environment: Environment = {}
        self.infer(function, function.body, result, environment)
        argument: Value = environment[0]
        return argument

    def attempt(
        self, owner: Function, branch: Branch, value: Value, environment: Environment, case: Case
    ) -> Exception | None:
        """Infer the environment of one of the case's branches, or say why not."""
        try:
            self.infer(owner, branch.body, value, environment)
        except (_Mismatch, Stuck) as failure:
            return failure.with_traceback(None)
        return None

    def _first_inferred(self, owner: Function, case: Case, value: Value, environment: Environment) -> int:
        deeper = []
        for index, branch in enumerate(case.branches):
            failure = self.attempt(owner, branch, value, environment, case)
            if failure is None:
                return index
            deeper += [failure] if isinstance(failure, Stuck) else []
        if deeper:
            raise deeper[-1]
        if len(case.branches) == 1 and case is not owner.body:
            raise _Mismatch
        raise Stuck(f"no branch {_where(owner)} gives {{0}} ({{1}})", value, (Place(owner.name, case.site),))

    def check_earlier_results(self, owner: Function, case: Case, index: int, value: Value) -> None:
        for earlier in case.branches[:index]:
            if self.attempt(owner, earlier, value, {}, case) is None:
                problem = (
                    f"the branch {_where(owner)} on {{1}} gives {{0}}, as the earlier one on {{2}} could"
                )
                raise SameResult(problem, value, _places(owner, case.branches[index], earlier))

    def _check_earlier_patterns(self, owner: Function, case: Case, index: int, subject: Value) -> None:
        for earlier in case.branches[:index]:
            if takes(earlier, subject, {}):
                problem = (
                    f"the branch {_where(owner)} on {{1}} needs {{0}}, which the earlier one on {{2}} takes"
                )
                raise Stuck(problem, subject, _places(owner, case.branches[index], earlier))


def _where(owner: Function) -> str:
    return f"of `{owner.name}`" if owner.name else "of the term"


def _places(owner: Function, *branches: Branch) -> tuple[Place, ...]:
    return tuple(Place(owner.name, branch.site) for branch in branches)


def _bind(pattern: Pattern, value: Value, environment: Environment) -> None:
    if not matches(pattern, value, environment, again=True):
        raise _Mismatch
