"""Rewrites that keep the meaning and make the inverse read as a person would have written it."""

from collections import Counter
from collections.abc import Callable, Sequence

from jeopardy_core.inversion.expressions import (
    Branch,
    Call,
    Cases,
    Constant,
    Expression,
    Make,
    NoAnswer,
    Variable,
    alike,
    children,
    opened,
    rebuild,
    substitute,
    variables,
    within,
)
from jeopardy_core.logic.terms import ANY_TYPE, Slot

_MAX_NESTED_CALLS = 3


class Tidier:
    def __init__(self, is_product: Callable[[str], bool]) -> None:
        self._is_product = is_product

    def branches(self, branches: Sequence[Branch]) -> tuple[Branch, ...]:
        tidy = [Branch(pattern, self.expression(body)) for pattern, body in branches]
        kept: list[Branch] = []
        for whole in reversed(tidy):
            for branch in reversed(self._merge(whole, kept)):
                # Failing is what happens anyway, unless a later branch would match.
                if not isinstance(branch.body, NoAnswer) or any(_overlap(branch.pattern, p) for p, _ in kept):
                    kept.insert(0, self._collapse(branch))
        return tuple(kept) or (Branch(Variable(Slot("", ANY_TYPE)), NoAnswer()),)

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
        if not self._always_matches(body.branches[-1].pattern) and any(
            _overlap(pattern, p) for p, _ in later
        ):
            return [branch]
        return merged

    def _always_matches(self, pattern: Expression) -> bool:
        names = variables(pattern)
        parts = [opened(each) for each in within(pattern) if not isinstance(each, Variable)]
        products = all(isinstance(each, Make) and self._is_product(each.name) for each in parts)
        return products and len(set(names)) == len(names) and Constant not in map(type, within(pattern))

    def _collapse(self, branch: Branch) -> Branch:
        """A tuple that is taken apart only to be put together again, as one variable."""
        pattern, body = branch
        for part in within(pattern):
            names = variables(part)
            if not (isinstance(part, Make) and names and self._always_matches(part)):
                continue
            written = {each.slot.name for each in names if each.slot.named}
            if len(written) > 1 and not alike(part, body):
                continue
            one = len(written) == 1 and all(each.slot.named for each in names)
            whole = Variable(Slot(written.pop() if one else "", ANY_TYPE))
            new = Branch(_replace(pattern, part, whole), _replace(body, part, whole))
            if whole in variables(new.body) and set(names).isdisjoint(
                variables(new.pattern) + variables(new.body)
            ):
                return self._collapse(new)
        return branch


def _replace(expression: Expression, old: Expression, new: Expression) -> Expression:
    return new if alike(expression, old) else rebuild(expression, lambda child: _replace(child, old, new))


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


def _overlap(one: Expression, other: Expression) -> bool:
    if isinstance(one, Constant) and isinstance(other, Constant):
        return alike(one, other)
    one, other = opened(one), opened(other)
    if not (isinstance(one, Make) and isinstance(other, Make)):
        return True
    return one.name == other.name and all(map(_overlap, one.fields, other.fields))


def _can_inline(variable: Variable, value: Expression, body: Expression) -> bool:
    """A call may move to its one use, if every run gets there and the line stays readable."""
    if isinstance(value, Variable | Constant) or body is variable:
        return True
    if variables(body).count(variable) != 1 or any(isinstance(each, Cases) for each in within(value)):
        return False
    nested = sum(isinstance(each, Call) for each in within(value))
    while body is not variable:
        child = next(each for each in children(body) if variable in variables(each))
        if isinstance(body, Cases) and child is not body.subject and _may_not_get_past(body):
            return False
        nested += isinstance(body, Call)
        body = child
    return nested <= _MAX_NESTED_CALLS


def _may_not_get_past(cases: Cases) -> bool:
    """A call that would have failed must not wait for another, which might never return."""
    return len(cases.branches) > 1 or any(isinstance(each, Call) for each in within(cases.subject))
