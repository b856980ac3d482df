"""The pieces of a file that hold code: declarations, and the terms and results of examples."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from jeopardy_core.analysis.comments import Example, find_examples
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.facts import Facts
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.examples import is_result
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_term
from jeopardy_core.syntax.source import LINE_END


class Unit(NamedTuple):
    """Spans in its tree are relative to `start`."""

    start: int
    text: str
    declaration: Declaration | None = None
    """None in an example."""

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + len(self.text))


def unit_at(snapshot: Snapshot, offset: int) -> Unit | None:
    """The one that the offset is in, or at either end of."""
    if example := example_at(snapshot.text, offset):
        return next((it for it in example_units(example) if touches(it.span, offset)), None)
    index = bisect_right(snapshot.starts, offset) - 1
    unit = _declared(snapshot, index) if index >= 0 else None
    return unit if unit and touches(unit.span, offset) else None


def declarations_in(snapshot: Snapshot, span: Span) -> Iterator[Unit]:
    first = max(bisect_left(snapshot.starts, span.start) - 1, 0)
    for index in range(first, bisect_right(snapshot.starts, span.end)):
        if (unit := _declared(snapshot, index)).span.end >= span.start:
            yield unit


def all_units(snapshot: Snapshot, keep: Callable[[str], bool] = bool) -> list[Unit]:
    """Those whose text `keep` accepts, in source order."""
    declared = zip(snapshot.starts, snapshot.declarations, strict=True)
    units = [Unit(start, it.text, it) for start, it in declared if keep(it.text)]
    examples = [it for it in snapshot.examples if keep(it.term) or keep(it.result or "")]
    units += [unit for example in examples for unit in example_units(example) if keep(unit.text)]
    return sorted(units, key=lambda unit: unit.start)


def example_units(example: Example) -> list[Unit]:
    units = [Unit(example.span.start, example.term)] if example.term else []
    # An outcome such as `no answer` starts with a letter, and a value never does.
    if (
        example.result
        and example.result_span
        and not example.result[0].isalpha()
        and is_result(example.result)
    ):
        units.append(Unit(example.result_span.start, example.result))
    return units


def example_at(text: str, offset: int) -> Example | None:
    """The one whose term or result is on the offset's line. It reads three lines, not the file."""
    line = line_at(text, offset)
    if text.find("--", *line) < 0:
        return None
    start = line_at(text, line.start - (2 if text.endswith("\r\n", 0, line.start) else 1)).start
    below = LINE_END.match(text, line.end)
    for example in examples_in(text, Span(start, line_at(text, below.end()).end if below else line.end)):
        if line in (example.line, example.result_line):
            return example
    return None


def examples_in(text: str, span: Span) -> list[Example]:
    """The span must not start inside the indentation or the comment of a line."""
    by = span.start
    return [
        it._replace(
            span=it.span.shifted(by),
            line=it.line.shifted(by),
            result_span=it.result_span and it.result_span.shifted(by),
            result_line=it.result_line and it.result_line.shifted(by),
        )
        for it in find_examples(text[span.start : span.end])
    ]


def line_at(text: str, offset: int) -> Span:
    """Without its line end."""
    offset = max(offset, 0)
    start = text.rfind("\n", 0, offset) + 1
    end = LINE_END.search(text, offset)
    return Span(max(start, text.rfind("\r", start, offset) + 1), end.start() if end else len(text))


def tree_of(snapshot: Snapshot, unit: Unit) -> tree.Node:
    if unit.declaration:
        return unit.declaration.tree
    return parse_term(unit.text, snapshot.catalogue.types.__contains__).tree


def facts_of(snapshot: Snapshot, unit: Unit) -> Facts:
    return snapshot.facts(unit.declaration) if unit.declaration else snapshot.term_facts(unit.text)


def path_to(root: tree.Node, offset: int) -> list[tree.Node]:
    """The nodes around an offset, outermost first. Between two nodes, it prefers a name, then the later."""
    path = [root]
    while around := [node for node in tree.children(path[-1]) if touches(node.span, offset)]:
        names = [node for node in around if isinstance(node, tree.Name | tree.Variable | tree.FunctionRef)]
        path.append((names or around)[-1])
    return path


def with_edits(text: str, edits: Iterable[Edit]) -> str:
    """The edits do not overlap, and their spans are all in the text as it was."""
    pieces: list[str] = []
    done = 0
    for (start, end), replacement in sorted(edits, key=lambda edit: edit.span):
        pieces += (text[done:start], replacement)
        done = end
    return "".join([*pieces, text[done:]])


def touches(span: Span, offset: int) -> bool:
    return span.start <= offset <= span.end


def overlap(one: Span, other: Span) -> bool:
    """Touching counts, as a cursor is an empty span."""
    return one.start <= other.end and other.start <= one.end


def _declared(snapshot: Snapshot, index: int) -> Unit:
    declaration = snapshot.declarations[index]
    return Unit(snapshot.starts[index], declaration.text, declaration)
