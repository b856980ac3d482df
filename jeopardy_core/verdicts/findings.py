"""The verdict on one function, with what its diagnostics need."""

from collections.abc import Callable

from jeopardy_core.core import HOLE
from jeopardy_core.invertibility.facts import determines_all, proof
from jeopardy_core.invertibility.pairs import agreement
from jeopardy_core.logic.functions import broken_dependency, definition, opaque_dependencies, outline
from jeopardy_core.logic.knowledge import Knowledge, TooLarge, remembered
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import function_of, relation, summary
from jeopardy_core.records import record
from jeopardy_core.results import Place, Reason, Run, Verdict, broken_verdict
from jeopardy_core.runtime.failures import sides
from jeopardy_core.values import show
from jeopardy_core.verdicts.causes import Cause, Overlap, overlaps, suspected_cause, witnessed_cause
from jeopardy_core.verdicts.caveats import never_returns, of_backward_runs, of_run_time_check
from jeopardy_core.verdicts.counterexamples import find_witness, inputs_tried
from jeopardy_core.verdicts.first_match import risky_branches
from jeopardy_core.verdicts.given import needed_parts
from jeopardy_core.verdicts.naming import describe_parts
from jeopardy_core.verdicts.notes import Notes
from jeopardy_core.verdicts.parameters import conditional, proviso, relied_on
from jeopardy_core.verdicts.reasons import main_reasons
from jeopardy_core.verdicts.wording import (
    advice,
    cause_clause,
    collision,
    overlapping_branches,
    place_of_cause,
    quoted,
    sentence,
)

_MAX_HIGHLIGHTS = 6
_ALL_IS_KEPT = "Every part of its input can be recovered from its result."
_NO_RULE = "no rule shows that its result determines its input"


@record(frozen=True, slots=True)
class Finding:
    verdict: Verdict
    problem: str = ""
    """What to tell the user if the function is an entry point. Empty if there is nothing to tell."""
    advice: str = ""
    cause: Cause | None = None
    cause_text: str = ""
    overlaps: tuple[Overlap, ...] = ()
    way: tuple[Place, ...] = ()
    """The calls that lead to the cause, outermost first."""


def _blocked(knowledge: Knowledge, name: str) -> Finding | None:
    broken = broken_dependency(knowledge, name)
    if broken == name:
        return Finding(broken_verdict(name, name))
    if broken is not None:
        culprit = broken.partition(" ")[0]  # Of an instance, such as `map inc`, the declaration.
        call = _call_towards(knowledge, name, lambda callee: broken_dependency(knowledge, callee) is not None)
        return Finding(broken_verdict(name, culprit, call))
    if HOLE in opaque_dependencies(knowledge, name):
        reason = Reason(
            f"`{name}` can come to a `todo`, so it is not judged yet.",
            _call_towards(knowledge, name, lambda callee: HOLE in opaque_dependencies(knowledge, callee)),
        )
        return Finding(Verdict("unknown", (reason,), unjudged="unfinished (it can come to a todo)"))
    return None


def _call_towards(knowledge: Knowledge, name: str, leads_there: Callable[[str], bool]) -> Place | None:
    """The first such call, and if it can be, one that leaves the function's recursive group."""
    group = knowledge.group(name)
    calls = [each for each in outline(knowledge, name).applications.values() if leads_there(each.function)]
    first = min(calls, key=lambda it: (it.function == name, it.function in group, it.site), default=None)
    return Place(name, first.site) if first else None


def finding(knowledge: Knowledge, name: str) -> Finding:
    try:
        under = _reversible if knowledge.program.semantics == "reversible" else _invertible
        return under(knowledge, name)
    except TooLarge as reason:
        problem = f"`{name}` could not be analysed: {reason}"
        return Finding(Verdict("unknown", (Reason(f"{problem}."),)), problem)


@remembered
def _reversible(knowledge: Knowledge, name: str) -> Finding:
    if blocked := _blocked(knowledge, name):
        return blocked
    risky = risky_branches(knowledge, name)
    parameters = relied_on(knowledge, name)
    callees = f"all that it calls{f' besides {quoted(parameters)}' if parameters else ''}"
    headline = (
        f"`{name}` and {callees} are linear, "
        f"so it is invertible{proviso(knowledge, name)} by the paper's theorem 2."
    )
    caveat = never_returns(knowledge, name) or of_run_time_check(knowledge, name)
    risks = [
        Reason(
            f"A run has no answer where {overlapping_branches(knowledge, each)} give the same result.", place
        )
        for each in risky[:_MAX_HIGHLIGHTS]
        if (place := place_of_cause(each)) not in [reason.place for reason in caveat.reasons]
    ]
    verdict = Verdict("invertible", (Reason(headline), *caveat.reasons, *risks), caveat=caveat.brief)
    if opaque_dependencies(knowledge, name):
        return Finding(conditional(knowledge, name, verdict))  # Each use has its own warnings.
    return Finding(verdict, overlaps=tuple(risky))


