"""Solving goals that no plan covers: logic variables, a trail, and iterative deepening for fairness."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from jeopardy_core.core import HOLE
from jeopardy_core.invertibility.availability import as_loop, known_parts, runnable
from jeopardy_core.invertibility.ending import Prospect, prospect
from jeopardy_core.invertibility.facts import determines_all
from jeopardy_core.invertibility.refutation import is_impossible, shape_of
from jeopardy_core.logic.domains import all_inhabited
from jeopardy_core.logic.frames import Goal, enter
from jeopardy_core.logic.guards import Unequal, instances, narrow, solved_forms
from jeopardy_core.logic.knowledge import TERM, Budget, Exhausted, Knowledge
from jeopardy_core.logic.loops import from_exit
from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import function_of, summary
from jeopardy_core.logic.terms import Node, Term, Trail, undo, unify
from jeopardy_core.runtime.failures import Failure, NoAnswer, OutOfFuel, ReachedHole, failure_of
from jeopardy_core.runtime.selection import Goals, Outlook, Selector
from jeopardy_core.values import Value

if TYPE_CHECKING:  # Verdicts search without a compiler, and start sooner for not loading it.
    from jeopardy_core.runtime.compiler import Compiler

_COST_OF_A_CHOICE = 3
_FIRST_INCREMENT = 8
_FIRST_FUEL = 1_000
_FUEL_PER_STEP = 200
_STEPS_PER_REFUTATION = 200
_SHAPE_DEPTH = 4
_SHAPE_NUMBER = 1 << 30


class _State(NamedTuple):
    goals: Goals
    guards: list[Unequal]
    cost: int
    """Of the steps that led here."""


class _Choice(NamedTuple):
    goal: Goal
    outlook: Outlook
    rest: _State


class Search:
    """Raises `Exhausted` when the budget runs out."""

    def __init__(
        self,
        knowledge: Knowledge,
        budget: Budget,
        compiler: "Compiler | None" = None,
        trail: Trail | None = None,
        stops_at_holes: bool = False,
    ) -> None:
        self.knowledge = knowledge
        self.budget = budget
        self.trail: Trail = [] if trail is None else trail
        self.failure: Failure | None = None
        """The one that the search came furthest to find."""
        self.has_guessed = False
        """Then `failure` is only one of the dead ends."""
        self.backward_fuel: int | None = None
        """If set, a backward plan that may not end gets this much, and then the search is exhausted."""
        self._compiler = compiler
        self._selector = Selector(knowledge, compiler, self.trail, stops_at_holes)
        self._furthest = -1
        self._refutations = 0
        self._cut = False
        self._fuel = _FIRST_FUEL
        self._starved = 0
        """How many guessed calls have run out of fuel."""

    def forget_failure(self) -> None:
        self.failure, self._furthest, self.has_guessed = None, -1, False

    def has_plan(self, mode: Mode) -> bool:
        return self._compiler is not None and self._compiler.compiled(mode) is not None

    def first(self, goals: Sequence[Goal], guards: list[Unequal], term: Term) -> Value | None:
        """The value of a term in some solution. Nothing stays bound."""
        mark = len(self.trail)
        try:
            for left in self.solutions(goals, guards):
                for solved in solved_forms(self.knowledge, left, self.trail, self.budget):
                    return next(instances(self.knowledge, term, solved, self.trail, self.budget))
            return None
        finally:
            undo(self.trail, mark)

    def solutions(
        self, goals: Sequence[Goal], guards: list[Unequal], skip: Callable[[], bool] = lambda: False
    ) -> Iterator[list[Unequal]]:
        """Yield the remaining guards of each solution, with its bindings in place. Some may come twice.

        Branches are dropped while `skip` says that they can tell nothing new.
        """
        found = self._advance(_State(_push(goals, None), guards, 0), None, goals)
        if isinstance(found, _State):
            yield found.guards
        elif found is not None and not skip():
            self.has_guessed = True
            yield from self._deepen(found, skip)

    def _deepen(self, root: _Choice, skip: Callable[[], bool]) -> Iterator[list[Unequal]]:
        """Go a little deeper each round, by as much as makes the work double or so."""
        bound, increment, last_work = root.rest.cost, _FIRST_INCREMENT, 50
        complete = bound
        while True:
            started, starved = self.budget.spent, self._starved
            # Where the tree starts to branch, a long stride would get lost in its first corner.
            patience = started + 16 * last_work if increment > _FIRST_INCREMENT else float("inf")
            self._cut = False
            for solved in self._explore(root, bound + increment, patience, skip):
                if solved.cost > complete:
                    yield solved.guards
            work, starved = self.budget.spent - started, self._starved - starved
            if self.budget.spent > patience:
                increment = max(_FIRST_INCREMENT, increment // 4)
                continue
            if not self._cut and not starved:
                return
            bound += increment
            if not starved:
                complete = bound
            elif not self._cut or starved * self._fuel < work * _FUEL_PER_STEP:
                self._fuel *= 2
            increment = increment * 2 if work < 3 * last_work else max(_COST_OF_A_CHOICE, increment // 2)
            last_work = max(work, 50)

    def _explore(
        self, root: _Choice, bound: int, patience: float, skip: Callable[[], bool]
    ) -> Iterator[_State]:
        start = len(self.trail)
        stack = [(start, root, 0)]
        while stack and self.budget.spent <= patience:
            mark, choice, index = stack.pop()
            undo(self.trail, mark)
            goal, outlook, rest = choice
            if index + 1 < len(outlook.paths):
                stack.append((mark, choice, index + 1))
            self.budget.spend()
            state = self._unfold(goal, outlook, outlook.paths[index], rest, _COST_OF_A_CHOICE)
            found = self._advance(state, bound) if state else None
            if isinstance(found, _State):
                cut = self._cut
                yield found
                self._cut = cut
            elif found is not None and not skip():
                stack.append((len(self.trail), found, 0))
        undo(self.trail, start)

    def _advance(
        self, state: _State, bound: int | None, roots: Sequence[Goal] = ()
    ) -> _State | _Choice | None:
        """Take forced steps until all is solved, a choice must be made, or the branch ends.

        Without a bound no choice has been made yet, so every goal met has to be solved.
        """
        while state.goals is not None:
            if bound is not None and state.cost >= bound:
                self._cut = True
                return None
            self.budget.spend()
            goal, outlook, others = self._selector.select(state.goals)
            rest = _State(others, state.guards, state.cost)
            following: _State | None
            is_unfinished = self._selector.is_unfinished(goal.key)
            if is_unfinished and goal.key == HOLE:
                raise ReachedHole(goal.origin.place if goal.origin else None)
            if outlook.compiled:
                following = self._run(goal, outlook, rest, is_guess=bound is not None)
            elif not outlook.paths or (not is_unfinished and self.is_hopeless(goal)):
                self._fail(goal, rest.cost)
                return None
            elif outlook.from_exit:
                following = _State((self._from_exit(goal), others), rest.guards, rest.cost + 1)
            elif bound is None and goal not in roots and self._has_one_answer(outlook):
                following = self._commit(goal, rest)
            elif len(outlook.paths) == 1:
                following = self._unfold(goal, outlook, outlook.paths[0], rest, 1)
            else:
                return _Choice(goal, outlook, rest)
            if following is None:
                return None
            state = following
        return state

    def _unfold(self, goal: Goal, outlook: Outlook, path: Path, rest: _State, cost: int) -> _State | None:
        mark = len(self.trail)
        entered = (
            enter(path, goal, self.trail) if all_inhabited(self.knowledge, path.slots, goal.scope) else None
        )
        guards = narrow(rest.guards, self.trail) if entered else None
        if entered is None or guards is None:
            undo(self.trail, mark)
            self._fail(goal, rest.cost)
            return None
        goals = [entered[0].goal(call, goal.depth + 1) for call in path.calls]
        if len(goals) > 1 and summary(self.knowledge, goal.key).inputs & ~outlook.mode.known:
            goals.reverse()
        return _State(_push(goals, rest.goals), guards + entered[1], rest.cost + cost)

    def _run(self, goal: Goal, outlook: Outlook, rest: _State, is_guess: bool) -> _State | None:
        """A wrong guess may never end, and must not keep the search from the other branches."""
        assert outlook.compiled
        known, run = outlook.compiled
        fuel = self._fuel if is_guess else self.backward_fuel and self._fuel_for(outlook.mode)
        if self._compiler and fuel:
            self._compiler.metered.fuel = fuel
            known, run = self._compiler.metered.compiled(outlook.mode) or outlook.compiled
        try:
            answer = run(*[outlook.parts[part] for part in bits(known)])
        except OutOfFuel:
            if not is_guess:
                raise Exhausted from None
            self._starved += 1
            return None
        except NoAnswer as failed:
            if rest.cost >= self._furthest:
                self.failure, self._furthest = failed.failure(self.knowledge, goal), rest.cost
            return None
        values = iter([answer] if len(goal.parts) - known.bit_count() == 1 else answer or ())
        parts = [part if known >> index & 1 else next(values) for index, part in enumerate(outlook.parts)]
        return self._accept(goal, parts, rest)

    def _fuel_for(self, mode: Mode) -> int | None:
        is_backward = summary(self.knowledge, mode.key).inputs & ~mode.known
        planned = runnable(self.knowledge, mode) if is_backward else None
        return self.backward_fuel if planned and prospect(self.knowledge, planned) != Prospect.ENDS else None

    def _has_one_answer(self, outlook: Outlook) -> bool:
        if self._compiler is None or outlook.rank > 1 or function_of(outlook.mode.key) == TERM:
            return False
        return determines_all(self.knowledge, outlook.mode)

    def _commit(self, goal: Goal, rest: _State) -> _State | None:
        """Solve a goal by itself and keep the first answer, there being no second."""
        answer = self.first([goal], [], Node("", list(goal.parts)))
        return self._accept(goal, answer[1:], rest) if isinstance(answer, tuple) else None

    def _accept(self, goal: Goal, values: Sequence[Value], rest: _State) -> _State | None:
        mark = len(self.trail)
        agree = all(unify(term, value, self.trail) for term, value in zip(goal.parts, values, strict=True))
        guards = narrow(rest.guards, self.trail) if agree else None
        if guards is None:
            undo(self.trail, mark)
            self._fail(goal, rest.cost, values)
            return None
        return _State(rest.goals, guards, rest.cost + 1)

    def _from_exit(self, goal: Goal) -> Goal:
        """A reading that has been rewritten may have constraints, which only its plan can solve."""
        proved = as_loop(self.knowledge, goal, (), ()) if self._compiler else None
        if (
            proved
            and self._compiler
            and self._compiler.compiled(Mode(proved.key, known_parts(proved.parts, ())))
        ):
            return proved
        return from_exit(self.knowledge, goal.key, [goal])[0]

    def is_hopeless(self, goal: Goal) -> bool:
        """Now and then, see whether a recursion that goes on and on can be shown to lead nowhere."""
        depth = goal.depth
        if (
            depth < 4
            or depth & (depth - 1)
            or self._refutations > 4 + self.budget.spent // _STEPS_PER_REFUTATION
        ):
            return False
        shape = summary(self.knowledge, goal.key)
        if not shape.recursive or all(
            type(part) in (int, tuple) for part in goal.parts[: shape.inputs.bit_count()]
        ):
            return False
        self._refutations += 1
        return is_impossible(self.knowledge, shape_of(goal, _SHAPE_DEPTH, _SHAPE_NUMBER))

    def _fail(self, goal: Goal, cost: int, instead: Sequence[Value] = ()) -> None:
        if cost > self._furthest:
            self.failure = failure_of(goal, instead)
            self._furthest = cost


def _push(goals: Sequence[Goal], rest: Goals) -> Goals:
    for goal in reversed(goals):
        rest = (goal, rest)
    return rest
