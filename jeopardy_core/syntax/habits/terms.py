"""Habits in clauses and terms. A rule is given a fault, and says whether its habit explains it."""

import re
from dataclasses import replace

from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.hints import NO_ARITHMETIC
from jeopardy_core.syntax.habits.rewrite import Habit, rewrite
from jeopardy_core.syntax.messages import explain, quoted, syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import ARROW, CASE, DATA, INVERT, LET, NAME, TYPE_COLON, TYPEVAR

_PRELUDE_CONSTRUCTORS = ("suc", "cons", "pair")
_FOREIGN_KEYWORDS = {
    "if": "Match on a type of your own: `case b of ; [true] -> … ; [false] -> …`.",
    "match": "Write `case x of ; pattern -> result ; …`.",
    "where": "Use `let … in` for a value, and a declaration of its own for a function.",
    "deriving": "Every value can be compared and printed as it is.",
}
_FOREIGN_HEADERS = ("import", "module")


def _signature(reader: Atoms, fault: Fault) -> Habit | None:
    kinds, tokens = reader.kinds, reader.tokens
    if len(kinds) < 4 or kinds[0] != NAME or "=" in kinds or tokens.written(1) not in (":", "::"):
        return None
    hint = (
        f"Leave it out, as types are inferred, or annotate a clause: `{tokens.word(0)} (x : nat) : nat = …`."
    )
    return Habit(
        syntax_error("a function's type is not declared on its own", tokens.span(1), hint), len(kinds)
    )


def _bracketed_list(reader: Atoms, fault: Fault) -> Habit | None:
    kinds = reader.kinds
    opener = reader.start_of_run(fault.noticed) - 1
    if kinds[0] == DATA or kinds[opener] != "[" or opener not in reader.partner:
        return None
    whole = range(opener, reader.partner[opener] + 1)
    inside = range(opener + 1, whole.stop - 1)
    items = reader.split(inside, lambda index: kinds[index] == ",")
    if kinds[fault.noticed] in ":" + TYPE_COLON and len(items) == 1 and fault.noticed == opener + 2:
        message = "a list's head and tail go in parentheses, not square brackets"
        return rewrite(reader, message, fault.noticed, whole, f"({reader.text(inside)})")
    if not all(items) or (kinds[fault.noticed] != "," and fault.noticed != opener + 1):
        return None
    lengths = [len(reader.run_from(item.start)) for item in items]
    if not all(lengths) or (len(items) == 1 and lengths != [1]):
        return None
    texts = [reader.text(item) for item in items]
    if lengths[0] > 1 and max(lengths[1:]) == 1:
        message = "a constructor's fields are separated by spaces, not commas"
        return rewrite(reader, message, fault.noticed, whole, f"[{' '.join(texts)}]")
    written = " : ".join([*texts, "[]"])
    if kinds[opener - 1] not in "=>I(,$" or kinds[whole.stop] in ":" + TYPE_COLON:
        written = f"({written})"
    return rewrite(reader, "square brackets hold a constructor, not a list", fault.noticed, whole, written)


def _foreign_keyword(reader: Atoms, fault: Fault) -> Habit | None:
    for index in range(reader.start_of_run(fault.noticed), min(fault.noticed + 1, len(reader.tokens.kinds))):
        word = reader.tokens.written(index)
        hint = _FOREIGN_KEYWORDS.get(word) if index else None
        if index == 0 and word in _FOREIGN_HEADERS and "=" not in reader.kinds:
            hint = "A program is one file. Numbers, lists and pairs are built in."
        if hint:
            error = syntax_error(f"Jeopardy has no `{word}`", reader.tokens.span(index), hint)
            return Habit(error, len(reader.kinds))
    return None


def _result_arrow(reader: Atoms, fault: Fault) -> Habit | None:
    at = fault.noticed
    if (
        reader.kinds[at - 1 : at + 1] != ")" + ARROW
        or reader.partner.get(1) != at - 1
        or "=" not in reader.kinds
    ):
        return None
    habit = rewrite(reader, "a result's type follows a `:`, not an arrow", at, range(at, at + 1), ":")
    return habit._replace(end=reader.kinds.index("="))


