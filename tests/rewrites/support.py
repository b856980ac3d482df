"""Holding a rewritten function against the function as it is written."""

from itertools import product

from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import Numbering, is_constraint
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Knowledge
from jeopardy_core.logic.layouts import parts_of
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Unknown, printable, spine, unknowns
from jeopardy_core.rewrites.evaluator import Evaluator
from jeopardy_core.values import NIL
from tests.meaning.promises import snapshot_of

_CALLS = 200_000
_STEPS = 50_000
_NUMBERS = range(40)


def knowing(source):
    return Knowledge(snapshot_of(source).program)


def as_written(knowledge, argument, name="f", calls=_CALLS):
    """Clause by clause, with no closed form. None if there is no answer."""
    return Evaluator(knowledge, Budget(knowledge, calls), lambda _: None).run(name, argument, calls)


def answers(knowledge, key, parts):
    """Every way to fill in the parts that are None. It trusts no proof, and solves constraints by trial."""
    slots = relation(knowledge, key).parts
    terms = [Unknown(slot) if part is None else part for part, slot in zip(parts, slots, strict=True)]
    state, budget, found = Conjunction(), Budget(knowledge, _STEPS), set()
    state.goals.append(Goal(key, terms))

    def urgency(goal):
        """What cannot branch comes first, and what could make up data without end comes last."""
        if is_constraint(goal):
            count = len(unknowns(goal.parts))
            return (3, goal.key.sign != "=", count) if count else (0,)
        callee = relation(knowledge, goal.key)
        if len(state.candidates(goal, callee.paths)) < 2:
            return (1,)
        has_text = spine(goal.parts[-1])[1] == NIL and not unknowns(goal.parts[-1:])
        return (2,) if has_text or not unknowns(goal.parts[: callee.input_count or None]) else (4,)

    def visit():
        budget.spend()
        if not state.consistent():
            return
        if not state.pending():
            found.add(tuple(map(printable, terms)))
            return
        goal, mark = min(state.pending(), key=urgency), state.mark()
        for option in _solutions(goal) if is_constraint(goal) else relation(knowledge, goal.key).paths:
            if is_constraint(goal):
                state.discharge(goal)
            if state.equate(*option) if is_constraint(goal) else state.unfold(goal, option):
                visit()
            state.undo(mark)

    visit()
    return found


def _solutions(constraint):
    numbering = Numbering()
    condition = numbering.condition(constraint)
    trials = product(_NUMBERS, repeat=len(numbering.unknowns))
    return [(numbering.unknowns, values) for values in trials if condition.holds(values)]


def assert_same_runs(knowledge, key, arguments):
    """Returns the parts of each run. Some of the arguments must have no answer, and several must have one."""
    found, runs = relation(knowledge, "f"), []
    for argument in arguments:
        inputs, result = parts_of(found.layouts[0], argument), as_written(knowledge, argument)
        expected = [] if result is None else [(*inputs, *parts_of(found.layouts[1], result))]
        blanks = [None] * (len(found.parts) - len(inputs))
        assert answers(knowledge, key, [*inputs, *blanks]) == set(expected), argument
        runs += expected
    assert 2 < len(runs) < len(arguments), runs
    return runs


def called(knowledge, key):
    return {call.key for path in relation(knowledge, key).paths for call in path.calls}


def linked(items):
    return ("cons", items[0], linked(items[1:])) if items else NIL


def lists(items, longest):
    return [linked(each) for length in range(longest + 1) for each in product(items, repeat=length)]


def nested(parts):
    return parts[0] if len(parts) == 1 else ("pair", parts[0], nested(parts[1:]))


def tuples(*choices):
    return [nested(each) for each in product(*choices)]
