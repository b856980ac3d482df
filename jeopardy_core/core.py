"""The paper's small core (its figure 1), into which every checked function is translated.

Nodes compare by identity. An unchanged function keeps its identity from one snapshot to the next,
which is how later passes know what they can reuse.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from jeopardy_core.records import record
from jeopardy_core.types import DataType, Signature, Type
from jeopardy_core.values import Value

Semantics = Literal["invertible", "reversible"]

HOLE = "'todo"
"""The function that a `todo` calls. As far as a proof can tell, it may give anything."""


class Site(NamedTuple):
    """A place in a function: which of its clauses, and a span relative to that clause's declaration."""

    clause: int
    start: int
    end: int


@record(frozen=True, slots=True, eq=False)
class Var:
    index: int
    """Into `Function.variables`. Shadowing is resolved: one index is one value throughout a run."""


@record(frozen=True, slots=True, eq=False)
class Lit:
    """A pattern without variables, however large, is one node."""

    value: Value


@record(frozen=True, slots=True, eq=False)
class Con:
    """A constructor over patterns, some with variables. Never the `suc` of a numeric type."""

    name: str
    fields: tuple["Pattern", ...]


@record(frozen=True, slots=True, eq=False)
class Suc:
    """`count` successors of a variable of a numeric type."""

    count: int
    base: Var


Pattern: TypeAlias = Var | Lit | Con | Suc


class Reference(NamedTuple):
    """A function as one file names it, before linking."""

    name: str | int
    """A number is that of a parameter."""
    inverted: bool = False
    arguments: tuple["Reference", ...] = ()


@record(frozen=True, slots=True, eq=False)
class Apply:
    function: str
    inverted: bool
    """An odd number of `invert`s."""
    argument: Pattern
    signature: Signature
    """The callee's own input and output (never flipped) at this call, in the caller's type variables."""
    site: Site
    reference: Reference | None = None
    """Before linking, unless `function` says it all. It is never inverted itself."""


@record(frozen=True, slots=True, eq=False)
class Branch:
    pattern: Pattern
    binds: frozenset[int]
    """The variables that the pattern introduces.

    Its others already stand for a value and are compared with it: an existential mentioned earlier
    in evaluation order (other than in a sibling branch), or the name in the `swap-inverse` idiom.
    """
    body: "Term"
    site: Site
    """From the pattern to the end of the body; for a clause, all of it."""


@record(frozen=True, slots=True, eq=False)
class Case:
    """A `case`, a `let`, a function's clauses, or the binding that lifts a nested call out of a pattern."""

    scrutinee: "Term"
    branches: tuple[Branch, ...]
    site: Site
    """The `case` or `let` keyword, the first clause's name, or the lifted term."""
    type: Type
    """Of its result."""
    subject_type: Type
    """Of its scrutinee."""


Term: TypeAlias = Pattern | Apply | Case


class Variable(NamedTuple):
    name: str
    """As written, so an existential starts with `_`. Empty for one that the translation made up."""
    type: Type
    site: Site
    """Its binder or first mention; for a made-up one, the term that it stands for."""


@record(frozen=True, slots=True, eq=False)
class Function:
    """`body` is a case on variable 0, the argument, with a branch for each clause.

    A term to evaluate is a function too: its name is empty, and its one branch ignores the argument.
    """

    name: str
    signature: Signature
    variables: tuple[Variable, ...]
    body: Case
    callees: frozenset[str]
    linear: bool
    """Its own clauses use each variable exactly once and have no existential."""
    references: tuple[Reference, ...] = ()
    """Before linking, those of its calls that have one. `callees` then lists only the others."""
    assumed: tuple[str, ...] = ()
    """For one that is declared with function parameters: the opaque functions that stand for them."""
    opaque: bool = False
    """It stands for a function that is not known, and its body relates anything to anything."""


@record(frozen=True, eq=False)
class Program:
    functions: Mapping[str, Function]
    """Those with no error of their own. One may still call a function that is missing here.

    All are first-order. An instance is named as it is written, such as `map (invert inc)`.
    """
    groups: Mapping[str, tuple[str, ...]]
    """For each function, the sorted names in its group of mutually recursive functions."""
    datatypes: Mapping[str, DataType]
    """By key."""
    constructors: Mapping[str, DataType]
    """The type that each visible constructor belongs to."""
    semantics: Semantics

    @cached_property
    def owners(self) -> Mapping[str, tuple[DataType, ...]]:
        found: dict[str, tuple[DataType, ...]] = {}
        for datatype in self.datatypes.values():
            for name, _ in datatype.constructors:
                found[name] = (*found.get(name, ()), datatype)
        return found


def stand_in_name(parameter: str, function: str) -> str:
    """For the opaque function that stands for a parameter."""
    return f"{parameter}@{function}"


def parameter_name(stand_in: str) -> str:
    return stand_in.partition("@")[0]


def as_function(name: str, inverted: bool = False) -> str:
    """The function, or its inverse, in a form that can be passed or inverted."""
    atom = f"({name})" if " " in name else name
    return f"(invert {atom})" if inverted else atom


def as_callee(name: str, inverted: bool = False) -> str:
    """The same, to stand before an argument."""
    return as_function(name, True) if inverted else name
