"""Generated programs as plain data, and their source text. It shares nothing with the product's trees."""

from functools import cache
from itertools import product
from typing import NamedTuple

PREAMBLE = "data bit = [o] [i].\ndata tree = [leaf] [node tree nat tree].\n"

_CONSTRUCTORS = {
    "bit": [("o", ()), ("i", ())],
    "nat": [("zero", ()), ("suc", ("nat",))],
    "list nat": [("nil", ()), ("cons", ("nat", "list nat"))],
    "list bit": [("nil", ()), ("cons", ("bit", "list bit"))],
    "tree": [("leaf", ()), ("node", ("tree", "nat", "tree"))],
}


class Var(NamedTuple):
    name: str
    type: object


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


class Function(NamedTuple):
    name: str
    input: object
    output: object
    clauses: tuple
    annotated: bool


def constructors(type_):
    """A type is a key of the table above, or a pair of types."""
    return [("pair", type_)] if isinstance(type_, tuple) else _CONSTRUCTORS[type_]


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
    for size in range(12):
        if len(found) < count:
            found += _values_of_size(type_, size)
    return found[:count]


def _type(type_):
    return f"({_type(type_[0])}, {_type(type_[1])})" if isinstance(type_, tuple) else type_


def _term(term):
    if isinstance(term, Var):
        return term.name
    if isinstance(term, Call):
        function = f"(invert {term.function})" if term.inverted else term.function
        return f"({function} {_term(term.argument)})"
    if isinstance(term, Case):
        branches = " ".join(f"; {_term(pattern)} -> {_term(body)}" for pattern, body in term.branches)
        return f"(case {_term(term.subject)} of {branches})"
    fields = [_term(field) for field in term.fields]
    if term.name in ("pair", "cons"):
        return f"({(', ' if term.name == 'pair' else ' : ').join(fields)})"
    return {"zero": "0", "nil": "[]"}.get(term.name) or f"[{' '.join([term.name, *fields])}]"


def source(functions):
    lines = [PREAMBLE]
    for function in functions:
        for pattern, body in function.clauses:
            head = _term(pattern)
            if function.annotated:
                head = f"({head} : {_type(function.input)}) : {_type(function.output)}"
            lines.append(f"{function.name} {head} = {_term(body)}.")
    return "\n".join(lines) + "\n"
