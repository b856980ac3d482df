"""The known parts of a call's argument, in the words in which the call is written."""

from typing import NamedTuple

from jeopardy_core.core import Case, Con, Lit, Pattern, as_callee
from jeopardy_core.logic.functions import definition, outline, subterms
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import Layout, Product, part_types
from jeopardy_core.logic.paths import Call
from jeopardy_core.logic.patterns import show_pattern
from jeopardy_core.logic.relations import relation
from jeopardy_core.values import show

_WIDTH = 40


class Piece(NamedTuple):
    text: str
    parts: int
    """Its known parts, among the callee's."""
    is_whole: bool


def known_pieces(knowledge: Knowledge, call: Call, known: int) -> list[Piece]:
    assert call.origin is not None
    (caller, site, _), inverted = call.origin
    function = definition(knowledge, caller)
    variables = function.variables
    applications = outline(knowledge, caller).applications
    callee = relation(knowledge, call.key)
    assert callee.layouts is not None

    def name(index: int) -> str:
        variable = variables[index]
        if variable.name:
            return variable.name
        if nested := applications.get(variable.site):
            return f"{as_callee(nested.function, nested.inverted)} …"
        # A constant's value has been put in place of its name.
        for term in subterms(function.body):
            if isinstance(term, Case) and term.site == variable.site and isinstance(term.scrutinee, Lit):
                return show(term.scrutinee.value, _WIDTH)
        return "case …"

    def visit(layout: Layout, pattern: Pattern, first: int) -> list[Piece]:
        if isinstance(layout, Product) and isinstance(pattern, Con):
            pieces = []
            for field, inner in zip(layout.fields, pattern.fields, strict=True):
                pieces += visit(field, inner, first)
                first += len(part_types(field))
            return pieces
        parts = (1 << len(part_types(layout))) - 1 << first
        text = show_pattern(pattern, name, _WIDTH)
        return [Piece(text, parts & known, not parts & ~known)] if parts & known else []

    return visit(callee.layouts[inverted], applications[site].argument, callee.input_count * inverted)
