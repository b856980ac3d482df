"""Reading a message's params as the type that its handler declares, as leniently as is safe.

`null` means absent. A number is rounded into the protocol's range. An optional field of the protocol that
cannot be read is left out. Any other value of the wrong type is an error, as ignoring it would change what is
asked for.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import Enum
from functools import partial
from typing import Any, get_args

import attrs
import cattrs
from cattrs.gen import make_dict_structure_fn, override
from lsprotocol import types as lsp
from lsprotocol.converters import get_converter
from lsprotocol.validators import INTEGER_MAX_VALUE, INTEGER_MIN_VALUE, uinteger_validator
from pygls.exceptions import JsonRpcInvalidParams

_Hook = Callable[[Any, Any], Any]


def read_params(value: object, expected: Any) -> Any:
    if expected is Any:
        return value
    if not isinstance(value, dict):
        raise JsonRpcInvalidParams("Invalid params: expected an object.")
    try:
        return CONVERTER.structure(_without_nulls(value), expected)
    except Exception as error:
        raise JsonRpcInvalidParams("Invalid params: " + "; ".join(cattrs.transform_error(error))) from None


def clamped(value: object, least: int = INTEGER_MIN_VALUE) -> int | None:
    """The nearest integer that the protocol has, or None for what is no number."""
    if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
        return None
    return int(min(max(value, least), INTEGER_MAX_VALUE))


def _without_nulls(value: object) -> object:
    """Done first, as the keys of an object decide which member of a union it is."""
    if isinstance(value, dict):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    return [_without_nulls(item) for item in value] if isinstance(value, list) else value


def _scalar(value: object, expected: type) -> object:
    if issubclass(expected, Enum):  # Those of the protocol are strings and integers too.
        return expected(value)
    if expected is int:
        value = clamped(value)
    if type(value) is not expected:
        raise TypeError
    return value


def _unsigned(value: object, _: object) -> object:
    return _scalar(clamped(value, 0), int)


def _optional(value: object, expected: Any, read: _Hook | None = None) -> Any:
    with suppress(Exception):
        return (read or CONVERTER.structure)(value, expected)
    return None


def _known_or_first(value: object, expected: type[Enum]) -> Enum:
    """The first is the plainest, such as `Invoked` among the trigger kinds."""
    return _optional(value, expected) or next(iter(expected))


def _readable_items(values: Sequence[object], expected: Any) -> list[Any]:
    """For a list that other tools write into too."""
    return [item for value in values if (item := _optional(value, get_args(expected)[0]))]


def _field_hook(field: "attrs.Attribute[Any]") -> _Hook | None:
    is_unsigned = uinteger_validator in (field.validator, getattr(field.validator, "validator", None))
    if field.default is None:
        return partial(_optional, read=_unsigned if is_unsigned else None)
    if is_unsigned:
        return _unsigned
    if isinstance(field.type, type) and issubclass(field.type, Enum):
        return _known_or_first
    return _readable_items if get_args(field.type) == (lsp.Diagnostic,) else None


def _object_hook(kind: type) -> _Hook:
    """Made for each class of the protocol when it is first read."""
    fields: dict[str, Any] = {}
    for field in attrs.fields(kind):
        first, *rest = field.name.split("_")
        fields[field.name] = override(
            rename="".join([first, *map(str.title, rest)]), struct_hook=_field_hook(field)
        )
    return make_dict_structure_fn(kind, CONVERTER, **fields)


CONVERTER = get_converter()
CONVERTER.register_structure_hook_factory(attrs.has, _object_hook)
for _type in (str, int, bool):  # Left to itself, cattrs makes a string of anything.
    CONVERTER.register_structure_hook(_type, _scalar)
