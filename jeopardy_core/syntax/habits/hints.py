"""Advice about a mark that Jeopardy lacks or uses in another way."""

import re
from dataclasses import replace

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.syntax.messages import syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import (
    ARROW,
    DATA,
    IN,
    LET,
    NAME,
    NUMERAL,
    OF,
    STRAY,
    TYPE_COLON,
    TYPEVAR,
    Tokens,
)

IMPORT_FORMS = 'Write `import list.`, `import list (map, fold).` or, for a file, `import "lib/bits.jeo".`'
TO_EVALUATE = "To evaluate a term, write it in a comment: `-- >>> f 3`."

_ARITHMETIC = "After `import nat.`, write `{} (m, n)`."
_COMPARISON = "`import bool.` brings `equal`, `not`, `and` and `or`."
_NO_OPERATORS = "Jeopardy has no operators"
_NO_LAMBDAS = "Jeopardy has no anonymous functions", "Declare the function under a name, and pass that."
_NO_GUARDS = "Branches are separated by `;`, and have no guards. Test with a `case` of its own."
_AS_PATTERN = "Match the whole with a name, then take it apart with `case`."
NO_COMPREHENSION = "Jeopardy has no list comprehensions", "Use `map` from `import list.`, or recursion."
_FOREIGN_WORDS = {
    "if": "After `import bool.`, write `case b of ; [true] -> … ; [false] -> …`.",
    "match": "Write `case x of ; pattern -> result ; …`.",
    "where": "Use `let … in` for a value, and a declaration of its own for a function.",
    "deriving": "Every value can be compared and printed as it is.",
    "-": f"{_NO_OPERATORS}. {_ARITHMETIC.format('sub')}",
}
# These make good names too, so each counts only before the token at which its foreign form goes wrong.
_WORDS_BEFORE = {
    **dict.fromkeys(["fun", "fn", "function"], (("->", "=>", "|"), _NO_LAMBDAS)),
    "for": (("in",), NO_COMPREHENSION),
    "when": (("when",), ("Jeopardy has no `when`", _NO_GUARDS)),
    "as": (("as",), ("Jeopardy has no as-patterns", _AS_PATTERN)),
}
_TYPED_ITEM = re.compile(r"T(?:'|n[n']++),")
_MARKS = (
    (r"#|//|/\*|\{-|(?<=\()\*", "a comment starts with `--`", "It runs to the end of its line."),
    (
        r"\^\(?-1|[\w'-]*⁻¹|(?<=\w)![ (]",
        "this is not how an inverse is written",
        "Call it as `(invert f) x`.",
    ),
    (r"(?<==)\^=", "a clause is written with a plain `=`", "Every clause can be run backwards."),
    (r"\+\+|(?<=\s)@\s", _NO_OPERATORS, "After `import list.`, write `append (xs, ys)`."),
    (r"!!", _NO_OPERATORS, "After `import list.`, write `get (i, xs)`."),
    (r"\+", _NO_OPERATORS, f"{_ARITHMETIC.format('add')} One more than `n` is `[suc n]`."),
    (r"\^|\*\*", _NO_OPERATORS, _ARITHMETIC.format("power")),
    (r"[*×·]", _NO_OPERATORS, _ARITHMETIC.format("mul")),
    (r"/(?!=)|%", _NO_OPERATORS, _ARITHMETIC.format("div-mod")),
    (r"<-", "Jeopardy has no `<-`", "Bind a value with `let pattern = term in …`."),
    (r"[<⟨{]\w+,[\w ,]+[>⟩}]", "a tuple goes in parentheses", "Write it as `(a, b)`."),
    (r"\$|\|>|<\||>>|<<|∘", _NO_OPERATORS, "Write an argument in parentheses: `f (g x)`."),
    (r"[<>≤≥]", _NO_OPERATORS, _ARITHMETIC.format("less")),
    (r"[!&≠/]|\|\||==", _NO_OPERATORS, _COMPARISON),
    (r"\\|\|\w+\|", *_NO_LAMBDAS),
    (r"\|", "Jeopardy has no `|`", _NO_GUARDS),
    (r"[{}]", "Jeopardy has no braces", "Parentheses group, and a constructor's fields have no names."),
    (r"@", "Jeopardy has no as-patterns", _AS_PATTERN),
    (r"`", _NO_OPERATORS, "A function goes before its argument: `f (a, b)`."),
    (r"(?<=\w)\.\.", "Jeopardy has no ranges", "Write the items out, or build the list by recursion."),
)


