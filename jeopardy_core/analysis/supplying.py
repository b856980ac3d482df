"""A backward run with parts of the input supplied.

It is the term `let (3, n) = (invert f) y in (3, n)`, so the call knows all that its proof needs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

from jeopardy_core import core
from jeopardy_core.analysis.instances import Passed, Typing, copy_of
from jeopardy_core.checking.catalogue import Catalogue, Lookups
from jeopardy_core.checking.mismatch import show_together
from jeopardy_core.checking.unify import Inferred, instantiate, unify
from jeopardy_core.logic.domains import constructors
from jeopardy_core.logic.functions import subterms
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.results import Given
from jeopardy_core.types import Constructor, DataRef, Signature, Type
from jeopardy_core.values import Value, show

_SHOWN = 60
_NOWHERE = core.Site(0, 0, 0)


class Unsuitable(Exception):
    """Says why a value cannot be the given parts."""


def outermost_call(term: core.Function) -> core.Apply | None:
    """The call whose result is the term's."""
    body: core.Term = term.body
    while isinstance(body, core.Case):
        body = body.branches[0].body
    return body if isinstance(body, core.Apply) else None


def given_type(knowledge: Knowledge, catalogue: Catalogue, given: Given, call: Signature) -> str:
    """Its type variables are named as in the function's type."""
    variables: dict[int, Inferred] = {}
    types = [call.input, *_given_types(knowledge, given, call.input)]
    _, *texts = show_together(None, Lookups(catalogue), *[instantiate(each, variables) for each in types])
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


def supplied(
    knowledge: Knowledge, catalogue: Catalogue, term: core.Function, given: Given, value: Value, type_: Type
) -> core.Function:
    """The linked term of a backward call, with only the answers that have this value as their given parts."""
    values, found = _split(knowledge, given, value, type_)
    wanted = _given_types(knowledge, given, term.signature.output)
    own: dict[int, Inferred] = {}
    theirs: dict[int, Inferred] = {}
    for phrase, part, one, other in zip(given.phrases, values, wanted, found, strict=True):
        pair = instantiate(one, own), instantiate(other, theirs)
        if unify(*pair, None):
            expected, actual = show_together(None, Lookups(catalogue), *pair)
            raise Unsuitable(
                f"Expected `{expected}` for {phrase}, but the given `{show(part, _SHOWN)}` is `{actual}`."
            )
    typing = Typing(term.signature, [_as_one(wanted)], [_as_one(found)])
    calls = [each.function for each in subterms(term.body) if isinstance(each, core.Apply)]
    term = copy_of(term, term.name, {core.Reference(each): Passed(each) for each in calls}, typing, ())
    return _matched(knowledge, term, dict(zip(given.positions, values, strict=True)))


def _matched(
    knowledge: Knowledge, term: core.Function, known: Mapping[tuple[int, ...], Value]
) -> core.Function:
    variables = list(term.variables)

    def pattern(type_: Type, position: tuple[int, ...]) -> core.Pattern:
        if position in known:
            return core.Lit(known[position])
        if any(each[: len(position)] == position for each in known):
            name, types = _only_constructor(knowledge, type_)
            fields = [pattern(each, (*position, index)) for index, each in enumerate(types)]
            values = [each.value for each in fields if isinstance(each, core.Lit)]
            return core.Lit((name, *values)) if len(values) == len(fields) else core.Con(name, tuple(fields))
        variables.append(core.Variable("", type_, _NOWHERE))
        return core.Var(len(variables) - 1)

    type_, (clause,) = term.signature.output, term.body.branches
    input_ = pattern(type_, ())
    branch = core.Branch(input_, frozenset(range(len(term.variables), len(variables))), input_, clause.site)
    clause = replace(clause, body=core.Case(clause.body, (branch,), clause.site, type_, type_))
    return replace(term, variables=tuple(variables), body=replace(term.body, branches=(clause,)))


def _split(knowledge: Knowledge, given: Given, value: Value, type_: Type) -> tuple[list[Value], list[Type]]:
    values, types, whole = [], [], value
    for _ in given.names[1:]:
        if isinstance(value, int) or value[0] != "pair" or len(value) != 3:
            raise Unsuitable(
                f"Expected a tuple of {len(given.names)} values for {given.phrase}, "
                f"but `{show(whole, _SHOWN)}` is given."
            )
        assert isinstance(type_, DataRef)
        first, type_ = dict(constructors(knowledge, type_))["pair"]
        values.append(value[1])
        types.append(first)
        value = value[2]
    return [*values, value], [*types, type_]


def _given_types(knowledge: Knowledge, given: Given, input_: Type) -> list[Type]:
    return [
        reduce(lambda type_, index: _only_constructor(knowledge, type_).fields[index], position, input_)
        for position in given.positions
    ]


def _only_constructor(knowledge: Knowledge, type_: Type) -> Constructor:
    assert isinstance(type_, DataRef)
    (constructor,) = constructors(knowledge, type_)
    return constructor


def _as_one(types: Sequence[Type]) -> Signature:
    """`Typing` unifies signatures."""
    return Signature(DataRef("", tuple(types)), DataRef(""))
