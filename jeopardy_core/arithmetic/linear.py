"""Linear algebra over the integers. Each monomial counts as a variable of its own."""

from collections.abc import Sequence
from math import gcd

from jeopardy_core.arithmetic.polynomials import ONE, Monomial, Polynomial, combine

_MAX_INEQUALITIES = 150


def has_no_solution(equations: Sequence[Polynomial], inequalities: Sequence[Polynomial]) -> bool:
    """In natural numbers, with each equation zero and each inequality at least zero. May miss that.

    Equations are solved exactly, as in Pugh's Omega test; then comes Fourier-Motzkin elimination.
    """
    rows = [row for row in inequalities if not row.is_natural]
    if not equations and not rows:
        return False
    rows += [Polynomial({m: 1}) for m in dict.fromkeys(m for row in [*equations, *rows] for m in row) if m]
    pending = list(equations)
    while pending:
        equation = pending.pop()
        divisor = _content(equation)
        if not divisor or equation.constant % divisor:
            if equation:
                return True
            continue
        pivot = min([m for m in equation if m], key=lambda m: abs(equation[m]))
        step = equation[pivot]
        if abs(step) == divisor:
            change = Polynomial({m: c // step for m, c in equation.items()})
        else:
            # Shifting the pivot by whole multiples of the others leaves only their remainders.
            change = Polynomial({m: c // step for m, c in equation.items() if m != pivot and c // step})
            pending.append(equation)
        pending, rows = (
            [combine([(1, row), (-row[pivot], change)]) if pivot in row else row for row in each]
            for each in (pending, rows)
        )
    return _eliminates_to_falsehood(_strongest(rows))


def _content(row: Polynomial) -> int:
    return gcd(*[coefficient for monomial, coefficient in row.items() if monomial])


def _eliminates_to_falsehood(rows: list[Polynomial]) -> bool:
    while len(rows) <= _MAX_INEQUALITIES:
        if any([len(row) == 1 and row.get(ONE, 0) < 0 for row in rows]):
            return True
        bounds: dict[Monomial, tuple[list[Polynomial], list[Polynomial]]] = {}
        for row in rows:
            for monomial, coefficient in row.items():
                bounds.setdefault(monomial, ([], []))[coefficient < 0].append(row)
        bounds.pop(ONE, None)
        if not bounds:
            return False
        if free := {monomial for monomial, sides in bounds.items() if not all(sides)}:
            rows = [row for row in rows if free.isdisjoint(row)]
            continue
        chosen = min(bounds, key=lambda monomial: _cost(monomial, *bounds[monomial]))
        lower, upper = bounds[chosen]
        made = [combine([(-high[chosen], low), (low[chosen], high)]) for low in lower for high in upper]
        rows = [row for row in rows if chosen not in row] + _strongest(made)
    return False


def _cost(monomial: Monomial, lower: list[Polynomial], upper: list[Polynomial]) -> tuple[bool, int]:
    """With ones all along one side, nothing is lost by treating integers as reals."""
    is_exact = all(row[monomial] == 1 for row in lower) or all(row[monomial] == -1 for row in upper)
    return not is_exact, len(lower) * len(upper)


def _strongest(rows: list[Polynomial]) -> list[Polynomial]:
    """Each rounded down, and of those that differ only in their constant, one."""
    kept: dict[frozenset[tuple[Monomial, int]], Polynomial] = {}
    for row in rows:
        if (divisor := _content(row)) > 1:
            row = Polynomial({m: whole for m, c in row.items() if (whole := c // divisor)})
        slope = frozenset([term for term in row.items() if term[0]])
        if slope not in kept or row.constant < kept[slope].constant:
            kept[slope] = row
    return list(kept.values())


def null_space(rows: Sequence[Polynomial], monomials: Sequence[Monomial]) -> list[Polynomial]:
    """A basis of the vectors over `monomials` to which every row is orthogonal."""
    basis = [Polynomial({monomial: 1}) for monomial in monomials]
    for row in rows:
        products = [sum([c * row.get(m, 0) for m, c in vector.items()]) for vector in basis]
        pivot = next((index for index, product in enumerate(products) if product), None)
        if pivot is not None:
            dropped, scale = basis.pop(pivot), products.pop(pivot)
            basis = [
                primitive(combine([(scale, vector), (-product, dropped)])) if product else vector
                for vector, product in zip(basis, products, strict=True)
            ]
        if not basis:
            break
    return basis


def primitive(vector: Polynomial) -> Polynomial:
    """Without the factor that its coefficients share."""
    divisor = gcd(*vector.values())
    return Polynomial({monomial: coefficient // divisor for monomial, coefficient in vector.items()})
