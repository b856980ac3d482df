"""Running terms and functions of a snapshot."""

from dataclasses import replace

from jeopardy_core import library
from jeopardy_core.analysis.blame import blame
from jeopardy_core.analysis.excesses import excess_diagnostics
from jeopardy_core.analysis.imports import file_name
from jeopardy_core.analysis.linker import Linked, Origin
from jeopardy_core.analysis.queries import Query
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.analysis.supplying import Unsuitable, given_type, outermost_call, supplied
from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE
from jeopardy_core.checking.unify import TooLarge
from jeopardy_core.core import HOLE, Function, Program
from jeopardy_core.limits import Limits
from jeopardy_core.logic.functions import broken_dependency, opaque_dependencies, signature
from jeopardy_core.logic.knowledge import TERM
from jeopardy_core.logic.relations import relation
from jeopardy_core.results import Outcome, Place, Run, RunResult, Step, Verdict
from jeopardy_core.runtime.evaluation import Machine, Writer
from jeopardy_core.runtime.failures import sides
from jeopardy_core.runtime.samples import sample_runs
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.values import Value, show
from jeopardy_core.verdicts.findings import finding

_DEFAULT_LIMITS = Limits()
_SAMPLE_LIMITS = Limits(seconds=0.2)


class Runner:
    """One for each document: it keeps plans and compiled code between runs. Not for use by two threads."""

    def __init__(self) -> None:
        self._machine: Machine | None = None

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
    ) -> RunResult:
        """With `given`, a backward run with the parts in the function's `Verdict.given` supplied.

        It is a term for the one part, or for a tuple of them in the order of `Given.names`. The run's
        value is the whole input: `call(snapshot, "add", "5", backward=True, given="3")` gives `(3, 2)`.
        """
        return self.run(snapshot, snapshot.call(name, backward, value_text), limits, trace, given=given)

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

        def where(place: Place) -> str:
            found = snapshot.locate(place, linked)
            return _line(snapshot, found.home, found.span.start) if found else "the term"

        stock = {name for name, it in linked.origins.items() if it.home in library.PATHS and not it.arguments}
        return _in_declarations(machine.run(limits, trace, where, write, stock), linked)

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


def _in_declarations(result: RunResult, linked: Linked) -> RunResult:
    """Its places come to name declarations, which outlast the instances that only this run had."""

    def declared(place: Place | None) -> Place | None:
        if place is None or place.function == HOLE:
            return None
        origin = linked.origins.get(place.function)
        return Place(origin.key, place.site, origin.home) if origin else place

    def step(each: Step) -> Step:
        return replace(each, branch=declared(each.branch), steps=tuple([step(it) for it in each.steps]))

    return replace(result, place=declared(result.place), steps=tuple([step(it) for it in result.steps]))


def _line(snapshot: Snapshot, home: Snapshot, offset: int) -> str:
    line = f"line {LineIndex(home.text).position(offset)[0] + 1}"
    return line if home is snapshot else f"{line} of {file_name(home.path)}"


def _refusal(snapshot: Snapshot, linked: Linked, name: str) -> RunResult:
    """Of a run that reaches this broken function."""
    path, key, _ = linked.origins.get(name) or Origin(None, name)
    home = snapshot.imports.modules[path] if path else snapshot
    kind, title, errors = blame(home, key, () if path else excess_diagnostics(snapshot))
    if kind == "other":
        return RunResult("error", (), f"`{title}` depends on a declaration that has an error")
    fault = f"`{title}` " + ("has an error" if kind == "own" else "may need the import that fails")
    line, error = _line(snapshot, home, errors[0].span.start), errors[0].message
    return RunResult("error", (), f"{fault} on {line}: {error}", cause=f"{fault}: {error}")
