"""Rewrites that keep a relation's meaning, failures included, and leave less to prove.

They find functions by what those do, never by name or by the order of their arguments.
"""
