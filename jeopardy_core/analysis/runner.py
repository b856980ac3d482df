"""Running terms and functions of a snapshot."""

from jeopardy_core.analysis.queries import Query
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.limits import Limits
from jeopardy_core.logic.functions import broken_dependency
from jeopardy_core.logic.knowledge import TERM
from jeopardy_core.logic.relations import relation
from jeopardy_core.results import Place, Run, RunResult
from jeopardy_core.runtime.evaluation import Machine
from jeopardy_core.runtime.failures import sides
from jeopardy_core.runtime.samples import sample_runs
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.values import show

_DEFAULT_LIMITS = Limits()
_SAMPLE_LIMITS = Limits(seconds=0.2)


class Runner:
    """One for each document: it keeps plans and compiled code between runs. Not for use by two threads."""

    def __init__(self) -> None:
        self._machine: Machine | None = None

    def evaluate(
        self, snapshot: Snapshot, term_text: str, limits: Limits = _DEFAULT_LIMITS, trace: bool = False
    ) -> RunResult:
        return self._run(snapshot, snapshot.term(term_text), limits, trace)

    def call(
        self,
        snapshot: Snapshot,
        name: str,
        value_text: str,
        backward: bool = False,
        limits: Limits = _DEFAULT_LIMITS,
        trace: bool = False,
    ) -> RunResult:
        return self._run(snapshot, snapshot.call(name, backward, value_text), limits, trace)

    def sample(self, snapshot: Snapshot, name: str) -> Run | None:
        """A small real run, if a short search finds one."""
        knowledge = self._load(snapshot, None).knowledge
        if broken_dependency(knowledge, name) is not None:
            return None
        for parts in sample_runs(knowledge, name):
            run = Run(*(show(side) for side in sides(relation(knowledge, name), parts)))
            # The reversible semantics allows fewer runs.
            if (
                snapshot.semantics != "reversible"
                or self.call(snapshot, name, run.input, limits=_SAMPLE_LIMITS).values
            ):
                return run
        return None

    def _load(self, snapshot: Snapshot, query: Query | None) -> Machine:
        if self._machine is None:
            self._machine = Machine(snapshot.program)
        self._machine.load(snapshot.program, query.function if query else None)
        return self._machine

    def _run(self, snapshot: Snapshot, query: Query, limits: Limits, trace: bool) -> RunResult:
        if query.function is None:
            return RunResult("error", (), query.message)
        machine = self._load(snapshot, query)
        broken = broken_dependency(machine.knowledge, TERM)
        if broken is not None:
            return RunResult("error", (), _why_broken(snapshot, broken))

        def where(place: Place) -> str:
            return _line(snapshot, snapshot.span_of(place).start)

        return machine.run(limits, trace, where)


def _line(snapshot: Snapshot, offset: int) -> str:
    return f"line {LineIndex(snapshot.text).position(offset)[0] + 1}"


def _why_broken(snapshot: Snapshot, name: str) -> str:
    start, end = snapshot.functions[name].span
    for diagnostic in snapshot.diagnostics:
        if diagnostic.severity == "error" and start <= diagnostic.span.start <= end:
            return f"`{name}` has an error on {_line(snapshot, diagnostic.span.start)}: {diagnostic.message}"
    return f"`{name}` depends on a declaration that has an error"
