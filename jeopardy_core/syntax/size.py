"""Refuses what is too large before any recursion starts."""

from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.syntax.tokens import CASE, IN, LET, NUMERAL, OF, Tokens

MAX_DIGITS = 100_000

_OPENED_BY = {")": "([", "]": "([", ",": "([", ";": "([" + OF, OF: "([" + CASE, IN: "([" + LET}


def too_large(tokens: Tokens, max_nesting: int | None) -> Diagnostic | None:
    if max_nesting is not None and (index := _too_deep(tokens.kinds, max_nesting)) is not None:
        message = f"This is nested more than {max_nesting:,} deep."
        hint = (
            "Give the inner part a declaration of its own. A numeral, a text or a long list is not nesting."
        )
        return Diagnostic("too-large", "error", message, tokens.span(index), hint=hint)
    if len(tokens.text) > MAX_DIGITS:
        for index, kind in enumerate(tokens.kinds):
            if kind == NUMERAL and tokens.ends[index] - tokens.starts[index] > MAX_DIGITS:
                message = f"This numeral has more than {MAX_DIGITS:,} digits."
                return Diagnostic("too-large", "error", message, tokens.span(index))
    return None


def _too_deep(kinds: str, limit: int) -> int | None:
    """The first token past the limit. A bracket, a `case` and a `let` are a level each."""
    if len(kinds) <= limit:
        return None
    opened: list[tuple[str, int]] = []
    for index, kind in enumerate(kinds):
        if kind in ("(", "[", CASE, LET):
            is_leaf = kind == "[" and "]" in kinds[index + 1 : index + 3]
            shares_level = kind in (CASE, LET) and kinds[index - 1] == "("
            depth = (opened[-1][1] if opened else 0) + (not is_leaf and not shares_level)
            if depth > limit:
                return index
            opened.append((kind, depth))
        elif kind in _OPENED_BY:
            while opened and opened[-1][0] not in _OPENED_BY[kind]:
                opened.pop()
            if opened and kind in ")]":
                opened.pop()
            elif opened and kind in (OF, IN) and opened[-1][0] in (CASE, LET):
                opened[-1] = (kind, opened[-1][1])
    return None
