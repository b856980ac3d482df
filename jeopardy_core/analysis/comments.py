"""What comment lines say: the semantics, documentation and examples."""

import re
from typing import NamedTuple

from jeopardy_core.core import Semantics
from jeopardy_core.diagnostics import Edit, Span

BLANK = r"(?:[^\S\r\n]|[\ufeff\u200b])*+"
_COMMENT_LINE = re.compile(rf"{BLANK}--{BLANK}([^\r\n]*)")
_NEXT_COMMENT_LINE = re.compile(rf"(?:\r\n|\r|\n){_COMMENT_LINE.pattern}")
_EXAMPLE = re.compile(rf"{BLANK}--{BLANK}>>>{BLANK}([^\r\n]*)")
_DIRECTIVE = re.compile(rf"(?ai:semantics){BLANK}:{BLANK}((?ai:reversible|invertible)){BLANK}(?![^\r\n])")
_DIRECTIVE_COMMENT = re.compile(rf"--{BLANK}{_DIRECTIVE.pattern}")
_REMARK = re.compile(rf"([).]*+){BLANK}(?<![\w'-])--[^\r\n]*")
_INDENT = re.compile(BLANK)


class Example(NamedTuple):
    """A `-- >>> term` comment on a line of its own."""

    term: str
    """Empty if nothing follows the `>>>` yet."""
    span: Span
    """Of the term."""
    line: Span
    """Its whole line, indentation included and line end excluded."""
    result: str | None
    """The text of the comment line below, unless that is blank, an example or the semantics."""
    result_span: Span | None
    result_line: Span | None


class Directive(NamedTuple):
    """A `-- semantics: …` comment on a line of its own."""

    semantics: Semantics
    span: Span


def declared_semantics(text: str) -> Semantics | None:
    return next((directive.semantics for directive in directives(text)), None)


def directives(text: str) -> list[Directive]:
    """The first is the one that counts. One in lower case goes before others, which once were prose."""
    found = [
        match
        for match in _DIRECTIVE_COMMENT.finditer(text)
        if _INDENT.fullmatch(text, line_start(text, match.start()), match.start())
    ]
    return [
        Directive(
            "reversible" if match[1].lower() == "reversible" else "invertible",
            Span(match.start(), match.end(1)),
        )
        for match in sorted(found, key=lambda match: not match[0].islower())
    ]


def find_examples(text: str) -> tuple[Example, ...]:
    examples = []
    for prompt in re.finditer(r">>>[^\r\n]*", text):
        line = _EXAMPLE.match(text, line_start(text, prompt.start()))
        if line is None:
            continue
        term, span = _trimmed(line)
        result = result_span = result_line = None
        below = _NEXT_COMMENT_LINE.match(text, line.end())
        if below and _is_prose(below[1]) and below[1].strip():
            result, result_span = _trimmed(below)
            result_line = Span(line_start(text, below.start(1)), below.end())
        examples.append(Example(term, span, Span(*line.span()), result, result_span, result_line))
    return tuple(examples)


def documentation(text: str, offset: int) -> str:
    """The comment lines directly above the declaration that starts at `offset`."""
    start = line_start(text, offset)
    if not _INDENT.fullmatch(text, start, offset):
        return ""
    lines: list[str] = []
    below_is_prose = False
    while start > 0:
        start = line_start(text, start - (2 if text.endswith("\r\n", 0, start) else 1))
        comment = _COMMENT_LINE.match(text, start)
        if comment is None:
            break
        if comment[1].startswith(">>>") and below_is_prose:
            lines.pop()
        below_is_prose = _is_prose(comment[1])
        if below_is_prose:
            lines.append(comment[1].rstrip())
    return "\n".join(reversed(lines)).strip()


def start_of_comments(text: str, offset: int) -> int:
    """Of the comment lines directly above the declaration that starts at `offset`, or else of its line."""
    start = line_start(text, offset)
    while start > 0:
        above = line_start(text, start - (2 if text.endswith("\r\n", 0, start) else 1))
        if not _COMMENT_LINE.match(text, above):
            break
        start = above
    return start + text.startswith("\ufeff", start)


def below_remark(text: str, edit: Edit) -> tuple[Edit, ...]:
    """An edit that adds lines, made so that a comment at the end of its line stays on that line."""
    beside, line_break, below = edit.text.partition("\n")
    remark = _REMARK.match(text, edit.span.end) if line_break else None
    if remark is None:
        return (edit,)
    closers = Edit(Span(edit.span.start, remark.end(1)), beside)
    lines = Edit(Span(remark.end(), remark.end()), line_break + below + remark[1])
    return (closers, lines) if beside or remark[1] else (lines,)


def _is_prose(comment: str) -> bool:
    return not comment.startswith(">>>") and not _DIRECTIVE.match(comment)


def _trimmed(line: re.Match[str]) -> tuple[str, Span]:
    text = line[1].rstrip()
    return text, Span(line.start(1), line.start(1) + len(text))


def line_start(text: str, offset: int) -> int:
    # In growing steps, as a file may lack one kind of line end altogether.
    reach = 256
    while True:
        low = max(offset - reach, 0)
        found = max(text.rfind("\n", low, offset), text.rfind("\r", low, offset))
        if found >= 0 or low == 0:
            return found + 1
        reach *= 16
