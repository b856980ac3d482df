"""All that a caller depends on: while it stays the same, the caller need not be checked again."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from jeopardy_core.types import Signature


class Objection(NamedTuple):
    """Why a function of another file cannot be used under this file's semantics."""

    code: str
    message: str


class Interface(NamedTuple):
    signature: Signature
    parameters: tuple[Signature, ...] | None = ()
    """They share their type variables with the signature. None if an error hides how many there are."""
    objection: Objection | None = None


Interfaces: TypeAlias = Callable[[str], Interface | None]
"""By a function's name or a constant's key."""
