"""Checking a message's params against the type that its handler declares."""

from enum import Enum
from typing import Any

import cattrs
from lsprotocol.converters import get_converter
from pygls.exceptions import JsonRpcInvalidParams


def _exactly(value: object, expected: type) -> object:
    if issubclass(expected, Enum):  # Those of the protocol are strings and integers too.
        return expected(value)
    if type(value) is not expected:
        raise TypeError
    return value


CONVERTER = get_converter()
for _type in (str, int, bool):  # Left to itself, cattrs turns `null` into "None".
    CONVERTER.register_structure_hook(_type, _exactly)


def read_params(value: object, expected: Any) -> Any:
    if expected is Any:
        return value
    if not isinstance(value, dict):
        raise JsonRpcInvalidParams("Invalid params: expected an object.")
    try:
        return CONVERTER.structure(value, expected)
    except Exception as error:
        raise JsonRpcInvalidParams("Invalid params: " + "; ".join(cattrs.transform_error(error))) from None
