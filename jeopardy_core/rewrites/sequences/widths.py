"""A short piece that a recursion on numbers writes: `pad (4, n)`, or the digits of a known range."""

from dataclasses import replace

from jeopardy_core.arithmetic.solver import System
from jeopardy_core.logic.constraints import fold_constraints, is_constraint, is_contradictory
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.paths import Key, Path
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import resolve, unknowns
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.rewrites.sizes import Measured

_MAX_ROUNDS = 7
_LONGEST_PADDED = 6
_STEPS = 150


def unrolled(knowledge: Knowledge, path: Path, call: int) -> list[Path] | None:
    """The path with a call unfolded to its end, if the numbers leave it one way to go at every round."""
    key = path.calls[call].key
    if not _is_on_numbers(knowledge, key):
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


def by_length(knowledge: Knowledge, path: Path, call: int) -> list[Path] | None:
    """A path for each length of the list that a call gives, if it must be short, as when it is padded."""
    draft = Draft(path)
    source = draft.goals[call]
    if not _is_on_numbers(knowledge, source.key):
        return None
    measured = _measured(knowledge, draft)
    longest = System(measured.conditions()).ceiling(measured.size(source.parts[-1]))
    if longest is None or longest > _LONGEST_PADDED:
        return None
    found: list[Path] = []
    budget = Budget(knowledge, _STEPS)

    def visit(watched: list[Goal]) -> None:
        """Unfolds the source to its end, and with it the calls that take apart what it gives."""
        state = draft.state
        budget.spend()
        if not fold_constraints(state) or System(_measured(knowledge, draft).conditions()).is_refuted():
            return
        ways = {goal: state.candidates(goal, simplified(knowledge, goal.key).paths) for goal in watched}
        forced = [goal for goal in watched if len(ways[goal]) < 2]
        goal = next(iter(forced + [goal for goal in watched if goal.key == source.key]), None)
        if goal is None:
            found.append(replace(state.freeze(draft.head), spelled_out=path.spelled_out))
            return
        mark = state.mark()
        for way in ways[goal]:
            if state.unfold(goal, way):
                inner = [each for each in state.goals[mark.goals :] if isinstance(each.key, str)]
                visit([*[each for each in watched if each is not goal], *inner])
            state.undo(mark)

    text = resolve(source.parts[-1])
    try:
        visit([goal for goal in draft.goals if isinstance(goal.key, str) and text in unknowns(goal.parts)])
    except Exhausted:
        return None
    return [each for one in found for each in Draft(one).paths()]


def _measured(knowledge: Knowledge, draft: Draft) -> Measured:
    goals = [goal for goal in draft.goals if isinstance(goal.key, str) or is_constraint(goal)]
    return Measured(knowledge, goals, draft.state.guards)


def _is_on_numbers(knowledge: Knowledge, key: Key) -> bool:
    if not isinstance(key, str) or not recurs(knowledge, key) or len(knowledge.group(key)) > 1:
        return False
    found = relation(knowledge, key)
    return any([is_numeric(knowledge, slot.type) for slot in found.parts[: found.input_count]])


def _may_take(draft: Draft, goal: Goal, path: Path) -> bool:
    mark = draft.state.mark()
    is_possible = draft.state.unfold(goal, path) and not is_contradictory(draft.state)
    draft.state.undo(mark)
    return is_possible
