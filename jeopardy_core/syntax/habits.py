"""Messages for text that would be right in Haskell or ML. They name the habit, not the token it trips on."""

import re
from dataclasses import replace
from typing import NamedTuple

from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax.atoms import Atoms
from jeopardy_core.syntax.messages import explain, quoted, replacement, syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import CASE, DATA, INVERT, LET, NAME, NUMERAL, TYPE_COLON, TYPEVAR, Tokens

_NO_ARITHMETIC = "Jeopardy has no operators. Define a function over `[zero]` and `[suc n]`, and call it."
_HINTS = {
    "+*/%^": _NO_ARITHMETIC,
    "<>!&": "Jeopardy has no operators. To compare two values, match them: `(x, x)` tests for equality.",
    "\"“”'‘’": "Jeopardy has no strings or characters. A type variable is a plain quote and a name: `'a`.",
    "\\λ": "Jeopardy has no anonymous functions. Declare the function under a name.",
    "|": "Branches are separated by `;`, and have no guards.",
    "{}": "Jeopardy has no braces. Parentheses group, and a comment starts with `--`.",
    "#": "A comment starts with `--`.",
    "@": "Jeopardy has no as-patterns. Match the whole with a name, then take it apart with `case`.",
    "$`": "Write an argument in parentheses: `f (g x)`.",
}
_FOREIGN_KEYWORDS = {
    "if": "Match on a type of your own: `case b of ; [true] -> … ; [false] -> …`.",
    "match": "Write `case x of ; pattern -> result ; …`.",
    "where": "Use `let … in` for a value, and a declaration of its own for a function.",
    "deriving": "Every value can be compared and printed as it is.",
    "import": "A program is one file. Numbers, lists and pairs are built in.",
}


class _Habit(NamedTuple):
    diagnostic: Diagnostic
    end: int
    """It accounts for every fault up to this token."""


def diagnose(tokens: Tokens, faults: list[Fault]) -> list[Diagnostic]:
    """One message for each fault, or for each run of faults that one habit explains."""
    diagnostics = []
    explained = -1
    reader = Atoms(tokens)
    for fault in faults:
        if fault.noticed <= explained:
            continue
        habit = next((found for rule in _RULES if (found := rule(reader, fault))), None)
        diagnostics.append(habit.diagnostic if habit else _with_hint(tokens, fault))
        explained = habit.end if habit else -1
    return diagnostics


def foreign_comment(text: str) -> Diagnostic:
    """For a text that is all one comment of another language, or one whose dashes were pasted."""
    inner = re.sub(r"\A(?:#+|//+|\{-|/\*|[^\x00-\x7f][^\w\s]?)|(?:-\}|\*/)\Z", "", text).rstrip()
    plain = "--" + LINE_END.sub(lambda end: end[0] + "--", inner)
    mark = text[:2] if text[:2] in ("//", "{-", "/*") else text[0]
    fix = Fix("Start the comment with `--`", (Edit(Span(0, len(text)), plain),))
    return syntax_error(
        f"a comment starts with two plain hyphens, `--`, not `{mark}`", Span(0, len(mark)), fix=fix
    )


def _with_hint(tokens: Tokens, fault: Fault) -> Diagnostic:
    diagnostic = explain(tokens, fault)
    if diagnostic.hint is None and fault.noticed < len(tokens.kinds):
        written = tokens.written(fault.noticed)
        if not tokens.kinds[fault.noticed].isalnum() and written not in ("->", "=>", "::"):
            hint = next((hint for marks, hint in _HINTS.items() if written[0] in marks), None)
            if hint and fault.repair.inserted != ";":
                return replace(diagnostic, hint=hint, fixes=())
    if tokens.kinds.startswith("n=") and fault.noticed == 1:
        return replace(diagnostic, hint="Every function takes one argument. To ignore it, write `_`.")
    return diagnostic


def _rewrite(reader: Atoms, message: str, at: int, part: range, text: str, hint: str | None = None) -> _Habit:
    span = reader.span(part)
    drops_comment = any(span.start < comment.start < span.end for comment in reader.tokens.comments)
    fix = None if drops_comment else replacement(span, text)
    hint = hint or f"Write {quoted(text)}."
    return _Habit(syntax_error(message, reader.tokens.span(at), hint, fix), part.stop - 1)


