"""A client's request, read with care, and the ways to refuse one."""

import json
import json.scanner
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

Json: TypeAlias = dict[str, Any]
_Item = TypeVar("_Item")

_PLURALS: dict[type, str] = {str: "strings", int: "whole numbers", dict: "objects"}


class Refused(Exception):
    """The request gets an error response. The message is for the user."""

    code = 1
    short: str | None = None
    """The protocol's own word for it."""
    is_shown = False


class NotStopped(Refused):
    code = 2
    short = "notStopped"


class CannotLaunch(Refused):
    code = 3
    is_shown = True


class Outdated(Refused):
    code = 4


class Fields:
    """An object in a request. A null is as good as no field, and a field with no default is required."""

    def __init__(self, fields: object, name: str) -> None:
        if not isinstance(fields, dict | None):
            raise Refused(f"`{name}` must be an object.")
        self._fields: Json = {key: value for key, value in (fields or {}).items() if value is not None}

    def __contains__(self, key: str) -> bool:
        return key in self._fields

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def text(self, key: str, default: str | None = None) -> str:
        return str(self._get(key, default, "a string", str))

    def term(self, key: str, default: str | None = None) -> str:
        """Some clients turn a string of digits into a number."""
        return str(self._get(key, default, "a string", str, int))

    def choice(self, key: str, choices: Sequence[str], default: str) -> str:
        if key in self and self.text(key) not in choices:
            raise Refused(f"`{key}` must be {' or '.join(map(json.dumps, choices))}.")
        return self.text(key, default)

    def flag(self, key: str, default: bool = False) -> bool:
        return bool(self._get(key, default, "true or false", bool))

    def natural(self, key: str, default: int | None = None) -> int:
        number: int = self._get(key, default, "a whole number", int)
        if number < 0:
            raise Refused(f"`{key}` must not be negative.")
        return number

    def positive(self, key: str, default: float) -> float:
        number: float = self._get(key, default, "a number above 0", int, float)
        if not number > 0:
            raise Refused(f"`{key}` must be a number above 0.")
        return number

    def part(self, key: str) -> "Fields":
        return Fields(self._fields.get(key), key)

    def items(self, key: str, kind: type[_Item]) -> list[_Item]:
        items: list[_Item] = self._get(key, [], "an array", list)
        if any(type(each) is not kind for each in items):
            raise Refused(f"`{key}` must be an array of {_PLURALS[kind]}.")
        return items

    def parts(self, key: str) -> list["Fields"]:
        return [Fields(each, key) for each in self.items(key, dict)]

    def _get(self, key: str, default: object, kind: str, *types: type) -> Any:
        if key not in self:
            if default is None:
                raise Refused(f"`{key}` is missing.")
            return default
        if type(self._fields[key]) not in types:
            raise Refused(f"`{key}` must be {kind}.")
        return self._fields[key]


class Request(NamedTuple):
    seq: int
    command: str
    arguments: object


def read_request(body: bytes) -> Request | None:
    """None for another kind of message. Raises `ValueError` if there is no way to answer it."""
    decoder: Any = json.JSONDecoder()
    # With the recursion limit lifted, deep nesting would overflow the stack of the scanner written in C.
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    try:
        message = decoder.decode(body.decode())
    except (ValueError, RecursionError):
        raise ValueError("it is not JSON in UTF-8") from None
    if not isinstance(message, dict) or type(message.get("seq")) is not int:
        raise ValueError("it is not an object with a `seq`")
    if message.get("type") in ("response", "event"):
        return None
    command = message.get("command")
    return Request(message["seq"], command if isinstance(command, str) else "", message.get("arguments"))
