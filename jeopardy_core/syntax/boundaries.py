"""Where one declaration ends and the next begins when a dot is missing, or is one too many.

Layout is a hint here and nowhere else. Text that parses as it stands is never joined, and is cut only
where it parses by accident: see `_is_swallowed`.
"""

import re

from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import recogniser
from jeopardy_core.syntax.tokens import (
    ARROW,
    ATOMS,
    CASE,
    DATA,
    END,
    IN,
    LET,
    MAIN,
    NAME,
    OF,
    TYPE_COLON,
    Tokens,
    mark_import,
    tokenize,
)

_MAY_HOLD_TWO = re.compile(r"[\r\n][ \t]*[^\s;]|data|main|=[^=]*=")
_EMPTY_LINE = re.compile(r"(?>\r\n|\r|\n)[ \t]*+[\r\n]")
_SURELY_A_HEAD = re.compile(r"(?<![^\r\n])(?!in |of )\w")
_HEADERS = ("import", "module")

# These are over token kinds.
_HEAD = re.compile(r"n[n0cqt'()\[\],:]*+=(?!\.)|Dn['q]*=|M(?:n|\([(Vn)]*)(?=[.$DM]|n[^.=]*+=)")
_PLAIN_HEAD = re.compile(r"[DM]|n[n0cqt]=|n[(\[]")
_ROUGH_HEAD = re.compile(r"n[n0cqt'()\[\],:?]*+=|[DM]")
_IMPORT = re.compile(r"n[nt](?:\([n,]*+\))?[.n]")
_NAMES = re.compile(r"n++")
_BRANCH = re.compile(r";[n0cqt()\[\],:]++>")
_ENDS_TERM = ATOMS + ")]"
_DOT_STANDS_FOR = ("", *";,:=()[]", IN, OF, ARROW, NAME)

_LONGEST_HEAD = 200
_MOST_STRAY_DOTS = 4


def pieces(text: str, start: int, end: int) -> list[Span]:
    """The declarations in a stretch that runs from a token to the next dot or the end of the text."""
    if end < len(text) and not _MAY_HOLD_TWO.search(text, start, end):
        return [Span(start, end)]
    tokens = tokenize(text[start:end])
    cuts = _cuts(tokens, _indentation(text, start) or 0)
    if cuts and _is_valid(_kinds(text, Span(start, end))):
        cuts = cuts if any(_is_swallowed(tokens, cut) for cut in cuts) else []
    bounds = zip([0, *cuts], [*cuts, len(tokens.kinds)], strict=True)
    return [Span(start + tokens.starts[first], start + tokens.ends[after - 1]) for first, after in bounds]


def continues(text: str, before: Span, piece: Span) -> bool:
    """Whether a piece is the rest of the declaration before it, cut off by a stray dot."""
    if text[piece.end - 1] != "." or _SURELY_A_HEAD.match(text, piece.start):
        return False
    kinds = _kinds(text, piece)
    if _BRANCH.match(kinds):
        return True
    if _is_valid(kinds):
        return False
    earlier = _kinds(text, before)
    if earlier.count(".") > _MOST_STRAY_DOTS:
        return False
    unfinished = earlier.replace(".", "")
    indentation = _indentation(text, piece.start)
    stands_alone = indentation is not None and indentation <= (_indentation(text, before.start) or 0) + 1
    if _is_valid(unfinished + "."):
        if kinds == "." or (stands_alone and earlier[0] != DATA and kinds[0] not in ":,"):
            return False
        # The body of a clause whose head is gone, or not yet typed, is no reason to doubt a whole one.
        if _EMPTY_LINE.search(text, before.end, piece.start) or (indentation and kinds[0] in CASE + LET):
            return False
        if indentation is None and "=" not in kinds and kinds[0] in "n0":
            return True
    elif not stands_alone and not _ROUGH_HEAD.match(kinds):
        return True
    return any(_is_valid(unfinished + meant + kinds) for meant in _DOT_STANDS_FOR)


