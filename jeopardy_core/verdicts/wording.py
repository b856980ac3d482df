"""Sentences about verdicts."""

from collections.abc import Iterable

from jeopardy_core.core import as_callee
from jeopardy_core.logic.functions import definition
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Choice
from jeopardy_core.results import Given, Place
from jeopardy_core.values import Value, equal, show
from jeopardy_core.verdicts.causes import Cause, Overlap

_WIDTH = 70
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")


def listing(items: Iterable[str]) -> str:
    *most, last = dict.fromkeys(items)
    return f"{', '.join(most)} and {last}" if most else last


def quoted(names: Iterable[str]) -> str:
    return listing(f"`{name}`" for name in names)


def ordinal(index: int) -> str:
    """Of a position that is counted from 0."""
    number = index + 1
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return _ORDINALS[index] if index < len(_ORDINALS) else f"{number}{ending}"


def branch_pair(earlier: int, later: int, are_clauses: bool) -> str:
    kind = "clauses" if are_clauses else "branches"
    if later < len(_ORDINALS):
        return f"the {_ORDINALS[earlier]} and {_ORDINALS[later]} {kind}"
    return f"{kind} {earlier + 1} and {later + 1}"


def overlapping_branches(knowledge: Knowledge, overlap: Overlap) -> str:
    earlier, later = overlap
    are_clauses = definition(knowledge, later.function).body.site == later.case
    owner = f"`{later.function}`" if are_clauses else f"a `case` in `{later.function}`"
    return f"{branch_pair(earlier.number, later.number, are_clauses)} of {owner}"


def place_of_branch(choice: Choice) -> Place:
    return Place(choice.function, choice.branch)


def place_of_cause(cause: Cause | None) -> Place | None:
    return place_of_branch(cause.later) if isinstance(cause, Overlap) else cause and cause.place


def collision(name: str, one: tuple[Value, Value], other: tuple[Value, Value]) -> str:
    first, second = (f"`{name} {show(run[0], _WIDTH, atom=True)}`" for run in (one, other))
    if equal(one[1], other[1]):
        return f"{first} and {second} both give `{show(one[1], _WIDTH)}`"
    return f"{first} gives both `{show(one[1], _WIDTH)}` and `{show(other[1], _WIDTH)}`"


def cause_clause(knowledge: Knowledge, cause: Cause, certain: bool) -> str:
    """The cause, to follow a colon or stand as a sentence."""
    if isinstance(cause, Overlap):
        return (
            f"{overlapping_branches(knowledge, cause)} {'can' if certain else 'might'} give the same result"
        )
    kind, name, function = cause.kind, cause.name, cause.place.function
    if kind == "discarded":
        return f"`{function}` throws away the result of `{name}`, and with it what went into the call"
    if kind == "unkept":
        keeps = "does not keep" if certain else "might not keep"
        return f"`{function}` {keeps} enough of what it gives `{name}` to undo the call"
    if kind == "inverse":
        has = "has" if certain else "might have"
        return f"`{as_callee(name, True)}` in `{function}` {has} more than one answer"
    if kind == "invented":
        return f"nothing fixes the value of `{name or '_'}` in `{function}`"
    lost = f"the part that `{name or '_'}` matches" if not name or name.startswith("_") else f"`{name}`"
    return f"`{function}` does not keep {lost}"


def advice(name: str, given: Given | None, cause: Cause | None) -> str:
    if given:
        return f"`{name}` is invertible given {given.phrase}: returning that too would do."
    if isinstance(cause, Overlap):
        return "It would help to record in the result which branch was taken."
    if cause is not None and cause.kind == "inverse":
        return f"It would help to match a known part of the answer of `{as_callee(cause.name, True)}`."
    if cause is not None and cause.kind == "invented":
        return "It would help to put a value there, or to let a pattern or an inverse call fix it."
    return "It would help to return what is lost as well."


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."
