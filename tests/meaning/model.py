"""Generated programs as plain data, and their source text. It shares nothing with the product's trees.

A type is "nat", a typevar such as "'a", a `Data`, a `ListOf`, or a pair of types.
"""

from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

SELF = "self"
_LARGEST_SIZE = 64


@dataclass(frozen=True)
class ListOf:
    item: object


@dataclass(frozen=True)
class Data:
    """Each constructor is a name and the types of its fields, where `SELF` stands for this type."""

    name: str
    constructors: tuple


BIT = Data("bit", (("o", ()), ("i", ())))
BOOL = Data("bool", (("false", ()), ("true", ())))
TREE = Data("tree", (("leaf", ()), ("node", (SELF, "nat", SELF))))
MARKS = ("open", "close", "comma", "star", "dash", "end")
TOKEN = Data("token", (*((mark, ()) for mark in MARKS), ("num", ("nat",)), ("name", ("nat",))))


class Var(NamedTuple):
    name: str
    type: object = None


class Num(NamedTuple):
    value: int


class Con(NamedTuple):
    name: str
    fields: tuple


class Call(NamedTuple):
    function: str
    inverted: bool
    argument: object


class Case(NamedTuple):
    subject: object
    branches: tuple
    as_let: bool = False


class Function(NamedTuple):
    name: str
    input: object
    output: object
    clauses: tuple
    annotated: bool


class Program(NamedTuple):
    """`subjects` names the functions that it was made to try. The others are their helpers."""

    functions: list
    subjects: list


@cache
def constructors(type_):
    """A typevar is tried on numbers."""
    if isinstance(type_, tuple):
        return [("pair", type_)]
    if isinstance(type_, ListOf):
        return [("nil", ()), ("cons", (type_.item, type_))]
    if isinstance(type_, Data):
        known = {SELF: type_, ListOf(SELF): ListOf(type_)}
        return [(name, tuple(known.get(each, each) for each in row)) for name, row in type_.constructors]
    return [("zero", ()), ("suc", ("nat",))]


def datatypes(functions):
    """Those that the source declares."""
    found = {BIT: None, TREE: None}
    pending = [type_ for function in functions for type_ in (function.input, function.output)]
    for type_ in pending:
        if isinstance(type_, Data):
            found[type_] = None
        elif not isinstance(type_, str):
            pending += type_ if isinstance(type_, tuple) else [type_.item]
    return list(found)


def make(name, fields):
    """A value, in the product's representation."""
    if name in ("zero", "suc"):
        return fields[0] + 1 if fields else 0
    return (name, *fields)


def take(value):
    if isinstance(value, int):
        return ("suc", (value - 1,)) if value else ("zero", ())
    return value[0], value[1:]


@cache
def _values_of_size(type_, size):
    found = []
    for name, fields in constructors(type_):
        rest = size - (name != "pair" and bool(fields))
        for sizes in product(range(rest + 1), repeat=len(fields)):
            if sum(sizes) == rest:
                rows = product(*map(_values_of_size, fields, sizes))
                found += [make(name, row) for row in rows]
    return found


@cache
def smallest(type_, count):
    found = []
    for size in range(_LARGEST_SIZE):
        if len(found) < count:
            found += _values_of_size(type_, size)
    return found[:count]


def _type(type_):
    if isinstance(type_, tuple):
        return f"({_type(type_[0])}, {_type(type_[1])})"
    if isinstance(type_, ListOf):
        return f"(list {_type(type_.item)})"
    return type_.name if isinstance(type_, Data) else type_


def _term(term):
    if isinstance(term, Var):
        return term.name
    if isinstance(term, Num):
        return str(term.value)
    if isinstance(term, Call):
        function = f"(invert {term.function})" if term.inverted else term.function
        return f"({function} {_term(term.argument)})"
    if isinstance(term, Case) and term.as_let:
        [(pattern, body)] = term.branches
        return f"(let {_term(pattern)} = {_term(term.subject)} in {_term(body)})"
    if isinstance(term, Case):
        branches = " ".join(f"; {_term(pattern)} -> {_term(body)}" for pattern, body in term.branches)
        return f"(case {_term(term.subject)} of {branches})"
    fields = [_term(field) for field in term.fields]
    if term.name in ("pair", "cons"):
        return f"({(', ' if term.name == 'pair' else ' : ').join(fields)})"
    return {"zero": "0", "nil": "[]"}.get(term.name) or f"[{' '.join([term.name, *fields])}]"


def source(functions):
    lines = []
    for data in datatypes(functions):
        options = [f"[{' '.join([name, *map(_type, fields)])}]" for name, fields in constructors(data)]
        lines.append(f"data {data.name} = {' '.join(options)}.")
    lines.append("")
    for function in functions:
        for pattern, body in function.clauses:
            head = _term(pattern)
            if function.annotated:
                head = f"({head} : {_type(function.input)}) : {_type(function.output)}"
            lines.append(f"{function.name} {head} = {_term(body)}.")
    return "\n".join(lines) + "\n"
