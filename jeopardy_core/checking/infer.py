"""Hindley-Milner inference for one group of mutually recursive functions.

The expected type is passed down into each term, so a mismatch is met at the smallest term at fault.
"""

from collections.abc import Mapping, Sequence

from jeopardy_core.checking.callees import Functions
from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE, UNKNOWN_TYPE, ConstructorInfo, Lookups
from jeopardy_core.checking.mismatch import function_mismatch, mismatch
from jeopardy_core.checking.problems import Finding, error
from jeopardy_core.checking.terms import (
    Annotated,
    Arm,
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
from jeopardy_core.checking.unify import (
    ANYTHING,
    Arrow,
    Failure,
    Inferred,
    Meta,
    Reason,
    TooLarge,
    fill,
    instantiate,
    instantiate_arrow,
    root,
    shape,
    unify,
)
from jeopardy_core.core import HOLE
from jeopardy_core.diagnostics import Span
from jeopardy_core.types import UNIT_TYPE, Signature


class Inference:
    """Fills in the types of the clauses' terms and variables, and adds to their problems."""

    def __init__(
        self,
        group: Mapping[str, Sequence[Clause]],
        functions: Functions,
        lookups: Lookups,
    ) -> None:
        self.signatures: dict[str, Arrow] = {name: (Meta(), Meta()) for name in group}
        self.parameters = {
            name: [(Meta(), Meta()) for _ in functions.group[name].parameters or ()] for name in group
        }
        self._own_parameters = {clause: self.parameters[name] for name in group for clause in group[name]}
        self._faulted: set[tuple[Clause, Span]] = set()
        self.ill_typed: set[Clause] = set()
        self.abandoned = False
        self._clauses = [(clause, self.signatures[name]) for name in group for clause in group[name]]
        self._functions = functions
        self._lookups = lookups
        self._clause = self._clauses[0][0]
        self._span = self._clause.arm.span
        self._guessed_arms: list[tuple[Clause, Arm, Inferred, Inferred]] = []
        self._typevars: dict[Clause, dict[int, Inferred]] = {}

    def run(self) -> None:
        """What is inferred first is trusted over what comes later, and a guess at broken text comes last."""
        try:
            self._check_clauses([each for each in self._clauses if not _is_guess(each[0], each[0].arm)])
            self._check_clauses([each for each in self._clauses if _is_guess(each[0], each[0].arm)])
            for clause, arm, scrutinee, expected in self._guessed_arms:
                self._clause = clause
                self._check(arm.pattern, scrutinee, None)
                self._check(arm.body, expected, None)
        except TooLarge:
            self.abandoned = True
            self._clause.problems.append(type_too_large(self._clause, self._span))

    def _check_clauses(self, clauses: Sequence[tuple[Clause, Arrow]]) -> None:
        for clause, sides in clauses:
            for term, side in zip((clause.arm.pattern, clause.arm.body), sides, strict=True):
                if isinstance(term, Annotated):
                    self._clause, self._span = clause, term.span
                    unify(side, *self._annotation(term))
        for clause, (input_, _) in clauses:
            self._clause, self._span = clause, clause.arm.pattern.span
            self._check(clause.arm.pattern, input_, None)
        for clause, (_, output) in clauses:
            self._clause, self._span = clause, clause.arm.body.span
            self._check(clause.arm.body, output, None)

    def _check(self, term: Term, expected: Inferred, reason: Reason | None) -> None:
        term.type = expected
        if isinstance(term, Use):
            binding = term.binding
            if binding.type is None:
                binding.type = Meta() if expected is ANYTHING else expected
            else:
                self._expect(term, expected, binding.type, reason)
        elif isinstance(term, Build):
            self._construct(term, term.constructor, term.fields, expected, reason)
        elif isinstance(term, Invoke):
            self._invoke(term, expected, reason)
        elif isinstance(term, Number):
            self._number(term, expected, reason)
        elif isinstance(term, Text):
            self._check(term.sample, expected, reason)
        elif isinstance(term, Match):
            scrutinee = Meta()
            self._check(term.scrutinee, scrutinee, None)
            arms = []
            for arm in term.arms:
                if _is_guess(self._clause, arm):
                    self._guessed_arms.append((self._clause, arm, scrutinee, expected))
                else:
                    arms.append(arm)
                    self._check(arm.pattern, scrutinee, None)
            for arm in arms:
                self._check(arm.body, expected, reason)
        elif isinstance(term, Annotated):
            annotation, because = self._annotation(term)
            self._expect(term, expected, annotation, reason, because)
            self._check(term.term, annotation, because)
        else:
            for part in term.parts:
                self._check(part, Meta(), None)

    def _construct(
        self,
        term: Term,
        constructor: ConstructorInfo,
        fields: tuple[Term, ...],
        expected: Inferred,
        reason: Reason | None,
    ) -> None:
        datatype, declaration = constructor.owner.datatype, self._clause.declaration
        known = expected
        if isinstance(known, Meta):
            known = root(known)
            if known.link is not None:
                reason = known.reason
                known = known.link
        settled = True
        if not isinstance(known, Meta) and known[0] == datatype.key:
            arguments = known[1]
        else:
            arguments = tuple([Meta() for _ in range(datatype.parameters)])
            settled = isinstance(known, Meta) and known.rigid is None
            if settled and isinstance(known, Meta) and known is not ANYTHING:
                known.link = (datatype.key, arguments)
                known.reason = reason = Reason("inferred", declaration, term.span)
        # Where the number of fields is wrong, they are all in one gap.
        for field, type_ in zip(fields, constructor.fields or (UNKNOWN_TYPE,), strict=False):
            if isinstance(type_, int):
                self._check(field, fill(type_, arguments), reason if settled else None)
            else:
                because = Reason("field", declaration, term.span, constructor.name)
                self._check(field, fill(type_, arguments), because)
        if not settled:
            self._expect(term, expected, (datatype.key, arguments), reason)

    def _number(self, term: Number, expected: Inferred, reason: Reason | None) -> None:
        zero, suc = term.zero, term.suc
        if term.value and not (zero.owner is suc.owner and suc.owner.datatype.numeric):
            arguments = tuple([Meta() for _ in range(suc.owner.datatype.parameters)])
            result, field = (suc.result.key, arguments), fill(suc.fields[0], arguments)
            if unify(field, instantiate(zero.result, {}), None) or (
                term.value > 1 and unify(field, result, None)
            ):
                self._report(self._unfit_numeral(term))
            else:
                self._expect(term, expected, result, reason)
        else:
            self._construct(term, zero, (), expected, reason)

    def _unfit_numeral(self, term: Number) -> Finding:
        message = (
            f"A numeral stands for `[suc …]` around `[zero]`, but here `[zero]` makes a "
            f"`{term.zero.owner.datatype.name}`, and this number cannot be built from it."
        )
        hint = "A program's own `zero` or `suc` replaces the prelude's. Give yours another name."
        return error(self._clause.declaration, "type-mismatch", message, term.span, hint)

    def _invoke(self, term: Invoke, expected: Inferred, reason: Reason | None) -> None:
        argument, result = self._type_of(term.callee)
        if term.argument:
            because = Reason("argument", self._clause.declaration, term.span, term.callee.written)
            self._check(term.argument, argument, because)
        self._expect(term, expected, result, reason)

    def _type_of(self, callee: Callee) -> Arrow:
        """In the direction in which it is used."""
        callee.signature, parameters = self._declared_type(callee)
        for argument, wanted in zip(callee.arguments, parameters, strict=False):
            found = self._type_of(argument)
            self._span = argument.span
            because = Reason("inferred", self._clause.declaration, argument.span)
            if unify(("", wanted), ("", found), because):
                self._report(function_mismatch(self._clause, callee, argument, wanted, found, self._lookups))
        input_, output = callee.signature
        return (output, input_) if callee.inverted else (input_, output)

    def _declared_type(self, callee: Callee) -> tuple[Arrow, Sequence[Arrow]]:
        """And those of its parameters."""
        if callee.parameter is not None:
            own = self._own_parameters[self._clause]
            return own[callee.parameter] if callee.parameter < len(own) else (Meta(), Meta()), ()
        if callee.name == HOLE:
            return instantiate_arrow(Signature(UNIT_TYPE, 0), {}), ()
        interface = self._functions.get(callee.name)
        if interface is None:
            return (Meta(), Meta()), ()
        if callee.name in self.signatures:
            return self.signatures[callee.name], self.parameters[callee.name]
        variables: dict[int, Inferred] = {}
        parameters = [instantiate_arrow(each, variables) for each in interface.parameters or ()]
        return instantiate_arrow(interface.signature, variables), parameters

    def _annotation(self, term: Annotated) -> tuple[Inferred, Reason]:
        clause = self._clause
        if clause not in self._typevars:
            self._typevars[clause] = {}
            for number, name in enumerate(clause.typevars):
                self._typevars[clause][number] = typevar = Meta()
                typevar.rigid = {clause.declaration: name}
        reason = Reason("annotation", clause.declaration, term.annotation_span)
        return instantiate(term.annotation, self._typevars[clause]), reason

    def _expect(
        self, term: Term, expected: Inferred, found: Inferred, reason: Reason | None, by: Reason | None = None
    ) -> None:
        """`reason` is why `expected` is expected; `by` is what to blame later for what this settles."""
        self._span = term.span
        failure = unify(expected, found, by or Reason("inferred", self._clause.declaration, term.span))
        if failure is None:
            return
        if self._clause.declaration.excuses(term.span):
            self.ill_typed.add(self._clause)
            return
        if self._is_echo(failure):
            self.ill_typed.add(self._clause)
        else:
            self._report(mismatch(self._clause, term, expected, found, failure, reason, self._lookups))
        _withdraw(failure.expected)
        _withdraw(failure.found)

    def _report(self, finding: Finding) -> None:
        self.ill_typed.add(self._clause)
        # All the characters of a text have one place.
        place = self._clause, finding.diagnostic.span
        if place not in self._faulted and not self._clause.declaration.excuses(place[1]):
            self._faulted.add(place)
            self._clause.problems.append(finding)

    def _is_echo(self, failure: Failure) -> bool:
        """Whether the mismatch comes from a constructor that two types declare."""
        one, other = shape(failure.expected), shape(failure.found)
        if isinstance(one, Meta) or isinstance(other, Meta):
            return False
        infos = [info for key in (one[0], other[0]) if (info := self._lookups.by_key(key))]
        if not any(info.broken for info in infos):
            return False
        names = [{constructor.name for constructor in info.datatype.constructors} for info in infos]
        return not names[0].isdisjoint(names[-1])


def _is_guess(clause: Clause, arm: Arm) -> bool:
    return clause.declaration.doubts(arm.span)


def _withdraw(type_: Inferred) -> None:
    """Forget a guess that has been contradicted, so that nothing else is blamed for disagreeing with it."""
    if isinstance(type_, Meta):
        last = root(type_)
        if last.link is not None and (last.reason is None or last.reason.kind != "annotation"):
            last.link = ANYTHING


def type_too_large(clause: Clause, span: Span) -> Finding:
    message = f"The type of this has more than {MAX_TYPE_SIZE:,} parts."
    hint = "A type doubles each time a value is paired with itself. A list or a data type stays small."
    return error(clause.declaration, "too-large", message, span, hint)
