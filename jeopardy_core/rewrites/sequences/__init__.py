"""Functions that join lists, read as grammars."""
