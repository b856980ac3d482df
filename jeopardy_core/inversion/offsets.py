"""Long towers of `[suc …]` around a variable, written as additions and subtractions."""

from collections.abc import Sequence

from jeopardy_core.inversion.arithmetic import Arithmetic
from jeopardy_core.inversion.coverage import Coverage, may_overlap
from jeopardy_core.inversion.expressions import (
    Branch,
    Call,
    Cases,
    Constant,
    Expression,
    Make,
    Variable,
    let,
    rebuild,
    substitute,
    variables,
    within,
)
from jeopardy_core.inversion.vocabulary import Vocabulary

_TALLEST_TOWER = 4


class Offsets:
    """Only for a program whose `suc` makes numbers."""

    def __init__(self, vocabulary: Vocabulary, arithmetic: Arithmetic, coverage: Coverage) -> None:
        self._arithmetic = arithmetic
        self._words = vocabulary
        self._coverage = coverage

    def branches(self, branches: Sequence[Branch]) -> tuple[Branch, ...]:
        later: list[Branch] = []
        for pattern, body in reversed(branches):
            later = self._lowered(Branch(pattern, self._expression(body)), later)
        return tuple(later)

    def _expression(self, expression: Expression) -> Expression:
        if isinstance(expression, Cases):
            return Cases(self._expression(expression.subject), self.branches(expression.branches))
        height, base = _tower(expression)
        if height <= _TALLEST_TOWER or isinstance(base, Constant):
            return rebuild(expression, self._expression)
        return self._arithmetic.add(self._expression(base), Constant(height))

    def _lowered(self, branch: Branch, later: list[Branch]) -> list[Branch]:
        """The branch takes any number in place of a tower, and hands on one that is too small."""
        for part in within(branch.pattern):
            height, base = _tower(part)
            # A variable that stands twice is a test, which has to stay in the pattern.
            if (
                height > _TALLEST_TOWER
                and isinstance(base, Variable)
                and variables(branch.pattern).count(base) == 1
            ):
                break
        else:
            return [branch, *later]
        number = Variable(base.slot)
        pattern = _without(branch.pattern, part, number)
        difference = Call(self._words.try_minus(), self._words.tuple([number, Constant(height)]))
        enough = self._words.some(base)
        rivals = self._reachable([each for each in later if may_overlap(pattern, each.pattern)], pattern)
        if rivals:
            too_small = Branch(self._words.none(), _matched(pattern, rivals))
            body = Cases(difference, (Branch(enough, branch.body), too_small))
        else:
            body = let(enough, difference, branch.body)
        rest = [each for each in later if not self._coverage.covers([pattern], each.pattern)]
        return self._lowered(Branch(pattern, body), rest)

    def _reachable(self, branches: list[Branch], subject: Expression) -> list[Branch]:
        for count in range(len(branches)):
            if self._coverage.covers([each.pattern for each in branches[:count]], subject):
                return branches[:count]
        return branches


def _matched(subject: Expression, branches: list[Branch]) -> Expression:
    pattern, body = branches[0]
    return (
        substitute(body, {pattern: subject})
        if isinstance(pattern, Variable)
        else Cases(subject, tuple(branches))
    )


def _tower(expression: Expression) -> tuple[int, Expression]:
    height = 0
    while isinstance(expression, Make) and expression.name == "suc":
        height, expression = height + 1, expression.fields[0]
    return height, expression


def _without(pattern: Expression, part: Expression, variable: Variable) -> Expression:
    return variable if pattern is part else rebuild(pattern, lambda child: _without(child, part, variable))
