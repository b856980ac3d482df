"""Running a term to one of the five outcomes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Protocol, TypeAlias

from jeopardy_core.core import Function, Program
from jeopardy_core.invertibility.availability import runnable, stages
from jeopardy_core.invertibility.ending import Prospect, prospect
from jeopardy_core.limits import Limits
from jeopardy_core.logic.environments import Unbound
from jeopardy_core.logic.frames import Frame
from jeopardy_core.logic.functions import is_conventional, opaque_dependencies
from jeopardy_core.logic.knowledge import TERM, Budget, Exhausted, Knowledge, TooLarge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import function_of, relation
from jeopardy_core.results import Place, RunResult
from jeopardy_core.runtime.answers import Answers, term_goal
from jeopardy_core.runtime.calculated import Compiled
from jeopardy_core.runtime.compiler import Compiler
from jeopardy_core.runtime.dead_ends import descend
from jeopardy_core.runtime.failure_messages import describe
from jeopardy_core.runtime.failures import Failure, ReachedHole, failure_of
from jeopardy_core.runtime.misreadings import grammar_of
from jeopardy_core.runtime.reversible import NO_EXISTENTIALS, Rules, Stuck
from jeopardy_core.runtime.search import Search
from jeopardy_core.runtime.watchdog import run_within
from jeopardy_core.values import Value, show

Writer: TypeAlias = Callable[[Value], str]
"""Makes the text of a run's one value."""

_BRIEF_SEARCH = 600
_STEPS_TO_RETRACE = 600


class Machine:
    """Keeps plans and compiled code from one run to the next."""

    def __init__(self, program: Program) -> None:
        self._reset(program)

    def _reset(self, program: Program) -> None:
        self.knowledge = Knowledge(program)
        self._compiler = Compiler(self.knowledge)

    def load(self, program: Program, term: Function | None = None) -> None:
        self.knowledge.sweep()
        if program is not self.knowledge.program:
            self._compiler = Compiler(self.knowledge)
        self.knowledge.update(program, term)

    def evaluation(self, where: Callable[[Place], str]) -> "Evaluation":
        """Of the loaded term, which reaches nothing broken. `where` names a place in a message."""
        program, term = self.knowledge.program, self.knowledge.term
        assert term is not None
        return (
            _ReversibleRun(program, term, where) if program.semantics == "reversible" else _Run(self, where)
        )

    def within(
        self, limits: Limits, work: Callable[[], object], objection: Callable[[], str] = str
    ) -> str | None:
        """See `run_within`."""
        program, term = self.knowledge.program, self.knowledge.term
        reason = run_within(limits, work, objection)
        if reason is not None:
            # The stop may have come in the middle of any bookkeeping.
            self._reset(program)
            self.knowledge.update(program, term)
        return reason

    def compiled(self, mode: Mode) -> Compiled | None:
        return self._compiler.compiled(mode)

    def search(self, stops_at_holes: bool = False) -> Search:
        budget = Budget(self.knowledge, float("inf"))
        return Search(self.knowledge, budget, self._compiler, stops_at_holes=stops_at_holes)


_UNFINISHED = RunResult("limit")


class Evaluation(Protocol):
    result: RunResult
    effort: int
    """The steps of search that it took."""

    @property
    def found(self) -> Sequence[Value]:
        """See `Answers.found`."""

    def go(self, write: Writer) -> None:
        """Sets `result`. It is for `Machine.within` to call."""

    def stopped(self, reason: str) -> RunResult:
        """The result if `go` was stopped."""


