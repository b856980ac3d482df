"""Whether a breakpoint applies: its condition, and its count of hits."""

import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from jeopardy_core import core
from jeopardy_core.checking.catalogue import Catalogue, Lookups
from jeopardy_core.checking.mismatch import show_together
from jeopardy_core.checking.unify import instantiate, unify
from jeopardy_core.debugging.abbreviations import brief
from jeopardy_core.debugging.call_types import size
from jeopardy_core.debugging.formulas import ORDERS, Comparison, Formula, Junction, read_formula
from jeopardy_core.debugging.subject import Subject
from jeopardy_core.debugging.surroundings import NoValue
from jeopardy_core.debugging.terms import Prepared, inspector_of, require_type
from jeopardy_core.excerpting import shorten
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.syntax.parser import parse_term
from jeopardy_core.types import Type, type_variables
from jeopardy_core.values import CHAR, Value, as_text, equal

_QUOTED = 60
_HITS = re.compile(r"\s*(==?|!=|[<>]=?|%|)\s*([0-9]{1,18})\s*")
_COUNTS: dict[str, Callable[[int, int], bool]] = {
    **ORDERS,
    **dict.fromkeys(["", "=", "=="], operator.eq),
    "!=": operator.ne,
    "%": lambda hits, period: hits % period == 0,
}


class Condition:
    """Both making one and testing it raise `NoValue`. The caller sets the limits for a test."""

    def __init__(self, subject: Subject, text: str) -> None:
        self._inspector, self._catalogue = inspector_of(subject), subject.snapshot.catalogue
        self._formula = read_formula(text)
        self._agreeing: dict[tuple[core.Function, core.Function], bool] = {}
        """For two sides of one type, whether that is sure without a look at the first one's value."""
        _require_syntax(self._formula, subject)

    def holds(self, cursor: Cursor) -> bool:
        return self._holds(self._formula, cursor, cursor.variables())

    def _holds(self, formula: Formula, cursor: Cursor, bound: Mapping[int, Value]) -> bool:
        if isinstance(formula, Comparison):
            return self._compare(formula, cursor, bound)
        if isinstance(formula, Junction):
            deciding = formula.sign == "||"
            for part in formula.parts:
                if self._holds(part, cursor, bound) == deciding:
                    return deciding
            return not deciding
        value = self._inspector.value(self._inspector.prepared(formula, cursor, bound), cursor, bound)
        if isinstance(value, int) or len(value) != 1 or value[0] not in ("true", "false"):
            raise NoValue(
                f"A condition is a comparison, or gives `[true]` or `[false]`, but {_quoted(formula)} "
                f"is `{brief(value, _QUOTED)}`."
            )
        return bool(value[0] == "true")

    def _compare(self, comparison: Comparison, cursor: Cursor, bound: Mapping[int, Value]) -> bool:
        inspector, (first, sign, second) = self._inspector, comparison
        left, right = inspector.prepared(first, cursor, bound), inspector.prepared(second, cursor, bound)
        pair = left.checked.function, right.checked.function
        if pair not in self._agreeing:
            _require_agreement(comparison, left.type, right.type, self._catalogue)
            self._agreeing[pair] = not (type_variables(left.type) and size(right.type))
        value = inspector.value(left, cursor, bound)
        if sign in ORDERS:
            one, other = _rank(first, value), _rank(second, inspector.value(right, cursor, bound))
            if type(one) is not type(other):
                raise NoValue(f"{_quoted(first)} and {_quoted(second)} are of different types.")
            return ORDERS[sign](one, other)
        if not _is_pattern(right):
            return equal(value, inspector.value(right, cursor, bound)) == (sign == "==")
        if not self._agreeing[pair]:
            require_type(_quoted(first), value, right.type, self._catalogue)
        return inspector.accepts(right, value, cursor, bound) == (sign == "==")


def hit_test(text: str) -> Callable[[int], bool]:
    """Whether to stop at the hit of that number, counting from 1."""
    found = _HITS.fullmatch(text)
    if found is None or (found[1] == "%" and not int(found[2])):
        raise NoValue(
            f"{_quoted(text)} is not a hit count. Write `3` for the third hit, `>= 3` for that and all "
            "after it, or `% 3` for every third."
        )
    test, number = _COUNTS[found[1]], int(found[2])
    return lambda hits: test(hits, number)


def _is_pattern(side: Prepared) -> bool:
    """Then a `_` in it stands for anything, as in `xs == 1 : _`."""
    return not isinstance(side.checked.body, core.Apply | core.Case)


def _require_syntax(formula: Formula, subject: Subject) -> None:
    """A breakpoint may be in any file, so a name that is a type in one of them may be meant as one."""
    if isinstance(formula, str):
        types = {each.datatype.name for each in subject.snapshot.catalogue.by_key.values()}
        if errors := parse_term(formula, types.__contains__).errors:
            raise NoValue(errors[0].message)
        return
    for part in formula.parts if isinstance(formula, Junction) else (formula.left, formula.right):
        _require_syntax(part, subject)


def _require_agreement(comparison: Comparison, left: Type, right: Type, catalogue: Catalogue) -> None:
    types = instantiate(left, {}), instantiate(right, {})
    if unify(*types, None):
        one, other = show_together(None, Lookups(catalogue), *types)
        raise NoValue(
            f"{_quoted(comparison.left)} has type `{one}`, and cannot be compared with "
            f"{_quoted(comparison.right)}, which has type `{other}`."
        )


def _rank(term: str, value: Any) -> int | str:
    rank = value if type(value) is int else value[1] if value[0] == CHAR else as_text(value)
    if rank is None:
        raise NoValue(
            f"Only numbers, characters and texts have an order, but {_quoted(term)} "
            f"is `{brief(value, _QUOTED)}`."
        )
    return rank


def _quoted(text: str) -> str:
    return f"`{shorten(' '.join(text.split()), _QUOTED)}`"
