"""Other ways to read calls, for when nothing can be proved of them as they are written.

Proofs compare two runs and plans follow one, so each function here takes the calls of any number of runs.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from jeopardy_core.arithmetic.solver import System
from jeopardy_core.invertibility.refutation import is_impossible, shape_of
from jeopardy_core.invertibility.termination import runs_from_exit
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import is_constraint
from jeopardy_core.logic.domains import census, shapes
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.loops import Entered, from_exit, loop
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import Member, Together, restated, summary
from jeopardy_core.logic.sketches import NUMBER, SUCCESSOR, Sketch, Sketcher, top
from jeopardy_core.logic.terms import Node, Term, Unknown, identical, resolve, unknowns
from jeopardy_core.rewrites.cases import has_no_case, unfoldable
from jeopardy_core.rewrites.recursions import steady_parts
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.rewrites.sizes import Measured
from jeopardy_core.types import DataRef, Type, type_variables
from jeopardy_core.values import NIL

_MAX_TOGETHER = 4
_MAX_PATHS = 100
_LARGEST_KEPT = 1 << 30


def together(knowledge: Knowledge, runs: Sequence[Sequence[Goal]]) -> list[Goal] | None:
    """For each run, its calls as one: side by side if there are several, specialised if there is one."""
    paths = 1
    for goal in runs[0]:
        paths *= len(simplified(knowledge, goal.key).paths)
    sketcher = Sketcher()
    depth = 1 if len(runs[0]) == 1 else 0
    shared = {each for goal in runs[0] for each in map(resolve, goal.parts) if type(each) is Unknown}
    calls = []
    for goals in zip(*runs, strict=True):
        columns = zip(*[goal.parts for goal in goals], strict=True)
        steady = steady_parts(knowledge, restated(goals[0].key))
        sketches = tuple(
            sketcher.sketch(column, 1, _LARGEST_KEPT)
            if _is_kept(column, steady >> part & 1)
            else sketcher.sketch(column, depth or _wraps(column[0], shared))
            for part, column in enumerate(columns)
        )
        calls.append(
            Member(simplified(knowledge, goals[0].key).key, sketches, _finite_types(knowledge, goals))
        )
    _, sketches, types = calls[0]
    nothing_new = depth == 1 and not types and sketches == tuple(range(len(sketches)))
    if nothing_new or paths > _MAX_PATHS:
        return None
    return [
        Goal(Together(tuple(calls)), sketcher.parts(n), origin=run[0].origin) for n, run in enumerate(runs)
    ]


def _wraps(term: Term, shared: set[Unknown]) -> bool:
    """It is like `[just p]`, where another of the calls takes `p`."""
    term = resolve(term)
    return type(term) is Node and len(term.fields) == 1 and not shared.isdisjoint(unknowns([term]))


def _is_kept(column: Sequence[Term], is_steady: int) -> bool:
    """A constant that the recursion does not change, or a flag, is worth a relation of its own."""
    first = resolve(column[0])
    is_flag = type(first) is tuple and len(first) == 1 and first != NIL
    return (is_flag or (type(first) is int and bool(is_steady))) and all(
        identical(first, each) for each in column
    )


def _finite_types(knowledge: Knowledge, goals: Sequence[Goal]) -> tuple[tuple[int, Type], ...]:
    return tuple(
        (variable, type_)
        for variable, type_ in sorted((goals[0].scope or {}).items())
        if all(goal.scope and goal.scope.get(variable) == type_ for goal in goals)
        and not type_variables(type_)
        and census(knowledge, type_).finite
    )


def companions(goals: Sequence[Goal], is_known: Callable[[Unknown], bool]) -> list[tuple[Goal, ...]]:
    """Sets of calls that share a part which is still unknown: first the pairs, then larger ones."""
    open_parts = {goal: {each for each in unknowns(goal.parts) if not is_known(each)} for goal in goals}
    pairs = [pair for pair in combinations(goals, 2) if open_parts[pair[0]] & open_parts[pair[1]]]
    linked = tuple(goal for goal in goals if any(goal in pair for pair in pairs))
    return [*pairs, *([linked] if 2 < len(linked) <= _MAX_TOGETHER else [])]


def is_read_from_exit(knowledge: Knowledge, mode: Mode) -> bool:
    return recurs(knowledge, mode.key) and runs_from_exit(knowledge, Mode(restated(mode.key), mode.known))


def as_loops(
    knowledge: Knowledge, goals: Sequence[Goal], beside: Sequence[Sequence[Goal]]
) -> Iterator[list[Goal]]:
    """Each run's call of a loop, read from its exit, with and then without the tests at its entry."""
    key = simplified(knowledge, goals[0].key).key
    found = loop(knowledge, key)
    if found is None:
        return
    tests = []
    for test in beside[0]:
        twins = [
            next((g for g in run if (g.key, g.origin) == (test.key, test.origin)), None) for run in beside[1:]
        ]
        is_test = is_constraint(test) or summary(knowledge, test.key).functional
        if is_test and not test.assumed and restated(test.key) != restated(key) and None not in twins:
            tests.append([test, *filter(None, twins)])
    tried = []
    for given in (tests, []):
        reading = from_exit(knowledge, key, goals, given)
        plain = reading[0].key
        assert isinstance(plain, Entered)
        sharp = _with_invariant(knowledge, plain)
        # What is known of a part that changes keeps a plan from stepping back for ever.
        changing = [each for part, each in enumerate(sharp.invariant) if not found.constant >> part & 1]
        for entered in (plain, sharp) if all(isinstance(each, int) for each in changing) else (sharp, plain):
            if entered not in tried:
                tried.append(entered)
                yield [Goal(entered, g.parts, g.scope, g.origin, g.depth, g.side) for g in reading]


