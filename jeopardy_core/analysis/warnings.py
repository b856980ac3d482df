"""The diagnostics that follow from verdicts. Only entry points have to be invertible."""

from collections.abc import Iterator, Mapping

from jeopardy_core.analysis.excesses import excess_diagnostics
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.core import Apply
from jeopardy_core.diagnostics import Diagnostic, Label, Severity, Span
from jeopardy_core.logic.functions import subterms
from jeopardy_core.results import Place
from jeopardy_core.verdicts.causes import Cause, Loss, Overlap
from jeopardy_core.verdicts.findings import Finding
from jeopardy_core.verdicts.wording import place_of_branch, sentence

_OVERLAP = "overlapping-results"
_MAY_OVERLAP = "this branch might give the same result as an earlier one"
_CHECK_MAY_FAIL = f"{_MAY_OVERLAP}, and a run in which it does has no answer"


def verdict_diagnostics(snapshot: Snapshot, findings: Mapping[str, Finding]) -> tuple[Diagnostic, ...]:
    found = {(each.code, each.span): each for each in excess_diagnostics(snapshot)}
    for name in filter(findings.__contains__, snapshot.entry_points):
        for diagnostic in _about_entry_point(snapshot, name, findings[name]):
            found.setdefault((diagnostic.code, diagnostic.span), diagnostic)
    is_reversible = snapshot.semantics == "reversible"
    severity: Severity = "warning" if is_reversible else "hint"
    message = _CHECK_MAY_FAIL if is_reversible else _MAY_OVERLAP
    for name, finding in findings.items():
        for overlap in finding.overlaps:
            if branches := _branches(snapshot, overlap):
                diagnostic = _about_overlap(branches, severity, message)
                found.setdefault((diagnostic.code, diagnostic.span), diagnostic)
            elif is_reversible and (call := _call_to(snapshot, [*snapshot.entry_points, *findings], name)):
                text = f"Two branches of `{name}` might give one result, and then a run has no answer."
                found.setdefault((_OVERLAP, call), Diagnostic(_OVERLAP, severity, text, call))
    return tuple(sorted(found.values(), key=lambda diagnostic: diagnostic.span))


def _about_entry_point(snapshot: Snapshot, name: str, finding: Finding) -> Iterator[Diagnostic]:
    if not finding.problem:
        return
    refuted = finding.verdict.kind == "not-invertible"
    main = snapshot.main
    span = main.span if main else snapshot.functions[name].name_span
    cause = finding.cause
    branches = _branches(snapshot, cause) if isinstance(cause, Overlap) else None
    own = snapshot.span_of(cause.place) if isinstance(cause, Loss) else None
    at = None if branches else own or _leading_call(snapshot, name, finding)
    labels: tuple[Label, ...] = (Label(at, finding.cause_text),) if at else ()
    if branches:
        labels = Label(branches[0], "one branch that gives the result"), Label(branches[1], "the other")
    yield Diagnostic(
        "not-invertible" if refuted else "undecided",
        "error" if refuted and main else "warning",
        sentence(finding.problem),
        span,
        labels,
        finding.advice,
    )
    consequence = f"so `{name}` {'is not' if refuted else 'is not proved'} invertible"
    if branches:
        verb = "can" if refuted else "might"
        message = f"this branch {verb} give the same result as an earlier one, {consequence}"
        yield _about_overlap(branches, "warning", message)
    elif cause and at and not (own and _has_own_warning(cause)):
        code = (
            _OVERLAP
            if isinstance(cause, Overlap)
            else "ambiguous-inverse"
            if cause.kind == "inverse"
            else "lost-information"
        )
        related = (Label(span, f"`{name}` is an entry point"),)
        yield Diagnostic(code, "warning", sentence(f"{finding.cause_text}, {consequence}"), at, related)


def _has_own_warning(cause: Cause) -> bool:
    """A named variable that is dropped has its `dropped-variable` already."""
    return isinstance(cause, Loss) and cause.kind == "dropped" and cause.name[:1] not in ("", "_")


def _branches(snapshot: Snapshot, overlap: Overlap) -> tuple[Span, Span] | None:
    """None if they are in another file."""
    earlier, later = [snapshot.span_of(place_of_branch(choice)) for choice in overlap]
    return (earlier, later) if earlier and later else None


def _about_overlap(branches: tuple[Span, Span], severity: Severity, message: str) -> Diagnostic:
    return Diagnostic(
        _OVERLAP, severity, sentence(message), branches[1], (Label(branches[0], "the earlier branch"),)
    )


def _leading_call(snapshot: Snapshot, name: str, finding: Finding) -> Span | None:
    """The last call in this file on the way to a cause in another."""
    cause = finding.cause
    if cause is None:
        return None
    known = next(filter(None, map(snapshot.span_of, reversed(finding.way))), None)
    culprit = cause.later.function if isinstance(cause, Overlap) else cause.place.function
    return known or _call_to(snapshot, [name], culprit)


def _call_to(snapshot: Snapshot, starts: list[str], culprit: str) -> Span | None:
    """The last call in this file on a shortest way from the earliest of `starts` that has one."""
    functions = snapshot.program.functions
    last: dict[str, Span | None] = {}
    for start in starts:
        pending = [] if start in last or start == culprit else [start]
        last.update(dict.fromkeys(pending))
        for name in pending:
            for call in subterms(functions[name].body) if name in functions else ():
                if isinstance(call, Apply) and last.get(call.function) is None:
                    pending += [] if call.function in last else [call.function]
                    last[call.function] = snapshot.span_of(Place(name, call.site)) or last[name]
        if found := last.get(culprit):
            return found
    return None
