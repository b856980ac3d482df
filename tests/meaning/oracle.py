"""A naive interpreter to compare the product with.

It is exact on ordinary functional code. An existential or an inverse call ranges over small values
only, so there it may miss an answer, but every answer that it finds is real.
"""

from itertools import product

from tests.meaning.model import Call, Case, Con, Var, make, smallest, take

INPUTS = 60
_GUESSES = 6
_FUEL = 30_000


class OutOfFuel(Exception):
    pass


class Oracle:
    def __init__(self, functions):
        self.functions = {function.name: function for function in functions}
        self._outputs = {}
        self._fuel = 0

    def outputs(self, name, value):
        """A set; None if the run is too long to tell."""
        self._fuel = _FUEL
        try:
            return self._apply(name, value)
        except (OutOfFuel, RecursionError):
            return None

    def runs(self, name):
        inputs = smallest(self.functions[name].input, INPUTS)
        return [(value, output) for value in inputs for output in self.outputs(name, value) or ()]

    def is_exact(self, name):
        pending, seen = [name], set()
        while pending:
            item = pending.pop()
            if isinstance(item, str) and item not in seen:
                seen.add(item)
                pending += [body for _, body in self.functions[item].clauses]
            elif (isinstance(item, Var) and item.name == "_") or (isinstance(item, Call) and item.inverted):
                return False
            elif isinstance(item, Call):
                pending += (item.function, item.argument)
            elif isinstance(item, Case):
                pending += (item.subject, *(body for _, body in item.branches))
            elif isinstance(item, Con):
                pending += item.fields
        return True

    def _apply(self, name, value):
        if (name, value) not in self._outputs:
            self._outputs[name, value] = self._first_match(self.functions[name].clauses, value, {})
        return self._outputs[name, value]

    def _first_match(self, branches, value, scope):
        for pattern, body in branches:
            bound = {}
            if _matches(pattern, value, bound):
                return self._evaluate(body, scope | bound)
        return set()

    def _evaluate(self, term, scope):
        self._fuel -= 1
        if self._fuel < 0:
            raise OutOfFuel
        if isinstance(term, Var):
            return set(smallest(term.type, _GUESSES)) if term.name == "_" else {scope[term.name]}
        if isinstance(term, Con):
            rows = product(*[self._evaluate(field, scope) for field in term.fields])
            found = {make(term.name, row) for row in rows}
        elif isinstance(term, Case):
            subjects = self._evaluate(term.subject, scope)
            found = set().union(*[self._first_match(term.branches, each, scope) for each in subjects])
        elif term.inverted:
            results = self._evaluate(term.argument, scope)
            inputs = smallest(self.functions[term.function].input, INPUTS)
            found = {each for each in inputs if results & self._apply(term.function, each)}
        else:
            arguments = self._evaluate(term.argument, scope)
            found = set().union(*[self._apply(term.function, each) for each in arguments])
        self._fuel -= 10 * (len(found) - 1) if len(found) > 1 else 0
        if any(_is_huge(value) for value in found):
            raise OutOfFuel
        return found


def _is_huge(value):
    pending, size = [value], 0
    while pending and size < 200:
        value = pending.pop()
        size += value if isinstance(value, int) else 1
        pending += () if isinstance(value, int) else value[1:]
    return size >= 200


def _matches(pattern, value, bound):
    if isinstance(pattern, Var):
        return pattern.name == "_" or bound.setdefault(pattern.name, value) == value
    name, fields = take(value)
    return name == pattern.name and all(map(_matches, pattern.fields, fields, [bound] * len(fields)))
