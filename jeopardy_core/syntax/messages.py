"""Words a repair as a diagnostic: what was expected, where, and the edit that mends it."""

import unicodedata
from dataclasses import replace

from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Label, Span
from jeopardy_core.syntax.recogniser import State, advance, completion
from jeopardy_core.syntax.repair import BORROWED, Fault
from jeopardy_core.syntax.tokens import (
    ARROW,
    CASE,
    DATA,
    END,
    IN,
    INVERT,
    KEYWORDS,
    LET,
    NAME,
    NUMERAL,
    OF,
    QUOTE_MARKS,
    SPELLINGS,
    STRAY,
    TEXT,
    TYPEVAR,
    Tokens,
    is_name,
    plain_token,
    without_comments,
)

_OPENER = {")": "(", "]": "[", OF: CASE, IN: LET}
_PURPOSE = {
    ".": " to end the declaration",
    ";": " before the next branch",
    ARROW: " after the branch's pattern",
    ")": " to close the `(`",
    "]": " to close the `[`",
    IN: " after the value of the `let`",
}
_LONGEST_QUOTE = 60


def syntax_error(message: str, span: Span, hint: str | None = None, fix: Fix | None = None) -> Diagnostic:
    sentence = f"{message[0].upper()}{message[1:]}."
    return Diagnostic("syntax-error", "error", sentence, span, hint=hint, fixes=(fix,) if fix else ())


def replacement(span: Span, text: str) -> Fix:
    return Fix(f"Replace with {quoted(text)}", (Edit(span, text),))


def quoted(text: str) -> str:
    if len(text) == 1 and not text.isprintable():
        return f"character U+{ord(text):04X}"
    if text == "`":
        return "backtick"
    text = without_comments(text)
    text = "".join(letter if letter.isprintable() else " " for letter in text[: _LONGEST_QUOTE + 1])
    return f"`{text}`" if len(text) <= _LONGEST_QUOTE else f"`{text[:_LONGEST_QUOTE]}…`"


def pasted_text(tokens: Tokens) -> Diagnostic:
    """One message for a declaration's typographic characters, with one fix for them all."""
    edits = tuple(Edit(span, plain_token(tokens.text[span.start : span.end])) for span in tokens.pasted)
    span, meant = edits[0]
    written = tokens.text[span.start : span.end]
    marks = written[0] + written[-1] if tokens.text[span.start] in QUOTE_MARKS else ""
    odd = next(letter for letter in marks + written if plain_token(letter) != letter)
    message = f"{_described(odd)} is not part of Jeopardy: write {quoted(meant)}"
    hint = "Text copied from a PDF or a word processor often has such characters."
    return syntax_error(message, span, hint, Fix("Replace with plain characters", edits))


def _described(letter: str) -> str:
    name = unicodedata.name(letter, "").lower()
    return quoted(letter) + (f" ({name})" if name else "")


def _odd_letter(tokens: Tokens, index: int) -> Diagnostic | None:
    """For a character that looks like another, or like nothing: it has to be named to be found."""
    written = tokens.written(index)
    odd = next((letter for letter in written if not letter.isascii() and not is_name("a" + letter)), None)
    if tokens.kinds[index] != STRAY or odd is None or (len(written) == 1 and odd in "×≤≥≠"):
        return None
    span = Span(0, 1).shifted(tokens.starts[index] + written.index(odd))
    meant = unicodedata.normalize("NFKC", odd).replace("∶", ":").replace("。", ".")
    fix = replacement(span, meant) if meant in SPELLINGS.values() else None
    if unicodedata.category(odd) == "Cf":
        fix = Fix(f"Remove {quoted(odd)}", (Edit(span, ""),))
    return syntax_error(f"{_described(odd)} is not part of Jeopardy", span, fix=fix)


def explain(tokens: Tokens, fault: Fault) -> Diagnostic:
    start, end, inserted = fault.repair
    if tokens.kinds == ".":
        return syntax_error(
            "unexpected `.`: no declaration comes before it", tokens.span(0), fix=_removal(tokens, 0)
        )
    if start == end:
        return _missing(tokens, fault)
    if tokens.written(start) not in BORROWED and (odd := _odd_letter(tokens, start)):
        return odd
    span, found = tokens.span(start), quoted(tokens.written(start))
    is_guess = inserted == ":" and tokens.written(start) not in ("::", ";")
    if end == start + 1 and inserted in SPELLINGS and not is_guess:
        meant = SPELLINGS[inserted]
        return syntax_error(f"expected `{meant}`, found {found}", span, fix=_swap(tokens, start, meant))
    if tokens.written(start) in KEYWORDS and inserted.startswith(NAME):
        message = f"expected {_expected(fault.state)}, found the keyword {found}"
        return syntax_error(message, span, "A keyword cannot be a name.")
    fix = _removal(tokens, start) if end == start + 1 and not inserted else None
    kind = tokens.kinds[start]
    if kind in _OPENER and not inserted and _opener(tokens.kinds, start, kind) is None:
        return syntax_error(
            f"unexpected {found}: it has no `{SPELLINGS[_OPENER[kind]]}` before it", span, fix=fix
        )
    if tokens.written(start) == "." and "." in tokens.kinds:
        return syntax_error("unexpected `.`: the declaration goes on after it", span, fix=fix)
    if start < fault.noticed:
        return syntax_error(f"unexpected {found}: what follows cannot come after it", span, fix=fix)
    return syntax_error(f"unexpected {found}: expected {_expected(fault.state)}", span, fix=fix)


