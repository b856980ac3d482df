"""The one style: where a declaration's lines break, and what lines up."""

from collections.abc import Sequence
from typing import NamedTuple

from jeopardy_core.syntax import tree
from jeopardy_core.syntax.writer import WIDTH, Line, Writer

_INDENT = 2
_WIDEST_ALIGNED = 60


class Row(NamedTuple):
    """The tokens before an `=` or an arrow, and the pattern among them."""

    writer: Writer
    head: range
    pattern: tree.Term | None


def align(rows: Sequence[Row]) -> None:
    """Lines up the marks after the rows' heads and, if all are tuples of one length, their commas."""
    widths = [row.writer.width(range(row.head.start, row.head.stop + 1)) for row in rows]
    rows = [row for row, width in zip(rows, widths, strict=True) if width and width <= _WIDEST_ALIGNED]
    tuples = [row.pattern.items for row in rows if isinstance(row.pattern, tree.Parentheses)]
    if len(tuples) == len(rows) and len({len(items) for items in tuples}) == 1:
        columns = list(zip(*tuples, strict=True))[:-1]
        for column in columns:
            cells = [
                Row(row.writer, row.writer.indices(item.span), item)
                for row, item in zip(rows, column, strict=True)
            ]
            _pad(cells)
    _pad(rows)


def _pad(rows: Sequence[Row]) -> None:
    widths = [
        (writer.width(head) or 0) + sum(writer.padding.get(index, 0) for index in head)
        for writer, head, _ in rows
    ]
    widest = max(widths, default=0)
    constructs = [row.pattern for row in rows if isinstance(row.pattern, tree.Construct)]
    has_fields = len(constructs) == len(rows) and any(each.fields for each in constructs)
    for (writer, head, pattern), width in zip(rows, widths, strict=True):
        # `[zero ]` above `[suc k]`, as the paper has it.
        is_inside = (
            widest - width == 1 and isinstance(pattern, tree.Construct) and not pattern.fields and has_fields
        )
        writer.padding[head.stop - is_inside] = widest - width


def head_of(writer: Writer, declaration: tree.Clause | tree.Constant | tree.Data) -> Row:
    pattern = declaration.pattern if isinstance(declaration, tree.Clause) else None
    return Row(writer, range(writer.tokens.kinds.index("=")), pattern)


def lay_out(writer: Writer, declaration: tree.Declaration) -> list[Line]:
    if isinstance(declaration, tree.Clause):
        writer.write_until(writer.indices(declaration.pattern.span).start, 2 * _INDENT)
        _term(writer, declaration.pattern, 2 * _INDENT)
    if isinstance(declaration, tree.Clause | tree.Constant):
        writer.write_until(writer.indices(declaration.body.span).start, 2 * _INDENT)
        _body(writer, declaration.body, _INDENT)
    elif isinstance(declaration, tree.Import) and declaration.names:
        writer.write_until(writer.indices(declaration.names[0].span).start, _INDENT)
        names = [tree.Variable(name.span, name.text) for name in declaration.names]
        _items(writer, names, writer.column, fill=True)
    elif isinstance(declaration, tree.Data):
        writer.write_until(head_of(writer, declaration).head.stop + 1, _INDENT)
        if not writer.fits(range(writer.next - 1, len(writer.tokens.kinds))):
            for constructor in declaration.constructors:
                writer.break_line(_INDENT)
                writer.write_until(writer.indices(constructor.span).stop, 2 * _INDENT)
    writer.write_until(len(writer.tokens.kinds), _INDENT)
    return writer.lines()


def _body(writer: Writer, term: tree.Term, indent: int) -> None:
    """On this line if it fits there, else on the next."""
    if writer.comment_is_next or not writer.fits(writer.indices(term.span)):
        writer.break_line(indent)
    _term(writer, term, indent)


def _term(writer: Writer, term: tree.Term, indent: int) -> None:
    """`indent` is where it goes if a comment comes before it."""
    if writer.comment_is_next:
        writer.break_line(indent)
    part, column = writer.indices(term.span), writer.column
    if writer.fits(part):
        pass
    elif isinstance(term, tree.Case):
        _case(writer, term, column)
    elif isinstance(term, tree.Let):
        _let(writer, term, column)
    elif isinstance(term, tree.Call):
        writer.write_until(writer.indices(term.argument.span).start, column + _INDENT)
        _term(writer, term.argument, column + _INDENT)
    elif isinstance(term, tree.Parentheses):
        _items(writer, term.items, column + 1, fill=len(term.items) > 8)
    elif isinstance(term, tree.ListLiteral):
        _items(writer, term.items, column + 1, fill=True)
    elif isinstance(term, tree.Cons):
        _items(writer, term.items, column, fill=True)
    elif isinstance(term, tree.Construct):
        _items(writer, term.fields, column + _INDENT, fill=True)
    writer.write_until(part.stop, column)


def _items(writer: Writer, items: Sequence[tree.Term], indent: int, fill: bool) -> None:
    """One to a line or, with `fill`, as many as fit."""
    was_broken = False
    for position, item in enumerate(items):
        part = writer.indices(item.span)
        writer.write_until(part.start, indent)
        if position and (was_broken or not fill or not writer.fits(part)):
            writer.break_line(indent)
        was_broken = (writer.width(part) or WIDTH) + writer.column >= WIDTH
        _term(writer, item, indent)


def _case(writer: Writer, case: tree.Case, column: int) -> None:
    writer.write_until(writer.next + 1, column)
    _term(writer, case.scrutinee, column + _INDENT)
    patterns = [writer.indices(branch.pattern.span) for branch in case.branches]
    align([Row(writer, part, branch.pattern) for part, branch in zip(patterns, case.branches, strict=True)])
    for branch, pattern in zip(case.branches, patterns, strict=True):
        has_semicolon = writer.tokens.kinds[pattern.start - 1] == ";"
        writer.write_until(pattern.start - has_semicolon, column + _INDENT)
        writer.break_line(column)
        if not has_semicolon:
            writer.write(";")
        writer.write_until(pattern.start, column)
        _term(writer, branch.pattern, column + _INDENT)
        writer.write_until(pattern.stop + 1, column + _INDENT)
        _body(writer, branch.body, column + 2 * _INDENT)


def _let(writer: Writer, let: tree.Let, column: int) -> None:
    writer.write_until(writer.next + 1, column)
    _term(writer, let.pattern, column + _INDENT)
    value = writer.indices(let.value.span)
    writer.write_until(value.start, column + _INDENT)
    is_one_line = not writer.comment_is_next and writer.fits(value)
    _body(writer, let.value, column + _INDENT)
    if not is_one_line:
        writer.break_line(column)
    writer.write_until(value.stop + 1, column)
    writer.break_line(column)
    _term(writer, let.body, column)
