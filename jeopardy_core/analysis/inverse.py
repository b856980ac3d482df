"""A function's inverse, written out as Jeopardy that can be appended to its file."""

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse_surroundings import FileSurroundings
from jeopardy_core.analysis.inverse_trial import disagreement, has_reversed_type, sample_function
from jeopardy_core.analysis.linker import Linked
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.core import Apply, as_function
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.inversion.characters import with_whole_characters
from jeopardy_core.inversion.surroundings import Unwritable
from jeopardy_core.inversion.writer import STYLES, inverse_source, searching_source
from jeopardy_core.invertibility.ending import prospect
from jeopardy_core.invertibility.facts import determines_all
from jeopardy_core.logic.functions import definition, signature, subterms
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import summary
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.verdicts.findings import finding
from jeopardy_core.verdicts.first_match import risky_branches

_CHECKED_AT_RUN_TIME = "Under the reversible semantics it relies on checks that only `invert` makes."
_NOT_TYPABLE = "Written out, its helpers would need types that cannot be inferred."
_TYPE_ERRORS = ("type-mismatch", "too-large")


class NoInverse(Exception):
    """Its text says why."""


def write_inverse(snapshot: Snapshot, wanted: str) -> str:
    """Formatted source that has been tried against the function. Its first function is the inverse.

    `wanted` is a function of the file, or any that `main` could be.
    """
    linked, name = link_function(snapshot, wanted)
    knowledge = Knowledge(linked.program)
    verdict = finding(knowledge, name).verdict
    if verdict.kind != "invertible":
        raise NoInverse(" ".join(verdict.explanation))
    reversible = snapshot.semantics == "reversible"
    why = _CHECKED_AT_RUN_TIME if reversible else _NOT_TYPABLE
    file = FileSurroundings(snapshot, linked, name)
    options = [knowledge if file.program is linked.program else Knowledge(file.program)]
    if file.has_characters:
        options.insert(0, Knowledge(with_whole_characters(file.program)))
    for plans in _best_first(options, name):
        try:
            if written := _written_out(snapshot, linked, plans, wanted, name):
                return written
        except Unwritable as lack:
            why = f"Written out, it would need {lack}, which cannot be named here."
    return format_source(searching_source(name, file, why))


def _best_first(options: list[Knowledge], name: str) -> list[Knowledge]:
    """Those in which it is proved, by how good their plans are."""
    modes = {each: Mode(name, summary(each, name).outputs) for each in options}
    proved = [each for each in options if determines_all(each, modes[each])]
    return sorted(proved, key=lambda each: -prospect(each, modes[each])) if len(proved) > 1 else proved


def link_function(snapshot: Snapshot, wanted: str) -> tuple[Linked, str]:
    """A program that has the function, and its name there."""
    if wanted in snapshot.functions:
        return snapshot.linked, wanted
    query = snapshot.call(wanted, False, "_")
    linked, term = snapshot.link_term(query.function) if query.function else (snapshot.linked, query.message)
    if isinstance(term, str):
        raise NoInverse(term)
    call = next(each for each in subterms(term.body) if isinstance(each, Apply))
    if call.inverted:
        raise NoInverse(f"It is `{call.function}` itself.")
    return linked, call.function


def _written_out(
    snapshot: Snapshot, linked: Linked, knowledge: Knowledge, wanted: str, name: str
) -> str | None:
    """None if the language cannot say what the plan does."""
    analyser = Analyser(snapshot)
    for style in STYLES:
        file = FileSurroundings(snapshot, linked, name)
        source = format_source(inverse_source(knowledge, name, file, style))
        both = analyser.update(f"{source}\n{snapshot.text}", snapshot.semantics)
        errors = _new_errors(snapshot, both, len(source) + 1)
        if errors:
            slips = [
                each for each in errors if each.code not in _TYPE_ERRORS and both.semantics != "reversible"
            ]
            fault = f"it has an error: {slips[0].message.rstrip('.')}" if slips else None
            continue
        whole, function = link_function(both, wanted)
        together, inverse = Knowledge(whole.program), next(iter(both.functions))
        if both.semantics == "reversible" and _relies_on_checks(together, [function, inverse]):
            fault = None
        elif not has_reversed_type(together, function, inverse):
            reversed_type = both.catalogue.show_signature(signature(together, function), backward=True)
            fault = f"its type is `{both.functions[inverse].type}`, not `{reversed_type}`"
        elif fault := _disagreement(both, together, file, function, inverse):
            break
        else:
            return source
    else:
        if file.lacking:
            raise Unwritable(file.lacking)
    if fault is None:
        return None
    raise NoInverse(
        f"The inverse written for `{name}` is wrong, so it is not shown: {fault}. "
        f"This is a fault in Jeopardy, not in the program; `{as_function(name, True)}` can still be run."
    )


def _disagreement(
    both: Snapshot, knowledge: Knowledge, file: FileSurroundings, function: str, inverse: str
) -> str | None:
    """With parameters, both are given sample functions, if the file can write values of their types."""
    parameters = definition(knowledge, function).assumed
    if not parameters:
        return disagreement(knowledge, function, inverse)
    names = [file.fresh("sample") for _ in parameters]
    samples = "".join(
        sample_function(knowledge, *each, turn)
        for turn, each in enumerate(zip(parameters, names, strict=True), 1)
    )
    snapshot = Analyser(both).update(samples + both.text, both.semantics)
    uses = [" ".join([each, *names]) for each in (function, inverse)]
    query = snapshot.term(f"({uses[0]} _, {uses[1]} _)")
    if query.function is None or _new_errors(both, snapshot, len(samples)):
        return None
    linked, term = snapshot.link_term(query.function)
    return None if isinstance(term, str) else disagreement(Knowledge(linked.program), *uses)


def _new_errors(before: Snapshot, after: Snapshot, added: int) -> list[Diagnostic]:
    """The text has grown at its start."""
    old = {each.span.shifted(added) for each in before.diagnostics if each.severity == "error"}
    return [each for each in after.diagnostics if each.severity == "error" and each.span not in old]


def _relies_on_checks(knowledge: Knowledge, functions: list[str]) -> bool:
    """One of the functions may mean less than it would under the default semantics."""
    reached = list(functions)
    for each in reached:
        reached += definition(knowledge, each).callees.difference(reached)
    return any(risky_branches(knowledge, each) for each in reached)
