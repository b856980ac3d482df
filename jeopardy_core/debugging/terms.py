"""Evaluating a term in a frame. It is checked and compiled once for each function and its types."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from jeopardy_core import core
from jeopardy_core.analysis.linker import Linked
from jeopardy_core.analysis.prepared_run import PreparedRun
from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.debugging.abbreviations import brief
from jeopardy_core.debugging.call_types import CallTypes, Typed, has_type, size
from jeopardy_core.debugging.names import ARGUMENT, GIVEN, RESULT, Names, is_whole, type_of, value_of
from jeopardy_core.debugging.shortcuts import Shortcut, shortcut
from jeopardy_core.debugging.spines import Spines
from jeopardy_core.debugging.subject import Subject
from jeopardy_core.debugging.surroundings import Checked, Surroundings
from jeopardy_core.debugging.surroundings import NoValue as NoValue
from jeopardy_core.excerpting import shorten
from jeopardy_core.limits import Limits
from jeopardy_core.logic.environments import Environment, matches
from jeopardy_core.logic.functions import broken_dependency
from jeopardy_core.logic.knowledge import TERM, Exhausted
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.results import RunResult
from jeopardy_core.runtime.evaluation import Machine
from jeopardy_core.runtime.watchdog import run_within
from jeopardy_core.syntax.tokens import NAME, tokenize
from jeopardy_core.types import Type
from jeopardy_core.values import Value

_Result = TypeVar("_Result")

SECONDS = 3.0
"""The most that a term gets, since nothing else can be done meanwhile."""
_QUOTED = 60
_MOST_REMEMBERED = 500
_ABSENT = {
    ARGUMENT: "There is no `{}` here, outside any function.",
    GIVEN: "There is no `{}` here: no part of this call's input was known beforehand.",
    RESULT: "There is no `{}` until the call returns.",
}


class _Input(NamedTuple):
    name: str
    source: int
    """Its number in the frame."""
    target: int
    """Its number in the term."""
    doubted: Type | None
    """The type that the term needs, if the frame's types leave open whether it has it."""


class Prepared(NamedTuple):
    checked: Checked
    inputs: tuple[_Input, ...]
    shortcut: Shortcut | None

    @property
    def type(self) -> Type:
        return self.checked.function.signature.output


