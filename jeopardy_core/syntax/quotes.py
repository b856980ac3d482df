"""Messages about literals that cannot be read, and about typographic characters."""

import re

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.syntax.literals import BadLiteral, Unclosed, read_literal
from jeopardy_core.syntax.messages import pasted_text, syntax_error
from jeopardy_core.syntax.tokens import CHARACTER, TEXT, Tokens, plain_token

_MOST_ERRORS = 20


def with_quote_errors(
    tokens: Tokens, errors: list[Diagnostic]
) -> tuple[tuple[Diagnostic, ...], tuple[Span, ...]]:
    """All of a declaration's errors in order, and what is doubtful because a quote was left open."""
    errors = errors.copy()
    doubtful: tuple[Span, ...] = ()
    for found in re.finditer(f"[{CHARACTER}{TEXT}]", tokens.kinds):
        start = tokens.starts[found.start()]
        try:
            read_literal(plain_token(tokens.written(found.start())))
        except BadLiteral as bad:
            if isinstance(bad, Unclosed):
                # Its line may be read inside out, and what it swallowed is missed further on.
                line = max(tokens.text.rfind("\n", 0, start), tokens.text.rfind("\r", 0, start))
                errors = [error for error in errors if error.span.start < line]
                doubtful = (Span(0, len(tokens.text)),)
            errors.append(syntax_error(str(bad), bad.span.shifted(start), bad.hint))
            if doubtful or len(errors) >= _MOST_ERRORS:
                break
    if tokens.pasted and not doubtful and all(error.span.start != tokens.pasted[0].start for error in errors):
        errors.append(pasted_text(tokens))
    return tuple(sorted(errors, key=lambda error: error.span)), doubtful