@remembered
def _with_invariant(knowledge: Knowledge, key: Entered) -> Entered:
    """The reading, with those outermost constructors of its entry that every step keeps."""
    kept = {part: _outermost(sketch) for part, sketch in enumerate(key.entry) if not isinstance(sketch, int)}
    while True:
        reading = replace(key, invariant=_invariant(kept, len(key.entry)))
        broken = [part for part in kept if not _keeps(knowledge, reading, part)]
        if not broken:
            return reading
        kept = {part: shape for part, shape in kept.items() if part not in broken}


def _outermost(sketch: Sketch) -> tuple[str, int]:
    """A constructor, as `top` names it or as the two kinds of number, and how many fields it has."""
    assert isinstance(sketch, tuple)
    if sketch[0] in (NUMBER, SUCCESSOR):
        return (SUCCESSOR, 1) if sketch[1] else (NUMBER, 0)
    return sketch[0], len(sketch) - 1


def _invariant(kept: dict[int, tuple[str, int]], count: int) -> tuple[Sketch, ...]:
    if not kept:
        return tuple(range(count))
    holes = iter(range(1 << 30))
    sketches: list[Sketch] = []
    for part in range(count):
        name, arity = kept.get(part, ("", 0))
        numbers = {NUMBER: (0,), SUCCESSOR: (1,)}.get(name, ())
        sketches.append((name, *numbers, *[next(holes) for _ in range(arity)]) if name else next(holes))
    return tuple(sketches)


def _keeps(knowledge: Knowledge, reading: Entered, part: int) -> bool:
    count = len(reading.entry)
    for step in reading.loop(knowledge).steps:
        state = Conjunction()
        states = state.assume(step)
        before = reading.state(knowledge, reading.invariant)
        wanted = top(resolve(before[part]))
        if not state.equate(states[:count], before):
            continue
        after = resolve(states[count + part])
        if type(after) is Unknown and not isinstance(after.type, DataRef):
            return False
        mark = state.mark()
        for shape in shapes(knowledge, after) if type(after) is Unknown else [after]:
            if top(shape) != wanted and state.equate([after], [shape]) and not _absurd(knowledge, state):
                return False
            state.undo(mark)
    return True


def _absurd(knowledge: Knowledge, state: Conjunction) -> bool:
    """Decided without facts, which may themselves be waiting for the invariant."""
    if True in [is_impossible(knowledge, shape_of(goal)) for goal in unfoldable(state)]:
        return True
    sizes = Measured(knowledge, state.goals, state.guards)
    return System(sizes.conditions()).is_refuted() or has_no_case(knowledge, state)
