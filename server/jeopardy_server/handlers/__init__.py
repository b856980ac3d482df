"""Synchronisation, and all that docs/protocol.md lists. Importing a module registers its handlers."""

from jeopardy_server.handlers import (
    commands,
    debugging,
    examples,
    files,
    inverses,
    lenses,
    panel,
    runs,
    sync,
    testing,
    verdicts,
)

__all__ = [
    "commands",
    "debugging",
    "examples",
    "files",
    "inverses",
    "lenses",
    "panel",
    "runs",
    "sync",
    "testing",
    "verdicts",
]
