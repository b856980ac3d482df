"""Any text to a tree plus errors."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.limits import MAX_NESTING, allow_deep_recursion
from jeopardy_core.syntax import grammar, tree
from jeopardy_core.syntax.colons import mark_type_colons
from jeopardy_core.syntax.habits.diagnosis import diagnose, foreign_comment
from jeopardy_core.syntax.messages import pasted_text
from jeopardy_core.syntax.repair import Fault, find_faults, repaired
from jeopardy_core.syntax.size import too_large
from jeopardy_core.syntax.tokens import DATA, FOREIGN_COMMENT, MAIN, NAME, Tokens, tokenize

Tree = TypeVar("Tree", covariant=True)


@dataclass(frozen=True, slots=True)
class Parsed(Generic[Tree]):
    tree: Tree
    errors: tuple[Diagnostic, ...]
    type_questions: tuple[str, ...]
    """The names that `is_type` was asked about. With the same text and answers, the result is the same."""
    doubtful: tuple[Span, ...] = ()
    """Where the tree is a guess at what was meant: good for completion, but not for further messages."""


def parse_declaration(text: str, is_type: Callable[[str], bool]) -> Parsed[tree.Declaration]:
    if FOREIGN_COMMENT.fullmatch(text):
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
    if refusal := too_large(tokens, max_nesting):
        return Parsed(_outline(rule, tokens), (refusal,), (), (whole,))
    questions = mark_type_colons(tokens, is_type)
    errors = [pasted_text(tokens)] if tokens.pasted else []
    if node := grammar.match(rule, tokens):
        return Parsed(node, tuple(errors), questions)
    tokens.kinds = re.sub(r"\.(?=.*\.)" if rule == "declaration" else r"\.", "?", tokens.kinds)
    faults = find_faults(rule, tokens)
    found = diagnose(tokens, faults)
    errors = [error for error in errors if all(error.span != other.span for other in found)] + found
    errors.sort(key=lambda error: error.span)
    node = grammar.match(rule, repaired(tokens, [fault.repair for fault in faults]))
    return Parsed(node, tuple(errors), questions, _doubtful(tokens, faults, node))


def _outline(rule: str, tokens: Tokens) -> tree.Declaration:
    """Only the name of a declaration that cannot be read."""
    whole = Span(0, len(tokens.text))
    if rule == "declaration":
        if tokens.kinds.startswith(NAME):
            name = tree.Name(tokens.span(0), tokens.word(0))
            rest = tree.Hole(Span(name.span.end, whole.end))
            return tree.Clause(whole, name, rest, None, rest)
        if tokens.kinds.startswith(DATA + NAME):
            return tree.Data(whole, tree.Name(tokens.span(1), tokens.word(1)), (), ())
        if tokens.kinds.startswith(MAIN):
            return tree.Main(whole, None)
    return tree.Hole(whole)


def _doubtful(tokens: Tokens, faults: list[Fault], node: tree.Node) -> tuple[Span, ...]:
    """The innermost branch around each repair, or else everything. A final dot changes no meaning."""
    branches = [each.span for each in tree.walk(node) if isinstance(each, tree.Branch)]
    spans = []
    for (start, end, inserted), noticed, _ in faults:
        if (start, inserted) == (end, "."):
            continue
        first = tokens.starts[start] if end > start else tokens.ends[start - 1] if start else 0
        last = tokens.ends[max(end, noticed) - 1] if max(end, noticed) > start else first
        around = [span for span in branches if span.start <= first and last <= span.end]
        spans.append(max(around, default=Span(0, len(tokens.text))))
    return tuple(spans)
