"""Messages about places in a text."""

from typing import Literal, NamedTuple

from jeopardy_core.records import record

Severity = Literal["error", "warning", "information", "hint"]


class Span(NamedTuple):
    """A half-open range of code points."""

    start: int
    end: int

    def shifted(self, by: int) -> "Span":
        return Span(self.start + by, self.end + by)


class Label(NamedTuple):
    """A second place that explains a diagnostic."""

    span: Span
    message: str


class Edit(NamedTuple):
    span: Span
    text: str


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]


class Applied(NamedTuple):
    """At a syntax error, a name with its arguments. Only the checker can tell whether it is a constructor."""

    span: Span
    in_pattern: bool


@record(frozen=True, slots=True)
class Diagnostic:
    """Messages are plain text, with code between backticks."""

    code: str
    severity: Severity
    message: str
    span: Span
    related: tuple[Label, ...] = ()
    hint: str | None = None
    fixes: tuple[Fix, ...] = ()
    applied: Applied | None = None

    def shifted(self, by: int) -> "Diagnostic":
        related = tuple(Label(label.span.shifted(by), label.message) for label in self.related)
        fixes = tuple(
            Fix(fix.title, tuple(Edit(edit.span.shifted(by), edit.text) for edit in fix.edits))
            for fix in self.fixes
        )
        span = self.span.shifted(by)
        applied = self.applied and self.applied._replace(span=self.applied.span.shifted(by))
        return Diagnostic(self.code, self.severity, self.message, span, related, self.hint, fixes, applied)
