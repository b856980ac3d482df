"""Formats a whole text. Only layout changes, and a `case` gains its optional first `;`."""

import re
from collections import Counter
from itertools import groupby
from typing import NamedTuple

from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.layout import align, head_of, lay_out
from jeopardy_core.syntax.parser import Parsed, parse_declaration
from jeopardy_core.syntax.scan import Scan, declared_type, split
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import COMMENT, tokenize
from jeopardy_core.syntax.writer import Line, Writer, display_width

_PRELUDE_TYPES = ("nat", "list", "pair")
_BYTE_ORDER_MARK = "\ufeff"
_COMMENT = re.compile(COMMENT)


class _Tidy(NamedTuple):
    """A declaration that is to be formatted."""

    tree: tree.Declaration
    writer: Writer


class Formatted(NamedTuple):
    text: str
    errors: list[Diagnostic]
    """Why some declarations were left as they are. Spans are in the text that was given."""


def format_source(text: str) -> str:
    return format_with_errors(text).text


def format_with_errors(text: str) -> Formatted:
    body = text.lstrip(_BYTE_ORDER_MARK)
    marks = text[: len(text) - len(body)]
    scan = split(body)
    types = {*_PRELUDE_TYPES, *map(declared_type, scan.texts)}
    parsed = [parse_declaration(each, types.__contains__) for each in scan.texts]
    if any(isinstance(result.tree, tree.Import) for result in parsed):
        parsed = [_with_imported_types(*each) for each in zip(scan.texts, parsed, strict=True)]
    errors = [
        error.shifted(len(marks) + start)
        for start, result in zip(scan.starts, parsed, strict=True)
        for error in result.errors
    ]
    return Formatted(marks[:1] + _formatted(scan, _to_tidy(scan, parsed)), errors)


def _with_imported_types(text: str, parsed: Parsed[tree.Declaration]) -> Parsed[tree.Declaration]:
    """Other files are not read, so any name may be a type. In a pattern, `x : t a` parses only so."""
    if not parsed.errors or not parsed.type_questions:
        return parsed
    return min(parsed, parse_declaration(text, lambda _: True), key=lambda each: len(each.errors))


def _formatted(scan: Scan, declarations: list[_Tidy | None]) -> str:
    text = scan.text
    bounds = [0, *(offset for span in scan for offset in span), len(text)]
    gaps = [text[start:end] for start, end in zip(bounds[::2], bounds[1::2], strict=True)]
    _align_heads(declarations, gaps)
    line_end = max(Counter(LINE_END.findall(text)).items(), key=lambda item: item[1], default=("\n", 0))[0]
    output: list[str] = []
    lines: list[Line] = []
    for index, gap in enumerate(gaps):
        is_first, is_last = index == 0, index == len(declarations)
        declaration = None if is_last else declarations[index]
        if (not is_first and declarations[index - 1] is None) or (not is_last and declaration is None):
            output += (line_end.join(_with_comments(lines)), gap)
            lines = []
        else:
            _add_gap(lines, gap, is_last)
        if declaration:
            lines += lay_out(declaration.writer, declaration.tree)
        elif not is_last:
            output.append(scan.texts[index])
    formatted = "".join(output) + "".join(line + line_end for line in _with_comments(lines))
    # Mixed line ends alone are no reason to rewrite a file.
    return text if LINE_END.split(formatted) == LINE_END.split(text) else formatted


def _to_tidy(scan: Scan, parsed: list[Parsed[tree.Declaration]]) -> list[_Tidy | None]:
    """None for what must stay as it is, with the space around it."""
    kept = {index for index, result in enumerate(parsed) if result.errors}
    # Away from the margin, layout is what tells a broken declaration from its neighbours.
    indented = {
        index for index, start in enumerate(scan.starts) if start and scan.text[start - 1] not in "\r\n"
    }
    kept |= {other for index in kept for other in (index - 1, index + 1) if indented & {index, other}}
    return [
        None if index in kept else _Tidy(result.tree, Writer(tokenize(scan.texts[index])))
        for index, result in enumerate(parsed)
    ]


def _align_heads(declarations: list[_Tidy | None], gaps: list[str]) -> None:
    """A function's clauses line up. So do constants, or `data` declarations, within a paragraph."""
    paragraph = 0

    def family(index: int) -> str | tuple[type, int] | None:
        nonlocal paragraph
        declaration = declarations[index]
        paragraph += any(not _COMMENT.search(line) for line in LINE_END.split(gaps[index])[1:-1])
        if declaration and isinstance(declaration.tree, tree.Clause):
            return declaration.tree.name.text
        return (type(declaration.tree), paragraph) if declaration else None

    for _, indices in groupby(range(len(declarations)), family):
        members = filter(None, [declarations[index] for index in indices])
        align(
            [
                head_of(writer, node)
                for node, writer in members
                if isinstance(node, tree.Clause | tree.Constant | tree.Data)
            ]
        )


def _add_gap(lines: list[Line], gap: str, is_last: bool) -> None:
    """The comments between two declarations, and at most one empty line in a row."""
    comments = [found[0].rstrip() if (found := _COMMENT.search(line)) else "" for line in LINE_END.split(gap)]
    if lines:
        lines[-1] = Line(lines[-1].code, comments.pop(0))
    for comment in comments if is_last else comments[:-1]:
        if comment or (lines and lines[-1].code):
            lines.append(Line(comment))
    if is_last and lines and not lines[-1].code:
        lines.pop()


def _with_comments(lines: list[Line]) -> list[str]:
    """Comments at the ends of neighbouring lines start in one column."""
    written = []
    for has_comment, group in groupby(lines, lambda line: bool(line.comment)):
        run = list(group)
        column = max(display_width(line.code) for line in run) + 2 if has_comment else 0
        written += [code + " " * (column - display_width(code)) + comment for code, comment in run]
    return written