class Inspector:
    """What the frames of one run share. It has a machine of its own, and leaves the record's alone."""

    def __init__(self, subject: Subject) -> None:
        self._snapshot, self._linked = subject.snapshot, subject.linked
        self.limits = Limits(min(subject.limits.seconds, SECONDS), subject.limits.megabytes)
        self.types, self.spines = CallTypes(), Spines()
        self._places: dict[core.Function, tuple[Surroundings, Names]] = {}
        self._words: dict[str, list[str]] = {}
        self._prepared: dict[tuple[object, ...], Prepared | str] = {}
        self._machine: Machine | None = None
        self._busy_since: float | None = None

    def place(self, function: core.Function) -> tuple[Surroundings, Names]:
        if function not in self._places:
            surroundings = Surroundings(self._snapshot, self._linked, function)
            self._places[function] = surroundings, Names(function, surroundings.declares)
        return self._places[function]

    def prepared(self, text: str, cursor: Cursor, bound: Mapping[int, Value]) -> Prepared:
        if text not in self._words:
            if len(self._words) > _MOST_REMEMBERED:
                self._words, self._prepared = {}, {}
            tokens = tokenize(text)
            self._words[text] = sorted(
                {tokens.word(at) for at, kind in enumerate(tokens.kinds) if kind == NAME}
            )
        names, typed, words = self.place(cursor.call.function)[1], self.types.at(cursor), self._words[text]
        meanings = [names.meaning(word, cursor, bound) for word in words]
        key = text, typed, cursor.call.backward, *meanings
        found = self._prepared.get(key)
        if found is None:
            # The others are there to be suggested for a misspelt one.
            sources = names.visible(cursor, bound)
            sources |= {word: index for word, index in zip(words, meanings, strict=True) if index is not None}
            try:
                found = self._prepare(text, sources, typed, cursor)
            except NoValue as refusal:
                found = str(refusal)
            self._prepared[key] = found
        if isinstance(found, str):
            raise NoValue(found)
        return found

    def _prepare(self, text: str, sources: Mapping[str, int], typed: Typed, cursor: Cursor) -> Prepared:
        types = {name: typed.of(type_of(index, cursor)) for name, index in sources.items()}
        checked = self.place(typed.function)[0].check(text, types)
        inputs = []
        for name, target in checked.taken.items():
            needed = checked.function.variables[target].type
            inputs.append(
                _Input(name, sources[name], target, needed if size(needed) > size(types[name]) else None)
            )

        def compile_(machine: Machine) -> Shortcut | None:
            if (broken := broken_dependency(machine.knowledge, TERM)) is not None:
                raise NoValue(f"This depends on `{broken}`, which has an error.")
            try:
                return shortcut(machine.knowledge, checked)
            except Exhausted:
                return None

        return Prepared(checked, tuple(inputs), self._using(checked.linked, checked.function, compile_))

    def _using(self, linked: Linked, term: core.Function, work: Callable[[Machine], _Result]) -> _Result:
        """A machine whose work is interrupted is not used again."""
        machine, self._machine = self._machine or Machine(linked.program), None
        machine.load(linked.program, term)
        result = work(machine)
        self._machine = machine
        return result

    def value(self, prepared: Prepared, cursor: Cursor, bound: Mapping[int, Value]) -> Value:
        """Setting a watch would take far longer than most terms do, so the caller's must ask `is_overdue`."""
        environment = self._environment(prepared, cursor, bound)
        try:
            self._busy_since = time.monotonic()
            value = prepared.shortcut(dict(environment)) if prepared.shortcut else None
        finally:
            self._busy_since = None
        return self._run(prepared.checked, environment) if value is None else value

    def is_overdue(self) -> bool:
        since = self._busy_since
        return since is not None and time.monotonic() - since > self.limits.seconds

    def accepts(self, pattern: Prepared, value: Value, cursor: Cursor, bound: Mapping[int, Value]) -> bool:
        """Whether a term with no call in it can have that value, which is of its type."""
        body = pattern.checked.body
        assert not isinstance(body, core.Apply | core.Case)
        return matches(body, value, self._environment(pattern, cursor, bound))

    def _environment(self, prepared: Prepared, cursor: Cursor, bound: Mapping[int, Value]) -> Environment:
        environment: Environment = {}
        for name, source, target, doubted in prepared.inputs:
            value = environment[target] = known_value(name, source, cursor, bound)
            if not is_whole(source, value, cursor):
                raise NoValue(f"`{name}` is not fully known here: it is `{brief(value, _QUOTED)}`.")
            if doubted is not None:
                require_type(f"`{name}`", value, doubted, self._snapshot.catalogue)
        return environment

    def _run(self, checked: Checked, environment: Environment) -> Value:
        values: list[Value] = []

        def keep(value: Value) -> str:
            values.append(value)
            return ""

        def run(machine: Machine) -> RunResult:
            return PreparedRun(self._snapshot, checked.linked, machine, keep).result(self.limits)

        result = self._using(checked.linked, _closed(checked, environment), run)
        if result.outcome != "value":
            raise NoValue(_why_no_value(result))
        return values[0]

    def within_limits(self, work: Callable[[], _Result]) -> _Result:
        results: list[_Result] = []
        reason = run_within(self.limits, lambda: results.append(work()))
        if not results:
            raise NoValue(f"limit: {reason} before an answer was found")
        return results[0]


_INSPECTORS: WeakKeyDictionary[Subject, Inspector] = WeakKeyDictionary()


def inspector_of(subject: Subject) -> Inspector:
    return _INSPECTORS.get(subject) or _INSPECTORS.setdefault(subject, Inspector(subject))


def known_value(name: str, index: int, cursor: Cursor, bound: Mapping[int, Value]) -> Value:
    """It may have open parts."""
    value = value_of(index, cursor, bound)
    if value is not None:
        return value
    if index < 0:
        raise NoValue(_ABSENT[index].format(name))
    is_here = cursor.call.function.variables[index].site.clause == cursor.moment.site.clause
    raise NoValue(f"`{name}` is not bound {'at this point' if is_here else 'in this clause'}.")


def require_type(what: str, value: Value, type_: Type, catalogue: Catalogue) -> None:
    if not has_type(value, type_, catalogue.datatypes):
        raise NoValue(f"Expected `{catalogue.show_type(type_)}`, but {what} is `{brief(value, _QUOTED)}`.")


def _closed(checked: Checked, environment: Environment) -> core.Function:
    """The term inside a `let` for each of the frame's values."""
    function, body = checked.function, checked.body
    (clause,) = function.body.branches
    for index, value in environment.items():
        branch = core.Branch(core.Var(index), frozenset([index]), body, clause.site)
        types = function.signature.output, function.variables[index].type
        body = core.Case(core.Lit(value), (branch,), clause.site, *types)
    return replace(function, body=replace(function.body, branches=(replace(clause, body=body),)))


def _why_no_value(result: RunResult) -> str:
    values = [f"`{shorten(each, _QUOTED)}`" for each in result.values]
    if result.outcome == "ambiguous":
        return f"ambiguous: {' or '.join(values)}" + ", where each `_` may be anything" * (len(values) == 1)
    outcome = "" if result.outcome == "error" else f"{result.outcome.replace('-', ' ')}: "
    return ": ".join([outcome + result.message, *values])
