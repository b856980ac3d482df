"""A function as a relation between the parts of its input and of its output: a set of paths."""

from collections.abc import Hashable
from typing import NamedTuple, TypeAlias

from jeopardy_core.core import Pattern, Site
from jeopardy_core.logic.layouts import Layout
from jeopardy_core.logic.terms import Scope, Slot
from jeopardy_core.records import record
from jeopardy_core.results import Place

Key: TypeAlias = Hashable
"""Names a relation: a function's name, a `CaseOf`, or one of the derived kinds in `relations`."""


class CaseOf(NamedTuple):
    """A `case` taken as a function of its free variables, so that a row of them does not multiply paths."""

    function: str
    number: int


class Origin(NamedTuple):
    """Where a call is written, and how."""

    place: Place
    inverted: bool


class Call(NamedTuple):
    """The fact that `parts` are in a relation. An inverse call is the same fact as a forward one."""

    key: Key
    parts: tuple[Pattern, ...]
    instance: Scope
    origin: Origin | None
    assumed: bool = False
    """A plan may rely on it and need not run it: a test has shown it, or the caller is going to.

    A parser assumes what follows its phrase in that way, so a choice between rows must test it first.
    """


class Guard(NamedTuple):
    """First match: `subject` does not match `pattern`, whatever the `universal` variables stand for."""

    subject: Pattern
    pattern: Pattern
    universal: frozenset[int]
    assumed: bool = False
    """In a plan: an earlier test has already shown it."""


class Choice(NamedTuple):
    """A branch taken where there were several."""

    function: str
    case: Site
    number: int
    branch: Site


@record(frozen=True, slots=True, eq=False)
class Path:
    """One way through a function: `head` is in the relation if all the calls and guards hold."""

    head: tuple[Pattern, ...]
    calls: tuple[Call, ...]
    guards: tuple[Guard, ...]
    slots: tuple[Slot, ...]
    choices: tuple[Choice, ...]
    spelled_out: Slot | None = None
    """An ignored part that has a path like this one for each of its few values."""


@record(frozen=True, slots=True, eq=False)
class Relation:
    """Sets of parts are bit masks over `parts`, which lists the input's and then the output's."""

    key: Key
    parts: tuple[Slot, ...]
    input_count: int
    paths: tuple[Path, ...]
    recursive: bool
    layouts: tuple[Layout, Layout] | None = None
    """Of the input and the output, if it is a function that the program declares."""
    place: Place | None = None

    @property
    def everything(self) -> int:
        return (1 << len(self.parts)) - 1

    @property
    def inputs(self) -> int:
        return (1 << self.input_count) - 1

    @property
    def outputs(self) -> int:
        return self.everything & ~self.inputs


class Mode(NamedTuple):
    """A relation of which some parts are known."""

    key: Key
    known: int
