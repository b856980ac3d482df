"""Jeopardy: a functional language whose programs also run backwards."""
