"""Square brackets that are neither a constructor nor a list."""

import re

from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.hints import NO_COMPREHENSION
from jeopardy_core.syntax.habits.rewrite import Habit, rewrite
from jeopardy_core.syntax.messages import quoted, syntax_error
from jeopardy_core.syntax.recogniser import advance
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import (
    CASE,
    DATA,
    LET,
    NUMERAL,
    TYPE_COLON,
)

_REST = re.compile(r"\s*(?:\||,\s*(?:\.\.\.?|\*))\s*(?=[\w\[(])")


def _brackets_around(reader: Atoms, at: int) -> range:
    around = [(end, start) for start, end in reader.partner.items() if start < at <= end]
    closer, opener = min(around, default=(0, 0))
    is_square = closer and reader.kinds[0] != DATA and reader.kinds[opener] == "["
    return range(opener, closer + 1) if is_square else range(0)


def list_with_rest(reader: Atoms, fault: Fault) -> Habit | None:
    """`[x | xs]`, `[x, ...xs]` and `[x, *xs]`."""
    at, tokens = fault.noticed, reader.tokens
    whole = _brackets_around(reader, at)
    last = at - (reader.kinds[at - 1] == ",")
    mark = _REST.match(tokens.text, tokens.ends[last - 1]) if whole else None
    if mark is None:
        return None
    items = reader.split(range(whole.start + 1, last), lambda index: reader.kinds[index] == ",")
    rest = tokens.text[mark.end() : tokens.starts[whole[-1]]].rstrip()
    if "<-" in rest:
        return Habit(syntax_error(NO_COMPREHENSION[0], tokens.span(at), NO_COMPREHENSION[1]), whole.stop)
    if not all(items):
        return None
    written = f"({' : '.join([*map(reader.text, items), rest])})"
    if reader.partner.get(whole.start - 1) == whole.stop and reader.kinds[whole.stop] == ")":
        whole = range(whole.start - 1, whole.stop + 1)
    return rewrite(reader, "the rest of a list follows a `:`, in parentheses", at, whole, written)


def mixed_brackets(reader: Atoms, fault: Fault) -> Habit | None:
    kinds, at = reader.kinds, fault.noticed
    whole = _brackets_around(reader, at)
    if not whole:
        return None
    opener, closer = whole[0], whole[-1]
    items = reader.split(whole[1:-1], lambda index: kinds[index] == ",")
    if len(items) == 1 and at == closer and advance(fault.refused_by, ","):
        return _one_item(reader, whole)
    if at == items[0].stop < closer and at == reader.end_of_run(opener + 1):
        return _spaces_then_commas(reader, whole, items)
    return None


def _one_item(reader: Atoms, whole: range) -> Habit:
    inside = whole[1:-1]
    listed, grouped = f"[{reader.text(inside)},]", f"({reader.text(inside)})"
    head, *tail = reader.split(inside, lambda index: reader.kinds[index] in ":" + TYPE_COLON)
    if not tail or reader.kinds[inside.start] in CASE + LET:
        return rewrite(reader, "a list of one item needs a comma after it", inside.stop, whole, listed)
    message = "a list's head and tail go in parentheses, not square brackets"
    hint = f"Write {quoted(grouped)}. A list with that as its one item is {quoted(listed)}."
    return rewrite(reader, message, head.stop, whole, grouped, hint)


def _spaces_then_commas(reader: Atoms, whole: range, items: list[range]) -> Habit | None:
    """`[1 2, 3]` and `[node 1 2, 3]`."""
    atoms = [reader.text(atom) for atom in reader.run_from(items[0].start)]
    if len(atoms) < 2 or not all(items):
        return None
    rest, at = [reader.text(item) for item in items[1:]], items[0].stop
    if reader.kinds[items[0].start] == NUMERAL:
        listed = f"[{', '.join(atoms + rest)}]"
        return rewrite(reader, "all of a list's items are separated by commas", at, whole, listed)
    called = f"[{', '.join(_with_one_argument(reader, item) for item in items)}]"
    if any(reader.run_from(item.start) != [item] for item in items[1:]):
        return rewrite(reader, "a function takes one argument", at, whole, called)
    built = f"[{' '.join(atoms + rest)}]"
    hint = f"Write {quoted(built)}. If this is a list, a function takes one argument: {quoted(called)}."
    return rewrite(
        reader, "a constructor's fields are separated by spaces, not commas", at, whole, built, hint
    )


def _with_one_argument(reader: Atoms, item: range) -> str:
    atoms = reader.run_from(item.start)
    if len(atoms) < 3 or atoms[-1].stop < item.stop or all(map(reader.is_function, atoms[:-1])):
        return reader.text(item)
    return f"{reader.text(atoms[0])} ({', '.join(map(reader.text, atoms[1:]))})"
