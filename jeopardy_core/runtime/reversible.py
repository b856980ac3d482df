"""The reversible semantics: the four evaluation judgements of the paper's section 3, rule by rule.

    evaluate           Δ Γ ⊢ t ↓ v       figure 3        infer           Δ ⟦t ↓ v⟧ ⇝ Γ      figure 5
    evaluate_inverse   Δ Γ ⊢ t ↑ v       figure 4        infer_inverse   Δ ⟦t ↑ v⟧ ⇜ Γ      figure 6

A function's argument pattern p' is always its variable 0. The core keeps only the parity of a
function's `invert`s, which is what ↑Inversion and ←Inversion come to. Environments are composed in
place: linearity makes them disjoint.
"""

from typing import TypeAlias

from jeopardy_core.core import Apply, Branch, Case, Con, Function, Lit, Pattern, Program, Suc, Term, Var
from jeopardy_core.results import Place
from jeopardy_core.runtime.failures import WIDTH
from jeopardy_core.values import Value, equal, show

Environment: TypeAlias = dict[int, Value]


class Stuck(Exception):
    """No rule applies, so the run has no answer."""

    def __init__(self, problem: str, value: Value, places: tuple[Place, ...]) -> None:
        self.problem, self.value, self.places = problem, value, places

    def message(self, places: list[str]) -> str:
        """`problem` has `{0}` for the value, and `{1}` and on for the places."""
        return self.problem.format(f"`{show(self.value, WIDTH)}`", *places)


class Unbound(Exception):
    """An existential is used as a value. Only a term to evaluate can get this far with one."""


class _Mismatch(Exception):
    """A value does not have the constructors of a pattern."""


class Rules:
    def __init__(self, program: Program) -> None:
        self._functions = program.functions

    def evaluate(self, owner: Function, environment: Environment, term: Term) -> Value:
        if isinstance(term, Case):  # ↓Cases
            subject = self.evaluate(owner, environment, term.scrutinee)
            for index, branch in enumerate(term.branches):
                if _unify(subject, branch, environment):
                    self.took(owner, term, branch)
                    value = self.evaluate(owner, environment, branch.body)
                    if index and owner.linear:
                        self._check_earlier_results(owner, term, index, value)  # ψ
                    return value
            raise Stuck(
                f"no branch {_where(owner)} accepts {{0}} ({{1}})", subject, (Place(owner.name, term.site),)
            )
        if not isinstance(term, Apply):  # ↓Variable, ↓Constructor
            return _build(term, environment)
        if term.inverted:  # ↓Inversion
            return self.evaluate_inverse(environment, term)
        return self.apply(self._functions[term.function], _build(term.argument, environment))  # ↓Application

    def evaluate_inverse(self, environment: Environment, term: Apply) -> Value:
        return self.unapply(
            self._functions[term.function], _build(term.argument, environment)
        )  # ↑Application

    def infer(self, owner: Function, term: Term, value: Value, environment: Environment) -> None:
        if isinstance(term, Case):  # →Cases
            index = self._first_inferred(owner, term, value, environment)
            subject = _build(term.branches[index].pattern, environment)
            self._check_earlier_patterns(owner, term, index, subject)  # ψ
            self.infer(owner, term.scrutinee, subject, environment)
        elif not isinstance(term, Apply):  # →Variable, →Constructor
            _bind(term, value, environment)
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
        return environment[0]

    def took(self, owner: Function, case: Case, branch: Branch) -> None:
        """For a trace to override."""

    def attempt(
        self, owner: Function, branch: Branch, value: Value, environment: Environment
    ) -> Exception | None:
        """Infer a branch's environment, or say why not."""
        try:
            self.infer(owner, branch.body, value, environment)
        except (_Mismatch, Stuck) as failure:
            return failure.with_traceback(None)
        return None

    def _first_inferred(self, owner: Function, case: Case, value: Value, environment: Environment) -> int:
        deeper = []
        for index, branch in enumerate(case.branches):
            failure = self.attempt(owner, branch, value, environment)
            if failure is None:
                self.took(owner, case, branch)
                return index
            deeper += [failure] if isinstance(failure, Stuck) else []
        if deeper:
            raise deeper[-1]
        if len(case.branches) == 1 and case is not owner.body:
            raise _Mismatch
        raise Stuck(f"no branch {_where(owner)} gives {{0}} ({{1}})", value, (Place(owner.name, case.site),))

    def _check_earlier_results(self, owner: Function, case: Case, index: int, value: Value) -> None:
        for earlier in case.branches[:index]:
            if self.attempt(owner, earlier, value, {}) is None:
                problem = (
                    f"the branch {_where(owner)} on {{1}} gives {{0}}, as the earlier one on {{2}} could"
                )
                raise Stuck(problem, value, _places(owner, case.branches[index], earlier))

    def _check_earlier_patterns(self, owner: Function, case: Case, index: int, subject: Value) -> None:
        for earlier in case.branches[:index]:
            if _unify(subject, earlier, {}):
                problem = (
                    f"the branch {_where(owner)} on {{1}} needs {{0}}, which the earlier one on {{2}} takes"
                )
                raise Stuck(problem, subject, _places(owner, case.branches[index], earlier))


def _where(owner: Function) -> str:
    return f"of `{owner.name}`" if owner.name else "of the term"


def _places(owner: Function, *branches: Branch) -> tuple[Place, ...]:
    return tuple(Place(owner.name, branch.site) for branch in branches)


def _build(pattern: Pattern, environment: Environment) -> Value:
    if isinstance(pattern, Lit):
        return pattern.value
    if isinstance(pattern, Con):
        return (pattern.name, *[_build(field, environment) for field in pattern.fields])
    value = environment.get(pattern.index if isinstance(pattern, Var) else pattern.base.index)
    if value is None:
        raise Unbound
    return value + pattern.count if isinstance(pattern, Suc) and isinstance(value, int) else value


def _bind(pattern: Pattern, value: Value, environment: Environment, again: bool = True) -> None:
    """Bind the pattern's variables. Unless `again`, one that has a value must keep it."""
    if isinstance(pattern, Var):
        if not again and not equal(environment.get(pattern.index, value), value):
            raise _Mismatch
        environment[pattern.index] = value
    elif isinstance(pattern, Suc) and isinstance(value, int) and value >= pattern.count:
        _bind(pattern.base, value - pattern.count, environment, again)
    elif isinstance(pattern, Con) and isinstance(value, tuple) and value[0] == pattern.name:
        for field, part in zip(pattern.fields, value[1:], strict=True):
            _bind(field, part, environment, again)
    elif not isinstance(pattern, Lit) or not equal(pattern.value, value):
        raise _Mismatch


def _unify(value: Value, branch: Branch, environment: Environment) -> bool:
    try:
        _bind(branch.pattern, value, environment, again=False)
    except _Mismatch:
        for index in branch.binds:
            environment.pop(index, None)
        return False
    return True
