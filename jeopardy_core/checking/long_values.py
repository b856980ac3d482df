"""A long value, or a call on one, as a function to run: a short cut past parsing and inference."""

from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE, Catalogue, Lookups
from jeopardy_core.checking.mismatch import show_together
from jeopardy_core.checking.unify import Meta, Numbering, TooLarge
from jeopardy_core.checking.value_reader import BadValue, NotPlain, ValueReader
from jeopardy_core.checking.value_types import Misfit, ValueTyping
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.types import Signature
from jeopardy_core.values import show

_SHOWN = 60


class Callee(NamedTuple):
    reference: core.Reference
    inverted: bool
    signature: Signature


def read_long_value(
    text: str, callee: Callee | None, catalogue: Catalogue, atom: bool = False
) -> core.Function | Diagnostic | None:
    """None if only the parser and inference can tell what the text is."""
    reader, typing = ValueReader(text, catalogue.constructors), ValueTyping(catalogue.constructors)
    sides = callee.signature if callee else Signature(0, 0)
    argument, result = reversed(sides) if callee and callee.inverted else sides
    numbering = Numbering()
    ignored = numbering.export(Meta())
    try:
        value = reader.read(atom)
        try:
            typing.check(value, argument)
        except Misfit as misfit:
            (expected,) = show_together(None, Lookups(catalogue), misfit.expected)
            message = f"Expected `{expected}`, but found `{show(misfit.part, _SHOWN)}`."
            return Diagnostic("type-mismatch", "error", message, reader.leaf(misfit.leaves_before))
        output, *instance = [numbering.export(typing.inferred(type_)) for type_ in (result, *sides)]
    except NotPlain:
        return None
    except BadValue as bad:
        return bad.diagnostic
    except TooLarge:
        message = f"The type of this value has more than {MAX_TYPE_SIZE:,} parts."
        return Diagnostic("too-large", "error", message, Span(0, len(text)))
    if not numbering.keys <= catalogue.datatypes.keys():
        return None
    site, nowhere = core.Site(0, 0, len(text)), core.Site(0, 0, 0)
    body: core.Term = core.Lit(value)
    if callee:
        name, reference = str(callee.reference.name), callee.reference
        body = core.Apply(name, callee.inverted, core.Lit(value), Signature(*instance), site, reference)
    branch = core.Branch(core.Var(1), frozenset([1]), body, site)
    return core.Function(
        name="",
        signature=Signature(ignored, output),
        variables=(core.Variable("", ignored, nowhere), core.Variable("_", ignored, nowhere)),
        body=core.Case(core.Var(0), (branch,), nowhere, output, ignored),
        callees=frozenset(),
        linear=False,
        references=(callee.reference,) if callee else (),
    )
