"""Advice about a mark that Jeopardy lacks or uses in another way."""

import re
from dataclasses import replace

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.syntax.messages import syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import ARROW, IN, LET, NAME, NUMERAL, STRAY, TYPE_COLON, TYPEVAR, Tokens

_NO_ARITHMETIC = "Jeopardy has no operators. After `import nat.`, write `{} (m, n)`."
_NO_COMPARISON = "Jeopardy has no operators. `import bool.` brings `equal`, `not`, `and` and `or`."
_FOREIGN_WORDS = {
    "if": "After `import bool.`, write `case b of ; [true] -> … ; [false] -> …`.",
    "match": "Write `case x of ; pattern -> result ; …`.",
    "where": "Use `let … in` for a value, and a declaration of its own for a function.",
    "deriving": "Every value can be compared and printed as it is.",
    "-": _NO_ARITHMETIC.format("sub"),
}
_MARKS = (
    (r"#|//|/\*|\{-", "A comment starts with `--`, and runs to the end of its line."),
    (r"\+\+", "Jeopardy has no operators. After `import list.`, write `append (xs, ys)`."),
    (r"!!", "Jeopardy has no operators. After `import list.`, write `get (i, xs)`."),
    (r"\+", _NO_ARITHMETIC.format("add")),
    (r"\^|\*\*", _NO_ARITHMETIC.format("power")),
    (r"[*×·]", _NO_ARITHMETIC.format("mul")),
    (r"/(?!=)|%", _NO_ARITHMETIC.format("div-mod")),
    (r"<-", "Bind a value with `let pattern = term in …`."),
    (r"[<>≤≥]", _NO_ARITHMETIC.format("less")),
    (r"[!&≠/]|\|\|", _NO_COMPARISON),
    (r"\\", "Jeopardy has no anonymous functions. Declare the function under a name, and pass that."),
    (r"\|", "Branches are separated by `;`, and have no guards."),
    (r"[{}]", "Jeopardy has no braces. Parentheses group."),
    (r"@", "Jeopardy has no as-patterns. Match the whole with a name, then take it apart with `case`."),
    (r"[$`]", "Write an argument in parentheses: `f (g x)`."),
)


def foreign_word(word: str, span: Span) -> Diagnostic | None:
    """For a name that is a keyword or an operator elsewhere, and means nothing where it stands."""
    if word not in _FOREIGN_WORDS:
        return None
    message = "`-` is not subtraction" if word == "-" else f"Jeopardy has no `{word}`"
    return syntax_error(message, span, _FOREIGN_WORDS[word])


def with_hint(diagnostic: Diagnostic, tokens: Tokens, fault: Fault) -> Diagnostic:
    if diagnostic.hint:
        return diagnostic
    if hint := _about_mark(tokens, fault):
        # Dropping the mark would parse, but not mean what was meant.
        return replace(diagnostic, hint=hint, fixes=())
    return replace(diagnostic, hint=_about_place(tokens, fault))


def _about_mark(tokens: Tokens, fault: Fault) -> str | None:
    at, kinds = fault.noticed, tokens.kinds
    if at == len(kinds):
        return None
    in_type = fault.repair.start == at and advance(fault.state, TYPEVAR)
    if kinds[at] == ARROW and in_type:
        return "There are no function types. A function is passed before the argument: `twice f x = f (f x).`"
    if kinds[at] == "[" and in_type and kinds[0] == NAME and kinds[at + 1 : at + 3] in ("n]", "']"):
        return f"The type of a list is written `list {tokens.written(at + 1)}`."
    if kinds[at - 1 : at + 2] == NUMERAL + STRAY + NUMERAL and tokens.written(at) == ".":
        return "Jeopardy's only numbers are 0, 1, 2, and so on."
    if kinds.startswith(NAME + TYPE_COLON) and "=" in kinds and at == 1:
        return f"A constant's type goes with its term: `{tokens.word(0)} = (… : nat).`"
    binds_more = kinds.count("=") > kinds.count(LET) + 1 and LET in kinds[:at] and IN in kinds[at:]
    if (
        binds_more
        and kinds[at] in "=;,"
        and advance(fault.state, IN)
        and fault.repair.end > fault.repair.start
        and kinds[at - 1] != "="
    ):
        return "A `let` binds one pattern. For two, write `let … in let … in …`."
    if kinds[at] == "=" and tokens.text.startswith("==", tokens.starts[at]):
        return _NO_COMPARISON
    if kinds[at] == STRAY and fault.repair.inserted != ";":
        ahead = tokens.text[tokens.starts[at] : tokens.starts[at] + 2]
        return next((hint for mark, hint in _MARKS if re.match(mark, ahead)), None)
    return None


def _about_place(tokens: Tokens, fault: Fault) -> str | None:
    at, kinds = fault.noticed, tokens.kinds
    around = kinds[max(at - 1, 0) : at + 1]
    if around == "()":
        return "There is no empty tuple. Declare a type with one value: `data unit = [unit].`"
    if around in (";.", ";"):
        return "A `;` starts a branch. The last branch is followed by the `.` alone."
    return None
