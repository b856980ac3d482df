"""What a polymorphic function's type variables stand for in one call, which its callers decide."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE
from jeopardy_core.core import Apply, Function, Site
from jeopardy_core.logic.functions import subterms
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.types import DataRef, DataType, Type, substitute, type_variables
from jeopardy_core.values import Name, Value


class Typed:
    """A function at the types of some of its calls. A variable that no caller has chosen stays one."""

    def __init__(self, function: Function, types: Mapping[int, Type]) -> None:
        self.function, self.types = function, types
        self.callees: dict[tuple[Site, Function], Typed] = {}

    def of(self, type_: Type) -> Type:
        return substitute(type_, self.types)

    @cached_property
    def applications(self) -> Mapping[Site, Apply]:
        return {each.site: each for each in subterms(self.function.body) if isinstance(each, Apply)}


class CallTypes:
    """It remembers the last stack that it was asked about, since the next has most of the same calls."""

    def __init__(self) -> None:
        self._made: dict[tuple[Function, tuple[tuple[int, Type], ...]], Typed] = {}
        self._plain: dict[Function, Typed | None] = {}
        self._by_depth: dict[int, tuple[object, Typed]] = {}

    def at(self, cursor: Cursor) -> Typed:
        unknown = []
        while not (typed := self._known(cursor)):
            if cursor.caller is None:
                typed = self._typed(cursor.call.function, {})
                break
            unknown.append(cursor)
            cursor = cursor.caller
        for inner in reversed(unknown):
            key = cursor.moment.site, inner.call.function
            typed = typed.callees.get(key) or typed.callees.setdefault(key, self._called(typed, *key))
            self._by_depth[inner.depth] = inner.call, typed
            cursor = inner
        return typed

    def _known(self, cursor: Cursor) -> Typed | None:
        call = cursor.call
        function = call.function
        if function not in self._plain:
            is_polymorphic = any(map(type_variables, function.signature))
            self._plain[function] = None if is_polymorphic else self._typed(function, {})
        last = self._by_depth.get(cursor.depth)
        return self._plain[function] or (last[1] if last and last[0] is call else None)

    def _called(self, caller: Typed, site: Site, function: Function) -> Typed:
        call = caller.applications.get(site)
        types: dict[int, Type] = {}
        if call and call.function == function.name:
            pending = list(zip(function.signature, map(caller.of, call.signature), strict=True))
            for general, actual in pending:
                if isinstance(actual, int):
                    continue
                if isinstance(general, DataRef):
                    pending += zip(general.arguments, actual.arguments, strict=True)
                elif size(actual) <= MAX_TYPE_SIZE:
                    types[general] = actual
        return self._typed(function, types)

    def _typed(self, function: Function, types: Mapping[int, Type]) -> Typed:
        return self._made.setdefault((function, tuple(sorted(types.items()))), Typed(function, types))


def size(type_: Type) -> int:
    """How many data types it names, as far as it matters: calls within calls can double that each time."""
    found = [type_] if isinstance(type_, DataRef) else []
    for each in found:
        if len(found) <= MAX_TYPE_SIZE:
            found += [argument for argument in each.arguments if isinstance(argument, DataRef)]
    return len(found)


def has_type(whole: Value, type_: Type, datatypes: Mapping[str, DataType]) -> bool:
    """For where the callers have left the type open, and only the value can tell."""
    shapes: dict[DataRef, dict[str, list[Type]]] = {}
    pending: list[tuple[Any, Type]] = [(whole, type_)]
    while pending:
        value, type_ = pending.pop()
        if isinstance(type_, int) or isinstance(value, Name):
            continue
        datatype = datatypes[type_.key]
        if datatype.numeric != (type(value) is int):
            return False
        if datatype.numeric:
            continue
        if type_ not in shapes:
            arguments = dict(enumerate(type_.arguments))
            shapes[type_] = {
                name: [substitute(each, arguments) for each in fields]
                for name, fields in datatype.constructors
            }
        fields = shapes[type_].get(value[0])
        if fields is None or len(fields) + 1 != len(value):
            return False
        pending += zip(value[1:], fields, strict=True)
    return True
