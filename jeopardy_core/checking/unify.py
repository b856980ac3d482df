"""Types while they are being inferred, and their unification."""

from collections.abc import Mapping, MutableMapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE, UNKNOWN_TYPE
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.diagnostics import Span
from jeopardy_core.types import DataRef, Signature, Type

Clash = Literal["different", "infinite", "rigid"]


class Reason(NamedTuple):
    """Where a type, or the expectation of one, comes from."""

    kind: Literal["inferred", "annotation", "argument", "field"]
    declaration: Declaration
    span: Span
    subject: str = ""
    """The function or the constructor."""


class Meta:
    """A type that is not known yet."""

    __slots__ = ("link", "reason", "rigid")

    def __init__(self) -> None:
        self.link: Inferred | None = None
        self.reason: Reason | None = None
        self.rigid: dict[Declaration, str] | None = None
        """What annotations call it. Each clause has its own typevars, so those of two may be one type."""


Applied: TypeAlias = tuple[str, tuple["Inferred", ...]]
Inferred: TypeAlias = Meta | Applied
Arrow: TypeAlias = tuple[Inferred, Inferred]

ANYTHING = Meta()
"""The type of what is broken. It agrees with every type and is never linked."""


class TooLarge(Exception):
    """A type has more than `MAX_TYPE_SIZE` parts."""


def root(meta: Meta) -> Meta:
    """The last `Meta` on the way to the type."""
    last = meta
    while isinstance(last.link, Meta):
        last = last.link
    while isinstance(meta.link, Meta):
        meta.link, meta = last, meta.link
    return last


def shape(type_: Inferred) -> Inferred:
    """The type's outermost constructor, or the `Meta` that stands for it."""
    while isinstance(type_, Meta) and type_.link is not None:
        type_ = type_.link
    return type_


def instantiate(type_: Type, variables: MutableMapping[int, Inferred]) -> Inferred:
    """Variables that are not in `variables` are added to it as new `Meta`s."""
    if isinstance(type_, int):
        if type_ == UNKNOWN_TYPE:
            return ANYTHING
        known = variables.get(type_)
        if known is None:
            known = variables[type_] = Meta()
        return known
    if not type_.arguments:
        return type_.key, ()
    return type_.key, tuple([instantiate(argument, variables) for argument in type_.arguments])


def instantiate_arrow(signature: Signature, variables: MutableMapping[int, Inferred]) -> Arrow:
    return instantiate(signature.input, variables), instantiate(signature.output, variables)


def fill(field: Type, arguments: Sequence[Inferred]) -> Inferred:
    """A constructor's field, in a data type that has these arguments."""
    if isinstance(field, int):
        return ANYTHING if field == UNKNOWN_TYPE else arguments[field]
    if not field.arguments:
        return field.key, ()
    return field.key, tuple([fill(argument, arguments) for argument in field.arguments])


class Failure(NamedTuple):
    clash: Clash
    expected: Inferred
    found: Inferred
    """The innermost parts that disagree."""


def unify(expected: Inferred, found: Inferred, reason: Reason | None) -> Failure | None:
    """Make two types equal or, if that cannot be, change nothing and say why."""
    linked: list[Meta] = []
    failure = _unify(expected, found, reason, linked)
    if failure:
        for meta in reversed(linked):
            if meta.rigid and isinstance(meta.link, Meta) and meta.link.rigid:
                for clause in meta.rigid:
                    del meta.link.rigid[clause]
            meta.link = None
    return failure


def _unify(expected: Inferred, found: Inferred, reason: Reason | None, trail: list[Meta]) -> Failure | None:
    pending = [(expected, found)]
    for _ in range(MAX_TYPE_SIZE + 1):
        if not pending:
            return None
        expected, found = pending.pop()
        left = _walk(expected, trail) if isinstance(expected, Meta) else expected
        right = _walk(found, trail) if isinstance(found, Meta) else found
        if left is right or left is ANYTHING or right is ANYTHING:
            continue
        if isinstance(left, Meta) and left.rigid is None:
            meta, other, via = left, right, found
        elif isinstance(right, Meta) and right.rigid is None:
            meta, other, via = right, left, expected
        elif isinstance(left, Meta) or isinstance(right, Meta):
            if not (isinstance(left, Meta) and isinstance(right, Meta) and _merge_rigid(left, right, trail)):
                return Failure("rigid", expected, found)
            continue
        elif left[0] == right[0]:
            pending += zip(reversed(left[1]), reversed(right[1]), strict=False)
            continue
        else:
            return Failure("different", expected, found)
        if not isinstance(other, Meta) and other[1] and _occurs(meta, other):
            return Failure("infinite", expected, found)
        trail.append(meta)
        # Linking to the other's `Meta`, not past it, keeps the reason for its type within reach.
        meta.link, meta.reason = via, reason
    raise TooLarge


def _walk(meta: Meta, trail: list[Meta]) -> Inferred:
    # Shortening a path is safe only while there is nothing to undo.
    return shape(meta if trail else root(meta))


def _merge_rigid(one: Meta, other: Meta, trail: list[Meta]) -> bool:
    """Two typevars may be one type unless the same clause names both."""
    assert one.rigid and other.rigid
    if len(one.rigid) < len(other.rigid):
        return _merge_rigid(other, one, trail)
    if not one.rigid.keys().isdisjoint(other.rigid):
        return False
    trail.append(other)
    one.rigid.update(other.rigid)
    other.link = one
    return True


def _occurs(meta: Meta, type_: Applied) -> bool:
    pending = list(type_[1])
    for _ in range(MAX_TYPE_SIZE):
        if not pending:
            return False
        part = pending.pop()
        while isinstance(part, Meta) and part.link is not None:
            part = part.link
        if part is meta:
            return True
        if not isinstance(part, Meta):
            pending += part[1]
    raise TooLarge


class Numbering:
    """Turns inferred types into `Type`s, numbering their variables as it meets them."""

    def __init__(self, numbers: Mapping[Meta, int] | None = None) -> None:
        self.numbers = dict(numbers or {})
        self.keys: set[str] = set()
        """The data types met."""
        self._done: dict[int, tuple[Applied, DataRef, int]] = {}

    def export(self, type_: Inferred) -> Type:
        return self._export(type_, 0)[0]

    def export_arrow(self, arrow: Arrow) -> Signature:
        return Signature(self.export(arrow[0]), self.export(arrow[1]))

    def _export(self, type_: Inferred, depth: int) -> tuple[Type, int]:
        if isinstance(type_, Meta):
            type_ = type_.link if isinstance(type_.link, tuple) else shape(root(type_))
        if isinstance(type_, Meta):
            return self.numbers.setdefault(Meta() if type_ is ANYTHING else type_, len(self.numbers)), 1
        done = self._done.get(id(type_))
        if done is None:
            arguments, size = [], 1
            for argument in type_[1]:
                if depth > MAX_TYPE_SIZE:
                    raise TooLarge
                exported, part = self._export(argument, depth + 1)
                arguments.append(exported)
                size += part
            if size > MAX_TYPE_SIZE:
                raise TooLarge
            self.keys.add(type_[0])
            done = self._done[id(type_)] = type_, DataRef(type_[0], tuple(arguments)), size
        return done[1], done[2]
