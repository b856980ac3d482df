"""Writing a function's inverse out as a Jeopardy program."""
