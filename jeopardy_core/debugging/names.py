"""What a name means at a stop: one of the function's variables, or its call's argument or result."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from jeopardy_core.core import Apply, Case, Function, Site, Term
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.types import UNIT_TYPE, Type
from jeopardy_core.values import Name, Value

ARGUMENT, GIVEN, RESULT = -1, -2, -3
"""These are numbered along with the variables."""
_WORDS = {ARGUMENT: "argument", GIVEN: "given", RESULT: "result"}


class Names:
    """Those of one function. `is_declared` tells the names of the functions and constants in its scope."""

    def __init__(self, function: Function, is_declared: Callable[[str], bool]) -> None:
        self._function, self._is_declared = function, is_declared
        self._clauses: dict[int, dict[str, list[int]]] = {}
        self._anywhere: dict[str, int] = {}
        for index, (name, _, site) in enumerate(function.variables):
            if name not in ("", "_"):
                self._clauses.setdefault(site.clause, {}).setdefault(name, []).append(index)
                self._anywhere.setdefault(name, index)
        self.words = {index: self._free(word) for index, word in _WORDS.items()}
        """For the argument and the like. A word that the program uses itself gets a `'`."""
        self._anywhere |= {word: index for index, word in self.words.items()}

    def _free(self, word: str) -> str:
        while word in self._anywhere or self._is_declared(word):
            word += "'"
        return word

    def meaning(self, name: str, cursor: Cursor, bound: Mapping[int, Value]) -> int | None:
        """It may have no value at this stop."""
        own = self._clauses.get(cursor.moment.site.clause)
        namesakes = own and own.get(name)
        if not namesakes:
            index = self._anywhere.get(name)
            return None if index is None or self._is_declared(name) else index
        if len(namesakes) == 1:
            return namesakes[0]
        in_scope = [index for index in self._scope(cursor) if index in namesakes]
        if in_scope and in_scope[-1] in bound:
            return in_scope[-1]
        # The one that was found last: a backward call finds the inner ones first.
        others = [index for index in bound if index in namesakes and index not in in_scope]
        return others[0 if cursor.call.backward else -1] if others else (in_scope or namesakes)[-1]

    def visible(self, cursor: Cursor, bound: Mapping[int, Value]) -> dict[str, int]:
        """The variables that have a value and are not shadowed, in the order of their binding."""
        named = [(self._function.variables[index].name, index) for index in bound]
        return {name: index for name, index in named if self.meaning(name, cursor, bound) == index}

    def _scope(self, cursor: Cursor) -> tuple[int, ...]:
        """The variables that the text at this stop can name, innermost last."""
        scopes, at_end = self._scopes
        is_at_end = cursor.moment.kind == ("result" if cursor.call.backward else "return")
        return at_end if is_at_end else scopes.get(cursor.moment.site, ())

    @cached_property
    def _scopes(self) -> tuple[dict[Site, tuple[int, ...]], tuple[int, ...]]:
        """At each site, and where the function gives its result."""
        scopes: dict[Site, tuple[int, ...]] = {}
        at_end: list[int] = []
        pending: list[tuple[Term, tuple[int, ...], bool]] = [(self._function.body, (), True)]
        for term, scope, is_last in pending:
            if isinstance(term, Apply | Case):
                scopes[term.site] = scope
            if isinstance(term, Case):
                pending.append((term.scrutinee, scope, False))
                for branch in term.branches:
                    scopes[branch.site] = (*scope, *branch.binds)
                    at_end += branch.binds if is_last else ()
                    pending.append((branch.body, scopes[branch.site], is_last))
        return scopes, tuple(at_end)


def value_of(index: int, cursor: Cursor, bound: Mapping[int, Value]) -> Value | None:
    call = cursor.call
    if index >= 0:
        return bound.get(index)
    if index == RESULT:
        return call.result if cursor.moment.kind == "return" else None
    if index == GIVEN:
        return call.given
    return call.argument if takes_argument(call.function) else None


def type_of(index: int, cursor: Cursor) -> Type:
    """In the function's own type variables."""
    function = cursor.call.function
    if index >= 0:
        return function.variables[index].type
    is_input = index == GIVEN or (index == RESULT) == cursor.call.backward
    return function.signature.input if is_input else function.signature.output


def is_whole(index: int, value: Value, cursor: Cursor) -> bool:
    if index >= 0:
        return cursor.is_whole(index)
    call = cursor.call
    may_be_open = index == GIVEN or (call.fails and call.question is not None)
    return not (may_be_open and _has_open_part(value))


def takes_argument(function: Function) -> bool:
    """The term and a constant do not."""
    return bool(function.name) and function.signature.input != UNIT_TYPE


def _has_open_part(whole: Value) -> bool:
    pending: list[Any] = [whole]
    seen = set()
    while pending:
        value = pending.pop()
        if type(value) is Name:
            return True
        if type(value) is tuple and id(value) not in seen:
            seen.add(id(value))
            pending += value[1:]
    return False
