"""Synchronisation, lenses, runs and the rest of docs/protocol.md. Importing a module registers its handlers."""

from jeopardy_server.handlers import commands, examples, lenses, runs, sync, verdicts

__all__ = ["commands", "examples", "lenses", "runs", "sync", "verdicts"]
