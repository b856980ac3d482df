"""Patterns that take a value apart only for it to be put together again, made one variable."""

from collections.abc import Sequence

from jeopardy_core.inversion.coverage import Coverage, may_overlap
from jeopardy_core.inversion.expressions import (
    Branch,
    Call,
    Cases,
    Expression,
    Make,
    Variable,
    alike,
    children,
    rebuild,
    variables,
    within,
)
from jeopardy_core.logic.terms import ANY_TYPE, Slot


def widen(branches: Sequence[Branch], coverage: Coverage) -> tuple[Branch, ...]:
    """`x : rest -> f (x : rest)` becomes `rest -> f rest`, if no other value would come to match it."""
    for index, branch in enumerate(branches):
        for part in within(branch.pattern):
            wider = _widened(branch, part, coverage)
            if wider is None:
                continue
            if coverage.covers([part]):
                return widen([*branches[:index], wider, *branches[index + 1 :]], coverage)
            if (fewer := _in_place_of_its_cases(wider, branch, branches, coverage)) is not None:
                return widen(fewer, coverage)
    return tuple(branches)


def _widened(branch: Branch, part: Expression, coverage: Coverage) -> Branch | None:
    names = variables(part)
    if not (isinstance(part, Make) and names):
        return None
    if coverage.covers([part]):
        written = {each.slot.name for each in names if each.slot.named}
        # The names of a tuple's fields say more than a made-up one would.
        if len(written) > 1 and not alike(part, branch.body):
            return None
        one = len(written) == 1 and all(each.slot.named for each in names)
        whole = Variable(Slot(written.pop() if one else "", ANY_TYPE))
    elif len(set(names)) == len(names):
        last = part.fields[-1]
        continues = part.name in ("cons", "suc") and isinstance(last, Variable)
        whole = Variable(names[-1].slot if continues else Slot("", ANY_TYPE))
    else:
        return None
    wider = Branch(_replace(branch.pattern, part, whole), _replace(branch.body, part, whole))
    used = variables(wider.body)
    return wider if whole in used and set(names).isdisjoint(variables(wider.pattern) + used) else None


def _in_place_of_its_cases(
    wider: Branch, original: Branch, branches: Sequence[Branch], coverage: Coverage
) -> list[Branch] | None:
    """The wider branch stands for its special cases, once all else that it matches has been taken."""
    cases: list[Branch] = []
    others: list[Branch] = []
    for count, branch in enumerate(branches, 1):
        if _is_case_of(wider, branch):
            cases.append(branch)
        elif any(may_overlap(case.pattern, branch.pattern) for case in cases):
            return None
        else:
            others.append(branch)
        if original in cases and coverage.covers([each.pattern for each in branches[:count]], wider.pattern):
            return [*others, wider, *branches[count:]]
    return None


def _is_case_of(general: Branch, special: Branch) -> bool:
    values: dict[Variable, Expression] = {}
    return _fits(general.pattern, special.pattern, values) and _fits(general.body, special.body, values, True)


def _fits(
    general: Expression, special: Expression, values: dict[Variable, Expression], bound: bool = False
) -> bool:
    """`special` is `general` with `values` put in. Unless all variables are `bound`, it adds to them."""
    if isinstance(general, Variable):
        return alike(values.get(general, general) if bound else values.setdefault(general, special), special)
    if isinstance(general, Cases) and isinstance(special, Cases):
        return (
            len(general.branches) == len(special.branches)
            and _fits(general.subject, special.subject, values, bound)
            and all(
                _same_branch(*pair, values) for pair in zip(general.branches, special.branches, strict=True)
            )
        )
    same_call = (
        isinstance(general, Call) and isinstance(special, Call) and general.function == special.function
    )
    if same_call or (
        isinstance(general, Make) and isinstance(special, Make) and general.name == special.name
    ):
        pairs = zip(children(general), children(special), strict=True)
        return all([_fits(one, other, values, bound) for one, other in pairs])
    return alike(general, special)


def _same_branch(one: Branch, other: Branch, values: dict[Variable, Expression]) -> bool:
    renamed: dict[Variable, Expression] = {}
    return (
        _fits(one.pattern, other.pattern, renamed)
        and _fits(other.pattern, one.pattern, {})
        and _fits(one.body, other.body, values | renamed, True)
    )


def _replace(expression: Expression, old: Expression, new: Expression) -> Expression:
    return new if alike(expression, old) else rebuild(expression, lambda child: _replace(child, old, new))
