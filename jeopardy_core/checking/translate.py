"""From checked clauses to the paper's core."""

from collections.abc import Sequence
from typing import TypeAlias

from jeopardy_core import core
from jeopardy_core.checking.numerals import expand_numeral
from jeopardy_core.checking.terms import (
    Annotated,
    Arm,
    Binding,
    Build,
    Callee,
    Clause,
    Invoke,
    Match,
    Number,
    Term,
    Text,
    Use,
)
from jeopardy_core.checking.unify import ANYTHING, Numbering
from jeopardy_core.diagnostics import Span
from jeopardy_core.types import Signature, Type
from jeopardy_core.values import UNIT, from_text

_Lifted: TypeAlias = list[tuple[core.Term, core.Var, core.Site]]
"""What must be evaluated before a pattern can be built, in order, and the variables that hold it."""


class Translation:
    def __init__(
        self, clauses: Sequence[Clause], name_span: Span, signature: Signature, numbering: Numbering
    ) -> None:
        self._numbering = numbering
        self._indices: dict[Binding, core.Var] = {}
        self._clause = 0
        self.variables = [core.Variable("", signature.input, core.Site(0, *clauses[0].arm.pattern.span))]
        self.choices: list[object] = []
        """With the clauses' text and the variables, these determine the translation."""
        self.callees: set[str] = set()
        """Those that need no reference."""
        self.references: dict[core.Reference, None] = {}
        branches = []
        for self._clause, clause in enumerate(clauses):
            for binding in clause.bindings:
                type_ = numbering.export(binding.type or ANYTHING)
                self._indices[binding] = core.Var(len(self.variables))
                self.variables.append(
                    core.Variable(binding.name, type_, core.Site(self._clause, *binding.span))
                )
            branches.append(self._branch(clause.arm))
        site = core.Site(0, *name_span)
        self.body = core.Case(core.Var(0), tuple(branches), site, signature.output, signature.input)

    def _branch(self, arm: Arm) -> core.Branch:
        binds = frozenset([self._indices[binding].index for binding in arm.binds])
        pattern = self._pattern(arm.pattern, None)
        lifted: _Lifted = []
        body = self._term(arm.body, lifted)
        for term, variable, site in reversed(lifted):
            branch = core.Branch(variable, frozenset([variable.index]), body, site)
            body = core.Case(term, (branch,), site, self._type(arm.body), self.variables[variable.index].type)
        return core.Branch(pattern, binds, body, core.Site(self._clause, *arm.span))

    def _term(self, term: Term, lifted: _Lifted) -> core.Term:
        while isinstance(term, Annotated):
            term = term.term
        if isinstance(term, Invoke):
            return self._apply(term, lifted)
        if isinstance(term, Match):
            scrutinee = self._term(term.scrutinee, lifted)
            branches = tuple([self._branch(arm) for arm in term.arms])
            site = core.Site(self._clause, *term.keyword_span)
            return core.Case(scrutinee, branches, site, self._type(term), self._type(term.scrutinee))
        return self._pattern(term, lifted)

    def _apply(self, term: Invoke, lifted: _Lifted) -> core.Apply:
        callee, reference = term.callee, None
        argument = self._pattern(term.argument, lifted) if term.argument else core.Lit(UNIT)
        signature = self._numbering.export_arrow(callee.signature)
        self.choices.append(signature)
        if callee.arguments or callee.parameter is not None or not term.argument:
            reference = _reference(callee)._replace(inverted=False)
            self.references[reference] = None
            self.choices.append(reference)
        else:
            self.callees.add(callee.name)
        site = core.Site(self._clause, *term.span)
        return core.Apply(callee.name, callee.inverted, argument, signature, site, reference)

    def _type(self, term: Term) -> Type:
        type_ = self._numbering.export(term.type)
        self.choices.append(type_)
        return type_

    def _pattern(self, term: Term, lifted: _Lifted | None) -> core.Pattern:
        if isinstance(term, Use):
            variable = self._indices[term.binding]
            # Lifting must not move a pattern that tests an existential ahead of its first mention.
            if term.binds and term.binding.compared and lifted is not None:
                return self._lift(term, variable, lifted)
            return variable
        if isinstance(term, Build):
            return self._construct(term, [self._pattern(field, lifted) for field in term.fields])
        if isinstance(term, Number):
            return self._number(term)
        if isinstance(term, Text):
            return core.Lit(from_text(term.value))
        if isinstance(term, Annotated):
            return self._pattern(term.term, lifted)
        assert lifted is not None and isinstance(term, Invoke | Match)
        return self._lift(term, self._term(term, lifted), lifted)

    def _lift(self, term: Term, translated: core.Term, lifted: _Lifted) -> core.Var:
        variable, site = core.Var(len(self.variables)), core.Site(self._clause, *term.span)
        self.variables.append(core.Variable("", self._numbering.export(term.type), site))
        lifted.append((translated, variable, site))
        return variable

    def _construct(self, term: Build, fields: list[core.Pattern]) -> core.Pattern:
        name, numeric = term.constructor.tag, term.constructor.owner.datatype.numeric
        self.choices += (numeric, name)
        if not numeric:
            values = [field.value for field in fields if isinstance(field, core.Lit)]
            return core.Lit((name, *values)) if len(values) == len(fields) else core.Con(name, tuple(fields))
        if not fields:
            return core.Lit(0)
        inner = fields[0]
        if isinstance(inner, core.Var):
            return core.Suc(1, inner)
        if isinstance(inner, core.Suc):
            return core.Suc(inner.count + 1, inner.base)
        assert isinstance(inner, core.Lit) and isinstance(inner.value, int)
        return core.Lit(inner.value + 1)

    def _number(self, term: Number) -> core.Lit:
        numeric, numeric_zero = term.suc.owner.datatype.numeric, term.zero.owner.datatype.numeric
        self.choices += (numeric, numeric_zero)
        if numeric:
            return core.Lit(term.value)
        # A program's own `suc` may hold the prelude's numbers, and then only 1 is well typed.
        return core.Lit(("suc", 0) if numeric_zero else expand_numeral(term.value))


def _reference(callee: Callee) -> core.Reference:
    name = callee.name if callee.parameter is None else callee.parameter
    return core.Reference(name, callee.inverted, tuple([_reference(each) for each in callee.arguments]))
