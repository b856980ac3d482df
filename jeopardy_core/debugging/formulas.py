"""Terms, compared by `==`, `<` and the like and joined by `&&` and `||`. The language has no operators."""

import operator
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from jeopardy_core.debugging.surroundings import NoValue
from jeopardy_core.limits import MAX_NESTING
from jeopardy_core.syntax.tokens import LET, STRAY, tokenize

ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_SPELLINGS = {"=": "==", "===": "==", "/=": "!=", "!==": "!=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}
_OPERATOR = re.compile(r"&&|\|\||[=!]==?|[/<>]=|<>|[=<>≠≤≥]")


class Comparison(NamedTuple):
    left: str
    sign: str
    right: str


class Junction(NamedTuple):
    sign: str
    parts: tuple["Formula", ...]


Formula: TypeAlias = str | Comparison | Junction
"""A term is its text, with spaces in place of what came before it, so that a message has the right column."""


class _Piece(NamedTuple):
    start: int
    end: int
    sign: str = ""
    """If it is an operator."""
    inside: Sequence["_Piece"] = ()
    """If it is in parentheses."""


def read_formula(text: str) -> Formula:
    pieces = _pieces(text)
    return _formula(text, pieces) if _has_operator(pieces) else text


def _pieces(text: str) -> Sequence[_Piece]:
    """There are none if its brackets are wrong, of which the parser can say more."""
    tokens = tokenize(text)
    levels: list[list[_Piece]] = [[]]
    openings: list[int] = []
    lets = done = 0
    for kind, start, end in zip(tokens.kinds, tokens.starts, tokens.ends, strict=True):
        if start < done:
            continue
        if kind in "([":
            levels.append([])
            openings.append(start)
        elif kind in ")]":
            if not openings or len(openings) > MAX_NESTING or text[openings[-1]] + kind not in ("()", "[]"):
                return ()
            inside = levels.pop()
            levels[-1].append(_Piece(openings.pop(), end, "", inside if kind == ")" else ()))
        elif (
            kind in ("=", STRAY)
            and (found := _OPERATOR.match(text, start))
            and not (lets and found[0] == "=")
        ):
            done = found.end()
            levels[-1].append(_Piece(start, done, _SPELLINGS.get(found[0], found[0])))
        else:
            lets += (kind == LET) - (kind == "=")
            levels[-1].append(_Piece(start, end))
    return () if openings else levels[0]


def _has_operator(pieces: Sequence[_Piece]) -> bool:
    pending = list(pieces)
    for piece in pending:
        pending += piece.inside
    return any(piece.sign for piece in pending)


def _formula(text: str, pieces: Sequence[_Piece]) -> Formula:
    for sign in ("||", "&&"):
        if cuts := [at for at, piece in enumerate(pieces) if piece.sign == sign]:
            return Junction(sign, tuple([_formula(text, part) for part in _split(text, pieces, cuts)]))
    cuts = [at for at, piece in enumerate(pieces) if piece.sign]
    if len(cuts) > 1:
        raise NoValue("A comparison has two sides. Join several with `&&` or `||`.")
    if cuts:
        left, right = _split(text, pieces, cuts)
        return Comparison(_term(text, left), pieces[cuts[0]].sign, _term(text, right))
    if len(pieces) == 1 and _has_operator(pieces):
        return _formula(text, pieces[0].inside)
    return _term(text, pieces)


def _split(text: str, pieces: Sequence[_Piece], cuts: Sequence[int]) -> list[Sequence[_Piece]]:
    parts = [
        pieces[before + 1 : after] for before, after in zip([-1, *cuts], [*cuts, len(pieces)], strict=True)
    ]
    if not all(parts):
        start, end, _, _ = pieces[cuts[0]]
        raise NoValue(f"`{text[start:end]}` needs a term on each side.")
    return parts


def _term(text: str, pieces: Sequence[_Piece]) -> str:
    if _has_operator(pieces):
        raise NoValue("A comparison cannot stand inside a term. Join comparisons with `&&` or `||`.")
    return re.sub(r"[^\r\n]", " ", text[: pieces[0].start]) + text[pieces[0].start : pieces[-1].end]
