"""One call of the stack as a debugger shows it: its name, its variables, and terms evaluated in it."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from jeopardy_core.checking.declaration import constant_key
from jeopardy_core.core import Site, as_callee
from jeopardy_core.debugging.abbreviations import brief
from jeopardy_core.debugging.call_types import Typed
from jeopardy_core.debugging.conditions import Condition
from jeopardy_core.debugging.formulas import read_formula
from jeopardy_core.debugging.items import Item, ValueItem, Viewer
from jeopardy_core.debugging.names import ARGUMENT, GIVEN, RESULT, takes_argument, type_of, value_of
from jeopardy_core.debugging.subject import Position, Subject
from jeopardy_core.debugging.terms import inspector_of, known_value
from jeopardy_core.excerpting import shorten
from jeopardy_core.recording.calls import Call, Moment
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.syntax.tokens import END, NAME, tokenize, without_comments
from jeopardy_core.values import Value

_IN_A_NAME = 40
_INLINE = 32
_SOURCE = 60


class Scope(NamedTuple):
    name: str
    items: list[Item]


class Inline(NamedTuple):
    line: int
    column: int
    end_line: int
    end_column: int
    text: str


class Frame:
    def __init__(self, subject: Subject, cursor: Cursor) -> None:
        self._subject, self._cursor = subject, cursor
        self._function = cursor.call.function
        self._inspector = inspector_of(subject)
        self._surroundings, self._names = self._inspector.place(self._function)
        self._viewer = Viewer(self._surroundings.catalogue, self._inspector.spines)

    @cached_property
    def name(self) -> str:
        call = self._cursor.call
        title = _title(call) if self._function.name else _one_line(self._subject.term)
        result = value_of(RESULT, self._cursor, {})
        return title if result is None else f"{title} = {brief(result, _IN_A_NAME)}"

    @cached_property
    def position(self) -> Position | None:
        return self._subject.position(self._function, self._cursor.moment.site)

    def scopes(self) -> list[Scope]:
        named = self._names.visible(self._cursor, self._bound)
        named |= {self._names.words[index]: index for index in (ARGUMENT, GIVEN, RESULT)}
        values = {name: value_of(index, self._cursor, self._bound) for name, index in named.items()}
        variables = [self._variable(name, named[name], it) for name, it in values.items() if it is not None]
        variables += [self._described(name) for name in self._surroundings.parameters]
        calls = self._calls()
        return [Scope("Variables", variables), *([Scope("Calls", calls)] if calls else [])]

    def evaluate(self, term: str) -> Item:
        """A comparison will do too, and so will a function's name. Raises `NoValue`."""
        return self._word(term) or self._inspector.within_limits(lambda: self._evaluate(term))

    def inline(self) -> list[Inline]:
        variables = self._function.variables
        shown = [(variables[index].site, variables[index].name, it) for index, it in self._bound.items()]
        shown = sorted([each for each in shown if each[1] not in ("", "_")], key=lambda each: each[0])
        if (result := value_of(RESULT, self._cursor, self._bound)) is not None:
            shown.append((self._cursor.moment.site, self._names.words[RESULT], result))
        return [
            Inline(at.line, at.column, at.end_line, at.end_column, f"{name} = {brief(value, _INLINE)}")
            for site, name, value in shown
            if (at := self._subject.position(self._function, site))
        ]

    @cached_property
    def _bound(self) -> Mapping[int, Value]:
        return self._cursor.variables()

    @cached_property
    def _typed(self) -> Typed:
        return self._inspector.types.at(self._cursor)

    def _variable(self, name: str, index: int, value: Value) -> Item:
        return ValueItem(self._viewer, name, value, self._typed.of(type_of(index, self._cursor)), name)

    def _described(self, name: str) -> Item:
        """A function, by its type, or a parameter, by what it stands for."""
        interface, passed = self._surroundings.interface(name), self._surroundings.parameters.get(name)
        assert interface is not None
        type_ = self._viewer.catalogue.show_signature(
            interface.signature, parameters=interface.parameters or ()
        )
        return Item(name, as_callee(*passed) if passed else f"{name} : {type_}", type_, name)

    def _word(self, text: str) -> Item | None:
        """By itself, a name may be that of a function, or of a variable that is not fully known."""
        tokens = tokenize(text)
        if tokens.kinds.removesuffix(END) != NAME:
            return None
        name, surroundings = tokens.word(0), self._surroundings
        index = self._names.meaning(name, self._cursor, self._bound)
        if index is not None:
            return self._variable(name, index, known_value(name, index, self._cursor, self._bound))
        is_function = surroundings.interface(name) and not surroundings.interface(constant_key(name))
        return self._described(name) if is_function else None

    def _evaluate(self, text: str) -> Item:
        if not isinstance(read_formula(text), str):
            holds = Condition(self._subject, text).holds(self._cursor)
            return Item(text, "[true]" if holds else "[false]", "bool", text)
        prepared = self._inspector.prepared(text, self._cursor, self._bound)
        value = self._inspector.value(prepared, self._cursor, self._bound)
        return ValueItem(self._viewer, text, value, prepared.type, without_comments(text + "\n").strip())

    def _calls(self) -> list[Item]:
        moment = self._cursor.moment
        moments = [*self._cursor.finished(), *([moment] if moment.kind == "call" else [])]
        items = [self._call(each, each is moment) for each in moments]
        return [item for item in items if item]

    def _call(self, moment: Moment, is_next: bool) -> Item | None:
        """One that was undone is shown with its value too, which is what it was run on."""
        call, written = moment.inner, self._typed.applications.get(moment.site)
        if call is None or written is None:
            return None
        is_argument = is_next or call.backward != written.inverted
        value = call.argument if is_argument else call.result
        if value is None:
            return None
        input_, output = written.signature
        type_ = self._typed.of(input_ if is_argument != call.backward else output)
        if not is_next:
            return ValueItem(self._viewer, self._source(moment.site), value, type_, None)
        name = f"{self._source(moment.site)} (not returned yet)"
        if not takes_argument(call.function):
            return Item(name, _title(call))
        return ValueItem(self._viewer, name, value, type_, None, _title(call))

    def _source(self, site: Site) -> str:
        found = self._subject.locate(self._function, site)
        return _one_line(
            found.home.text[slice(*found.span)] if found else self._subject.term[site.start : site.end]
        )


def _title(call: Call) -> str:
    callee = as_callee(call.function.name, call.backward)
    return (
        f"{callee} {brief(call.argument, _IN_A_NAME, atom=True)}" if takes_argument(call.function) else callee
    )


def _one_line(code: str) -> str:
    lines = without_comments(code[: 20 * _SOURCE] + "\n").splitlines()
    return shorten(" ".join(filter(None, map(str.strip, lines))), _SOURCE)
