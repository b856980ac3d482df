"""A long value, or a call on one, as a function to run: a short cut past parsing and inference."""

from collections.abc import Sequence
from typing import NamedTuple

from jeopardy_core import core
from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE, Catalogue, Lookups
from jeopardy_core.checking.mismatch import show_together
from jeopardy_core.checking.unify import Meta, Numbering, TooLarge
from jeopardy_core.checking.value_reader import BadValue, NotPlain, ValueReader
from jeopardy_core.checking.value_types import Misfit, ValueTyping
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.types import Signature, Type
from jeopardy_core.values import Value, from_text, show

_SHOWN = 60
_A_TEXT = from_text("a")


class Callee(NamedTuple):
    reference: core.Reference
    inverted: bool
    signature: Signature


def read_long_value(
    text: str, callee: Callee | None, catalogue: Catalogue, atom: bool = False
) -> core.Function | Diagnostic | None:
    """None if only the parser and inference can tell what the text is."""
    reader = ValueReader(text, catalogue)
    try:
        return _as_function(reader.read(atom), callee, catalogue, len(text))
    except NotPlain:
        return None
    except BadValue as bad:
        return bad.diagnostic
    except Misfit as misfit:
        (expected,) = show_together(None, Lookups(catalogue), misfit.expected)
        message = f"Expected `{expected}`, but found `{show(misfit.part, _SHOWN)}`."
        return Diagnostic("type-mismatch", "error", message, reader.leaf(misfit.leaves_before))


def call_on_text(text: str, callee: Callee, catalogue: Catalogue) -> core.Function | Diagnostic | None:
    """The text is taken character for character. None if a type has an error."""
    try:
        return _as_function(from_text(text), callee, catalogue, 0, samples=[_A_TEXT])
    except Misfit:
        wanted = catalogue.show_type(callee.signature[callee.inverted])
        verb = "gives" if callee.inverted else "takes"
        message = f"The input is a text, but the function {verb} `{wanted}`."
        return Diagnostic("type-mismatch", "error", message, Span(0, 0))


def admits_text(type_: Type, catalogue: Catalogue) -> bool:
    try:
        ValueTyping(catalogue).check(_A_TEXT, type_)
    except Misfit:
        return False
    return True


def _as_function(
    value: Value, callee: Callee | None, catalogue: Catalogue, length: int, samples: Sequence[Value] = ()
) -> core.Function | Diagnostic | None:
    """`samples` must have the value's type too. Raises `Misfit`."""
    typing = ValueTyping(catalogue)
    sides = callee.signature if callee else Signature(0, 0)
    argument, result = reversed(sides) if callee and callee.inverted else sides
    numbering = Numbering()
    ignored = numbering.export(Meta())
    try:
        for each in (*samples, value):
            typing.check(each, argument)
        output, *instance = [numbering.export(typing.inferred(type_)) for type_ in (result, *sides)]
    except TooLarge:
        message = f"The type of this value has more than {MAX_TYPE_SIZE:,} parts."
        return Diagnostic("too-large", "error", message, Span(0, length))
    if not numbering.keys <= catalogue.datatypes.keys():
        return None
    site, nowhere = core.Site(0, 0, length), core.Site(0, 0, 0)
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
