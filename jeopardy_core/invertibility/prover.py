"""Proving *facts*: two runs of a relation that agree on some parts agree on some others.

"The output determines the input" is invertibility; with some inputs known too, it is invertibility
given implicitly available arguments. Each pair of paths is supposed to agree on the known parts, and
what follows is collected until the wanted parts are equal, or the supposition is absurd (the paths
are orthogonal). A fact under proof may be used for the calls inside it, which are shorter runs.
"""

from collections.abc import Sequence
from itertools import combinations, product

from jeopardy_core.invertibility.collisions import undetermined
from jeopardy_core.invertibility.pairs import Claim, agreement, rival_paths, suppose
from jeopardy_core.invertibility.readings import companions, together, with_invariant
from jeopardy_core.invertibility.refutation import is_impossible, shape_of
from jeopardy_core.invertibility.sizes import consequences
from jeopardy_core.invertibility.termination import runs_from_exit
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.domains import census, shapes
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import obstacles
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.loops import Entered, from_exit, loop
from jeopardy_core.logic.paths import Key, Mode, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Unknown, unknowns
from jeopardy_core.types import DataRef

BUDGET = 6_000
"""Steps for one fact, besides a few for each of its relation's paths and calls."""

_STEPS_PER_GUESS = 800
_STEPS_PER_READING = 1_200
_MAX_OPEN_READINGS = 2
_MAX_OPEN_FACTS = 6
_MAX_GOALS = 60
_MAX_DEPTH = 7
_MAX_RECURSIVE_DEPTH = 1
_RECURSIVE_SPLITS = 3
_MAX_READINGS = 6
_MAX_CONSTRUCTORS = 16


_ABSURDITY = Claim([0], [1], 1)


@remembered
def determined(knowledge: Knowledge, mode: Mode) -> int:
    """The parts that the known ones are proved to determine, those included."""
    shape = summary(knowledge, mode.key)
    if mode.known == shape.everything or (shape.functional and not shape.inputs & ~mode.known):
        return shape.everything
    try:
        return Prover(knowledge, mode).prove(mode)
    except Exhausted:
        return mode.known


def determines_all(knowledge: Knowledge, mode: Mode) -> bool:
    return determined(knowledge, mode) == summary(knowledge, mode.key).everything


def readily_determines_all(knowledge: Knowledge, mode: Mode) -> bool:
    """For one guess among many: a true fact rarely needs a whole budget, and a false one often takes it."""
    try:
        found = Prover(knowledge, mode, _STEPS_PER_GUESS).prove(mode)
    except Exhausted:
        return False
    return found == summary(knowledge, mode.key).everything and determines_all(knowledge, mode)


def is_absurd(knowledge: Knowledge, state: Conjunction) -> bool:
    """Whether the calls and guards are proved never to hold together."""
    mark = state.mark()
    try:
        return Prover(knowledge).refutes(state)
    except Exhausted:
        return False
    finally:
        state.undo(mark)


class _Absurd(Exception):
    """What has been supposed cannot hold."""


