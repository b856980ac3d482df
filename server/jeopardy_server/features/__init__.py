"""Translations of `jeopardy_core.ide` into LSP. Importing a module here registers its handlers."""
