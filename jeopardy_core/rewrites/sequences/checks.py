"""A list that a test has looked through, as a copy which makes that test item by item.

Beside `all-letters s`, a text knows nothing of `s`. Read as one with the test, it knows where `s` must end.
"""

from collections.abc import Iterator, Sequence

from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.domains import census
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, relation, summary
from jeopardy_core.logic.terms import Term, resolve, spine, unknowns
from jeopardy_core.records import record
from jeopardy_core.rewrites.drafts import Draft, exhaust
from jeopardy_core.rewrites.recursions import consumed_parts, steady_parts
from jeopardy_core.rewrites.simplify import Constants, constants_of, recurs, simplified

_STEPS = 60


@record(frozen=True)
class Passing(Derived):
    """Relates a list to itself, if a function holds of it and of constants for all its other parts."""

    key: str
    part: int
    constants: Constants

    def bases(self) -> tuple[Key, ...]:
        return (self.key,)

    def is_functional(self, knowledge: Knowledge) -> bool:
        return True

    def build(self, knowledge: Knowledge) -> Relation:
        base = relation(knowledge, self.key)
        paths = exhaust(self._fixed(knowledge), lambda path: _settle_outcome(knowledge, path), _STEPS)
        return Relation(self, (base.parts[self.part],) * 2, 1, tuple(paths), False, place=base.place)

    def _fixed(self, knowledge: Knowledge) -> Iterator[Path]:
        fixed = dict(self.constants)
        for path in simplified(knowledge, self.key).paths:
            draft = Draft(path)
            if draft.state.equate([draft.head[part] for part in fixed], list(fixed.values())):
                draft.head = [draft.head[self.part]] * 2
                yield from draft.paths()


def _settle_outcome(knowledge: Knowledge, path: Path) -> list[Path] | None:
    """Unfold a call such as `and` that takes what a test of the rest of the list gives."""
    draft = Draft(path)
    rest = spine(draft.head[0])[1]
    tests = [goal for goal in draft.goals if any(resolve(part) is rest for part in goal.parts)]
    outcomes = unknowns(goal.parts[-1] for goal in tests if rest in unknowns(goal.parts[:-1]))
    for index, goal in enumerate(draft.goals):
        is_taker = goal not in tests and not outcomes.keys().isdisjoint(unknowns(goal.parts))
        if is_taker and isinstance(goal.key, str) and not recurs(knowledge, goal.key):
            return inline(path, index, simplified(knowledge, goal.key).paths)
    return None


def check_on(
    knowledge: Knowledge, draft: Draft, items: Term, goals: Sequence[Goal]
) -> tuple[Goal, Passing] | None:
    """One of the goals, if it looks at that list alone and has to come out one way."""
    for goal in goals:
        parts = [index for index, part in enumerate(goal.parts) if resolve(part) is items]
        if len(parts) == 1 and isinstance(goal.key, str) and _is_test(knowledge, goal.key, parts[0]):
            others = summary(knowledge, goal.key).everything & ~(1 << parts[0])
            constants = constants_of(goal, others, draft.state)
            if len(constants) == others.bit_count():
                return goal, Passing(goal.key, parts[0], constants)
    return None


def _is_test(knowledge: Knowledge, name: str, part: int) -> bool:
    """Its other parts can take few values on the way down the list, so it makes few phrases."""
    shape, slots = summary(knowledge, name), relation(knowledge, name).parts
    if not shape.functional or not shape.inputs >> part & 1 or len(knowledge.group(name)) > 1:
        return False
    if shape.recursive and not consumed_parts(knowledge, name) >> part & 1:
        return False
    changing = shape.everything & ~steady_parts(knowledge, name) & ~(1 << part)
    return all([census(knowledge, slots[each].type).finite for each in bits(changing)])