def _bare_tuple(reader: Atoms, fault: Fault) -> Habit | None:
    kinds, at = reader.kinds, fault.noticed
    if kinds[at] != "," or kinds[0] == DATA or len(reader.partner) < sum(map(kinds.count, "()[]")):
        return None
    whole = range(len(reader.tokens.kinds))
    parts = reader.split(whole, lambda index: kinds[index] in "=.;>?COLI")
    part = next((each for each in parts if at in each), range(0))
    if part.start == 0 and kinds[part.stop] == "=":
        part = part[1:]
    items = reader.split(part, lambda index: kinds[index] == ",")
    if at not in [item.stop for item in items[:-1]] or not all(items) or kinds[part.stop] in "?CL":
        return None
    habit = rewrite(reader, "a tuple goes in parentheses", at, part, f"({reader.text(part)})")
    return habit._replace(end=part.stop)


def _missing_parentheses(reader: Atoms, fault: Fault) -> Habit | None:
    kinds, at = reader.kinds, fault.noticed
    if kinds[at] in CASE + LET and fault.repair == (at, at, ":"):
        message = f"a `{reader.tokens.word(at)}` goes in parentheses when it is an argument"
        return Habit(syntax_error(message, reader.tokens.span(at)), at)
    head = re.match(r"n[n0()\[\],:T']+=", kinds)
    if head and kinds[at] in ":" + TYPE_COLON and reader.start_of_run(at) == 0 and 1 < at < head.end() - 2:
        part = range(1, head.end() - 1)
        message = "an argument with a `:` goes in parentheses"
        return rewrite(reader, message, at, part, f"({reader.text(part)})")
    return None


def _bare_invert(reader: Atoms, fault: Fault) -> Habit | None:
    kinds, message = reader.kinds, "`invert` and its function go in parentheses of their own"
    for at in (fault.noticed, fault.noticed - 2):
        is_unclosed = kinds[max(at - 1, 0)] == "(" and fault.repair.inserted == ")"
        if at >= 0 and kinds[at : at + 2] == INVERT + NAME and kinds[at + 2] != ")" and not is_unclosed:
            part = range(at, at + 2)
            habit = rewrite(reader, message, at, part, f"({reader.text(part)})")
            atoms = reader.run_from(part.stop)
            return habit._replace(end=atoms[-1].stop if atoms else part.stop)
    return None


def _several_arguments(reader: Atoms, fault: Fault) -> Habit | None:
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
        error = syntax_error("`-` is not subtraction", reader.tokens.span(atoms[1].start), NO_ARITHMETIC)
        return Habit(error, atoms[-1].stop - 1)
    part = range(atoms[1].start, atoms[-1].stop)
    written = f"({', '.join(reader.text(atom) for atom in atoms[1:])})"
    hint = f"Pass several as a tuple: {quoted(reader.text(atoms[0]) + ' ' + written)}."
    habit = rewrite(reader, "a function takes one argument", at, part, written, hint)
    if fault.repair == (at, at, ","):
        fixes = (*habit.diagnostic.fixes, *explain(reader.tokens, fault).fixes)
        return habit._replace(
            diagnostic=replace(habit.diagnostic, hint=f"{hint} Or is a `,` missing?", fixes=fixes)
        )
    return habit


def _call_in_pattern(reader: Atoms, fault: Fault, atoms: list[range]) -> Habit | None:
    part = range(atoms[0].start, atoms[-1].stop)
    message, written = "a pattern cannot call a function", f"[{reader.text(part)}]"
    hint = f"A constructor goes in square brackets: {quoted(written)}."
    if not part.start or advance(fault.state, TYPEVAR):
        return None
    if reader.kinds[part.start - 1] == ":":
        hint = f"If this is meant as an annotation: there is no type `{reader.tokens.word(part.start)}`."
        return Habit(syntax_error(message, reader.tokens.span(fault.noticed), hint), part.stop - 1)
    name = reader.tokens.word(part.start)
    if name in _PRELUDE_CONSTRUCTORS or name[0].isupper():
        message, hint = "a constructor goes in square brackets", f"Write {quoted(written)}."
    elif fault.repair.inserted == ",":
        return Habit(replace(explain(reader.tokens, fault), hint=hint), part.stop - 1)
    if reader.partner.get(part.start - 1) == part.stop and reader.kinds[part.stop] == ")":
        part = range(part.start - 1, part.stop + 1)
    return rewrite(reader, message, fault.noticed, part, written, hint)


RULES = (
    _signature,
    _bracketed_list,
    _foreign_keyword,
    _result_arrow,
    _bare_tuple,
    _missing_parentheses,
    _bare_invert,
    _several_arguments,
)
