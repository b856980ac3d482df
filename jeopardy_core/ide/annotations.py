"""Writing a function's inferred type into its first clause."""

from dataclasses import replace

from jeopardy_core.analysis.import_advice import library_offers
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.descriptions import type_printer
from jeopardy_core.ide.drafts import check_draft, parse_draft
from jeopardy_core.ide.offers import import_edit
from jeopardy_core.ide.units import with_edits
from jeopardy_core.syntax import tree
from jeopardy_core.types import type_keys


def is_annotated(function: CheckedFunction) -> bool:
    clauses = [clause.tree for clause in function.definition.clauses]
    return any(isinstance(clause, tree.Clause) and clause.result_type for clause in clauses)


def lacks_type(function: CheckedFunction) -> bool:
    """Its type is known, and not written."""
    return function.well_typed and not is_annotated(function) and not function.definition.unreadable


def annotation_edits(snapshot: Snapshot, function: CheckedFunction) -> list[Edit]:
    """None if it has an annotation or an error, or if its type cannot be written, as a hidden one cannot."""
    first, *others = function.definition.clauses
    if function.function is None or is_annotated(function) or not isinstance(first.tree, tree.Clause):
        return []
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
    imports = []
    if _needs_char(snapshot, function):
        imports.append(import_edit(snapshot, library_offers()["type", "char"]))
        types = {**snapshot.catalogue.types, "char": snapshot.catalogue.char.owner}
        snapshot = replace(snapshot, catalogue=snapshot.catalogue._replace(types=types))
    annotated = parse_draft(snapshot, with_edits(first.text, edits))
    draft = check_draft(snapshot, function.definition.name, [annotated, *others])
    if draft.function is None or draft.interface != function.interface:
        return []
    return sorted([*imports, *[Edit(span.shifted(snapshot.start_of(first)), text) for span, text in edits]])


def _needs_char(snapshot: Snapshot, function: CheckedFunction) -> bool:
    """A literal has that type without an import, but an annotation can name it only with one."""
    catalogue = snapshot.catalogue
    return (
        catalogue.char.result.key in type_keys(*function.signature)
        and "char" not in (*catalogue.types, *catalogue.constructors)
        and not any("char" in it.type_questions for it in snapshot.declarations)
    )