def _bars_or_bare_constructors(reader: Atoms, fault: Fault) -> _Habit | None:
    kinds, tokens = reader.kinds, reader.tokens
    if kinds[0] != DATA or not 0 < kinds.find("=") < fault.noticed:
        return None
    body = range(kinds.index("=") + 1, len(tokens.kinds) - tokens.kinds.endswith("."))
    choices = reader.split(body, lambda index: tokens.written(index) == "|")
    if fault.noticed not in body or (len(choices) == 1 and re.search(r"[\[\]]", kinds)):
        return None
    choices = choices[1:] if not choices[0] else choices
    if not all(choice and kinds[choice.start] in "[" + NAME + NUMERAL for choice in choices):
        return None
    texts = [reader.text(choice) for choice in choices]
    written = " ".join(text if text.startswith("[") else f"[{text}]" for text in texts)
    message = "each constructor goes in square brackets" + (
        ", with no `|` between them" if "?" in kinds else ""
    )
    if all(text.startswith("[") for text in texts):
        message = "constructors are written side by side, with no `|` between them"
    return _rewrite(reader, message, fault.noticed, body, written)


def _signature(reader: Atoms, fault: Fault) -> _Habit | None:
    kinds, tokens = reader.kinds, reader.tokens
    if len(kinds) < 4 or kinds[0] != NAME or "=" in kinds or tokens.written(1) not in (":", "::"):
        return None
    hint = (
        f"Leave it out, as types are inferred, or annotate a clause: `{tokens.word(0)} (x : nat) : nat = …`."
    )
    return _Habit(
        syntax_error("a function's type is not declared on its own", tokens.span(1), hint), len(kinds)
    )


def _bracketed_list(reader: Atoms, fault: Fault) -> _Habit | None:
    kinds = reader.kinds
    opener = reader.start_of_run(fault.noticed) - 1
    if kinds[0] == DATA or kinds[opener] != "[" or opener not in reader.partner:
        return None
    whole = range(opener, reader.partner[opener] + 1)
    inside = range(opener + 1, whole.stop - 1)
    items = reader.split(inside, lambda index: kinds[index] == ",")
    if kinds[fault.noticed] in ":" + TYPE_COLON and len(items) == 1 and fault.noticed == opener + 2:
        message = "a list's head and tail go in parentheses, not square brackets"
        return _rewrite(reader, message, fault.noticed, whole, f"({reader.text(inside)})")
    if not all(items) or (kinds[fault.noticed] != "," and fault.noticed != opener + 1):
        return None
    lengths = [len(reader.run_from(item.start)) for item in items]
    if not all(lengths) or (len(items) == 1 and lengths != [1]):
        return None
    texts = [reader.text(item) for item in items]
    if lengths[0] > 1 and max(lengths[1:]) == 1:
        message = "a constructor's fields are separated by spaces, not commas"
        return _rewrite(reader, message, fault.noticed, whole, f"[{' '.join(texts)}]")
    written = " : ".join([*texts, "[]"])
    if kinds[opener - 1] not in "=>I(,$" or kinds[whole.stop] in ":" + TYPE_COLON:
        written = f"({written})"
    return _rewrite(reader, "square brackets hold a constructor, not a list", fault.noticed, whole, written)


def _foreign_keyword(reader: Atoms, fault: Fault) -> _Habit | None:
    for index in range(reader.start_of_run(fault.noticed), min(fault.noticed + 1, len(reader.tokens.kinds))):
        word = reader.tokens.written(index)
        if word in _FOREIGN_KEYWORDS and (word == "import") == (index == 0):
            error = syntax_error(
                f"Jeopardy has no `{word}`", reader.tokens.span(index), _FOREIGN_KEYWORDS[word]
            )
            return _Habit(error, len(reader.kinds))
    return None


def _bare_parameter(reader: Atoms, fault: Fault) -> _Habit | None:
    head = re.match(r"Dn([n']+)=", reader.kinds)
    if head is None or fault.noticed not in range(*head.span(1)):
        return None
    tokens = reader.tokens
    names = {tokens.word(index) for index in range(*head.span(1))}
    uses = [i for i in range(2, len(tokens.kinds)) if tokens.word(i) in names and tokens.kinds[i] == NAME]
    edits = tuple(Edit(tokens.span(i), "'" + tokens.written(i)) for i in uses if tokens.kinds[i - 1] != "[")
    message = f"a type's parameter starts with a quote: `'{tokens.word(fault.noticed)}`"
    error = syntax_error(message, tokens.span(fault.noticed), fix=Fix("Add the quotes", edits))
    return _Habit(error, head.end() - 1)


