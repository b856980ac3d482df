"""Diagnostics on a terminal: the message, then the source lines with the spans underlined."""

from jeopardy_core.cli.console import Output, Style, inert
from jeopardy_core.diagnostics import Diagnostic, Severity, Span
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.syntax.writer import display_width

_STYLES: dict[Severity, Style] = {"error": "red", "warning": "yellow", "information": "blue", "hint": "blue"}
_WIDTH = 110
_CONTEXT = 40


class Listing:
    """A text to quote from."""

    def __init__(self, name: str, text: str, output: Output) -> None:
        self.name, self._output = inert(name), output
        self._lines = LineIndex(text)

    def line_number(self, offset: int) -> int:
        return self._lines.position(offset)[0] + 1

    def place(self, offset: int) -> str:
        line, column = self._lines.position(offset)
        return f"{self.name}:{line + 1}:{column + 1}"

    def heading(self, span: Span, kind: str, style: Style, message: str) -> str:
        paint = self._output.paint
        return f"{paint(self.place(span.start) + ':', 'bold')} {paint(kind + ':', style)} {inert(message)}"

    def report(self, diagnostic: Diagnostic) -> None:
        output, style = self._output, _STYLES[diagnostic.severity]
        heading = self.heading(diagnostic.span, diagnostic.severity, style, diagnostic.message)
        output.line(f"{heading} {output.paint(f'[{diagnostic.code}]', 'faint')}")
        spans = [diagnostic.span, *(label.span for label in diagnostic.related)]
        margin = max(len(str(self.line_number(span.start))) for span in spans)
        quoted = self.quote(diagnostic.span, style, margin=margin)
        for span, message in diagnostic.related:
            quoted = self.quote(span, "blue", "-", message, margin, quoted)
        if diagnostic.hint:
            output.line(f"  {' ' * margin} {output.paint('hint:', 'bold')} {inert(diagnostic.hint)}")
        output.line()

    def quote(
        self, span: Span, style: Style, mark: str = "^", label: str = "", margin: int = 0, above: str = ""
    ) -> str:
        """The span's first line, unless it is the one `above`, and the marks under it. Returns that line."""
        output = self._output
        number = str(self.line_number(span.start)).rjust(margin)
        before, inside, after = [
            output.as_shown(inert(part.replace("\t", "    "))) for part in self._cut(span)
        ]
        quoted = f"  {output.paint(f'{number} |', 'faint')} {before}{inside}{after}".rstrip()
        if quoted != above:
            output.line(quoted)
        marks = f"{mark * max(display_width(inside), 1)} {inert(label)}".rstrip()
        gutter = output.paint(" " * len(number) + " |", "faint")
        output.line(f"  {gutter} {' ' * display_width(before)}{output.paint(marks, style)}")
        return quoted

    def _cut(self, span: Span) -> tuple[str, str, str]:
        """The line before, in and after the span. Of a long one, only what is near the span's start."""
        lines = self._lines
        line, column = lines.position(span.start)
        start = lines.starts[line] + column
        first = lines.starts[line] if column <= _WIDTH - _CONTEXT else start - _CONTEXT
        end_of_line = lines.starts[line + 1] if line + 1 < len(lines) else len(lines.text)
        window = lines.text[first : min(end_of_line, first + _WIDTH + 3)].rstrip("\r\n")
        shown = window[:_WIDTH]
        return (
            "…" * (first > lines.starts[line]) + shown[: start - first],
            shown[start - first : span.end - first].rstrip(),
            shown[start - first + len(shown[start - first : span.end - first].rstrip()) :]
            + "…" * (len(window) > _WIDTH),
        )
