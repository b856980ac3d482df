"""Running terms and functions of a snapshot."""

from jeopardy_core.analysis.blame import blame
from jeopardy_core.analysis.excesses import excess_diagnostics
from jeopardy_core.analysis.linker import Linked, Origin
from jeopardy_core.analysis.prepared_run import PreparedRun, line_in
from jeopardy_core.analysis.queries import Query
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.analysis.supplying import Unsuitable, given_type, outermost_call, supplied
from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE
from jeopardy_core.checking.unify import TooLarge
from jeopardy_core.core import Function, Program
from jeopardy_core.limits import Limits
from jeopardy_core.logic.functions import broken_dependency, opaque_dependencies, signature
from jeopardy_core.logic.knowledge import TERM
from jeopardy_core.logic.relations import relation
from jeopardy_core.results import Outcome, Run, RunResult, Verdict
from jeopardy_core.runtime.evaluation import Machine, Writer
from jeopardy_core.runtime.failures import sides
from jeopardy_core.runtime.samples import sample_runs
from jeopardy_core.values import Value, show
from jeopardy_core.verdicts.findings import finding

_DEFAULT_LIMITS = Limits()
_SAMPLE_LIMITS = Limits(seconds=0.2)


class Runner:
    """One for each document: it keeps plans and compiled code between runs. Not for use by two threads."""

    def __init__(self) -> None:
        self._machine: Machine | None = None
        self._kept: tuple[object, PreparedRun] | None = None
        """The last call, if it was traced."""

    def evaluate(
        self, snapshot: Snapshot, term_text: str, limits: Limits = _DEFAULT_LIMITS, trace: bool = False
    ) -> RunResult:
        return self.run(snapshot, snapshot.term(term_text), limits, trace)

    def call(
        self,
        snapshot: Snapshot,
        name: str,
        value_text: str,
        backward: bool = False,
        limits: Limits = _DEFAULT_LIMITS,
        trace: bool = False,
        given: str | None = None,
        at: str | None = None,
    ) -> RunResult:
        """With `given`, a backward run with the parts in the function's `Verdict.given` supplied.

        It is a term for the one part, or for a tuple of them in the order of `Given.names`. The run's
        value is the whole input: `call(snapshot, "add", "5", backward=True, given="3")` gives `(3, 2)`.

        With `at`, which is a step's `more`, the trace is of the calls inside that step.
        """
        asked = (snapshot, name, value_text, backward, given)
        kept, self._kept = self._kept, None
        run = kept[1] if kept and at is not None and kept[0] == asked else None
        prepared = run or self.prepare(snapshot, snapshot.call(name, backward, value_text), limits, given)
        if isinstance(prepared, RunResult):
            return prepared
        self._kept = (asked, prepared) if trace else None
        return prepared.result(limits, trace, at)

    def sample(self, snapshot: Snapshot, name: str) -> Run | None:
        """A small real run, if a short search finds one."""
        knowledge = self._load(snapshot.program, None).knowledge
        if broken_dependency(knowledge, name) is not None or opaque_dependencies(knowledge, name):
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

    def given_type(self, snapshot: Snapshot, name: str) -> str | None:
        """The type of what `call` takes as `given`. None if the function's verdict has no given parts."""
        knowledge = self._load(snapshot.program, None).knowledge
        given = finding(knowledge, name).verdict.given
        return given and given_type(knowledge, snapshot.catalogue, given, signature(knowledge, name))

    def _load(self, program: Program, term: Function | None) -> Machine:
        if self._machine is None:
            self._machine = Machine(program)
        self._machine.load(program, term)
        return self._machine

    def run(
        self,
        snapshot: Snapshot,
        query: Query,
        limits: Limits,
        trace: bool,
        write: Writer = show,
        given: str | None = None,
    ) -> RunResult:
        """`given` is for a query that `Snapshot.call` has made: see `call`."""
        prepared = self.prepare(snapshot, query, limits, given, write)
        return prepared if isinstance(prepared, RunResult) else prepared.result(limits, trace)

    def prepare(
        self, snapshot: Snapshot, query: Query, limits: Limits, given: str | None = None, write: Writer = show
    ) -> PreparedRun | RunResult:
        """Or else why it cannot be run."""
        if query.function is None:
            return RunResult("error", (), query.message)
        linked, term = snapshot.link_term(query.function)
        if isinstance(term, str):
            return RunResult("error", (), term)
        machine = self._load(linked.program, term)
        broken = broken_dependency(machine.knowledge, TERM)
        if broken is not None:
            return _refusal(snapshot, linked, broken)
        if given is not None:
            narrowed = self._supply(snapshot, linked, term, snapshot.term(given), limits)
            if isinstance(narrowed, RunResult):
                return narrowed
            machine = self._load(linked.program, narrowed)
        return PreparedRun(snapshot, linked, machine, write)

    def _supply(
        self, snapshot: Snapshot, linked: Linked, term: Function, supply: Query, limits: Limits
    ) -> Function | RunResult:
        """The loaded term with its given parts in place, or else why that cannot be."""
        call = outermost_call(term)
        if call is None or not call.inverted:
            return RunResult("error", (), "A part of the input can be given only to a backward run.")
        verdict = finding(self._load(linked.program, term).knowledge, call.function).verdict
        if verdict.given is None:
            return RunResult("error", (), f"`{call.function}` {_why_nothing_is_given(verdict)}.")
        values: list[Value] = []

        def keep(value: Value) -> str:
            values.append(value)
            return ""

        result = self.run(snapshot, supply, limits, False, keep)
        if result.outcome != "value" or supply.function is None:
            outcome: Outcome = "limit" if result.outcome == "limit" else "error"
            cause = result.cause and f"In what is given: {result.cause}"
            return RunResult(outcome, (), f"In what is given: {result.message}", result.place, cause=cause)
        knowledge, type_ = self._load(linked.program, term).knowledge, supply.function.signature.output
        try:
            return supplied(knowledge, snapshot.catalogue, term, verdict.given, values[0], type_)
        except Unsuitable as reason:
            return RunResult("error", (), str(reason))
        except TooLarge:
            return RunResult(
                "error", (), f"With what is given, a type has more than {MAX_TYPE_SIZE:,} parts."
            )


def _why_nothing_is_given(verdict: Verdict) -> str:
    if verdict.kind == "invertible":
        return "is invertible, so it runs backwards with nothing given"
    if verdict.unjudged:
        return "can come to a `todo`, so it is not known yet what it must be given"
    return "is not proved invertible given any part of its input, so there is nothing to give"


def _refusal(snapshot: Snapshot, linked: Linked, name: str) -> RunResult:
    """Of a run that reaches this broken function."""
    path, key, _ = linked.origins.get(name) or Origin(None, name)
    home = snapshot.imports.modules[path] if path else snapshot
    kind, title, errors = blame(home, key, () if path else excess_diagnostics(snapshot))
    if kind == "other":
        return RunResult("error", (), f"`{title}` depends on a declaration that has an error")
    fault = f"`{title}` " + ("has an error" if kind == "own" else "may need the import that fails")
    line, error = line_in(snapshot, home, errors[0].span.start), errors[0].message
    return RunResult("error", (), f"{fault} on {line}: {error}", cause=f"{fault}: {error}")
