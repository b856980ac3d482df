"""Runs every check on a group of mutually recursive functions, and translates those that pass."""

from collections.abc import Mapping, Sequence
from dataclasses import field

from jeopardy_core import core
from jeopardy_core.checking.callees import Functions
from jeopardy_core.checking.catalogue import Catalogue, Lookups
from jeopardy_core.checking.coverage_messages import check_coverage
from jeopardy_core.checking.declaration import Definition, written_name
from jeopardy_core.checking.infer import Inference, type_too_large
from jeopardy_core.checking.interfaces import Interface, Interfaces
from jeopardy_core.checking.linearity_messages import check_linearity
from jeopardy_core.checking.mismatch import show_together
from jeopardy_core.checking.problems import Finding, Problem, is_error
from jeopardy_core.checking.resolve import resolve
from jeopardy_core.checking.terms import Arm, Clause, Gap, Invoke
from jeopardy_core.checking.translate import Translation
from jeopardy_core.checking.unify import ANYTHING, Meta, Numbering, TooLarge
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.records import record
from jeopardy_core.types import Signature

_ANY_SIGNATURE = Signature(0, 1)


@record(slots=True, eq=False, weakref_slot=True)
class CheckedFunction:
    """Not changed once `check_group` has returned it."""

    definition: Definition
    clauses: tuple[Clause, ...]
    signature: Signature = _ANY_SIGNATURE
    parameters: tuple[Signature, ...] | None = ()
    """The types of the functions that it takes. None if an error hides how many there are."""
    function: core.Function | None = None
    """Before linking."""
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
    def interface(self) -> Interface:
        return Interface(self.signature, self.parameters)

    @property
    def has_hole(self) -> bool:
        return any(clause.holes for clause in self.clauses)

    @property
    def garbled(self) -> bool:
        return any(clause.garbled for clause in self.definition.clauses)


def check_group(
    definitions: Sequence[Definition],
    catalogue: Catalogue,
    interfaces: Interfaces,
    semantics: core.Semantics | None,
    previous: Mapping[str, CheckedFunction],
) -> list[CheckedFunction]:
    """With no semantics, as for a term to evaluate, only errors of names and types are problems."""
    lookups = Lookups(catalogue)
    functions = Functions(definitions, interfaces)
    group = {
        definition.name: tuple([resolve(clause, lookups, functions) for clause in definition.clauses])
        for definition in definitions
    }
    inference = Inference(group, functions, lookups)
    if _refuse_recursive_constants(definitions, group):
        inference.abandoned = True  # Its types would only give the same fault again.
    else:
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
    return CheckedFunction(definition, tuple(clauses), parameters=None, problems=problems)


def _refuse_recursive_constants(
    definitions: Sequence[Definition], group: Mapping[str, Sequence[Clause]]
) -> bool:
    recursive = [each for each in definitions if each.is_constant and not each.callees.isdisjoint(group)]
    for definition in recursive:
        others = sorted(definition.callees.intersection(group) - {definition.name})
        way = "" if definition.name in definition.callees else f", through `{written_name(others[0])}`"
        message = f"The constant `{definition.title}` depends on itself{way}."
        hint = "A value is finite. What is to recur must be a function, with an argument that gets smaller."
        diagnostic = Diagnostic("recursive-constant", "error", message, definition.name_span, hint=hint)
        (clause,) = group[definition.name]
        clause.problems.append(Finding(clause.declaration, diagnostic, fault=frozenset(group)))
    return bool(recursive)


def _finish(
    checked: CheckedFunction,
    inference: Inference,
    lookups: Lookups,
    semantics: core.Semantics | None,
    previous: CheckedFunction | None,
) -> None:
    definition, clauses = checked.definition, checked.clauses
    whole = all(clause.whole for clause in clauses) and not definition.interrupted
    has_bare_constructor = check_linearity(clauses, semantics == "reversible", lookups, checked.well_typed)
    checked.linear = whole and not any(clause.nonlinear for clause in clauses)
    problems = [problem for clause in clauses for problem in clause.problems]

    numbering = Numbering()
    translation = None
    checked.parameters = None
    try:
        if not inference.abandoned:
            parameters = tuple(map(numbering.export_arrow, inference.parameters[definition.name]))
            checked.parameters = None if definition.parameters is None else parameters
            checked.signature = numbering.export_arrow(inference.signatures[definition.name])
            for clause in clauses:
                for binding in clause.bindings:
                    numbering.export(binding.type or ANYTHING)
                problems += [_unfinished(clause, hole, lookups) for hole in clause.holes]
        if whole and checked.well_typed and not _uses_broken_type(clauses, numbering, lookups):
            translation = Translation(clauses, definition.name_span, checked.signature, numbering)
    except TooLarge:
        problems.append(type_too_large(clauses[0], definition.name_span))
        checked.signature, checked.parameters, checked.well_typed = _ANY_SIGNATURE, None, False
    checked.type_variables = numbering.numbers

    if semantics is None:
        problems = [problem for problem in problems if is_error(problem)]
    elif translation and not has_bare_constructor:
        problems += check_coverage(definition.name, clauses)
    checked.problems = tuple(problems)
    if translation and not any(map(is_error, problems)) and not _uses_broken_type((), numbering, lookups):
        _keep(checked, translation, previous, checked.linear or semantics == "reversible")


def _unfinished(clause: Clause, hole: Invoke, lookups: Lookups) -> Finding:
    (wanted,) = show_together(clause.declaration, lookups, hole.type)
    message = f"A term of type `{wanted}` is still to be written here."
    return Finding(clause.declaration, Diagnostic("todo", "warning", message, hole.span))


def _uses_broken_type(clauses: Sequence[Clause], numbering: Numbering, lookups: Lookups) -> bool:
    infos = [lookups.by_key(key) for key in numbering.keys]
    return any(clause.uses_broken_type for clause in clauses) or any(
        not info or info.broken for info in infos
    )


def _keep(
    checked: CheckedFunction, translation: Translation, previous: CheckedFunction | None, linear: bool
) -> None:
    """Gives it its core function: the previous one, if they would be the same."""
    definition, variables = checked.definition, tuple(translation.variables)
    checked.fingerprint = (
        definition.clauses,
        checked.signature,
        checked.parameters,
        linear,
        variables,
        translation.choices,
    )
    if previous and previous.fingerprint == checked.fingerprint:
        checked.function = previous.function
    else:
        checked.function = core.Function(
            definition.name,
            checked.signature,
            variables,
            translation.body,
            frozenset(translation.callees) if translation.references else definition.callees,
            linear,
            tuple(translation.references),
        )
