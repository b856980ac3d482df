"""A path's constraints, as a reader would write them."""

from itertools import groupby

from jeopardy_core.arithmetic.polynomials import Condition, Polynomial, variable
from jeopardy_core.logic.constraints import Numbering
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.terms import Succ, Unknown, resolve, unknowns
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.values import show

_MOST_SHOWN = 4
_MOST_TERMS = 8
_LONGEST = 70
_RESULT = "result"
_INPUT = "input"
_BLANK = "number"
"""For a value that has no name in the source. A letter would be looked for there."""
_POWERS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def formulas(path: Path, known: int) -> list[str]:
    """With the values between its calls put in. None if they would be too much to read."""
    draft, numbering = Draft(path), Numbering()
    conditions = numbering.conditions(draft.goals, draft.state.guards)
    results = unknowns(draft.head[part] for part in bits(known))
    for index, unknown in enumerate(numbering.unknowns):
        for polynomial, sign in conditions if not unknown.slot.named and unknown not in results else ():
            is_small = all(len(each) <= _MOST_TERMS and each.degree <= _MOST_TERMS for each, _ in conditions)
            if is_small and sign == "=" and (value := _value_of(index, polynomial)) is not None:
                conditions.remove(Condition(polynomial, sign))
                conditions = [each.substitute({index: value}) for each in conditions]
                break
    conditions = [each for each in conditions if each.sign != "≥" or not each.polynomial.is_natural]
    names: dict[int, str] = {}
    roles = {part: _numbered(_RESULT, n, known.bit_count()) for n, part in enumerate(bits(known), 1)}
    if len(others := [part for part in range(len(draft.head)) if part not in roles]) == 1:
        roles[others[0]] = _INPUT
    for part, role in roles.items():
        whole = resolve(draft.head[part])
        base, offset = (whole.base, whole.count) if type(whole) is Succ else (whole, 0)
        if type(base) is Unknown and base in numbering.numbers and not base.slot.named:
            if (index := numbering.numbers[base]) in names:
                continue
            conditions = [each.substitute({index: variable(index) - offset}) for each in conditions]
            names[index] = role
    unnamed = []
    for index in sorted(
        {each for polynomial, _ in conditions for each in polynomial.variables()} - set(names)
    ):
        slot = numbering.unknowns[index].slot
        if slot.named and slot.name not in names.values():
            names[index] = slot.name
        else:
            unnamed.append(index)
    names |= {index: _numbered(_BLANK, number, len(unnamed)) for number, index in enumerate(unnamed, 1)}
    texts = [_condition(each, names) for each in conditions]
    return texts if len(texts) <= _MOST_SHOWN and all(len(text) <= _LONGEST for text in texts) else []


def _numbered(stem: str, number: int, among: int) -> str:
    return stem + (str(number).translate(_SUBSCRIPTS) if among > 1 else "")


def _value_of(index: int, equation: Polynomial) -> Polynomial | None:
    value = variable(index) - equation * equation.get((index,), 0)
    return value if index not in value.variables() and value.is_natural else None


def _condition(condition: Condition, names: dict[int, str]) -> str:
    larger, smaller = condition.polynomial.sides()
    if condition.sign != "≥":
        one, other = sorted([larger, smaller], key=lambda side: (len(side), side.degree, sum(side.values())))
        return f"`{_sum(one, names)} {condition.sign} {_sum(other, names)}`"
    if smaller.constant:
        return f"`{_sum(smaller - 1, names)} < {_sum(larger, names)}`"
    is_ceiling = not larger.degree
    return f"`{_sum(smaller, names)} {'<' if is_ceiling else '≤'} {_sum(larger + is_ceiling, names)}`"


def _sum(polynomial: Polynomial, names: dict[int, str]) -> str:
    terms = []
    for monomial in sorted(polynomial, key=lambda each: (-len(each), -polynomial[each])):
        powers = [(names[each], len(list(times))) for each, times in groupby(monomial)]
        factors = [name + (str(power).translate(_POWERS) if power > 1 else "") for name, power in powers]
        terms.append(
            "·".join(
                [show(polynomial[monomial], _LONGEST)] * (polynomial[monomial] > 1 or not monomial) + factors
            )
        )
    return " + ".join(terms) or "0"
