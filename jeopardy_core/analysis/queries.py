"""Closed terms to evaluate, checked against a program."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.messages import Messages
from jeopardy_core.analysis.scope import Scope
from jeopardy_core.checking.check import CheckedFunction, check_group
from jeopardy_core.checking.declaration import Declaration, Definition, is_constant_key
from jeopardy_core.checking.interfaces import Interfaces
from jeopardy_core.checking.long_values import Callee, call_on_text, read_long_value
from jeopardy_core.checking.spelling import Speller
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.limits import MAX_NESTING
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import Parsed, parse_declaration, parse_term
from jeopardy_core.syntax.source import LineIndex

_CALL_HEAD = re.compile(r'\s*(\(\s*invert\s[^"\[,:]{1,200}?\)+|[^\s(\["][^(\["]{0,200}?)(?=\s*[(\["])')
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


def term_query(text: str, scope: Scope) -> Query:
    if len(text) > MAX_NESTING and (read := _read_long_term(text, scope)):
        return _read_query(read, text)
    return _query(check_term(text, scope), scope)


def term_query_with(text: str, lets: Mapping[str, str], interfaces: Interfaces, scope: Scope) -> Query:
    """The term inside a `let` for each variable, in order, that binds it to the constant of that name."""
    parsed = parse_term(text, scope.catalogue.types.__contains__)
    body = parsed.tree
    for name, constant in reversed(list(lets.items())):
        body = tree.Let(
            _NOWHERE, tree.Variable(_NOWHERE, name), None, tree.Variable(_NOWHERE, constant), body
        )
    return _query(_check(text, parsed, body, scope, interfaces), scope)


def call_query(name: str, backward: bool, text: str, scope: Scope) -> Query:
    callee = find_callee(name, backward, scope)
    if isinstance(callee, Diagnostic):
        return Query(None, (callee,), text)
    # A shorter text cannot be too deep for the parser, whose messages say more.
    if len(text) > MAX_NESTING and (read := read_long_value(text, callee, scope.catalogue)):
        return _read_query(read, text)
    parsed = parse_term(text, scope.catalogue.types.__contains__)
    call = tree.Call(
        parsed.tree.span, _unplaced(callee.reference._replace(inverted=callee.inverted)), parsed.tree
    )
    return _query(_check(text, parsed, call, scope), scope)


def text_query(name: str, backward: bool, text: str, scope: Scope) -> Query:
    """The function on a text that is taken as it is, and not read as a term."""
    callee = find_callee(name, backward, scope)
    call = callee if isinstance(callee, Diagnostic) else call_on_text(text, callee, scope.catalogue)
    return _read_query(call, "") if call else Query(None, (), "")


def find_callee(name: str, backward: bool, scope: Scope) -> Callee | Diagnostic:
    """`name` is a function as `main` would have it, with or without its parentheses."""
    interface = scope.interface(name)
    if interface and not interface.parameters and not interface.objection and not is_constant_key(name):
        return Callee(core.Reference(name), backward, interface.signature)
    for text in (f"main {name}.", f"main ({name})."):
        declaration = Declaration.of(text, parse_declaration(text, lambda _: False))
        if not declaration.errors:
            break
    else:
        return Diagnostic("unknown-function", "error", f"There is no function `{name}`.", _NOWHERE)
    checked = check_group(
        [Definition.of("main", (declaration,))], scope.catalogue, scope.interface, None, {}
    )[0]
    query = _query(checked, scope)
    call = query.function and query.function.body.branches[0].body
    if not isinstance(call, core.Apply):
        first = next(
            iter(query.diagnostics), Diagnostic("type-mismatch", "error", _BROKEN_DECLARATION, _NOWHERE)
        )
        return replace(first, span=_NOWHERE, related=(), fixes=())
    return Callee(call.reference or core.Reference(call.function), call.inverted != backward, call.signature)


def check_term(text: str, scope: Scope) -> CheckedFunction:
    parsed = parse_term(text, scope.catalogue.types.__contains__)
    return _check(text, parsed, parsed.tree, scope)


def _unplaced(reference: core.Reference) -> tree.FunctionRef:
    arguments = tuple([_unplaced(each) for each in reference.arguments])
    return tree.FunctionRef(
        _NOWHERE, tree.Name(_NOWHERE, str(reference.name)), int(reference.inverted), arguments
    )


def _read_long_term(text: str, scope: Scope) -> core.Function | Diagnostic | None:
    head = _CALL_HEAD.match(text)
    callee = head and find_callee(head[1], False, scope)
    if head is None or not isinstance(callee, Callee):
        return read_long_value(text, None, scope.catalogue)
    return read_long_value(" " * head.end() + text[head.end() :], callee, scope.catalogue, atom=True)


def _read_query(read: core.Function | Diagnostic, text: str) -> Query:
    return Query(None, (read,), text) if isinstance(read, Diagnostic) else Query(read, (), text)


def _check(
    text: str, parsed: Parsed[tree.Term], body: tree.Term, scope: Scope, interfaces: Interfaces | None = None
) -> CheckedFunction:
    clause = tree.Clause(
        Span(0, len(text)), tree.Name(_NOWHERE, ""), (), tree.Variable(_NOWHERE, "_"), None, body
    )
    declaration = Declaration.of(text, Parsed(clause, parsed.errors, (), parsed.doubtful))
    definition = Definition.of("", (declaration,))
    return check_group([definition], scope.catalogue, interfaces or scope.interface, None, {})[0]


def _query(term: CheckedFunction, scope: Scope) -> Query:
    (declaration,) = term.definition.clauses
    text = declaration.text
    messages = Messages([declaration], term.problems, Speller())
    return Query(term.function, messages.locate(text, {declaration: 0}, scope), text)
