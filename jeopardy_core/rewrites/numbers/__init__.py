"""Arithmetic, recognised by what it computes."""
