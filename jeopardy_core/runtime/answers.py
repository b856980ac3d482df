"""Counting a term's answers, as ground values, up to two."""

from collections import Counter
from collections.abc import Sequence

from jeopardy_core.logic.domains import small_values
from jeopardy_core.logic.frames import Freezer, Goal
from jeopardy_core.logic.guards import Unequal, instances, obstacles, solved_forms
from jeopardy_core.logic.knowledge import TERM, Knowledge, TooLarge
from jeopardy_core.logic.layouts import put_together
from jeopardy_core.logic.patterns import occurrences
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Node, Term, Unknown, printable, settle, unknowns
from jeopardy_core.runtime.search import Search
from jeopardy_core.values import Value, equal


def term_goal(knowledge: Knowledge, answer: Sequence[Term] | None = None) -> Goal:
    """The term under evaluation has this answer, or some answer. Any argument will do: it is ignored."""
    found = relation(knowledge, TERM)
    ignored = [next(small_values(knowledge, slot.type)) for slot in found.parts[: found.input_count]]
    if answer is None:
        answer = [Unknown(slot) for slot in found.parts[found.input_count :]]
    return Goal(TERM, [*ignored, *answer])


class Answers:
    """Holds what has been found so far, so that it survives a run that is cut short."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self.found: list[Value] = []
        """The parts of the term's relation in each answer, as the fields of a nameless constructor."""
        self.open: Value | None = None
        """An answer whose open parts may be anything, if that is what makes the term ambiguous."""

    def collect(self, search: Search) -> None:
        """Go on until there is a second answer, or none is left."""
        found = relation(search.knowledge, TERM)
        answer = Node("", [Unknown(slot) for slot in found.parts[found.input_count :]])

        def is_old() -> bool:
            return bool(self.found) and self._has(settle(answer, search.trail))

        for guards in search.solutions([term_goal(search.knowledge, answer.fields)], [], is_old):
            for solved in solved_forms(search.knowledge, guards, search.trail, search.budget, is_old):
                values = list(instances(search.knowledge, answer, solved, search.trail, search.budget))
                self.found += [value for value in values if not self._has(value)]
                if len(values) > 1 and _is_unconstrained(answer, solved, search):
                    self.open = printable(answer)
                if len(self.found) > 1:
                    return

    def _has(self, value: Term) -> bool:
        return type(value) is not Unknown and any(equal(value, old) for old in self.found)

    def values(self) -> list[Value]:
        if not self.found:
            return []
        layouts = relation(self._knowledge, TERM).layouts
        assert layouts is not None
        answers = self.found[:2] if self.open is None else [self.open]
        return [
            printable(put_together(layouts[1], iter(each[1:]))) for each in answers if isinstance(each, tuple)
        ]


def _is_unconstrained(answer: Term, guards: list[Unequal], search: Search) -> bool:
    """Only then is `_` an honest way to print its open parts."""
    try:
        uses = Counter(occurrences([Freezer().pattern(answer)]))
    except TooLarge:
        return False
    tied = {
        each for guard in guards for one, others in obstacles(guard, search.trail) for each in (one, *others)
    }
    return max(uses.values()) == 1 and tied.isdisjoint(unknowns([answer]))