class _Run:
    def __init__(self, machine: Machine, where: Callable[[Place], str]) -> None:
        self._machine = machine
        self._knowledge = machine.knowledge
        self._where = where
        self._answers = Answers(machine.knowledge)
        self._is_solved = False
        self.result, self.effort = _UNFINISHED, 0

    @property
    def found(self) -> Sequence[Value]:
        return self._answers.found

    def go(self, write: Writer) -> None:
        try:
            search = self._solve()
        except ReachedHole as reached:
            self.result = _unfinished(reached, self._where)
            return
        except TooLarge as reason:
            self.result = RunResult("limit", (), str(reason))
            return
        except Exhausted:
            self.result = self.stopped("the values that its open parts may take could not be counted")
            return
        self._is_solved = True
        values = tuple(map(write if len(self._answers.found) == 1 else show, self._answers.values()))
        if not values:
            self.result = RunResult("no-answer", (), "no way to give the term a value was left")
            failure = self._failure(search)
            text, place = describe(self._knowledge, failure) if failure else (self.result.message, None)
            self.result = RunResult(
                "no-answer", (), text + (f" ({self._where(place)})" if place else ""), place, cause=text
            )
        elif len(self._answers.found) == 1:
            self.result = RunResult("value", values)
        else:
            detail = "as each `_` may be anything" if len(values) == 1 else "such as these two"
            self.result = RunResult("ambiguous", values, f"there is more than one answer, {detail}")

    def _solve(self) -> Search:
        """Where a plan may not end outside its range, a fair search gets a moment first."""
        has_holes = bool(opaque_dependencies(self._knowledge, TERM))
        if not has_holes and not is_conventional(self._knowledge, TERM) and not self._is_sure_to_end():
            search = Search(self._knowledge, Budget(self._knowledge, _BRIEF_SEARCH))
            try:
                self._answers.collect(search)
                return search
            except Exhausted:
                pass
        search = self._machine.search(has_holes)
        try:
            self._answers.collect(search)
        finally:
            self.effort = search.budget.spent
        return search

    def _is_sure_to_end(self) -> bool:
        knowledge = self._knowledge
        found = relation(knowledge, TERM)
        for path in found.paths:
            for stage in stages(knowledge, path, found.inputs):
                mode = runnable(knowledge, Mode(path.calls[stage.call].key, stage.known))
                if (
                    mode is None
                    or function_of(mode.key) == TERM
                    or prospect(knowledge, mode) != Prospect.ENDS
                ):
                    return False
        return True

    def _failure(self, search: Search) -> Failure | None:
        """A short run is told as its trace tells it, as far as that is the only way that it could go."""
        knowledge = self._knowledge
        if search.failure and search.failure.inside and not search.has_guessed:
            return search.failure
        retrace = Search(knowledge, Budget(knowledge, _STEPS_TO_RETRACE))
        outermost = None
        with suppress(Exhausted):
            for level in descend(retrace, term_goal(knowledge)):
                summary = level.call._replace(is_summary=True)
                if level.is_one_of_many or grammar_of(knowledge, level.call.key, level.known):
                    return summary
                if level.last:
                    return level.failure
                outermost = outermost or (summary if level.call.key != TERM else None)
        return outermost or self._only_call() if search.has_guessed else search.failure

    def _only_call(self) -> Failure | None:
        paths = relation(self._knowledge, TERM).paths
        if len(paths) != 1 or len(paths[0].calls) != 1 or paths[0].guards:
            return None
        return failure_of(Frame(paths[0].slots).goal(paths[0].calls[0]))._replace(is_summary=True)

    def stopped(self, reason: str) -> RunResult:
        if self.result is not _UNFINISHED:
            return with_remark(self.result, "the place is not shown", reason)
        if self._is_solved and self._answers.found:
            return _unwritten(reason)
        values = self._answers.values()[:1]
        if not values:
            return RunResult("limit", (), f"{reason} before an answer was found")
        text = show(values[0], _LONGEST_UNCONFIRMED)
        return RunResult("limit", (text,), f"{reason}; this answer is unconfirmed, as there may be another")


_LONGEST_UNCONFIRMED = 1_000_000


def _unfinished(reached: ReachedHole, where: Callable[[Place], str]) -> RunResult:
    place = reached.place
    if place is None or place.function == TERM:
        return RunResult("error", (), "the run comes to the `todo` in the term")
    cause = f"the run comes to the `todo` in `{place.function}`"
    return RunResult("error", (), f"{cause} ({where(place)})", place, cause=cause)


def with_remark(result: RunResult, missing: str, reason: str) -> RunResult:
    return replace(result, message="; ".join(filter(None, [result.message, f"{missing}: {reason}"])))


def _unwritten(reason: str) -> RunResult:
    return RunResult("limit", (), f"{reason} while the answer was being written out")


def explain(stuck: Stuck, where: Callable[[Place], str]) -> str:
    return stuck.message([where(place) if place.function else "the term" for place in stuck.places])


class _ReversibleRun:
    found: Sequence[Value] = ()
    effort = 0

    def __init__(self, program: Program, term: Function, where: Callable[[Place], str]) -> None:
        self._program, self._term, self._where = program, term, where
        self._is_solved = False
        self.result = _UNFINISHED

    def go(self, write: Writer) -> None:
        self.result = self._outcome(Rules(self._program), write)

    def _outcome(self, rules: Rules, write: Writer) -> RunResult:
        try:
            value = rules.evaluate(self._term, {0: 0}, self._term.body)
            self._is_solved = True
            return RunResult("value", (write(value),))
        except Stuck as stuck:
            place = stuck.places[0]
            message = explain(stuck, self._where)
            return RunResult("no-answer", (), message, place if place.function else None, cause=stuck.cause)
        except ReachedHole as reached:
            return _unfinished(reached, self._where)
        except Unbound:
            return RunResult("error", (), NO_EXISTENTIALS)

    def stopped(self, reason: str) -> RunResult:
        if self.result is not _UNFINISHED:
            return self.result
        if self._is_solved:
            return _unwritten(reason)
        return RunResult("limit", (), f"{reason} before an answer was found")
