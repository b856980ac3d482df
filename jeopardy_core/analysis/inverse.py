"""A function's inverse, written out as Jeopardy that can be appended to its file."""

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse_trial import disagreement, has_reversed_type
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.inversion.writer import inverse_source, searching_source
from jeopardy_core.invertibility.facts import determines_all
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import summary
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.verdicts.findings import finding

_CHECKED_AT_RUN_TIME = "Under the reversible semantics it relies on checks that only `invert` makes."
_NOT_TYPABLE = "Written out, its helpers would need types that cannot be inferred."
_TYPE_ERRORS = ("type-mismatch", "too-large")


class NoInverse(Exception):
    """Its text says why."""


def write_inverse(snapshot: Snapshot, name: str) -> str:
    """Formatted source that has been tried against the function. Its first declaration is the inverse."""
    if name not in snapshot.functions:
        raise NoInverse(snapshot.call(name, False, "_").message)
    knowledge = Knowledge(snapshot.program)
    reversible = snapshot.semantics == "reversible"
    verdict = finding(knowledge, name).verdict
    if verdict.kind != "invertible":
        raise NoInverse(" ".join(verdict.explanation))
    names = list(snapshot.functions)
    if not reversible or determines_all(knowledge, Mode(name, summary(knowledge, name).outputs)):
        written = _written_out(snapshot, knowledge, name)
        if written is not None:
            return written
    return format_source(
        searching_source(knowledge, name, names, _CHECKED_AT_RUN_TIME if reversible else _NOT_TYPABLE)
    )


def _written_out(snapshot: Snapshot, knowledge: Knowledge, name: str) -> str | None:
    """None if the language cannot say what the plan does."""
    analyser = Analyser(snapshot)
    names, show_type = list(snapshot.functions), snapshot.catalogue.show_type
    for use_prelude in (True, False):
        source = format_source(inverse_source(knowledge, name, names, use_prelude, show_type))
        both = analyser.update(f"{source}\n{snapshot.text}", snapshot.semantics)
        errors = [
            each for each in both.diagnostics if each.severity == "error" and each.span.start < len(source)
        ]
        together = Knowledge(both.program)
        if errors:
            slips = [
                each for each in errors if each.code not in _TYPE_ERRORS and both.semantics != "reversible"
            ]
            fault = f"it has an error: {slips[0].message.rstrip('.')}" if slips else None
        elif both.semantics == "reversible" and _relies_on_checks(both, together, len(source), name):
            fault = None
        elif not has_reversed_type(together, name, inverse := next(iter(both.functions))):
            wanted = both.catalogue.show_signature(both.functions[name].signature, backward=True)
            fault = f"its type is `{both.functions[inverse].type}`, not `{wanted}`"
        elif fault := disagreement(together, name, inverse):
            break
        else:
            return source
    if fault is None:
        return None
    raise NoInverse(
        f"The inverse written for `{name}` is wrong, so it is not shown: {fault}. "
        f"This is a fault in Jeopardy, not in the program; `(invert {name})` can still be run."
    )


def _relies_on_checks(snapshot: Snapshot, knowledge: Knowledge, end: int, name: str) -> bool:
    """The function, or the text up to `end`, may mean less than it would under the default semantics."""
    reached = [name, *(each for each, info in snapshot.functions.items() if info.name_span.start < end)]
    for each in reached:
        reached += snapshot.functions[each].callees.difference(reached)
    return any(finding(knowledge, each).overlaps for each in reached)
