"""Which values the patterns of an inverse have in common, and which they leave out."""

from collections.abc import Callable, Sequence

from jeopardy_core.inversion.expressions import Constant, Expression, Make, Variable, alike, opened, variables
from jeopardy_core.logic.terms import ANY_TYPE, Slot

ANYTHING = Variable(Slot("", ANY_TYPE))


def may_overlap(one: Expression, other: Expression) -> bool:
    if isinstance(one, Constant) and isinstance(other, Constant):
        return alike(one, other)
    one, other = opened(one), opened(other)
    if not (isinstance(one, Make) and isinstance(other, Make)):
        return True
    return one.name == other.name and all(map(may_overlap, one.fields, other.fields))


class Coverage:
    def __init__(self, alternatives: Callable[[str], int]) -> None:
        """`alternatives` counts the constructors of a constructor's type."""
        self._alternatives = alternatives

    def covers(self, patterns: Sequence[Expression], target: Expression = ANYTHING) -> bool:
        """True only if whatever matches the target matches one of the patterns."""
        without_tests = [each for each in patterns if len(set(variables(each))) == len(variables(each))]
        return self._covers([[each] for each in without_tests], [target])

    def _covers(self, rows: list[list[Expression]], target: list[Expression]) -> bool:
        if not rows or not target:
            return bool(rows)
        first, *rest = target
        if isinstance(first, Make):
            return self._covers(_inside(rows, first), [*first.fields, *rest])
        shapes = {each.name: each for row in rows if isinstance(each := opened(row[0]), Make)}
        if isinstance(first, Variable) and shapes and len(shapes) == self._alternatives(next(iter(shapes))):
            blanks = [Make(name, (ANYTHING,) * len(each.fields)) for name, each in shapes.items()]
            return all([self._covers(rows, [each, *rest]) for each in blanks])
        return self._covers(
            [row[1:] for row in rows if isinstance(row[0], Variable) or alike(row[0], first)], rest
        )


def _inside(rows: list[list[Expression]], shape: Make) -> list[list[Expression]]:
    """The rows that allow the constructor in their first column, with its fields in place of that."""
    found: list[list[Expression]] = []
    for first, *rest in rows:
        if isinstance(first, Variable):
            found.append([*[ANYTHING] * len(shape.fields), *rest])
        elif isinstance(own := opened(first), Make) and own.name == shape.name:
            found.append([*own.fields, *rest])
    return found
