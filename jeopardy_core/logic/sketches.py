"""The first few constructors of a term, with numbered holes for the rest: small enough to be a key."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from jeopardy_core.logic.domains import constructors
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.terms import (
    ANY_TYPE,
    Node,
    Slot,
    Succ,
    Term,
    Unknown,
    construct,
    identical,
    resolve,
    successor,
)
from jeopardy_core.types import DataRef

Sketch: TypeAlias = int | tuple[Any, ...]
"""A hole's number, or a constructor's name and the sketches of its fields. Numbers use the two below."""

NUMBER = "="
"""`(NUMBER, 3)` is the number 3."""
SUCCESSOR = "+"
"""`(SUCCESSOR, 2, hole)` is two more than the hole."""


class Sketcher:
    """Sketches what several runs have in common. Each hole stands for one term from each run."""

    def __init__(self) -> None:
        self.holes: list[Sequence[Term]] = []

    def sketch(self, terms: Sequence[Term], depth: int, largest: int = 1) -> Sketch:
        """Constructors down to `depth`, and numbers up to `largest`."""
        terms = [resolve(term) for term in terms]
        if depth > 0 and all(type(term) is int or type(term) is Succ for term in terms):
            counts = [term if type(term) is int else term.count for term in terms]
            if all(type(term) is int and term == counts[0] <= largest for term in terms):
                return (NUMBER, counts[0])
            if shared := min(largest, *counts):
                rests = [t - shared if type(t) is int else successor(t.count - shared, t.base) for t in terms]
                return (SUCCESSOR, shared, self.sketch(rests, 0))
        elif depth > 0 and len(names := {top(term) for term in terms}) == 1 and None not in names:
            columns = zip(*[term.fields if type(term) is Node else term[1:] for term in terms], strict=True)
            return (top(terms[0]), *[self.sketch(column, depth - 1, largest) for column in columns])
        # Equal values may still differ in type, as two `[]` do; an unknown has only one.
        for number, hole in enumerate(self.holes if Unknown in map(type, terms) else ()):
            if all(identical(one, other) for one, other in zip(hole, terms, strict=True)):
                return number
        self.holes.append(terms)
        return len(self.holes) - 1

    def parts(self, run: int) -> list[Term]:
        return [hole[run] for hole in self.holes]


def top(term: Term) -> str | None:
    """The name of a resolved term's outermost constructor, if that is known."""
    if type(term) is Unknown:
        return None
    if type(term) is Succ or type(term) is int:
        return "zero" if term == 0 else "suc"
    return str(term.name if type(term) is Node else term[0])


def fill(knowledge: Knowledge, sketch: Sketch, slot: Slot, holes: dict[int, Unknown]) -> Term:
    """The sketch as a term over `holes`, to which new unknowns are added as needed."""
    if isinstance(sketch, int):
        hole = holes.setdefault(sketch, Unknown(slot))
        hole.slot = hole.slot if hole.slot.named else hole.slot._replace(name=slot.name)
        return hole
    name, *fields = sketch
    if name == NUMBER:
        return fields[0]
    if name == SUCCESSOR:
        return successor(fields[0], fill(knowledge, fields[1], slot, holes))
    declared = dict(constructors(knowledge, slot.type)) if isinstance(slot.type, DataRef) else {}
    types = declared.get(name, [ANY_TYPE] * len(fields))
    slots = [Slot("", type_) for type_ in types]
    return construct(name, [fill(knowledge, *each, holes) for each in zip(fields, slots, strict=True)])


def fits(sketch: Sketch, term: Term, holes: dict[int, Term]) -> bool:
    """Whether the term is an instance of the sketch, whatever its unknowns stand for."""
    term = resolve(term)
    if isinstance(sketch, int):
        return identical(holes.setdefault(sketch, term), term)
    name, *fields = sketch
    if name == NUMBER:
        return type(term) is int and term == fields[0]
    if name == SUCCESSOR:
        if type(term) is Succ and term.count >= fields[0]:
            return fits(fields[1], successor(term.count - fields[0], term.base), holes)
        return type(term) is int and term >= fields[0] and fits(fields[1], term - fields[0], holes)
    if type(term) is int or type(term) is Succ or top(term) != name:
        return False
    inner = term.fields if type(term) is Node else term[1:]
    return all(fits(field, each, holes) for field, each in zip(fields, inner, strict=True))
