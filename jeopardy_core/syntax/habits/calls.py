"""Habits in how a function is named and given its argument."""

from dataclasses import replace

from jeopardy_core.diagnostics import Applied
from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.hints import foreign_word
from jeopardy_core.syntax.habits.rewrite import Habit, rewrite
from jeopardy_core.syntax.messages import explain, quoted, syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import DATA, INVERT, LET, MAIN, NAME, TYPEVAR

_PRELUDE_CONSTRUCTORS = ("suc", "cons", "pair")


def _bare_function(reader: Atoms, fault: Fault) -> Habit | None:
    """`main map f.` and `(invert map f) xs`."""
    kinds, at = reader.kinds, fault.noticed
    start = reader.start_of_run(at)
    atoms = reader.run_from(start)
    if (
        len(atoms) < 2
        or at != atoms[1].start
        or kinds[start] != NAME
        or not all(map(reader.is_function, atoms))
    ):
        return None
    part = range(start, atoms[-1].stop)
    is_inverted = reader.partner.get(part.stop) == start - 2 and kinds[start - 1] == INVERT
    is_called = is_inverted and (kinds[0] == MAIN or bool(reader.run_from(part.stop + 1)))
    if not is_called and (kinds[:start], kinds[part.stop]) != (MAIN, "."):
        return None
    message = "a function and the functions that it is given go in parentheses here"
    return rewrite(reader, message, at, part, f"({reader.text(part)})")


def _bare_invert(reader: Atoms, fault: Fault) -> Habit | None:
    kinds, message = reader.kinds, "`invert` and its function go in parentheses of their own"
    for at in (fault.noticed, fault.noticed - 2):
        is_unclosed = kinds[max(at - 1, 0)] == "(" and fault.repair.inserted == ")"
        atoms = reader.run_from(at + 1) if at >= 0 and kinds[at] == INVERT and not is_unclosed else []
        if atoms and reader.is_function(atoms[0]) and kinds[atoms[0].stop] != ")":
            part = range(at, atoms[0].stop)
            return rewrite(reader, message, at, part, f"({reader.text(part)})")._replace(end=atoms[-1].stop)
    return None


def _subtraction(reader: Atoms, fault: Fault) -> Habit | None:
    atoms = reader.run_from(reader.start_of_run(fault.noticed))
    minus = next((atom.start for atom in atoms[1:-1] if reader.tokens.word(atom.start) == "-"), None)
    if minus is None or fault.noticed >= atoms[-1].stop:
        return None
    error = foreign_word("-", reader.tokens.span(minus))
    return Habit(error, atoms[-1].stop - 1) if error else None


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
    removes_opener = not fault.repair.inserted and kinds[fault.repair.start] in "(["
    if removes_opener and fault.repair.start not in reader.partner:
        return None
    if len(atoms) > 1 and at == atoms[1].start:
        return _call_in_pattern(reader, fault, atoms)
    if len(atoms) < 3 or at < atoms[2].start:
        return None
    # The names before the first value may be functions, unless one is plainly an inverse.
    before = [atom for atom in atoms[1:] if atom.stop < at and reader.is_function(atom)]
    sure = max(
        [index + 1 for index, atom in enumerate(before) if INVERT in kinds[atom.start : atom.stop]], default=0
    )
    habit = _as_tuple(reader, at, atoms, sure + 1)
    hint, fixes = habit.diagnostic.hint, habit.diagnostic.fixes
    if sure < len(before) < len(atoms) - 2:
        fixes += _as_tuple(reader, at, atoms, len(before) + 1).diagnostic.fixes
        hint = f"{hint} A function that is passed stays before the tuple."
    if fault.repair == (at, at, ","):
        fixes += explain(reader.tokens, fault).fixes
        hint = f"{hint} Or is a `,` missing?"
    return _applying(
        habit._replace(diagnostic=replace(habit.diagnostic, hint=hint, fixes=fixes)), reader, atoms
    )


def _applying(habit: Habit, reader: Atoms, atoms: list[range], in_pattern: bool = False) -> Habit:
    if not atoms[0].start or reader.kinds[atoms[0].start] != NAME:
        return habit
    applied = Applied(reader.span(range(atoms[0].start, atoms[-1].stop)), in_pattern)
    return habit._replace(diagnostic=replace(habit.diagnostic, applied=applied))


def _as_tuple(reader: Atoms, at: int, atoms: list[range], first: int) -> Habit:
    written = f"({', '.join(reader.text(atom) for atom in atoms[first:])})"
    function = reader.text(range(atoms[0].start, atoms[first].start))
    hint = f"Pass several as a tuple: {quoted(f'{function} {written}')}."
    part = range(atoms[first].start, atoms[-1].stop)
    return rewrite(reader, "a function takes one argument", at, part, written, hint)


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
    elif reader.kinds[part.start - 1] == LET and reader.kinds[part.stop] == "=":
        return _applying(_local_function(reader, fault, part), reader, atoms)
    elif fault.repair.inserted == ",":
        return _applying(Habit(explain(reader.tokens, fault), part.stop - 1), reader, atoms, in_pattern=True)
    if reader.partner.get(part.start - 1) == part.stop and reader.kinds[part.stop] == ")":
        part = range(part.start - 1, part.stop + 1)
    return _applying(
        rewrite(reader, message, fault.noticed, part, written, hint), reader, atoms, in_pattern=True
    )


def _local_function(reader: Atoms, fault: Fault, part: range) -> Habit:
    word, span = reader.tokens.word(part.start), reader.tokens.span(fault.noticed)
    if word in ("val", "mut"):
        return rewrite(reader, f"a `let` has no `{word}`", fault.noticed, part, reader.text(part[1:]))
    hint = "Give the function a declaration of its own."
    return Habit(syntax_error("a `let` binds a value, and cannot define a function", span, hint), part.stop)


RULES = (_bare_function, _bare_invert, _subtraction, _several_arguments)
