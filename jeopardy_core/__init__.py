"""Jeopardy, a functional language whose programs also run backwards.

The names in `__all__` are the public API. Every module of this package is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jeopardy_core.api import Analysis, Diagnostic, Function, Result, analyse

__all__ = ["Analysis", "Diagnostic", "Function", "Result", "analyse"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # On demand, so that a command loads only the layers that it uses.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("jeopardy_core.api"), name)