def _is_swallowed(tokens: Tokens, index: int) -> bool:
    """Whether a declaration at the margin fits in only as function parameters or arguments.

    Any run of names reads as those, so an unfinished line would take in the clause or import after it.
    """
    kinds = tokens.kinds
    if _indentation(tokens.text, tokens.starts[index]) != 0:
        return False
    follows_names = _NAMES.fullmatch(kinds, 0, index) is not None
    if tokens.written(index) == "import" and (line := _IMPORT.match(kinds, index)):
        is_whole = line[0][-1] == "." or (follows_names and tokens.starts_line(line.end() - 1))
        return is_whole and kinds[index - 1] in _ENDS_TERM and _is_one_line(tokens, index, line.end() - 1)
    equals = kinds.find("=", index)
    # The body of a Python function reads as its result's type.
    if tokens.word(0) == "def" and kinds.startswith("nn(") and index < kinds.find("="):
        return _EMPTY_LINE.search(tokens.text, tokens.ends[index - 1], tokens.starts[index]) is not None
    has_parameters = follows_names and equals > max(index, 2)
    if not has_parameters or not _is_one_line(tokens, index, equals + 1):
        return False
    is_apart = _EMPTY_LINE.search(tokens.text, tokens.ends[index - 1], tokens.starts[index]) is not None
    is_unfinished = _is_one_line(tokens, 0, index) and (is_apart or tokens.word(0) == tokens.word(index))
    return is_unfinished or tokens.word(0) in _HEADERS


def _is_one_line(tokens: Tokens, start: int, end: int) -> bool:
    """An indented line goes on with the one before."""
    return all(_indentation(tokens.text, tokens.starts[index]) != 0 for index in range(start + 1, end))


def _kinds(text: str, span: Span) -> str:
    tokens = tokenize(text[span.start : span.end])
    mark_import(tokens)
    return tokens.kinds


def _cuts(tokens: Tokens, margin: int) -> list[int]:
    """The tokens that start a declaration: a likely head at the margin, or a sure one elsewhere."""
    kinds = tokens.kinds + END
    cuts = [0]
    last_unmatched_in = _last_unmatched_in(kinds)
    for candidate in re.finditer(f"(?<=.)[{NAME}{DATA}{MAIN}]", kinds):
        index = candidate.start()
        indentation = _indentation(tokens.text, tokens.starts[index])
        at_margin = indentation is not None and indentation <= margin
        if at_margin and tokens.written(index) == "import":
            cuts.append(index)
            continue
        if at_margin:
            head = _ROUGH_HEAD.match(kinds, index, index + _LONGEST_HEAD)
        elif index > last_unmatched_in and kinds[index - 1] in _ENDS_TERM:
            head = _HEAD.match(kinds, index, index + _LONGEST_HEAD)
            if head and not _is_valid(head[0] + (NAME + "." if candidate[0] == NAME else ".")):
                continue
            if "where" in (tokens.written(index - 1), tokens.written(index)):
                continue
            # A constant, or a clause with parameters, is too like a term to be sure of.
            if head and not _PLAIN_HEAD.match(head[0]) and not _is_finished(tokens, cuts[-1], index):
                continue
            if head and indentation is None and not _is_valid(kinds[cuts[-1] : index] + "."):
                continue
        else:
            continue
        if head and not _name_at_margin(tokens, index + 1, head.end(), margin):
            cuts.append(index)
    return cuts[1:]


def _is_finished(tokens: Tokens, start: int, end: int) -> bool:
    """Whether the tokens lack only a dot, and the next is not just one more name on their line."""
    is_apart = tokens.kinds[end - 1] != NAME or tokens.starts_line(end)
    return is_apart and _is_valid(tokens.kinds[start:end] + ".")


def _name_at_margin(tokens: Tokens, start: int, end: int, margin: int) -> bool:
    """A name at the margin, inside a would-be head, is the likelier start of one."""
    for index in range(start, end):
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
