"""Proving *facts*: two runs of a relation that agree on some parts agree on some others.

"The output determines the input" is invertibility; with some inputs known too, it is invertibility
given implicitly available arguments. Each pair of paths is supposed to agree on the known parts, and the
theories' rules collect what follows until the wanted parts are equal, or the supposition is absurd. A fact
under proof may be used for the calls inside it, which are shorter runs.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from jeopardy_core.invertibility.collisions import undetermined
from jeopardy_core.invertibility.pairs import Claim, rival_paths, suppose
from jeopardy_core.invertibility.proofs import Argument, Proof, Step
from jeopardy_core.invertibility.theories.constructors import MAX_DEPTH, MAX_GOALS, candidates
from jeopardy_core.invertibility.theories.registry import RULES
from jeopardy_core.invertibility.theories.theory import Absurd, Rule, Supposition
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.domains import census, shapes
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import obstacles
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.paths import Mode, Path, Relation
from jeopardy_core.logic.relations import Together, restated, summary
from jeopardy_core.logic.terms import Unknown
from jeopardy_core.rewrites.cases import unfoldable
from jeopardy_core.rewrites.forms import Rewritten
from jeopardy_core.rewrites.sequences.parsers import Parser
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.types import DataRef

CASES = "cases"
"""Each path of a call, or each constructor of an unknown, is taken in turn. Its subject is any key."""

BUDGET = 1_800
"""Steps for one fact, besides a few for each path and call of the relations that it is about."""

STEPS_PER_GUESS = 1_000
_COST_OF_A_GUESS = 50
_MAX_OPEN_GUESSES = 2
_MAX_SWEEPS = 12
_RECURSIVE_SPLITS = 3
_MAX_CONSTRUCTORS = 16

_ABSURDITY = Claim([0], [1], 1)
_ROUTINE = [rule for rule in RULES if rule.effort < 4]


def _allowance(found: Relation) -> int:
    return sum(20 + 60 * len(path.calls) for path in found.paths)


class Prover:
    """One attempt. Facts about other recursive groups come from `elsewhere`, with their own budgets.

    Those about its own come from `shared`, if the group is so large that they have been proved all at once.
    """

    def __init__(
        self,
        knowledge: Knowledge,
        elsewhere: Callable[[Knowledge, Mode], int],
        mode: Mode | None = None,
        steps: int = BUDGET,
        shared: Callable[[Knowledge, Mode], Proof | None] = lambda knowledge, mode: None,
    ) -> None:
        self._knowledge, self._elsewhere, self._shared = knowledge, elsewhere, shared
        self._home = summary(knowledge, mode.key).home if mode else frozenset()
        self._budget = Budget(knowledge, steps)
        self._facts: dict[Mode, Proof] = {}
        """Proved, or supposed while they are under proof."""
        self._paid: set[object] = set()
        self._guessed: set[object] = set()
        self._steps: list[Step] = []
        self._may_open = True
        self._open_guesses = 0
        self._tests_first = True
        """Before a hard proof. In a large group the tests cost more than they save, until one fails."""

    def take_for_granted(self, mode: Mode) -> None:
        self._facts[mode] = Proof(mode, summary(self._knowledge, mode.key).everything)

    def prove(self, mode: Mode) -> Proof:
        """Raises `Exhausted` when its budget is spent."""
        found = self._prove(mode)
        lemmas = {
            each: lemma
            for each, lemma in self._facts.items()
            if each != mode and lemma.determined != each.known
        }
        return replace(found, lemmas=lemmas) if lemmas else found

    def prove_all(self, modes: list[Mode]) -> dict[Mode, Proof]:
        """By one induction: suppose them all, and give up parts until a sweep proves all that is left.

        Sweeps go back and forth, so that a failure reaches its callers in few of them.
        """
        self._facts = {mode: Proof(mode, summary(self._knowledge, mode.key).everything) for mode in modes}
        self._tests_first = False
        for sweep in range(_MAX_SWEEPS):
            self._paid.clear()
            if False not in [self._confirm(mode) for mode in modes[:: 1 if sweep % 2 else -1]]:
                return {mode: self._facts[mode] for mode in modes}
            self._retract(len(modes))
        return {mode: Proof(mode, mode.known) for mode in modes}

    def _confirm(self, mode: Mode) -> bool:
        """Whether all that is supposed of it follows."""
        found, before = simplified(self._knowledge, mode.key), self._facts[mode].determined
        wanted = before & ~mode.known
        arguments: list[Argument] = []
        self._budget.steps = self._budget.spent + BUDGET + _allowance(found)
        with suppress(Exhausted):
            while wanted and (unproved := self._first_failure(found, mode, wanted, arguments)):
                wanted &= ~unproved
                self._facts[mode], self._tests_first = Proof(mode, mode.known | wanted), True
                arguments.clear()
            self._facts[mode] = Proof(mode, mode.known | wanted, tuple(arguments))
            return mode.known | wanted == before
        self._facts[mode], self._tests_first = Proof(mode, mode.known), True
        return False

    def _prove(self, mode: Mode) -> Proof:
        """Suppose that everything is determined, and give up parts until the rest can be proved."""
        found = simplified(self._knowledge, mode.key)
        if mode.key not in self._paid and not self._open_guesses:
            self._paid.add(mode.key)
            self._budget.steps += _allowance(found)
        wanted = found.everything & ~mode.known
        older, outer = len(self._facts) + 1, self._steps
        arguments: list[Argument] = []
        try:
            while wanted:
                self._facts[mode] = Proof(mode, mode.known | wanted)
                unproved = self._first_failure(found, mode, wanted, arguments)
                if not unproved:
                    break
                wanted &= ~unproved
                arguments.clear()
                self._retract(older)
        except Exhausted:
            self._retract(older - 1)
            raise
        finally:
            self._steps = outer
        self._facts[mode] = Proof(mode, mode.known | wanted, tuple(arguments))
        return self._facts[mode]

    def _retract(self, count: int) -> None:
        """Forget what has been proved since there were `count` facts: it may rest on a false supposition."""
        for later in list(self._facts)[count:]:
            if self._facts[later].determined != later.known:
                del self._facts[later]

    def _first_failure(self, found: Relation, mode: Mode, wanted: int, arguments: list[Argument]) -> int:
        tested = Mode(restated(mode.key), mode.known) if isinstance(mode.key, Rewritten) else mode
        for one, other in rival_paths(found.paths, mode.known):
            self._budget.spend(2)
            steps: list[Step] = []
            self._steps = steps
            supposed = suppose(one, other, mode.known, wanted)
            if supposed and not self._is_routine(*supposed):
                refuted = undetermined(self._knowledge, tested) & wanted if self._tests_first else 0
                if unproved := refuted or self.settle(*supposed):
                    return unproved
            if steps or one is not other:
                arguments.append(Argument(one, other, tuple(steps)))
        return 0

    def _is_routine(self, state: Conjunction, claim: Claim) -> bool:
        """The claim follows by the cheapest rules, without starting on another fact of its group."""
        supposed = Supposition(self._knowledge, state, claim, self._budget, self)
        outer, self._may_open = self._may_open, False
        try:
            return self._saturate(supposed, _ROUTINE)
        finally:
            self._may_open = outer

    def is_supposed(self, mode: Mode) -> bool:
        return mode in self._facts

    def determined(self, mode: Mode) -> int:
        shape = summary(self._knowledge, mode.key)
        if shape.functional and not shape.inputs & ~mode.known:
            return shape.everything
        if not shape.home & self._home and not isinstance(mode.key, Together):
            return self._elsewhere(self._knowledge, mode)
        if mode in self._facts and self._facts[mode].determined == shape.everything:
            return shape.everything
        for (key, known), fact in self._facts.items():
            if (
                key == mode.key
                and not known & ~mode.known
                and fact.determined | mode.known == shape.everything
            ):
                return shape.everything
        if mode in self._facts:
            return self._facts[mode].determined
        if found := self._shared(self._knowledge, mode):
            self._facts[mode] = found
            return found.determined
        return self._prove(mode).determined if self._may_open else mode.known

    def guess(self, mode: Mode) -> int:
        if self._open_guesses >= _MAX_OPEN_GUESSES and all(each.key != mode.key for each in self._facts):
            return mode.known
        if mode not in self._facts and mode.key not in self._guessed:
            self._guessed.add(mode.key)
            self._budget.spend(_COST_OF_A_GUESS + 4 * len(simplified(self._knowledge, mode.key).paths))
        steps = self._budget.steps
        self._budget.steps = min(steps, self._budget.spent + STEPS_PER_GUESS)
        self._open_guesses += 1
        try:
            return self.determined(mode)
        except Exhausted:
            self._facts[mode] = Proof(mode, mode.known)
            return mode.known
        finally:
            self._budget.steps = steps
            self._open_guesses -= 1

    def refutes(self, state: Conjunction) -> bool:
        return not self.settle(state, _ABSURDITY)

    def argue(self, state: Conjunction, claim: Claim) -> tuple[Step, ...] | None:
        """The steps that settle the claim, if all of it is settled."""
        self._steps = []
        return None if self.settle(state, claim) else tuple(self._steps)

    def settle(self, state: Conjunction, claim: Claim, splits: int = _RECURSIVE_SPLITS) -> int:
        """The wanted parts that could not be proved equal."""
        supposed = Supposition(self._knowledge, state, claim, self._budget, self)
        return 0 if self._saturate(supposed, RULES) else self._split(supposed, splits)

    def _saturate(self, supposed: Supposition, rules: list[Rule]) -> bool:
        """Whether the rules settle the claim. After any progress, the cheapest has another turn."""
        while supposed.claim.unproved():
            self._budget.spend()
            for rule in rules:
                supposed.subjects = []
                try:
                    has_progressed = rule.apply(supposed)
                except Absurd as absurd:
                    self._steps += [
                        *(Step(rule.name, each) for each in supposed.subjects),
                        Step(rule.name, absurd.args[0], True),
                    ]
                    return True
                self._steps += [Step(rule.name, each) for each in supposed.subjects]
                if has_progressed:
                    break
            else:
                return False
        return True

    def _split(self, supposed: Supposition, splits: int) -> int:
        """Settle each case of one call, or of one guarded unknown."""
        knowledge, state, claim = self._knowledge, supposed.state, supposed.claim
        options: list[tuple[tuple[bool, int, int, int], Goal, list[Path]]] = []
        for goal in unfoldable(state) if len(state.goals) < MAX_GOALS else ():
            recursive = recurs(knowledge, goal.key)
            # What a phrase can start with is known without unfolding it.
            if (
                (splits and goal.depth <= 1 and not isinstance(goal.key, Parser))
                if recursive
                else goal.depth <= MAX_DEPTH
            ):
                paths = candidates(supposed, goal)
                options.append(((recursive, goal.depth, len(paths), len(options)), goal, paths))
        best = min(options, key=lambda option: option[0], default=None)
        unknown = self._guarded(state, splits) if best is None or best[0][0] else None
        mark = state.mark()
        if unknown is not None:
            self._steps.append(Step(CASES, None))
            splits -= not census(knowledge, unknown.type).finite
            for shape in shapes(knowledge, unknown):
                if state.equate([unknown], [shape]) and (unproved := self.settle(state, claim, splits)):
                    return unproved
                state.undo(mark)
            return 0
        if best is None:
            return claim.unproved()
        (recursive, *_), goal, paths = best
        self._steps.append(Step(CASES, goal.key))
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