@remembered
def _invertible(knowledge: Knowledge, name: str) -> Finding:
    if blocked := _blocked(knowledge, name):
        return blocked
    shape = summary(knowledge, name)
    unproved = [
        side for side in (shape.outputs, shape.inputs) if not determines_all(knowledge, Mode(name, side))
    ]
    if unproved and definition(knowledge, name).assumed:
        return Finding(
            conditional(knowledge, name, _not_proved_in_general(knowledge, Mode(name, unproved[0])))
        )
    if unproved:
        return _not_proved(knowledge, name, Mode(name, unproved[0]))
    notes = Notes(knowledge, name, 0, None)
    cases = notes.cases()
    headline = (
        f"`{name}` is invertible{proviso(knowledge, name)}: "
        "it is proved that no output has two inputs, and no input two outputs."
    )
    if caveat := never_returns(knowledge, name):
        reasons = []
    else:
        caveat = of_backward_runs(knowledge, name)
        firsts: dict[str, Reason] = {}
        for reason in (
            *main_reasons(knowledge, proof(knowledge, Mode(name, shape.outputs))),
            *notes.highlights,
        ):
            firsts.setdefault(reason.text, reason)
        reasons = list(firsts.values())[:_MAX_HIGHLIGHTS] or [Reason(_ALL_IS_KEPT)]
    verdict = Verdict(
        "invertible",
        (Reason(headline), *reasons, *caveat.reasons),
        None,
        None,
        notes.calls(),
        cases,
        caveat.brief,
    )
    return Finding(conditional(knowledge, name, verdict) if definition(knowledge, name).assumed else verdict)


def _not_proved_in_general(knowledge: Knowledge, mode: Mode) -> Verdict:
    """There is nothing to run, so no counterexample is sought."""
    name = function_of(mode.key)
    parts = needed_parts(knowledge, name, -1)
    given = describe_parts(knowledge, name, parts) if parts else None
    cause, _ = suspected_cause(knowledge, mode)
    obstacle = cause_clause(knowledge, cause, certain=False) if cause else _NO_RULE
    condition = proviso(knowledge, name)
    problem = f"`{name}` could not be proved invertible{condition and f', even{condition}'}: {obstacle}."
    reasons = [Reason(problem, place_of_cause(cause))]
    if given:
        reasons.append(Reason(f"It is invertible given {given.phrase}{condition and f',{condition}'}."))
    reasons.append(Reason(f"Each use of `{name}` is judged for the functions that it is given."))
    notes = Notes(knowledge, name, parts, given)
    return Verdict("unknown", tuple(reasons), calls=notes.calls(), cases=notes.cases())


def _not_proved(knowledge: Knowledge, name: str, mode: Mode) -> Finding:
    found = relation(knowledge, name)
    witness = find_witness(knowledge, name)
    parts = needed_parts(knowledge, name, ~agreement(witness.left, witness.right) if witness else -1)
    given = describe_parts(knowledge, name, parts) if parts else None
    cause, way = witnessed_cause(knowledge, name, witness) if witness else suspected_cause(knowledge, mode)
    cause_text = cause_clause(knowledge, cause, certain=witness is not None) if cause else ""
    help_text = advice(name, given, cause)
    runs = None
    if witness:
        one, other = sides(found, witness.left), sides(found, witness.right)
        runs = Run(show(one[0]), show(one[1])), Run(show(other[0]), show(other[1]))
        problem = f"`{name}` is not invertible: {collision(name, one, other)}"
        why = [Reason(sentence(cause_text), place_of_cause(cause))] if cause else []
        reasons = [Reason(f"{problem}."), *why, Reason(help_text)]
    else:
        obstacle = cause_text or _NO_RULE
        problem = f"`{name}` could not be proved invertible: {obstacle}"
        tried = f"No counterexample was found among {inputs_tried(knowledge, name):,} inputs"
        reasons = [
            Reason(f"{problem}.", place_of_cause(cause)),
            Reason(f"{tried}. A backward run will search."),
            *([Reason(help_text)] if given else []),
        ]
        help_text = help_text if given else f"{tried}."
    notes = Notes(knowledge, name, parts, given)
    kind = "not-invertible" if witness else "unknown"
    verdict = Verdict(kind, tuple(reasons), runs, given, notes.calls(), notes.cases())  # type: ignore[arg-type]
    suspects = overlaps(knowledge, Mode(name, found.outputs))
    return Finding(verdict, problem, help_text, cause, cause_text, tuple(suspects), way)
