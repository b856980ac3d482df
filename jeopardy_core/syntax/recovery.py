"""A tree and errors for tokens that the grammar has refused."""

import re
from typing import Any, NamedTuple

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.syntax import grammar, tree
from jeopardy_core.syntax.habits.declarations import foreign_declaration
from jeopardy_core.syntax.habits.diagnosis import diagnose
from jeopardy_core.syntax.quotes import with_quote_errors
from jeopardy_core.syntax.repair import Fault, find_faults, repaired
from jeopardy_core.syntax.tokens import MAIN, STRAY, Tokens


class Recovered(NamedTuple):
    tree: Any
    errors: tuple[Diagnostic, ...]
    doubtful: tuple[Span, ...]


def recover(rule: str, tokens: Tokens) -> Recovered:
    if rule == "declaration" and (error := foreign_declaration(tokens)):
        whole = Span(0, len(tokens.text))
        return Recovered(
            tree.Main(whole, None) if tokens.kinds[0] == MAIN else tree.Hole(whole), (error,), (whole,)
        )
    # Only the last dot can end a declaration.
    tokens.kinds = re.sub(r"\.(?=.*\.)" if rule == "declaration" else r"\.", STRAY, tokens.kinds)
    faults = find_faults(rule, tokens)
    errors, doubtful = with_quote_errors(tokens, diagnose(rule, tokens, faults))
    node = grammar.match(rule, repaired(tokens, [fault.repair for fault in faults]))
    return Recovered(node, errors, doubtful or _doubtful(tokens, faults, node))


def _doubtful(tokens: Tokens, faults: list[Fault], node: tree.Node) -> tuple[Span, ...]:
    """The innermost branch around each repair, or else everything. A final dot changes no meaning."""
    branches = [each.span for each in tree.walk(node) if isinstance(each, tree.Branch)]
    spans = []
    for (start, end, inserted), noticed, *_ in faults:
        if (start, inserted) == (end, "."):
            continue
        first = tokens.starts[start] if end > start else tokens.ends[start - 1] if start else 0
        last = tokens.ends[max(end, noticed) - 1] if max(end, noticed) > start else first
        around = [span for span in branches if span.start <= first and last <= span.end]
        spans.append(max(around, default=Span(0, len(tokens.text))))
    return tuple(spans)
