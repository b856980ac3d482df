"""Closed terms to evaluate, checked against a program."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.messages import Messages
from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.checking.check import CheckedFunction, check_group
from jeopardy_core.checking.declaration import Declaration, Definition
from jeopardy_core.checking.long_values import Callee, read_long_value
from jeopardy_core.checking.problems import Unresolved
from jeopardy_core.checking.spelling import Speller
from jeopardy_core.checking.unknown_names import Adviser
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.limits import MAX_NESTING
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import Parsed, parse_term
from jeopardy_core.syntax.source import LineIndex
from jeopardy_core.types import Signature

_CALL_HEAD = re.compile(r"\s*(?:\(\s*invert\s+([^\s()]+)\s*\)|([^\s(\[]+))(?=\s*[(\[])")
_SEEN_AT_A_GLANCE = 40
_NOWHERE = Span(0, 0)
_BROKEN_DECLARATION = "This depends on a declaration that has an error."


class Query(NamedTuple):
    function: core.Function | None
    """None if it cannot be run. Its name is empty, and its one branch ignores the argument."""
    diagnostics: tuple[Diagnostic, ...]
    """Its errors. Spans are in `text`."""
    text: str

    @property
    def message(self) -> str:
        """Why it cannot be run, in one line. It gives the place if the text is too long to see it."""
        if not self.diagnostics:
            return "" if self.function else _BROKEN_DECLARATION
        first = self.diagnostics[0]
        if len(self.text) <= _SEEN_AT_A_GLANCE or first.span == _NOWHERE:
            return first.message
        line, column = LineIndex(self.text).position(first.span.start)
        return f"At {f'line {line + 1}, ' if line else ''}column {column + 1}: {first.message}"


def term_query(text: str, catalogue: Catalogue, functions: Mapping[str, CheckedFunction]) -> Query:
    if len(text) > MAX_NESTING and (read := _read_long_term(text, catalogue, functions)):
        return _read_query(read, text)
    return _query(check_term(text, catalogue, functions), catalogue, functions)


def call_query(
    name: str, backward: bool, text: str, catalogue: Catalogue, functions: Mapping[str, CheckedFunction]
) -> Query:
    if name not in functions:
        unknown = Unresolved(Declaration(text, tree.Hole(_NOWHERE), ()), "function", name, _NOWHERE, _NOWHERE)
        diagnostic = Adviser(catalogue, functions, Speller()).describe(unknown)
        return Query(None, (replace(diagnostic, fixes=()),), text)
    # A shorter text cannot be too deep for the parser, whose messages say more.
    if len(text) > MAX_NESTING and (
        read := read_long_value(text, Callee(name, backward, functions[name].signature), catalogue)
    ):
        return _read_query(read, text)
    parsed = parse_term(text, catalogue.types.__contains__)
    callee = tree.FunctionRef(_NOWHERE, tree.Name(_NOWHERE, name), int(backward))
    call = tree.Call(parsed.tree.span, callee, parsed.tree)
    return _query(_check(text, parsed, call, catalogue, functions), catalogue, functions)


def check_term(text: str, catalogue: Catalogue, functions: Mapping[str, CheckedFunction]) -> CheckedFunction:
    parsed = parse_term(text, catalogue.types.__contains__)
    return _check(text, parsed, parsed.tree, catalogue, functions)


def _read_long_term(
    text: str, catalogue: Catalogue, functions: Mapping[str, CheckedFunction]
) -> core.Function | Diagnostic | None:
    head = _CALL_HEAD.match(text)
    if head is None or (name := head[1] or head[2]) not in functions:
        return read_long_value(text, None, catalogue)
    callee = Callee(name, bool(head[1]), functions[name].signature)
    return read_long_value(" " * head.end() + text[head.end() :], callee, catalogue, atom=True)


def _read_query(read: core.Function | Diagnostic, text: str) -> Query:
    return Query(None, (read,), text) if isinstance(read, Diagnostic) else Query(read, (), text)


def _check(
    text: str,
    parsed: Parsed[tree.Term],
    body: tree.Term,
    catalogue: Catalogue,
    functions: Mapping[str, CheckedFunction],
) -> CheckedFunction:
    def signature_of(name: str) -> Signature | None:
        return functions[name].signature if name in functions else None

    clause = tree.Clause(
        Span(0, len(text)), tree.Name(_NOWHERE, ""), (), tree.Variable(_NOWHERE, "_"), None, body
    )
    declaration = Declaration.of(text, Parsed(clause, parsed.errors, (), parsed.doubtful))
    return check_group([Definition.of("", (declaration,))], catalogue, signature_of, None, {})[0]


def _query(term: CheckedFunction, catalogue: Catalogue, functions: Mapping[str, CheckedFunction]) -> Query:
    (declaration,) = term.definition.clauses
    text = declaration.text
    messages = Messages([declaration], term.problems, Speller())
    return Query(term.function, messages.locate(text, {declaration: 0}, catalogue, functions), text)
