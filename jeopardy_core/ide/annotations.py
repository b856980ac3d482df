"""Writing a function's inferred type into its first clause."""

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.descriptions import type_printer
from jeopardy_core.ide.drafts import check_draft, parse_draft
from jeopardy_core.ide.units import with_edits
from jeopardy_core.syntax import tree


def is_annotated(function: CheckedFunction) -> bool:
    clauses = [clause.tree for clause in function.definition.clauses]
    return any(isinstance(clause, tree.Clause) and clause.result_type for clause in clauses)


def annotation_edits(snapshot: Snapshot, function: CheckedFunction) -> list[Edit]:
    """None if it has an annotation or an error, or if its type cannot be written, as a hidden one cannot."""
    first, *others = function.definition.clauses
    if function.function is None or is_annotated(function):
        return []
    assert isinstance(first.tree, tree.Clause)
    pattern = first.tree.pattern
    input_, output = map(type_printer(snapshot, function, first).show, function.signature)
    start, end = pattern.span
    if isinstance(pattern, tree.Parentheses) and pattern.annotation:
        edits = [Edit(Span(end, end), f" : {output}")]
    elif (
        isinstance(pattern, tree.Parentheses)
        and not pattern.items[1:]
        and not isinstance(pattern.items[0], tree.Cons)
    ):
        edits = [Edit(Span(end - 1, end), f" : {input_}) : {output}")]
    else:
        edits = [Edit(Span(start, start), "("), Edit(Span(end, end), f" : {input_}) : {output}")]
    annotated = parse_draft(snapshot, with_edits(first.text, edits))
    draft = check_draft(snapshot, function.definition.name, [annotated, *others])
    if draft.function is None or draft.signature != function.signature:
        return []
    return [Edit(span.shifted(snapshot.start_of(first)), text) for span, text in edits]
