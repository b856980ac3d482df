"""Copies of a function with other callees and narrower types, and what stands for an unknown function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.checking.unify import Inferred, Numbering, instantiate, instantiate_arrow, unify
from jeopardy_core.logic.environments import Environment, Unbound, build, takes
from jeopardy_core.logic.terms import fits
from jeopardy_core.types import UNIT_TYPE, Signature, Type
from jeopardy_core.values import UNIT

_NOWHERE = core.Site(0, 0, 0)
_LARGEST_INLINED = 20_000


class Passed(NamedTuple):
    """A function of the linked program."""

    name: str
    inverted: bool = False


class Typing:
    """The most general types of a function that is given functions of these types. Raises `TooLarge`."""

    def __init__(self, own: Signature, parameters: Sequence[Signature], given: Sequence[Signature]) -> None:
        self._variables: dict[int, Inferred] = {}
        self._numbering = Numbering()
        for wanted, found in zip(parameters, given, strict=False):
            # They can disagree only where something has an error, and then the copy is never looked at.
            unify(("", instantiate_arrow(wanted, self._variables)), ("", instantiate_arrow(found, {})), None)
        self.signature = Signature(self.of(own.input), self.of(own.output))

    def of(self, type_: Type) -> Type:
        return self._numbering.export(instantiate(type_, self._variables))


def copy_of(
    function: core.Function,
    name: str,
    callees: Mapping[core.Reference, Passed | core.Lit],
    typing: Typing | None,
    assumed: tuple[str, ...],
) -> core.Function:
    """A constant whose value is given is put in place of its call."""
    retype: Callable[[Type], Type] = cache(typing.of) if typing else lambda type_: type_

    def copy(term: core.Term) -> core.Term:
        if isinstance(term, core.Case):
            branches = tuple([replace(each, body=copy(each.body)) for each in term.branches])
            return core.Case(
                copy(term.scrutinee), branches, term.site, retype(term.type), retype(term.subject_type)
            )
        if not isinstance(term, core.Apply):
            return term
        callee = callees[term.reference or core.Reference(term.function)]
        if isinstance(callee, core.Lit):
            return callee
        input_, output = map(retype, term.signature)
        signature = Signature(output, input_) if callee.inverted else Signature(input_, output)
        return core.Apply(callee.name, term.inverted != callee.inverted, term.argument, signature, term.site)

    body = copy(function.body)
    assert isinstance(body, core.Case)
    return core.Function(
        name,
        typing.signature if typing else function.signature,
        tuple([each._replace(type=retype(each.type)) for each in function.variables]),
        body,
        frozenset([each.name for each in callees.values() if isinstance(each, Passed)]),
        function.linear,
        assumed=assumed,
    )


def value_of(constant: core.Function) -> core.Lit | None:
    """If it takes no call to find it."""
    environment: Environment = {0: UNIT}
    term: core.Term = constant.body
    try:
        while isinstance(term, core.Case):
            scrutinee, first = term.scrutinee, term.branches[0]
            if isinstance(scrutinee, core.Case | core.Apply) or not takes(
                first, build(scrutinee, environment), environment
            ):
                return None
            term = first.body
        value = None if isinstance(term, core.Apply) or constant.callees else build(term, environment)
    except Unbound:
        return None
    return core.Lit(value) if value is not None and fits([value], _LARGEST_INLINED) else None


def opaque(name: str, signature: Signature) -> core.Function:
    input_, output = signature
    variables = [core.Variable(*each, _NOWHERE) for each in (("", input_), ("_", input_), ("_", output))]
    branch = core.Branch(core.Var(1), frozenset([1]), core.Var(2), _NOWHERE)
    body = core.Case(core.Var(0), (branch,), _NOWHERE, output, input_)
    return core.Function(name, signature, tuple(variables), body, frozenset(), True, opaque=True)


HOLE_FUNCTION = opaque(core.HOLE, Signature(UNIT_TYPE, 0))
