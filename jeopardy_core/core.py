"""The paper's small core (its figure 1), into which every checked function is translated.

Nodes compare by identity. An unchanged function keeps its identity from one snapshot to the next,
which is how later passes know what they can reuse.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from jeopardy_core.types import DataType, Signature, Type
from jeopardy_core.values import Value

Semantics = Literal["invertible", "reversible"]


class Site(NamedTuple):
    """A place in a function: which of its clauses, and a span relative to that clause's declaration."""

    clause: int
    start: int
    end: int


@dataclass(frozen=True, slots=True, eq=False)
class Var:
    index: int
    """Into `Function.variables`. Shadowing is resolved: one index is one value throughout a run."""


@dataclass(frozen=True, slots=True, eq=False)
class Lit:
    """A pattern without variables, however large, is one node."""

    value: Value


@dataclass(frozen=True, slots=True, eq=False)
class Con:
    """A constructor over patterns, some with variables. Never the `suc` of a numeric type."""

    name: str
    fields: tuple["Pattern", ...]


@dataclass(frozen=True, slots=True, eq=False)
class Suc:
    """`count` successors of a variable of a numeric type."""

    count: int
    base: Var


Pattern: TypeAlias = Var | Lit | Con | Suc


@dataclass(frozen=True, slots=True, eq=False)
class Apply:
    function: str
    inverted: bool
    """An odd number of `invert`s."""
    argument: Pattern
    signature: Signature
    """The callee's own input and output (never flipped) at this call, in the caller's type variables."""
    site: Site


@dataclass(frozen=True, slots=True, eq=False)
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


@dataclass(frozen=True, slots=True, eq=False)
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


@dataclass(frozen=True, slots=True, eq=False)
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


@dataclass(frozen=True, slots=True, eq=False)
class Program:
    functions: Mapping[str, Function]
    """Those with no error of their own. One may still call a function that is missing here."""
    groups: Mapping[str, tuple[str, ...]]
    """For each function, the sorted names in its group of mutually recursive functions."""
    datatypes: Mapping[str, DataType]
    """By key."""
    constructors: Mapping[str, DataType]
    """The type that each visible constructor belongs to."""
    semantics: Semantics