def foreign_word(word: str, span: Span) -> Diagnostic | None:
    """For a name that is a keyword or an operator elsewhere, and means nothing where it stands."""
    if word not in _FOREIGN_WORDS:
        return None
    message = "`-` is not subtraction" if word == "-" else f"Jeopardy has no `{word}`"
    return syntax_error(message, span, _FOREIGN_WORDS[word])


def foreign_form(word: str, refused: str, span: Span) -> Diagnostic | None:
    """For a name that starts a form of another language, going by the token that was refused after it."""
    if word not in _WORDS_BEFORE or refused not in _WORDS_BEFORE[word][0]:
        return None
    message, hint = _WORDS_BEFORE[word][1]
    return syntax_error(message, span, hint)


def with_hint(diagnostic: Diagnostic, tokens: Tokens, fault: Fault) -> Diagnostic:
    if diagnostic.hint:
        return diagnostic
    # There is no fix, as dropping the mark would parse, but not mean what was meant.
    if hint := _about_form(tokens, fault):
        return replace(diagnostic, hint=hint, fixes=())
    at = fault.noticed
    if at < len(tokens.kinds) and tokens.kinds[at] in STRAY + "=" and fault.repair.inserted != ";":
        for mark, message, hint in _MARKS:
            if re.compile(mark).match(tokens.text, tokens.starts[at]):
                return syntax_error(message, diagnostic.span, hint)
    return replace(diagnostic, hint=_about_place(tokens, fault))


def _about_form(tokens: Tokens, fault: Fault) -> str | None:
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
    if kinds[at] in ";," and OF not in kinds and LET not in kinds and "=" in kinds[:at] and "=" in kinds[at:]:
        return "Each clause ends with a `.` of its own."
    if kinds[0] == DATA and "{" in map(tokens.written, range(at, min(at + 2, len(kinds)))):
        return "There are no records. A constructor's fields have no names: `data point = [point nat nat].`"
    if tokens.written(at) == "=>" and OF not in kinds and "=" in kinds[:at]:
        return ". ".join(_NO_LAMBDAS)
    if any(_TYPED_ITEM.match(kinds, start) for start in range(max(at - 2, 0), at)):
        return "An annotation comes last in its parentheses, so each item needs its own: `((x : nat), y)`."
    if in_type and tokens.written(at) in "*×":
        return "The type of a tuple is written `(nat, nat)`."
    if kinds[at - 1 : at + 1] == TYPEVAR + NAME and kinds[at - 2] in TYPE_COLON + "(":
        return f"A type's arguments come after it: `{tokens.written(at)} {tokens.written(at - 1)}`."
    return None


def _about_place(tokens: Tokens, fault: Fault) -> str | None:
    at, kinds = fault.noticed, tokens.kinds
    around = kinds[max(at - 1, 0) : at + 1]
    if around == "()":
        return "There is no empty tuple. Declare a type with one value: `data unit = [unit].`"
    if around in (";.", ";") and at:
        return "A `;` starts a branch. The last branch is followed by the `.` alone."
    if re.fullmatch(r"[n)]\?[n0]", kinds[max(at - 1, 0) : at + 2]) and tokens.written(at) == ".":
        return (
            "A `.` only ends a declaration. Nest calls as `f (g x)`, and take a value apart with a pattern."
        )
    if around[-1:] == "." and fault.repair.inserted.startswith("=") and "=" not in kinds:
        return f"A clause gives its result after an `=`. {TO_EVALUATE}"
    return None
