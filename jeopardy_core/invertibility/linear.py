"""Linear constraints over natural numbers: just enough to reason about sizes."""

from collections.abc import Hashable, Iterable, Sequence
from math import gcd
from typing import TypeAlias

Linear: TypeAlias = dict[Hashable, int]
"""A sum of multiples of variables. The key `ONE` holds the constant. No coefficient is zero."""

ONE = None

_MAX_INEQUALITIES = 80


def combine(terms: Iterable[tuple[int, Linear]]) -> Linear:
    total: Linear = {}
    for factor, linear in terms:
        for variable, coefficient in linear.items():
            total[variable] = total.get(variable, 0) + factor * coefficient
    return {variable: coefficient for variable, coefficient in total.items() if coefficient}


class System:
    """Equations `linear = 0`, each solved for a variable that occurs in no other."""

    def __init__(self, equations: Iterable[Linear]) -> None:
        self.solved: dict[Hashable, Linear] = {}
        self.contradictory = False
        for equation in equations:
            self._add(self.reduce(equation))

    def reduce(self, linear: Linear) -> Linear:
        """A positive multiple of `linear`, without the solved variables."""
        for variable in [variable for variable in linear if variable in self.solved]:
            linear = _eliminate(linear, variable, self.solved[variable])
        return linear

    def _add(self, equation: Linear) -> None:
        variables = [variable for variable in equation if variable is not ONE]
        divisor = gcd(*[equation[variable] for variable in variables])
        if not variables or equation.get(ONE, 0) % divisor:
            self.contradictory |= bool(equation)
            return
        pivot = min(variables, key=lambda variable: abs(equation[variable]))
        divisor = divisor if equation[pivot] > 0 else -divisor
        equation = {variable: coefficient // divisor for variable, coefficient in equation.items()}
        for variable, other in self.solved.items():
            if pivot in other:
                self.solved[variable] = other = _eliminate(other, pivot, equation)
                self.contradictory |= (
                    other.get(ONE, 0) % gcd(*[c for v, c in other.items() if v is not ONE]) > 0
                )
        self.solved[pivot] = equation

    def refutes(self, inequalities: Sequence[Linear]) -> bool:
        """Whether no natural numbers satisfy the equations and each `linear >= 0`. May miss a refutation."""
        if self.contradictory:
            return True
        rows = [
            self.reduce(linear) for linear in [*inequalities, *({variable: 1} for variable in self.solved)]
        ]
        while len(rows) < _MAX_INEQUALITIES:
            rows = [row for row in rows if any(coefficient < 0 for coefficient in row.values())]
            if any(row.get(ONE, 0) < 0 and max(row.values()) < 0 for row in rows):
                return True
            variable = next((v for row in rows for v in row if v is not ONE), ONE)
            if variable is ONE:
                return False
            # Fourier-Motzkin elimination; every variable is bounded below by zero.
            lower = [row for row in rows if row.get(variable, 0) > 0] + [{variable: 1}]
            upper = [row for row in rows if row.get(variable, 0) < 0]
            rows = [row for row in rows if variable not in row]
            rows += [_tighten(_eliminate(row, variable, bound)) for row in upper for bound in lower]
        return False


def _eliminate(linear: Linear, variable: Hashable, using: Linear) -> Linear:
    return combine([(using[variable], linear), (-linear.get(variable, 0), using)])


def _tighten(inequality: Linear) -> Linear:
    divisor = gcd(*[coefficient for variable, coefficient in inequality.items() if variable is not ONE]) or 1
    return {variable: whole for variable, each in inequality.items() if (whole := each // divisor)}


def null_space(rows: Sequence[Linear], variables: Sequence[Hashable]) -> list[Linear]:
    """A basis of the vectors over `variables` to which every row is orthogonal. `ONE` is a variable here."""
    basis: list[Linear] = [{variable: 1} for variable in variables]
    for row in rows:
        products = [sum(c * vector.get(variable, 0) for variable, c in row.items()) for vector in basis]
        pivot = next((index for index, product in enumerate(products) if product), None)
        if pivot is not None:
            dropped, scale = basis.pop(pivot), products.pop(pivot)
            basis = [
                _primitive(combine([(scale, vector), (-product, dropped)])) if product else vector
                for vector, product in zip(basis, products, strict=True)
            ]
    return basis


def _primitive(vector: Linear) -> Linear:
    divisor = gcd(*vector.values())
    return {variable: coefficient // divisor for variable, coefficient in vector.items()}