def _missing_parentheses(reader: Atoms, fault: Fault) -> _Habit | None:
    kinds, at = reader.kinds, fault.noticed
    if kinds[at] in CASE + LET and fault.repair == (at, at, ":"):
        message = f"a `{reader.tokens.word(at)}` goes in parentheses when it is an argument"
        return _Habit(syntax_error(message, reader.tokens.span(at)), at)
    head = re.match(r"n[n0()\[\],:T']+=", kinds)
    if head and kinds[at] in ":" + TYPE_COLON and reader.start_of_run(at) == 0 and 1 < at < head.end() - 2:
        part = range(1, head.end() - 1)
        message = "an argument with a `:` goes in parentheses"
        return _rewrite(reader, message, at, part, f"({reader.text(part)})")
    return None


def _bare_invert(reader: Atoms, fault: Fault) -> _Habit | None:
    kinds, message = reader.kinds, "`invert` and its function go in parentheses of their own"
    for at in (fault.noticed, fault.noticed - 2):
        is_unclosed = kinds[max(at - 1, 0)] == "(" and fault.repair.inserted == ")"
        if at >= 0 and kinds[at : at + 2] == INVERT + NAME and kinds[at + 2] != ")" and not is_unclosed:
            part = range(at, at + 2)
            habit = _rewrite(reader, message, at, part, f"({reader.text(part)})")
            atoms = reader.run_from(part.stop)
            return habit._replace(end=atoms[-1].stop if atoms else part.stop)
    return None


def _several_arguments(reader: Atoms, fault: Fault) -> _Habit | None:
    kinds, at = reader.kinds, fault.noticed
    start = reader.start_of_run(at)
    atoms = reader.run_from(start)
    is_function = kinds[start] == NAME or kinds[start : start + 2] == "(" + INVERT
    if not is_function or kinds[start - 1] == "[" or kinds[0] == DATA or at not in [a.start for a in atoms]:
        return None
    one_slip = fault.repair.end - fault.repair.start <= 1 and len(fault.repair.inserted) == 1
    balanced = kinds.count("(") == kinds.count(")")
    if one_slip and fault.repair.inserted not in (",:(" if balanced else ",:"):
        return None
    if len(atoms) > 1 and at == atoms[1].start:
        return _call_in_pattern(reader, fault, atoms)
    if len(atoms) < 3 or at != atoms[2].start:
        return None
    if "-" in [reader.tokens.word(atom.start) for atom in atoms]:
        error = syntax_error("`-` is not subtraction", reader.tokens.span(atoms[1].start), _NO_ARITHMETIC)
        return _Habit(error, atoms[-1].stop - 1)
    part = range(atoms[1].start, atoms[-1].stop)
    written = f"({', '.join(reader.text(atom) for atom in atoms[1:])})"
    hint = f"Pass several as a tuple: {quoted(reader.text(atoms[0]) + ' ' + written)}."
    habit = _rewrite(reader, "a function takes one argument", at, part, written, hint)
    if fault.repair == (at, at, ","):
        fixes = (*habit.diagnostic.fixes, *explain(reader.tokens, fault).fixes)
        return habit._replace(
            diagnostic=replace(habit.diagnostic, hint=f"{hint} Or is a `,` missing?", fixes=fixes)
        )
    return habit


def _call_in_pattern(reader: Atoms, fault: Fault, atoms: list[range]) -> _Habit | None:
    part = range(atoms[0].start, atoms[-1].stop)
    message, written = "a pattern cannot call a function", f"[{reader.text(part)}]"
    hint = f"A constructor goes in square brackets: {quoted(written)}."
    if not part.start or advance(fault.state, TYPEVAR):
        return None
    if reader.kinds[part.start - 1] == ":":
        hint = f"If this is meant as an annotation: there is no type `{reader.tokens.word(part.start)}`."
        return _Habit(syntax_error(message, reader.tokens.span(fault.noticed), hint), part.stop - 1)
    if fault.repair.inserted == ",":
        return _Habit(replace(explain(reader.tokens, fault), hint=hint), part.stop - 1)
    return _rewrite(reader, message, fault.noticed, part, written, hint)


_RULES = (
    _bars_or_bare_constructors,
    _signature,
    _bracketed_list,
    _foreign_keyword,
    _bare_parameter,
    _missing_parentheses,
    _bare_invert,
    _several_arguments,
)