def _removal(tokens: Tokens, index: int) -> Fix:
    start, end = span = tokens.span(index)
    joins_words = _is_in_word(tokens.text, start - 1) and _is_in_word(tokens.text, end)
    if tokens.text.startswith(" ", end) and (not start or tokens.text[start - 1] in " \r\n"):
        span = Span(start, end + 1)
    return Fix(f"Remove {quoted(tokens.written(index))}", (Edit(span, " " * joins_words),))


def _swap(tokens: Tokens, index: int, meant: str) -> Fix:
    start, end = span = tokens.span(index)
    before, after = [
        " " * (meant[0] not in "()[],;:=." and _is_in_word(tokens.text, at)) for at in (start - 1, end)
    ]
    return Fix(f"Replace with {quoted(meant)}", (Edit(span, before + meant + after),))


def _is_in_word(text: str, offset: int) -> bool:
    return 0 <= offset < len(text) and is_name("a" + text[offset])


def _missing(tokens: Tokens, fault: Fault) -> Diagnostic:
    index, _, inserted = fault.repair
    place = tokens.ends[index - 1] if index else tokens.starts[0] if tokens.kinds else 0
    span, kind = Span(place, place), inserted[0]
    if kind == NAME and index == 0 and "=" in tokens.kinds and advance(fault.state, DATA):
        what = "a name" if tokens.kinds[0] == "=" else "the function's name"
        return syntax_error(f"expected {what} before {quoted(tokens.written(0))}", span)
    if kind == NAME:
        after = f" after {quoted(tokens.written(index - 1))}" if index else ""
        return syntax_error(f"expected {_expected(fault.state)}{after}", span)
    message = f"expected `{SPELLINGS[kind]}`{_PURPOSE.get(kind, '')}"
    if kind not in _PURPOSE and index < len(tokens.kinds):
        message += f" before {quoted(tokens.written(index))}"
    elif kind not in _PURPOSE:
        message += f" after {quoted(tokens.written(index - 1))}"
    closing = inserted if set(inserted) <= set(")].") else kind
    text = "".join(SPELLINGS[each] for each in closing)
    fix = Fix(f"Insert `{text}`", (_insertion(tokens, index, text),))
    opener = _opener(tokens.kinds, index, kind)
    related = () if opener is None else (Label(tokens.span(opener), "opened here"),)
    return replace(syntax_error(message, span, fix=fix), related=related)


def _insertion(tokens: Tokens, index: int, text: str) -> Edit:
    leads = text in ("(", "[", "case", "let", "invert", "data", "main", "import")
    if index < len(tokens.kinds) and (leads or not index or (text == ";" and tokens.starts_line(index))):
        place = tokens.starts[index]
        return Edit(Span(place, place), text if text in "([" else text + " ")
    place = tokens.ends[index - 1]
    if text[0] not in ")].,":
        touches_next = index < len(tokens.kinds) and tokens.starts[index] == place
        text = f" {text} " if touches_next else f" {text}"
    return Edit(Span(place, place), text)


def _opener(kinds: str, index: int, closer: str) -> int | None:
    if closer not in _OPENER:
        return None
    depth = 1
    for earlier in range(index - 1, -1, -1):
        depth += (kinds[earlier] == closer) - (kinds[earlier] == _OPENER[closer])
        if depth == 0:
            return earlier
    return None


def _expected(state: State) -> str:
    """What could come next, leaving out what only makes a finished part longer."""
    kind, rule = completion(state)[0]
    if rule == "declaration":
        return "a declaration: a clause, a constant, `data`, `import` or `main`"
    if kind == END:
        return "the end of the term"
    if kind != NAME:
        marks = [kind, *(mark for mark in ",;" if mark != kind and advance(state, mark))]
        if kind == "]" and advance(state, NAME) and not advance(state, ","):
            if advance(advance(state, TEXT), ","):
                takes_label = advance(advance(state, NUMERAL), NUMERAL)
                return "a constructor's name, an item or `]`" if takes_label else "an item or `]`"
            return "`]` or a field"
        if kind == "." and advance(state, "[") and not advance(state, NUMERAL):
            return "a constructor in brackets or `.`"
        return " or ".join(f"`{SPELLINGS[mark]}`" for mark in marks)
    if advance(state, CASE):
        return "a term"
    if advance(state, TYPEVAR):
        return "a type"
    if rule in ("atom", "arguments"):
        return "an argument"
    if advance(state, "["):
        return "a pattern"
    if advance(state, NUMERAL):
        return "a constructor's name"
    if advance(state, TEXT):
        return "a module's name or a path in quotes"
    return "a function's name" if advance(advance(state, "("), INVERT) else "a name"
