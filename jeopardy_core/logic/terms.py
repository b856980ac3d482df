"""Values with unknown parts, and unification that can be undone.

A term is a value (an int or a tuple, which never has an unknown in it), an `Unknown`, a `Node` or a
`Succ`. That a value is recognised at once, whatever its size, is what keeps long runs linear.
"""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from jeopardy_core.results import Place
from jeopardy_core.types import Type, substitute
from jeopardy_core.values import OPEN, PAIRS_PER_NOTE, Value, equal

Term: TypeAlias = Any
Trail: TypeAlias = list[Any]
"""Everything whose `value` has been set, in order."""
Scope: TypeAlias = dict[int, Type] | None
"""What a function's type variables stand for in one call. None leaves them as they are."""

ANY_TYPE: Type = -1


class Slot(NamedTuple):
    """What is known of a variable before any run."""

    name: str
    type: Type
    place: Place | None = None

    @property
    def named(self) -> bool:
        return bool(self.name.strip("_"))


class Unknown:
    __slots__ = ("scope", "slot", "universal", "value")

    def __init__(self, slot: Slot, scope: Scope = None, universal: bool = False) -> None:
        self.value: Term = None
        self.slot = slot
        self.scope = scope
        self.universal = universal
        """It belongs to a pattern that must not match, whatever it stands for."""

    @property
    def type(self) -> Type:
        return substitute(self.slot.type, self.scope) if self.scope else self.slot.type


class Node:
    """A constructor over terms. `value` remembers it as a value once its unknowns are all bound."""

    __slots__ = ("fields", "name", "value")

    def __init__(self, name: str, fields: list[Term]) -> None:
        self.name = name
        self.fields = fields
        self.value: Term = None


class Succ:
    __slots__ = ("base", "count")

    def __init__(self, count: int, base: Term) -> None:
        self.count = count
        self.base = base


def resolve(term: Term) -> Term:
    """Follow bindings as far as the outermost constructor. A `Succ` comes back over an unbound base."""
    kind = type(term)
    while kind is Unknown or kind is Node:
        if term.value is None:
            return term
        term = term.value
        kind = type(term)
    if kind is not Succ or (type(term.base) is Unknown and term.base.value is None):
        return term
    count = 0
    while type(term) is Succ:
        count += term.count
        term = term.base
        while type(term) is Unknown and term.value is not None:
            term = term.value
    return count + term if type(term) is int else Succ(count, term)


def construct(name: str, fields: list[Term]) -> Term:
    for field in fields:
        if type(field) is not tuple and type(field) is not int:
            return Node(name, fields)
    return (name, *fields)


def successor(count: int, base: Term) -> Term:
    if type(base) is int:
        return base + count
    return Succ(count, base) if count else base


def undo(trail: Trail, mark: int) -> None:
    while len(trail) > mark:
        trail.pop().value = None


def bind(unknown: Unknown, term: Term, trail: Trail) -> bool:
    """Bind an unbound unknown, unless the term contains it: values are finite."""
    if (type(term) is Node or type(term) is Succ) and _occurs(unknown, term):
        return False
    unknown.value = term
    trail.append(unknown)
    return True


def _occurs(unknown: Unknown, term: Term) -> bool:
    """Most terms that are bound are one constructor deep, and need no walk."""
    for field in term.fields if type(term) is Node else (term.base,):
        if type(field) is Unknown and field.value is None:
            if field is unknown:
                return True
        elif type(field) is not tuple and type(field) is not int:
            return unknown in unknowns([term])
    return False


def unify(left: Term, right: Term, trail: Trail | None) -> bool:
    """Make two terms equal. After a failure the caller undoes the trail. With none, nothing may be bound."""
    pending = [(left, right)]
    noted: dict[tuple[int, int], tuple[Term, Term]] = {}
    met = 0
    while pending:
        left, right = pending.pop()
        if left is right:
            continue
        left, right = resolve(left), resolve(right)
        if left is right or (noted and (id(left), id(right)) in noted):
            continue
        if type(right) is Unknown and not (type(left) is Unknown and left.universal):
            agree = trail is not None and bind(right, left, trail)
        elif type(left) is Unknown:
            agree = trail is not None and bind(left, right, trail)
        else:
            agree = _descend(left, right, pending)
            met += type(left) is Node or type(right) is Node
            if met == PAIRS_PER_NOTE:
                noted[id(left), id(right)], met = (left, right), 0
        if not agree:
            return False
    return True


def identical(left: Term, right: Term) -> bool:
    """Whether two terms are equal whatever their unknowns stand for."""
    if left is right:
        return True
    left, right = resolve(left), resolve(right)
    if left is right or type(left) is Unknown or type(right) is Unknown:
        return left is right
    return unify(left, right, None)


