"""Runs every check on a group of mutually recursive functions, and translates those that pass."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from jeopardy_core import core
from jeopardy_core.checking.catalogue import Catalogue, Lookups
from jeopardy_core.checking.coverage_messages import check_coverage
from jeopardy_core.checking.declaration import Definition
from jeopardy_core.checking.infer import Inference, type_too_large
from jeopardy_core.checking.linearity_messages import check_linearity
from jeopardy_core.checking.problems import Problem, is_error
from jeopardy_core.checking.resolve import resolve
from jeopardy_core.checking.terms import Arm, Clause, Gap
from jeopardy_core.checking.translate import Translation
from jeopardy_core.checking.unify import ANYTHING, Meta, Numbering, TooLarge
from jeopardy_core.types import Signature

_ANY_SIGNATURE = Signature(0, 1)


@dataclass(slots=True, eq=False, weakref_slot=True)
class CheckedFunction:
    """Not changed once `check_group` has returned it."""

    definition: Definition
    clauses: tuple[Clause, ...]
    signature: Signature = _ANY_SIGNATURE
    function: core.Function | None = None
    problems: tuple[Problem, ...] = ()
    """Without the parser's errors."""
    linear: bool = False
    well_typed: bool = False
    names: frozenset[str] = frozenset()
    """The types and constructors that its group looked up."""
    type_variables: Mapping[Meta, int] = field(default_factory=dict)
    fingerprint: object = None
    """Equal for two that translate to the same function."""

    @property
    def callees(self) -> frozenset[str]:
        """As written, so some may not exist."""
        return self.definition.callees

    @property
    def garbled(self) -> bool:
        return any(clause.garbled for clause in self.definition.clauses)


def check_group(
    definitions: Sequence[Definition],
    catalogue: Catalogue,
    signature_of: Callable[[str], Signature | None],
    semantics: core.Semantics | None,
    previous: Mapping[str, CheckedFunction],
) -> list[CheckedFunction]:
    """With no semantics, as for a term to evaluate, only errors of names and types are problems."""
    lookups = Lookups(catalogue)
    names = {definition.name for definition in definitions}

    def is_function(name: str) -> bool:
        return name in names or signature_of(name) is not None

    group = {
        definition.name: tuple([resolve(clause, lookups, is_function) for clause in definition.clauses])
        for definition in definitions
    }
    inference = Inference(group, signature_of, lookups)
    inference.run()
    results = [CheckedFunction(definition, group[definition.name]) for definition in definitions]
    for checked in results:
        checked.well_typed = not inference.abandoned and inference.ill_typed.isdisjoint(checked.clauses)
        _finish(checked, inference, lookups, semantics, previous.get(checked.definition.name))
    looked_up = frozenset(lookups.names)
    for checked in results:
        checked.names = looked_up
    return results


def unchecked(definition: Definition, problems: tuple[Problem, ...]) -> CheckedFunction:
    """A function of which nothing is known but its name."""
    clauses = []
    for declaration in definition.clauses:
        span = declaration.tree.span
        clauses.append(Clause(declaration, Arm(span, Gap(span), (), Gap(span))))
    return CheckedFunction(definition, tuple(clauses), problems=problems)


def _finish(
    checked: CheckedFunction,
    inference: Inference,
    lookups: Lookups,
    semantics: core.Semantics | None,
    previous: CheckedFunction | None,
) -> None:
    definition, clauses = checked.definition, checked.clauses
    whole = all(clause.whole for clause in clauses) and not definition.interrupted
    bare_constructors = [check_linearity(clause, semantics == "reversible", lookups) for clause in clauses]
    checked.linear = whole and not any(clause.nonlinear for clause in clauses)
    problems = [problem for clause in clauses for problem in clause.problems]

    numbering = Numbering()
    translation = None
    try:
        if not inference.abandoned:
            input_, output = inference.signatures[definition.name]
            checked.signature = Signature(numbering.export(input_), numbering.export(output))
            for clause in clauses:
                for binding in clause.bindings:
                    numbering.export(binding.type or ANYTHING)
        if whole and checked.well_typed and not _uses_broken_type(clauses, numbering, lookups):
            translation = Translation(clauses, checked.signature, numbering)
    except TooLarge:
        problems.append(type_too_large(clauses[0], definition.name_span))
        checked.signature, checked.well_typed = _ANY_SIGNATURE, False
    checked.type_variables = numbering.numbers

    if semantics is None:
        problems = [problem for problem in problems if is_error(problem)]
    elif translation and not any(bare_constructors):
        problems += check_coverage(definition.name, clauses)
    checked.problems = tuple(problems)
    if translation and not any(map(is_error, problems)) and not _uses_broken_type((), numbering, lookups):
        _keep(checked, translation, previous)


def _uses_broken_type(clauses: Sequence[Clause], numbering: Numbering, lookups: Lookups) -> bool:
    infos = [lookups.type(key) for key in numbering.keys]
    return any(clause.uses_broken_type for clause in clauses) or any(
        not info or info.broken for info in infos
    )


def _keep(checked: CheckedFunction, translation: Translation, previous: CheckedFunction | None) -> None:
    """Gives it its core function: the previous one, if they would be the same."""
    definition, variables = checked.definition, tuple(translation.variables)
    checked.fingerprint = (definition.clauses, checked.signature, variables, translation.choices)
    if previous and previous.fingerprint == checked.fingerprint:
        checked.function = previous.function
    else:
        checked.function = core.Function(
            definition.name,
            checked.signature,
            variables,
            translation.body,
            definition.callees,
            checked.linear,
        )
