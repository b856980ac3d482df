"""Translations of `jeopardy_core.ide` into LSP. Importing a module here registers its handlers."""

from jeopardy_server.features import (
    actions,
    call_hierarchy,
    completion,
    formatting,
    hover,
    inlay_hints,
    navigation,
    rename,
    semantic_tokens,
    structure,
    symbols,
)

__all__ = [
    "actions",
    "call_hierarchy",
    "completion",
    "formatting",
    "hover",
    "inlay_hints",
    "navigation",
    "rename",
    "semantic_tokens",
    "structure",
    "symbols",
]
