"""The brackets and calls that are open at a cursor. It reads tokens, as the text is seldom whole."""

from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.cursor import Cursor
from jeopardy_core.records import record
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import INVERT, MAIN, NAME, NUMERAL, tokenize


class Callee(NamedTuple):
    name: str
    takes: int
    """How many functions come before its argument."""
    given: int = 0
    inverted: bool = False

    @property
    def lacks(self) -> int:
        return self.takes - self.given


@record()
class Bracket:
    """One that is open at the cursor, or the text around them all."""

    mark: str
    argument_of: Callee | None = None
    holds_function: bool = False
    """What is in it is a function and no term."""
    constructor: str | None = None
    finished: int = 0
    """How many of its fields, or items, are behind the cursor."""
    inverting: bool = False
    waiting: Callee | None = None
    """The last thing in it, if that may be a function whose argument is still to come."""


def parameters_at(cursor: Cursor) -> list[str]:
    root = cursor.declaration.tree if cursor.declaration else None
    return [each.text for each in root.parameters] if isinstance(root, tree.Clause) else []


def open_brackets(snapshot: Snapshot, cursor: Cursor, skip_name: bool) -> list[Bracket]:
    """Outermost first. With `skip_name`, the head of a clause is not read as a call."""
    tokens, parameters = tokenize(cursor.before), parameters_at(cursor)
    kinds = tokens.kinds
    first = len(kinds) - len(kinds.lstrip(NAME)) if skip_name else 0
    brackets = [Bracket("", holds_function=kinds.startswith(MAIN))]
    for index, kind in enumerate(kinds[first:], first):
        inner = brackets[-1]
        waiting, inner.waiting = inner.waiting, None
        if kind in "([":
            is_function = inner.holds_function or bool(waiting and waiting.lacks)
            brackets.append(Bracket(kind, waiting, is_function and kind == "("))
        elif kind in ")]" and len(brackets) > 1:
            brackets.pop()
            if brackets[-1].constructor:
                brackets[-1].finished += 1
            else:
                brackets[-1].waiting = _after_closing(inner, waiting)
        elif kind == ",":
            inner.constructor = None  # It is a list, whatever its first item is called.
            inner.finished += 1
        elif inner.constructor:
            inner.finished += 1
        elif kind == INVERT:
            inner.inverting = inner.holds_function = True
        elif kind in (NAME, NUMERAL):
            word = tokens.word(index)
            if index and kinds[index - 1] == "[" and word in snapshot.catalogue.constructors:
                inner.constructor = word
            elif kind == NAME and waiting:
                inner.waiting = _given_one(waiting)
            elif kind == NAME:
                symbol = None if word in parameters else snapshot.lookup(word)
                inner.waiting = Callee(word, len(symbol.function.parameters or ()) if symbol else 0)
    return brackets


def _given_one(callee: Callee) -> Callee | None:
    return callee._replace(given=callee.given + 1) if callee.lacks else None


def _after_closing(bracket: Bracket, last: Callee | None) -> Callee | None:
    if bracket.argument_of and bracket.argument_of.lacks:
        return _given_one(bracket.argument_of)
    if last and bracket.mark == "(" and (bracket.inverting or last.given):
        return last._replace(inverted=last.inverted != bracket.inverting)
    return None
