"""A function that only calls recursions, as a recursion of its own, after Burstall and Darlington."""

from jeopardy_core.logic.constraints import is_constraint
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.terms import identical, resolve, unknowns
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.simplify import simplified

_ROUNDS = 3


def as_recursion(knowledge: Knowledge, name: str) -> tuple[Path, ...]:
    """Paths that call nothing but the function, which must have one path. Empty if there are none such."""
    (body,) = simplified(knowledge, name).paths
    if body.guards:
        return ()
    found: list[Path] = []
    for first in simplified(knowledge, body.calls[0].key).paths:
        draft = Draft(body)
        leader, *others = draft.goals
        if not draft.unfold(leader, first):
            continue
        paths = _fold(knowledge, name, body, draft, others)
        if paths is None:
            return ()
        found += paths
    return tuple(found)


def _fold(knowledge: Knowledge, name: str, body: Path, draft: Draft, behind: list[Goal]) -> list[Path] | None:
    """Take the other calls along, until none is left or together they are the body again."""
    for _ in range(_ROUNDS):
        for goal in behind:
            ways = draft.state.candidates(goal, simplified(knowledge, goal.key).paths)
            if len(ways) > 1:
                return None
            if not ways or not draft.unfold(goal, ways[0]):
                return []
        behind = draft.goals
        if any(map(is_constraint, behind)):
            return None
        if not behind:
            return draft.paths()
        if [goal.key for goal in behind] == [call.key for call in body.calls]:
            return _as_one_call(name, body, draft)
    return None


def _as_one_call(name: str, body: Path, draft: Draft) -> list[Path] | None:
    """The calls must be the body itself but for the names, and its local values be used nowhere else."""
    copy = Draft(body)
    theirs, ours = ([part for goal in each.goals for part in goal.parts] for each in (copy, draft))
    their_names, our_names = (list(dict.fromkeys(unknowns(each))) for each in (theirs, ours))
    if len(their_names) != len(our_names):
        return None
    shared = set(unknowns(copy.head))
    hidden = {our for their, our in zip(their_names, our_names, strict=True) if their not in shared}
    outside = [*draft.head, *(side for guard in draft.state.guards for side in guard[:2])]
    renamed = draft.state.equate(their_names, our_names)
    if not renamed or not all(map(identical, theirs, ours)):
        return None
    if not {resolve(each) for each in hidden}.isdisjoint(unknowns(outside)):
        return None
    for goal in draft.goals:
        draft.state.discharge(goal)
    draft.state.goals.append(Goal(name, copy.head))
    return draft.paths()
