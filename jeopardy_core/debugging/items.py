"""A value as a debugger shows it: a line of text, and parts that are worked out when asked for."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.debugging.abbreviations import brief
from jeopardy_core.debugging.spines import Extent, Spines
from jeopardy_core.limits import Limits
from jeopardy_core.runtime.watchdog import run_within
from jeopardy_core.types import DataRef, DataType, Type, substitute
from jeopardy_core.values import CHAR, Name, Value, as_text, show

WIDTH = 100
_LONGEST_WHOLE = 50_000_000
_LIMITS_TO_WRITE = Limits(seconds=5)
_LONGEST_TERM = 200


class Item:
    """By itself, a line with no parts."""

    def __init__(self, name: str, text: str, type_: str | None = None, term: str | None = None) -> None:
        self.name, self._text, self.type = name, text, type_
        self.term = term
        """Evaluates to it in its frame."""

    @property
    def text(self) -> str:
        return self._text

    @property
    def named(self) -> int:
        """How many fields it has."""
        return 0

    @property
    def indexed(self) -> int:
        """How many items it has, as a list. Nothing has both."""
        return 0

    def children(self, start: int = 0, count: int | None = None) -> list["Item"]:
        return []

    def whole(self) -> str:
        return self.text


class Viewer(NamedTuple):
    catalogue: Catalogue
    """Of the place where the items' terms are read."""
    spines: Spines


class ValueItem(Item):
    """`text` takes the place of the value's own."""

    def __init__(
        self, viewer: Viewer, name: str, value: Value, type_: Type | None, term: str | None, text: str = ""
    ) -> None:
        shown = None if type_ is None else viewer.catalogue.show_type(type_)
        super().__init__(name, text, shown, term if term and len(term) <= _LONGEST_TERM else None)
        self._viewer, self._type = viewer, type_
        self._value: Any = value
        self._datatype = viewer.catalogue.datatypes.get(type_.key) if isinstance(type_, DataRef) else None

    @cached_property
    def _brief(self) -> str:
        return brief(self._value, WIDTH)

    @property
    def text(self) -> str:
        if self._text or not (self.indexed and self._brief.endswith("…")):
            return self._text or self._brief
        length, end = self._extent
        unit = "character" if self._brief.startswith('"') else "item"
        return f"{self._brief} ({'at least ' * isinstance(end, Name)}{length:,} {unit}{'s' * (length != 1)})"

    @property
    def named(self) -> int:
        return len(self._fields)

    @cached_property
    def indexed(self) -> int:
        is_plain_text = self._is_list and not self._brief.endswith("…") and as_text(self._value, WIDTH)
        return self._extent.length if self._is_list and not is_plain_text else 0

    def children(self, start: int = 0, count: int | None = None) -> list[Item]:
        total = self.indexed or self.named
        indices = range(max(start, 0), total if count is None else min(start + count, total))
        if not indices:
            return []
        if not self.indexed:
            return [self._child(index, *self._fields[index], self._selector(index)) for index in indices]
        cell, type_ = self._viewer.spines.after(self._value, indices[0]), _field_types(*self._typed)[0]
        found = []
        for index in indices:
            found.append(self._child(index, cell[1], type_, self._selector(index)))
            cell = cell[2]
        return found

    def whole(self) -> str:
        """Parts that are shared can make a small value too large to write. It then ends in `…`."""
        texts: list[str] = []
        run_within(_LIMITS_TO_WRITE, lambda: texts.append(show(self._value, _LONGEST_WHOLE)))
        return texts[0] if texts else self._brief

    @property
    def _typed(self) -> tuple[Value, Type | None, DataType | None]:
        return self._value, self._type, self._datatype

    @cached_property
    def _is_list(self) -> bool:
        if self._datatype is None or type(self._value) is not tuple or self._value[0] != "cons":
            return False
        fields = dict(self._datatype.constructors)
        itself = DataRef(self._datatype.key, tuple(range(self._datatype.parameters)))
        return fields.keys() == {"nil", "cons"} and not fields["nil"] and fields["cons"][1:] == (itself,)

    @cached_property
    def _extent(self) -> Extent:
        return self._viewer.spines.extent(self._value)

    @cached_property
    def _fields(self) -> Sequence[tuple[Value, Type | None]]:
        """Those of a tuple are all its items."""
        value, type_, datatype = self._typed
        is_number = datatype is not None and datatype.numeric
        if isinstance(value, int) or value[0] == CHAR or is_number or self._is_list:
            return ()
        fields = list(zip(value[1:], _field_types(value, type_, datatype), strict=True))
        while _is_pair(value) and _is_pair(value[2]):
            value, type_ = fields.pop()
            assert not isinstance(value, int)
            datatype = self._viewer.catalogue.datatypes.get(type_.key) if isinstance(type_, DataRef) else None
            fields += zip(value[1:], _field_types(value, type_, datatype), strict=True)
        return fields

    def _selector(self, index: int) -> str | None:
        """A pattern that binds `it` to that part, if its constructor can be named."""
        name = self._value[0]
        constructor = self._viewer.catalogue.constructors.get(name)
        is_named = constructor is not None and constructor.owner.datatype == self._datatype
        if self.term is None or index > _LONGEST_TERM or not is_named:
            return None
        if self.indexed:
            return "_ : " * index + "it : _"
        parts = ["it" if each == index else "_" for each in range(self.named)]
        return f"({', '.join(parts)})" if _is_pair(self._value) else f"[{name} {' '.join(parts)}]"

    def _child(self, index: int, value: Value, type_: Type | None, pattern: str | None) -> Item:
        term = pattern and f"let {pattern} = {self.term} in it"
        return ValueItem(self._viewer, str(index), value, type_, term)


def _is_pair(value: Any) -> bool:
    return type(value) is tuple and len(value) == 3 and value[0] == "pair"


def _field_types(value: Any, type_: Type | None, datatype: DataType | None) -> Sequence[Type | None]:
    fields = dict(datatype.constructors).get(value[0]) if datatype else None
    if fields is None or not isinstance(type_, DataRef):
        return [None] * (len(value) - 1)
    return [substitute(each, dict(enumerate(type_.arguments))) for each in fields]
