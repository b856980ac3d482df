"""Checks clauses that are not in the file, such as those an action would write, against a snapshot."""

from collections.abc import Sequence

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.check import CheckedFunction, check_group
from jeopardy_core.checking.declaration import Declaration, Definition
from jeopardy_core.syntax.parser import parse_declaration


def parse_draft(snapshot: Snapshot, text: str) -> Declaration:
    return Declaration.of(text, parse_declaration(text, snapshot.catalogue.types.__contains__))


def check_draft(snapshot: Snapshot, name: str, clauses: Sequence[Declaration]) -> CheckedFunction:
    """Only errors of names and types are among its problems."""
    return check_group(
        [Definition.of(name, tuple(clauses))], snapshot.catalogue, snapshot.scope.interface, None, {}
    )[0]
