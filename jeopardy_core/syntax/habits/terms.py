"""Habits in clauses and terms. A rule is given a fault, and says whether its habit explains it."""

import re

from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.hints import foreign_form, foreign_word
from jeopardy_core.syntax.habits.rewrite import Habit, rewrite
from jeopardy_core.syntax.messages import explain, syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault, Repair
from jeopardy_core.syntax.tokens import ARROW, CASE, DATA, LET, NAME, OF, TYPE_COLON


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


def _foreign_keyword(reader: Atoms, fault: Fault) -> Habit | None:
    refused = reader.tokens.written(fault.noticed) if fault.noticed < len(reader.tokens.kinds) else ""
    for index in range(reader.start_of_run(fault.noticed), min(fault.noticed + 1, len(reader.tokens.kinds))):
        word, span = reader.tokens.written(index), reader.tokens.span(index)
        if index and word != "-" and (error := foreign_word(word, span) or foreign_form(word, refused, span)):
            return Habit(error, len(reader.kinds))
    return None


def _sum_in_pattern(reader: Atoms, fault: Fault) -> Habit | None:
    """`n + 1` and `1 + n`."""
    kinds, at = reader.kinds, fault.noticed
    in_term = advance(advance(fault.refused_by, ":"), CASE)
    if kinds[max(at - 1, 0) : at + 2] not in ("n?0", "0?n") or reader.tokens.written(at) != "+" or in_term:
        return None
    name, number = [
        reader.tokens.written(at + step) for step in ((-1, 1) if kinds[at - 1] == NAME else (1, -1))
    ]
    message = "a pattern cannot add"
    if number not in ("1", "2", "3"):
        return Habit(
            syntax_error(message, reader.tokens.span(at), "The pattern for `n + 1` is `[suc n]`."), at
        )
    is_enclosed = reader.partner.get(at - 2) == at + 2 and kinds[at + 2] == ")"
    part = range(at - 1 - is_enclosed, at + 2 + is_enclosed)
    return rewrite(reader, message, at, part, "[suc " * int(number) + name + "]" * int(number))


def _branch_by_layout(reader: Atoms, fault: Fault) -> Habit | None:
    """A line `Suc n -> …` with no `;`, where the least repair would put one after the constructor."""
    tokens, (at, end, inserted) = reader.tokens, fault.repair
    start = (
        at - next((back for back in range(min(at, 8)) if tokens.starts_line(at - back)), at)
        if at < len(tokens.kinds)
        else 0
    )
    arrow = reader.end_of_run(start)
    if inserted != ";" or end == start or reader.kinds[arrow] != ARROW or not start <= at < arrow:
        return None
    if not tokens.written(start)[0].isupper() or reader.kinds[start - 1] in ";" + OF:
        return None
    return Habit(explain(tokens, fault._replace(repair=Repair(start, start, ";"))), arrow)


def _foreign_link(reader: Atoms, fault: Fault) -> Habit | None:
    """`case x with` and `let x := y`."""
    tokens, at = reader.tokens, fault.noticed
    if at and fault.repair.inserted == OF and tokens.written(fault.repair.start - 1) == "with":
        word = range(fault.repair.start - 1, fault.repair.start)
        return rewrite(reader, "a `case` goes on with `of`", word.start, word, "of")._replace(end=at)
    if at and reader.kinds[at] == "=" and reader.text(range(at - 1, at + 1)) == ":=":
        return rewrite(reader, "Jeopardy has no `:=`", at - 1, range(at - 1, at + 1), "=")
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
    if kinds[part.start - 1] == kinds[part.stop] == "=":
        return None
    if kinds[part.start - 1] == kinds[part.stop] == ARROW:
        return rewrite(reader, "branches are separated by `;`, not commas", at, range(at, at + 1), ";")
    habit = rewrite(reader, "a tuple goes in parentheses", at, part, f"({reader.text(part)})")
    return habit._replace(end=part.stop)


def _missing_parentheses(reader: Atoms, fault: Fault) -> Habit | None:
    kinds, at = reader.kinds, fault.noticed
    if kinds[at] in CASE + LET and fault.repair == (at, at, ":"):
        message = f"a `{reader.tokens.word(at)}` goes in parentheses when it is an argument"
        return Habit(syntax_error(message, reader.tokens.span(at)), at)
    head = re.match(r"n[n0cqt()\[\],:T']+=", kinds)
    if head and kinds[at] in ":" + TYPE_COLON and reader.start_of_run(at) == 0 and 1 < at < head.end() - 2:
        part = range(reader.run_from(0)[-1].start, head.end() - 1)
        message = "an argument with a `:` goes in parentheses"
        return rewrite(reader, message, at, part, f"({reader.text(part)})")
    return None


RULES = (
    _signature,
    _foreign_keyword,
    _sum_in_pattern,
    _branch_by_layout,
    _foreign_link,
    _result_arrow,
    _bare_tuple,
    _missing_parentheses,
)
