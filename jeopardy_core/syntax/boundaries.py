"""Where one declaration ends and the next begins when a dot is missing, or is one too many.

Layout is a hint here and nowhere else. Text that parses as it stands is never cut or joined.
"""

import re

from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import recogniser
from jeopardy_core.syntax.tokens import DASHES, DATA, END, IN, LET, MAIN, NAME, TYPE_COLON, Tokens, tokenize

FOREIGN_COMMENT = re.compile(rf"(?:#|//|[{DASHES}][-{DASHES} ])[^\r\n]*|\{{-[^{{]*?-\}}|/\*[^/]*?\*/")
"""Another language's comment, or a pasted one, between declarations. It is a broken one of its own."""

# Whatever holds two declarations has one of these, unless it has more `=` than `let`s explain.
_SUSPECT = re.compile(r"[\r\n][^\s;]|data|main|=[^=]*=")

# These are over token kinds.
_HEAD = re.compile(r"n[n0'(\[][n0'()\[\],:]*+=|Dn'*=|M(?:n|\(V[(Vn)]*)(?=[.$nDM])")
_ROUGH_HEAD = re.compile(r"n[n0'()\[\],:?]*+=|[DM]")
_ENDS_TERM = "n0)]"


def pieces(text: str, start: int, end: int) -> list[Span]:
    """The declarations in a stretch that runs from a token to the next dot or the end of the text."""
    if end < len(text) and not _SUSPECT.search(text, start, end):
        return [Span(start, end)]
    tokens = tokenize(text[start:end])
    if not tokens.kinds:
        return [Span(start, end)]
    cuts = _cuts(tokens, _indentation(text, start) or 0)
    if cuts and _is_valid(tokens.kinds):
        cuts = []
    bounds = zip([0, *cuts], [*cuts, len(tokens.kinds)], strict=True)
    return [Span(start + tokens.starts[first], start + tokens.ends[after - 1]) for first, after in bounds]


def continues(text: str, before: Span, piece: Span) -> bool:
    """Whether a piece is the rest of the declaration before it, cut off by a stray dot."""
    if text[piece.start] == "." or text[piece.end - 1] != ".":
        return False
    starts_like_one = text[piece.start].isalnum() or text[piece.start] not in ";,)]=-:"
    at_margin = _indentation(text, piece.start) == 0
    if at_margin and starts_like_one and not text.startswith(("in ", "of "), piece.start):
        return False
    kinds = tokenize(text[piece.start : piece.end]).kinds
    if _is_valid(kinds) or kinds.startswith((DATA, MAIN)):
        return False
    head = _ROUGH_HEAD.search(kinds)
    if head is None or head.start() > 1 or kinds[0] in ";" + LET + IN:
        return True
    return head[0] == "n=" or kinds.count(IN) > kinds.count(LET) or _closes_more(head[0])


def _closes_more(kinds: str) -> bool:
    return kinds.count(")") + kinds.count("]") > kinds.count("(") + kinds.count("[")


def _cuts(tokens: Tokens, margin: int) -> list[int]:
    kinds = tokens.kinds + END
    cuts: list[int] = []
    last_unmatched_in = _last_unmatched_in(kinds)
    has_body = kinds[0] == MAIN
    head_end = 0
    for index in range(1, len(kinds) - 1):
        kind = kinds[index]
        has_body = has_body or kinds[index - 1] == "="
        if kind not in (NAME, DATA, MAIN):
            continue
        indentation = _indentation(tokens.text, tokens.starts[index])
        if indentation is not None and indentation <= margin:
            head = _ROUGH_HEAD.match(kinds, index, index + _LONGEST_HEAD)
            if head and kind == NAME and _spans_lines(tokens, index, head.end()):
                head = (
                    _HEAD.match(kinds, index)
                    if not _later_margin(tokens, index, head.end(), margin)
                    else None
                )
        elif has_body and index >= head_end and index > last_unmatched_in and kinds[index - 1] in _ENDS_TERM:
            head = _HEAD.match(kinds, index, index + _LONGEST_HEAD)
            if head and not _is_valid(head[0] + {NAME: "n.", DATA: ".", MAIN: "."}[kind]):
                head = None
            if head and kind == NAME and _later_margin(tokens, index, head.end(), margin):
                head = None
        else:
            continue
        if head:
            cuts.append(index)
            has_body, head_end = kind == MAIN, head.end()
    return cuts


_LONGEST_HEAD = 200


def _spans_lines(tokens: Tokens, start: int, end: int) -> bool:
    return any(tokens.starts_line(index) for index in range(start + 1, end))


def _later_margin(tokens: Tokens, start: int, end: int, margin: int) -> bool:
    """Whether a later name of this would-be head starts a line at the margin, and so is the likelier one."""
    for index in range(start + 1, end):
        indentation = _indentation(tokens.text, tokens.starts[index])
        if tokens.kinds[index] == NAME and indentation is not None and indentation <= margin:
            return True
    return False


def _last_unmatched_in(kinds: str) -> int:
    """An `=` before this token belongs to a `let` whose keyword is missing or misspelt."""
    open_lets, last = 0, -1
    for match in re.finditer(f"[{LET}{IN}]", kinds):
        if match[0] == LET:
            open_lets += 1
        elif open_lets:
            open_lets -= 1
        else:
            last = match.start()
    return last


def _indentation(text: str, position: int) -> int | None:
    """None unless only blanks come before it on its line."""
    start = position
    while start and text[start - 1] in " \t\xa0":
        start -= 1
    return position - start if start == 0 or text[start - 1] in "\r\n" else None


def _is_valid(kinds: str) -> bool:
    """Whether it is a declaration, for some choice of which names are types."""
    state = recogniser.start("declaration")
    for kind in kinds.replace(":", TYPE_COLON) + END:
        state = recogniser.advance(state, kind)
        if not state:
            return False
    return True
