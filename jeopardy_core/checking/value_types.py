"""Checks a value against a type, in time and memory that are linear in the value and do not recurse."""

from collections.abc import Iterable
from typing import Any

from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.checking.unify import Inferred, Meta
from jeopardy_core.types import Type
from jeopardy_core.values import CHAR, Value


class Misfit(Exception):
    def __init__(self, part: Value, expected: Inferred, leaves_before: int) -> None:
        self.part = part
        self.expected = expected
        self.leaves_before = leaves_before


class _Slot:
    """A type that parts of the value must have. All the cells of a list share one."""

    __slots__ = ("arguments", "fields", "holds_numbers", "key", "meta")

    def __init__(self) -> None:
        self.meta = Meta()
        self.key: str | None = None
        self.arguments: tuple[_Slot, ...] = ()
        self.fields: dict[str, tuple[_Slot, ...]] = {}
        """For the constructors met so far."""
        self.holds_numbers = False


class ValueTyping:
    """A value has no variables, so all that it can teach is which data type a type variable is."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._constructors = {it.tag: it for it in (catalogue.char, *catalogue.constructors.values())}
        self._variables: dict[int, _Slot] = {}
        self._applied: dict[tuple[str, tuple[_Slot, ...]], _Slot] = {}

    def inferred(self, type_: Type) -> Inferred:
        """The type, with all that `check` learns about its variables."""
        return self._slot(type_, self._variables).meta

    def check(self, whole: Value, type_: Type) -> None:
        pending: list[tuple[Any, _Slot]] = [(whole, self._slot(type_, self._variables))]
        while pending:
            value, slot = pending.pop()
            while type(value) is not int:
                fields = slot.fields.get(value[0]) or self._admit(slot, value)
                if fields is None or len(fields) + 1 != len(value):
                    raise _misfit(whole, value, slot, pending)
                if len(fields) == 2 and fields[0].holds_numbers and type(value[1]) is int:
                    value, slot = value[2], fields[1]
                elif len(fields) == 2 and CHAR in fields[0].fields and _is_character(value[1]):
                    value, slot = _past_characters(value) if fields[1] is slot else value[2], fields[1]
                elif fields:
                    for index in range(len(fields), 1, -1):
                        pending.append((value[index], fields[index - 1]))
                    value, slot = value[1], fields[0]
                else:
                    break
            else:
                if not slot.holds_numbers and self._admit(slot, value) is None:
                    raise _misfit(whole, value, slot, pending)

    def _admit(self, slot: _Slot, value: Value) -> tuple["_Slot", ...] | None:
        """The slots of the value's fields, or None if its constructor is of another type."""
        name = "zero" if isinstance(value, int) else value[0]
        if name not in slot.fields:
            constructor = self._constructors[name]
            datatype = constructor.owner.datatype
            if slot.key is None:
                self._settle(slot, datatype.key, tuple([_Slot() for _ in range(datatype.parameters)]))
            if slot.key != datatype.key:
                return None
            arguments = dict(enumerate(slot.arguments))
            slot.fields[name] = tuple([self._slot(field, arguments) for field in constructor.fields])
            slot.holds_numbers = datatype.numeric
        return slot.fields[name]

    def _slot(self, type_: Type, variables: dict[int, _Slot]) -> _Slot:
        if isinstance(type_, int):
            return variables.setdefault(type_, _Slot())
        arguments = tuple([self._slot(argument, variables) for argument in type_.arguments])
        return self._applied.get((type_.key, arguments)) or self._settle(_Slot(), type_.key, arguments)

    def _settle(self, slot: _Slot, key: str, arguments: tuple[_Slot, ...]) -> _Slot:
        slot.key, slot.arguments = key, arguments
        slot.meta.link = key, tuple([argument.meta for argument in arguments])
        self._applied.setdefault((key, arguments), slot)
        return slot


def _is_character(value: Any) -> bool:
    return type(value) is tuple and value[0] == CHAR and type(value[1]) is int


def _past_characters(cell: Any) -> Any:
    """The first cell of a list that does not hold a character. Most of a large value is text."""
    name = cell[0]
    while True:  # Python 3.11 does not optimise a loop with a condition, in a function that runs once.
        if type(cell) is not tuple or cell[0] != name or len(cell) != 3:
            return cell
        head = cell[1]
        if type(head) is not tuple or head[0] != CHAR or type(head[1]) is not int:
            return cell
        cell = cell[2]


def _misfit(whole: Value, part: Value, slot: _Slot, pending: list[tuple[Value, _Slot]]) -> Misfit:
    return Misfit(part, slot.meta, _leaves([whole]) - _leaves([part, *[value for value, _ in pending]]))


def _leaves(values: Iterable[Value]) -> int:
    pending, count = list(values), 0
    while pending:
        value = pending.pop()
        if isinstance(value, int) or len(value) == 1:
            count += 1
        else:
            pending += value[1:]
    return count