class Prover:
    """One attempt. Facts about other recursive groups are questions of their own, with their own budgets."""

    def __init__(self, knowledge: Knowledge, mode: Mode | None = None, steps: int = BUDGET) -> None:
        self._knowledge = knowledge
        self._home = summary(knowledge, mode.key).home if mode else frozenset()
        paths = relation(knowledge, mode.key).paths if mode else ()
        self._budget = Budget(knowledge, steps + sum(20 + 60 * len(path.calls) for path in paths))
        self._facts: dict[Mode, int] = {}
        """Proved, or supposed while they are under proof."""
        self._open = 0
        self._open_readings = 0

    def take_for_granted(self, mode: Mode) -> None:
        self._facts[mode] = summary(self._knowledge, mode.key).everything

    def prove(self, mode: Mode) -> int:
        """Suppose that everything is determined, and give up parts until the rest can be proved."""
        found = relation(self._knowledge, mode.key)
        wanted = found.everything & ~mode.known
        older = len(self._facts) + 1
        self._open += 1
        try:
            while wanted:
                self._facts[mode] = mode.known | wanted
                unproved = self._first_failure(found, mode, wanted)
                if not unproved:
                    break
                wanted &= ~unproved
                self._retract(older)
        except Exhausted:
            self._retract(older - 1)
            raise
        finally:
            self._open -= 1
        self._facts[mode] = mode.known | wanted
        return mode.known | wanted

    def _retract(self, count: int) -> None:
        """Forget what has been proved since there were `count` facts: it may rest on a false supposition."""
        for later in list(self._facts)[count:]:
            if self._facts[later] != later.known:
                del self._facts[later]

    def _first_failure(self, found: Relation, mode: Mode, wanted: int) -> int:
        for one, other in rival_paths(found.paths, mode.known):
            self._budget.spend(2)
            supposed = suppose(one, other, mode.known, wanted)
            if supposed is None or self._is_routine(*supposed):
                continue
            if unproved := undetermined(self._knowledge, mode) & wanted or self.settle(*supposed):
                return unproved
        return 0

    def _is_routine(self, state: Conjunction, claim: Claim) -> bool:
        """The claim follows from facts at hand, without starting on another one of its group."""
        outer, self._open = self._open, _MAX_OPEN_FACTS
        try:
            while claim.unproved():
                self._budget.spend()
                if not self._apply_facts(state):
                    return False
        except _Absurd:
            pass
        finally:
            self._open = outer
        return True

    def _determined(self, mode: Mode) -> int:
        shape = summary(self._knowledge, mode.key)
        if not shape.home & self._home or (shape.functional and not shape.inputs & ~mode.known):
            return determined(self._knowledge, mode)
        for (key, known), parts in self._facts.items():
            if key == mode.key and not known & ~mode.known and parts | mode.known == shape.everything:
                return shape.everything
        if mode in self._facts:
            return self._facts[mode]
        return self.prove(mode) if self._open < _MAX_OPEN_FACTS else mode.known

    def refutes(self, state: Conjunction) -> bool:
        return not self.settle(state, _ABSURDITY)

    def settle(self, state: Conjunction, claim: Claim, splits: int = _RECURSIVE_SPLITS) -> int:
        """The wanted parts that could not be proved equal. Cheap steps come first."""
        try:
            while claim.unproved():
                self._budget.spend()
                if not (
                    self._apply_facts(state)
                    or self._unfold_forced(state)
                    or self._refute_calls(state)
                    or self._compare_sizes(state)
                    or self._reread_calls(state)
                ):
                    return self._split(state, claim, splits)
        except _Absurd:
            pass
        return 0

    def _apply_facts(self, state: Conjunction) -> bool:
        """Where two calls agree on some parts, make them agree on whatever those determine."""
        alike: dict[object, list[Goal]] = {}
        for goal in state.goals:
            alike.setdefault((goal.key, goal.origin, goal.depth), []).append(goal)
        twins = [pair for goals in alike.values() for pair in combinations(goals, 2)]
        if True in [self._apply_fact(state, *pair) for pair in twins[::-1] + twins]:
            return True
        alike = {}
        for goal in state.goals:
            alike.setdefault(goal.key, []).append(goal)
        for goals in alike.values():
            for one, other in combinations(goals, 2):
                if (one.origin, one.depth) != (other.origin, other.depth) and self._apply_fact(
                    state, one, other
                ):
                    return True
        return False

    def _apply_fact(self, state: Conjunction, one: Goal, other: Goal) -> bool:
        self._budget.spend()
        shape = summary(self._knowledge, one.key)
        known = agreement(one.parts, other.parts)
        if known == shape.everything:
            if one.value is None and other.value is None:
                state.discharge(other)
            return False
        mode = Mode(one.key, known)
        if mode not in self._facts and runs_from_exit(self._knowledge, mode):
            return False  # Left to `_reread_pair`, which can use the shape in which the loop is entered.
        if known & shape.outputs or (shape.inputs and not shape.inputs & ~known):
            return self._equate(state, one, other, self._determined(mode) & ~known)
        return False

    def _equate(self, state: Conjunction, one: Goal, other: Goal, parts: int) -> bool:
        if not state.equate(
            [one.parts[part] for part in bits(parts)], [other.parts[part] for part in bits(parts)]
        ):
            raise _Absurd
        return parts != 0

    def _candidates(self, state: Conjunction, goal: Goal) -> list[Path]:
        paths = relation(self._knowledge, goal.key).paths
        self._budget.spend(len(paths))
        found = state.candidates(goal, paths)
        if not found:
            raise _Absurd
        return found

    def _unfold_forced(self, state: Conjunction) -> bool:
        """Unfold the calls that have only one path left to take."""
        progress = False
        for goal in state.pending():
            paths = self._candidates(state, goal)
            if len(paths) == 1 and goal.depth < _MAX_DEPTH and len(state.goals) < _MAX_GOALS:
                progress = True
                if not state.unfold(goal, paths[0]):
                    raise _Absurd
        return progress

    def _recursive(self, goals: Sequence[Goal]) -> list[Goal]:
        return [goal for goal in goals if summary(self._knowledge, goal.key).recursive]

    def _refute_calls(self, state: Conjunction) -> bool:
        for goal in self._recursive(state.pending()):
            if is_impossible(self._knowledge, shape_of(goal)):
                raise _Absurd
        return False

    def _reread_calls(self, state: Conjunction) -> bool:
        """Try facts about loops read from their exit, and about calls specialised or taken together."""
        recursive = self._recursive(state.goals)
        lefts, rights = ([goal for goal in recursive if goal.side == side] for side in (0, 1))
        for one, other in product(lefts, rights):
            if one.key == other.key and one.depth == other.depth and self._reread_pair(state, one, other):
                return True
        lefts, rights = ([goal for goal in side if goal.value is None] for side in (lefts, rights))
        shared = unknowns(part for goal in state.goals if goal.side == 1 for part in goal.parts)
        for group in companions(lefts, shared.__contains__)[:_MAX_READINGS] if rights else ():
            options = product(*[[other for other in rights if other.key == goal.key] for goal in group])
            for others in [each for each in options if len(set(each)) == len(each)][:_MAX_READINGS]:
                if self._apply_reading(state, together(self._knowledge, [group, others])):
                    return True
        return False

    def _reread_pair(self, state: Conjunction, one: Goal, other: Goal) -> bool:
        self._budget.spend()
        shape = summary(self._knowledge, one.key)
        known = agreement(one.parts, other.parts)
        if known == shape.everything or not known & shape.outputs:
            return False
        if loop(self._knowledge, one.key):
            pair = from_exit(self._knowledge, [one, other])
            if self._apply_reading(state, pair):
                return True
            assert isinstance(pair[0].key, Entered)
            pair[0].key = pair[1].key = with_invariant(self._knowledge, pair[0].key)
            if self._apply_reading(state, pair):
                return True
            if self._equate(state, one, other, self._determined(Mode(one.key, known)) & ~known):
                return True
        return self._apply_reading(state, together(self._knowledge, [[one], [other]]))

    def _apply_reading(self, state: Conjunction, pair: list[Goal] | None) -> bool:
        if pair is None or self._is_too_deep(pair[0].key):
            return False
        self._budget.spend(4)
        known = agreement(pair[0].parts, pair[1].parts)
        return self._equate(state, pair[0], pair[1], self._try_reading(Mode(pair[0].key, known)) & ~known)

    def _is_too_deep(self, key: Key) -> bool:
        return self._open_readings >= _MAX_OPEN_READINGS and all(mode.key != key for mode in self._facts)

    def _try_reading(self, mode: Mode) -> int:
        """A reading is a guess, so it may spend only a share of the budget."""
        steps = self._budget.steps
        self._budget.steps = min(steps, self._budget.spent + _STEPS_PER_READING)
        self._open_readings += 1
        try:
            return self._determined(mode)
        except Exhausted:
            self._facts[mode] = mode.known
            return mode.known
        finally:
            self._budget.steps = steps
            self._open_readings -= 1

    def _compare_sizes(self, state: Conjunction) -> bool:
        goals = state.pending()
        if not self._recursive(goals):
            return False
        self._budget.spend(4 * len(goals))
        equal = consequences(self._knowledge, goals)
        if equal is None or not state.equate([one for one, _ in equal], [other for _, other in equal]):
            raise _Absurd
        return bool(equal)

    def _split(self, state: Conjunction, claim: Claim, splits: int) -> int:
        """Settle each case of one call, or of one guarded unknown."""
        options: list[tuple[tuple[bool, int, int, int], Goal, list[Path]]] = []
        for goal in state.pending() if len(state.goals) < _MAX_GOALS else ():
            recursive = summary(self._knowledge, goal.key).recursive
            if goal.depth <= (_MAX_RECURSIVE_DEPTH if recursive else _MAX_DEPTH) and (
                splits or not recursive
            ):
                paths = self._candidates(state, goal)
                options.append(((recursive, goal.depth, len(paths), len(options)), goal, paths))
        best = min(options, key=lambda option: option[0], default=None)
        unknown = self._guarded(state, splits) if best is None or best[0][0] else None
        mark = state.mark()
        if unknown is not None:
            splits -= not census(self._knowledge, unknown.type).finite
            for shape in shapes(self._knowledge, unknown):
                if state.equate([unknown], [shape]) and (unproved := self.settle(state, claim, splits)):
                    return unproved
                state.undo(mark)
            return 0
        if best is None:
            return claim.unproved()
        (recursive, *_), goal, paths = best
        for path in paths:
            if state.unfold(goal, path) and (unproved := self.settle(state, claim, splits - recursive)):
                return unproved
            state.undo(mark)
        return 0

    def _guarded(self, state: Conjunction, splits: int) -> Unknown | None:
        """An unknown about whose outermost constructor a guard has something to say."""
        for guard in state.guards:
            for unknown, others in obstacles(guard, state.trail):
                if not isinstance(unknown.type, DataRef):
                    continue
                if census(self._knowledge, unknown.type).finite:
                    if len(shapes(self._knowledge, unknown)) <= _MAX_CONSTRUCTORS:
                        return unknown
                elif splits == _RECURSIVE_SPLITS and all(other.universal for other in others):
                    return unknown
        return None
