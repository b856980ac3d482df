"""Marks the colons that a type follows. The grammar decides whether such a colon is in a place for one."""

import re
from collections.abc import Callable

from jeopardy_core.syntax.tokens import NAME, TYPE_COLON, Tokens

# These patterns are over token kinds.
_COLON = re.compile(r":\(*+(?=[n'q])")
_LEADS_TO_TYPEVAR = re.compile(r"q|[nq(),]*+'")
_SIGNATURE = re.compile(r"n++\([^=]*(:)[n'q(),]+\):([n'q(),]+)=")


def mark_type_colons(tokens: Tokens, is_type: Callable[[str], bool]) -> tuple[str, ...]:
    """Changes `tokens.kinds`, and returns the names that it asked about."""
    if ":" not in tokens.kinds:
        return ()
    answers: dict[str, bool] = {}
    annotated = _annotated_argument(tokens)

    def marked(colon: re.Match[str]) -> str:
        if colon.start() != annotated and not _LEADS_TO_TYPEVAR.match(tokens.kinds, colon.end()):
            name = tokens.word(colon.end())
            if name not in answers:
                answers[name] = is_type(name)
            if not answers[name]:
                return colon[0]
        return TYPE_COLON + colon[0][1:]

    tokens.kinds = _COLON.sub(marked, tokens.kinds)
    return tuple(answers)


def _annotated_argument(tokens: Tokens) -> int | None:
    """The first colon of `f (x : t) : u =`, where `t` is meant as a type even if there is none such.

    A name that the body uses, as in `f (x : xs) : u = xs`, is the rest of a list.
    """
    signature = _SIGNATURE.match(tokens.kinds)
    # In `f ((x : xs) : xss) =`, the last colon is inside the argument.
    if signature is None or signature[2].count("(") != signature[2].count(")"):
        return None
    colon = signature.start(1)
    if tokens.kinds[colon + 1 : colon + 3] == NAME + NAME:
        return colon
    name = tokens.word(re.sub("['q]", NAME, tokens.kinds).find(NAME, colon))
    body = range(signature.end(), len(tokens.kinds))
    return None if name.startswith("_") or any(tokens.word(index) == name for index in body) else colon
