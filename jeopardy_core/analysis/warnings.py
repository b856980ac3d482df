"""The diagnostics that follow from verdicts. Only entry points have to be invertible."""

from collections.abc import Iterator, Mapping

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic, Label, Severity, Span
from jeopardy_core.results import Place
from jeopardy_core.verdicts.causes import Cause, Overlap
from jeopardy_core.verdicts.findings import Finding
from jeopardy_core.verdicts.wording import sentence

_MAY_OVERLAP = "this branch might give the same result as an earlier one"
_CHECK_MAY_FAIL = f"{_MAY_OVERLAP}, and a run in which it does has no answer"


def verdict_diagnostics(snapshot: Snapshot, findings: Mapping[str, Finding]) -> tuple[Diagnostic, ...]:
    found: dict[tuple[str, Span], Diagnostic] = {}
    for name in snapshot.entry_points:
        for diagnostic in _about_entry_point(snapshot, name, findings[name]):
            found.setdefault((diagnostic.code, diagnostic.span), diagnostic)
    severity: Severity = "warning" if snapshot.semantics == "reversible" else "hint"
    message = _CHECK_MAY_FAIL if snapshot.semantics == "reversible" else _MAY_OVERLAP
    for finding in findings.values():
        for overlap in finding.overlaps:
            diagnostic = _about_overlap(snapshot, overlap, severity, message)
            found.setdefault((diagnostic.code, diagnostic.span), diagnostic)
    return tuple(sorted(found.values(), key=lambda diagnostic: diagnostic.span))


def _about_entry_point(snapshot: Snapshot, name: str, finding: Finding) -> Iterator[Diagnostic]:
    if not finding.problem:
        return
    refuted = finding.verdict.kind == "not-invertible"
    main = snapshot.main
    span = main.span if main else snapshot.functions[name].name_span
    cause = finding.cause
    yield Diagnostic(
        "not-invertible" if refuted else "undecided",
        "error" if refuted and main else "warning",
        sentence(finding.problem),
        span,
        _labels(snapshot, cause, finding.cause_text) if cause else (),
        finding.advice,
    )
    consequence = f"so `{name}` {'is not' if refuted else 'is not proved'} invertible"
    if isinstance(cause, Overlap):
        verb = "can" if refuted else "might"
        message = f"this branch {verb} give the same result as an earlier one, {consequence}"
        yield _about_overlap(snapshot, cause, "warning", message)
    elif cause is not None and not (cause.kind == "dropped" and cause.name[:1] not in ("", "_")):
        # A named variable that is dropped has its `dropped-variable` already.
        code = "ambiguous-inverse" if cause.kind == "inverse" else "lost-information"
        related = (Label(span, f"`{name}` is an entry point"),)
        yield Diagnostic(
            code,
            "warning",
            sentence(f"{finding.cause_text}, {consequence}"),
            snapshot.span_of(cause.place),
            related,
        )


def _branches(snapshot: Snapshot, overlap: Overlap) -> list[Span]:
    return [snapshot.span_of(Place(choice.function, choice.branch)) for choice in overlap]


def _about_overlap(snapshot: Snapshot, overlap: Overlap, severity: Severity, message: str) -> Diagnostic:
    earlier, later = _branches(snapshot, overlap)
    return Diagnostic(
        "overlapping-results", severity, sentence(message), later, (Label(earlier, "the earlier branch"),)
    )


def _labels(snapshot: Snapshot, cause: Cause, text: str) -> tuple[Label, ...]:
    if not isinstance(cause, Overlap):
        return (Label(snapshot.span_of(cause.place), text),)
    earlier, later = _branches(snapshot, cause)
    return Label(earlier, "one branch that gives the result"), Label(later, "the other")
