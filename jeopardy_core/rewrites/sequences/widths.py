"""A piece of fixed width, written by a recursion on numbers: `pad (4, n)`, or the digits of a known range."""

from jeopardy_core.logic.constraints import is_contradictory
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.relations import relation
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.simplify import recurs, simplified

_MAX_ROUNDS = 7


def unrolled(knowledge: Knowledge, path: Path, call: int) -> list[Path] | None:
    """The path with a call unfolded to its end, if the numbers leave it one way to go at every round."""
    key = path.calls[call].key
    if not isinstance(key, str) or not recurs(knowledge, key) or len(knowledge.group(key)) > 1:
        return None
    found = relation(knowledge, key)
    if not any([is_numeric(knowledge, slot.type) for slot in found.parts[: found.input_count]]):
        return None
    draft = Draft(path)
    rounds = [draft.goals[call]]
    for goal in rounds:
        ways = [each for each in simplified(knowledge, key).paths if _may_take(draft, goal, each)]
        if len(ways) != 1 or len(rounds) > _MAX_ROUNDS:
            return None
        before = draft.goals
        draft.unfold(goal, ways[0])
        rounds += [each for each in draft.goals if each.key == key and each not in before]
    return draft.paths()


def _may_take(draft: Draft, goal: Goal, path: Path) -> bool:
    mark = draft.state.mark()
    is_possible = draft.state.unfold(goal, path) and not is_contradictory(draft.state)
    draft.state.undo(mark)
    return is_possible
