"""A naive interpreter to compare the product with.

It is exact on ordinary functional code. An existential or an inverse call ranges over small values
only, so there it may miss an answer, but every answer that it finds is real.
"""

from itertools import product

from tests.meaning.model import Call, Case, Con, Num, Var, make, smallest
from tests.meaning.terms import callees, children

INPUTS = 60
_GUESSES = 6
_INVERSE_GUESSES = 30
_LONGEST_VALUE = 2_000
_DEEPEST = 1_500


class _CannotTell(Exception):
    pass


class Oracle:
    """Its fuel is counted in calls that it has not made before."""

    def __init__(self, functions):
        self.functions = {function.name: function for function in functions}
        self._inexact = _inexact(functions)
        self._outputs = {}
        self._unfinished = set()
        self._fuel = 0

    def outputs(self, name, value, fuel=5_000):
        """A set; None if the run is endless, or too long to tell."""
        self._fuel = fuel
        self._unfinished.clear()
        try:
            return set(self._apply(name, value))
        except (_CannotTell, RecursionError):
            return None

    def runs(self, name, inputs=None, fuel=1_000):
        """The pairs of an input and an output that it finds before the fuel is gone."""
        found, share = [], fuel // 4
        for value in smallest(self.functions[name].input, INPUTS) if inputs is None else inputs:
            found += [(value, output) for output in sorted(self.outputs(name, value, share) or (), key=repr)]
            fuel -= share - self._fuel
            if fuel < 0:
                break
        return found

    def is_exact(self, name):
        return name not in self._inexact

    def _apply(self, name, value):
        """The outputs, as a tuple."""
        call = name, value
        outputs = self._outputs.get(call)
        if outputs is None:
            self._spend(1)
            if call in self._unfinished or len(self._unfinished) > _DEEPEST or _is_huge(value):
                raise _CannotTell
            self._unfinished.add(call)
            outputs = self._first_match(self.functions[name].clauses, value, {})
            self._unfinished.remove(call)
            if any(map(_is_huge, outputs)):
                raise _CannotTell
            self._outputs[call] = outputs
        return outputs

    def _spend(self, fuel):
        self._fuel -= fuel
        if self._fuel < 0:
            raise _CannotTell

    def _first_match(self, branches, value, scope):
        for pattern, body in branches:
            bound = {}
            if _matches(pattern, value, bound):
                return self._evaluate(body, scope | bound)
        return ()

    def _evaluate(self, term, scope):
        kind = type(term)
        if kind is Var:
            return tuple(smallest(term.type, _GUESSES)) if term.name == "_" else (scope[term.name],)
        if kind is Num:
            return (term.value,)
        if kind is Con:
            rows = product(*[self._evaluate(field, scope) for field in term.fields])
            found = [make(term.name, row) for row in rows]
        elif kind is Case:
            found = []
            for subject in self._evaluate(term.subject, scope):
                found += self._first_match(term.branches, subject, scope)
        elif term.inverted:
            results = set(self._evaluate(term.argument, scope))
            inputs = smallest(self.functions[term.function].input, _INVERSE_GUESSES)
            self._spend(1)
            found = [each for each in inputs if results.intersection(self._apply(term.function, each))]
        else:
            found = []
            for argument in self._evaluate(term.argument, scope):
                found += self._apply(term.function, argument)
        if len(found) < 2:
            return tuple(found)
        self._spend(len(found) // 2)
        return tuple(dict.fromkeys(found))


def has_collision(runs, known=lambda value: None):
    """Whether two runs share an input, or share an output and what is `known` of their inputs."""
    inputs = {value for value, _ in runs}
    outputs = {(known(value), output) for value, output in runs}
    return len(inputs) < len(runs) or len(outputs) < len(runs)


def _inexact(functions):
    names = {each.name for each in functions if any(_guesses(body) for _, body in each.clauses)}
    while names and (
        callers := {each.name for each in functions if names.intersection(callees(each))} - names
    ):
        names |= callers
    return names


def _guesses(term):
    if isinstance(term, Case):
        return _guesses(term.subject) or any(_guesses(body) for _, body in term.branches)
    if isinstance(term, Var):
        return term.name == "_"
    return (isinstance(term, Call) and term.inverted) or any(map(_guesses, children(term)))


def _is_huge(value):
    return len(repr(value)) > _LONGEST_VALUE


def _matches(pattern, value, bound):
    kind = type(pattern)
    if kind is Var:
        return pattern.name == "_" or bound.setdefault(pattern.name, value) == value
    if kind is Num:
        return pattern.value == value
    if type(value) is int:
        return value > 0 and _matches(pattern.fields[0], value - 1, bound) if pattern.fields else value == 0
    if pattern.name != value[0]:
        return False
    for at, field in enumerate(pattern.fields, 1):  # noqa: SIM110 (`all` is slow, and this is the hottest loop)
        if not _matches(field, value[at], bound):
            return False
    return True
