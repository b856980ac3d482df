"""A habit that has been recognised, and the same text in Jeopardy."""

from typing import NamedTuple

from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.messages import quoted, replacement, syntax_error


class Habit(NamedTuple):
    diagnostic: Diagnostic
    end: int
    """It accounts for every fault up to this token."""


def rewrite(reader: Atoms, message: str, at: int, part: range, text: str, hint: str | None = None) -> Habit:
    """The message is at token `at`, and its fix puts `text` in place of the tokens `part`."""
    span = reader.span(part)
    drops_comment = any(span.start < comment.start < span.end for comment in reader.tokens.comments)
    fix = None if drops_comment else replacement(span, text)
    hint = hint or f"Write {quoted(text)}."
    return Habit(syntax_error(message, reader.tokens.span(at), hint, fix), part.stop - 1)
