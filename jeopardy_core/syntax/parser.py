"""Any text to a tree plus errors. What only a broken text needs is loaded when there is one."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.limits import MAX_NESTING, allow_deep_recursion
from jeopardy_core.records import record
from jeopardy_core.syntax import grammar, tree
from jeopardy_core.syntax.colons import mark_type_colons
from jeopardy_core.syntax.size import too_large
from jeopardy_core.syntax.tokens import (
    CHARACTER,
    DATA,
    FOREIGN_COMMENT,
    IMPORT,
    MAIN,
    NAME,
    TEXT,
    Tokens,
    mark_import,
    tokenize,
)

Tree = TypeVar("Tree", covariant=True)


@record(frozen=True, slots=True)
class Parsed(Generic[Tree]):
    tree: Tree
    errors: tuple[Diagnostic, ...]
    type_questions: tuple[str, ...]
    """The names that `is_type` was asked about. With the same text and answers, the result is the same."""
    doubtful: tuple[Span, ...] = ()
    """Where the tree is a guess at what was meant: good for completion, but not for further messages."""


def parse_declaration(text: str, is_type: Callable[[str], bool]) -> Parsed[tree.Declaration]:
    if FOREIGN_COMMENT.fullmatch(text):
        from jeopardy_core.syntax.habits.diagnosis import foreign_comment

        return Parsed(tree.Hole(Span(0, len(text))), (foreign_comment(text),), ())
    return _parse("declaration", text, is_type, MAX_NESTING)


def parse_term(
    text: str, is_type: Callable[[str], bool], max_nesting: int | None = MAX_NESTING
) -> Parsed[tree.Term]:
    return _parse("query", text, is_type, max_nesting)


def _parse(rule: str, text: str, is_type: Callable[[str], bool], max_nesting: int | None) -> Parsed[Any]:
    allow_deep_recursion()
    tokens = tokenize(text)
    whole = Span(0, len(text))
    if rule == "declaration":
        mark_import(tokens)
    if refusal := too_large(tokens, max_nesting):
        return Parsed(_outline(rule, tokens), (refusal,), (), (whole,))
    questions = mark_type_colons(tokens, is_type)
    node = grammar.match(rule, tokens)
    if node is None:
        from jeopardy_core.syntax.recovery import recover

        node, errors, doubtful = recover(rule, tokens)
        return Parsed(node, errors, questions, doubtful)
    if tokens.pasted or CHARACTER in tokens.kinds or TEXT in tokens.kinds:
        from jeopardy_core.syntax.quotes import with_quote_errors

        errors, doubtful = with_quote_errors(tokens, [])
        return Parsed(node, errors, questions, doubtful)
    return Parsed(node, (), questions)


def _outline(rule: str, tokens: Tokens) -> tree.Declaration:
    """Only the name of a declaration that cannot be read."""
    whole = Span(0, len(tokens.text))
    if rule == "declaration":
        if tokens.kinds.startswith(NAME):
            name = tree.Name(tokens.span(0), tokens.word(0))
            rest = tree.Hole(Span(name.span.end, whole.end))
            if tokens.kinds.startswith(NAME + "="):
                return tree.Constant(whole, name, rest)
            return tree.Clause(whole, name, (), rest, None, rest)
        if tokens.kinds.startswith(DATA + NAME):
            return tree.Data(whole, tree.Name(tokens.span(1), tokens.word(1)), (), ())
        if tokens.kinds.startswith(IMPORT):
            return tree.Import(whole, None, None)
        if tokens.kinds.startswith(MAIN):
            return tree.Main(whole, None)
    return tree.Hole(whole)
