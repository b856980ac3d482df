"""Rewrites that keep the meaning and make the inverse read as a person would have written it."""

from collections import Counter
from collections.abc import Sequence

from jeopardy_core.inversion.coverage import Coverage, may_overlap
from jeopardy_core.inversion.expressions import (
    Branch,
    Call,
    Cases,
    Constant,
    Expression,
    Make,
    NoAnswer,
    Variable,
    children,
    opened,
    rebuild,
    substitute,
    variables,
    within,
)
from jeopardy_core.inversion.widening import widen
from jeopardy_core.logic.terms import ANY_TYPE, Slot

_MAX_NESTED_CALLS = 3


class Tidier:
    def __init__(self, coverage: Coverage, widens: bool = True) -> None:
        self._coverage, self._widens = coverage, widens

    def branches(self, branches: Sequence[Branch]) -> tuple[Branch, ...]:
        tidy = [Branch(pattern, self.expression(body)) for pattern, body in branches]
        kept: list[Branch] = []
        for whole in reversed(tidy):
            for branch in reversed(self._merge(whole, kept)):
                # Failing is what happens anyway, unless a later branch would match.
                if not isinstance(branch.body, NoAnswer) or _may_fall_to(branch.pattern, kept):
                    kept.insert(0, branch)
        return (widen(kept, self._coverage) if self._widens else tuple(kept)) or (
            Branch(Variable(Slot("", ANY_TYPE)), NoAnswer()),
        )

    def expression(self, expression: Expression) -> Expression:
        if not isinstance(expression, Cases):
            return rebuild(expression, self.expression)
        subject, branches = self.expression(expression.subject), self.branches(expression.branches)
        if len(branches) > 1:
            return Cases(subject, branches)
        ((pattern, body),) = branches
        if isinstance(body, NoAnswer):
            return body
        if isinstance(pattern, Variable) and _can_inline(pattern, subject, body):
            return substitute(body, {pattern: subject})
        return Cases(subject, branches)

    def _merge(self, branch: Branch, later: list[Branch]) -> list[Branch]:
        """A branch that goes on to look closer at its own variables, as several with closer patterns."""
        pattern, body = branch
        if not isinstance(body, Cases):
            return [branch]
        looked_at = variables(body.subject)
        own = Counter(variables(pattern))
        if not all(own[each] == 1 for each in looked_at) or len(set(looked_at)) < len(looked_at):
            return [branch]
        merged = []
        for inner, result in body.branches:
            closer: dict[Variable, Expression] = {}
            if not _align(body.subject, inner, closer):
                return [branch]
            # An inner variable that stands for several of the outer ones is spelled out again.
            wider = {each: closer.pop(each) for each in variables(inner) if each in closer}
            if any(variables(inner).count(each) > 1 for each in wider):
                return [branch]
            result = substitute(result, wider)
            if any(each in closer and not isinstance(closer[each], Variable) for each in variables(result)):
                return [branch]
            merged.append(Branch(substitute(pattern, closer), substitute(result, closer)))
        # Values that none of them matches must not slip through to a later branch.
        if _may_fall_to(pattern, later) and not self._coverage.covers(
            [p for p, _ in body.branches], body.subject
        ):
            return [branch]
        return merged


def _may_fall_to(pattern: Expression, later: Sequence[Branch]) -> bool:
    return any(may_overlap(pattern, each.pattern) for each in later)


def _align(subject: Expression, pattern: Expression, closer: dict[Variable, Expression]) -> bool:
    """Read off what the pattern says of each variable in a subject made of nothing but constructors."""
    if isinstance(subject, Variable):
        closer[subject] = pattern
        return True
    if isinstance(pattern, Variable) and all(isinstance(each, Make | Variable) for each in within(subject)):
        closer[pattern] = subject
        return True
    pattern = opened(pattern)
    if not (isinstance(subject, Make) and isinstance(pattern, Make) and subject.name == pattern.name):
        return False
    return all(_align(*pair, closer) for pair in zip(subject.fields, pattern.fields, strict=True))


def _can_inline(variable: Variable, value: Expression, body: Expression) -> bool:
    """A call may move to its one use, if every run gets there and the line stays readable."""
    if isinstance(value, Variable | Constant) or body is variable:
        return True
    if variables(body).count(variable) != 1 or any(isinstance(each, Cases) for each in within(value)):
        return False
    nested = sum(isinstance(each, Call) for each in within(value))
    while body is not variable:
        inside = children(body)
        position = next(index for index, each in enumerate(inside) if variable in variables(each))
        child = inside[position]
        if isinstance(body, Cases) and position and (len(body.branches) > 1 or _has_call(body.subject)):
            return False
        # A call that would have failed must not wait for another, which might never return.
        passed = [each for earlier in inside[:position] for each in within(earlier)]
        if _has_call(value) and any(isinstance(each, Call) and not each.always_ends for each in passed):
            return False
        nested += isinstance(body, Call)
        body = child
    return nested <= _MAX_NESTED_CALLS


def _has_call(expression: Expression) -> bool:
    return any(isinstance(each, Call) for each in within(expression))