def _descend(left: Term, right: Term, pending: list[tuple[Term, Term]]) -> bool:
    """Compare the outermost constructors of two resolved terms of any types, and push their fields."""
    if type(right) is Succ or (type(right) is Node and type(left) is tuple):
        left, right = right, left
    if type(left) is Succ:
        if type(right) is int:
            pending.append((left.base, right - left.count))
            return bool(right >= left.count)
        if type(right) is not Succ:
            return False
        shared = min(left.count, right.count)
        pending.append(
            (successor(left.count - shared, left.base), successor(right.count - shared, right.base))
        )
        return True
    if type(left) is not Node:
        return type(right) is not Node and equal(left, right)
    if type(right) is int:
        return False
    name, fields = (right.name, right.fields) if type(right) is Node else (right[0], right[1:])
    if name != left.name or len(fields) != len(left.fields):
        return False
    pending += zip(left.fields, fields, strict=True)
    return True


def spine(term: Term) -> tuple[list[Term], Term]:
    """The items that a list is known to start with, and what follows them, resolved."""
    items = []
    term = resolve(term)
    while type(term) is Node or type(term) is tuple:
        name, fields = (term.name, term.fields) if isinstance(term, Node) else (term[0], term[1:])
        if name != "cons" or len(fields) != 2:
            break
        items.append(fields[0])
        term = resolve(fields[1])
    return items, term


def unknowns(terms: Iterable[Term]) -> dict[Unknown, None]:
    """The unbound unknowns of the terms, from left to right."""
    found: dict[Unknown, None] = {}
    seen: set[Node] = set()
    pending = list(terms)[::-1]
    while pending:
        term = resolve(pending.pop())
        if type(term) is Unknown:
            found[term] = None
        elif type(term) is Succ:
            found[term.base] = None
        elif type(term) is Node and term not in seen:
            seen.add(term)
            pending += term.fields[::-1]
    return found


def fits(terms: Iterable[Term], size: int) -> bool:
    """Whether the terms, written out, have at most that many parts. Sharing can hide exponentially many."""
    pending = list(terms)
    while pending and size >= len(pending):
        size -= 1
        term = resolve(pending.pop())
        if type(term) is Node:
            pending += term.fields
        elif type(term) is tuple:
            pending += term[1:]
    return not pending


def settle(term: Term, trail: Trail) -> Term:
    """The term as a value if it has become one, or else the first `Unknown` in it."""
    term = resolve(term)
    if type(term) is Succ:
        return term.base
    if type(term) is not Node:
        return term
    parts = [term.name]
    for field in term.fields:
        part = settle(field, trail)
        if type(part) is Unknown:
            return part
        parts.append(part)
    term.value = tuple(parts)
    trail.append(term)
    return term.value


_NO_NAMES: Mapping[Term, Value] = {}


def snapshot(term: Term, copies: dict[Node, Term] | None = None) -> Term:
    """The term as it is now, which stays so when bindings are undone."""
    term = resolve(term)
    if type(term) is not Node:
        return term
    copies = {} if copies is None else copies
    if term not in copies:
        copies[term] = construct(term.name, [snapshot(field, copies) for field in term.fields])
    return copies[term]


def renamed(terms: Iterable[Term], copies: dict[Term, Term] | None = None) -> list[Term]:
    """The terms as they are now, over fresh unknowns."""
    copies = {} if copies is None else copies
    return [_renamed(resolve(term), copies) for term in terms]


def _renamed(term: Term, copies: dict[Term, Term]) -> Term:
    if type(term) is Succ:
        return Succ(term.count, _renamed(term.base, copies))
    if type(term) is Unknown and term not in copies:
        copies[term] = Unknown(term.slot, term.scope)
    elif type(term) is Node and term not in copies:
        copies[term] = construct(term.name, renamed(term.fields, copies))
    return copies[term] if type(term) is Unknown or type(term) is Node else term


def printable(term: Term, depth: float = float("inf"), names: Mapping[Term, Value] = _NO_NAMES) -> Value:
    """The term as a value with `OPEN` for nameless unknowns, and for what is unsettled below `depth`."""
    term = resolve(term)
    if type(term) is Unknown or (depth < 0 and type(term) is Node):
        return names.get(term, OPEN)
    if type(term) is Succ:
        value = names.get(term.base, OPEN) if depth > term.count else OPEN
        for _ in range(term.count if depth > term.count else 1):
            value = ("suc", value)
        return value
    if type(term) is Node:
        return (term.name, *[printable(field, depth - len(term.fields), names) for field in term.fields])
    ground: Value = term
    return ground
