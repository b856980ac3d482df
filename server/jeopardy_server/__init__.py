"""The Jeopardy language server."""
