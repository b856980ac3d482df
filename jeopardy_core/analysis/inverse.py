"""A function's inverse, written out as Jeopardy that can be appended to its file."""

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.inversion.writer import inverse_source, searching_source
from jeopardy_core.invertibility.prover import determines_all
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import summary
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.verdicts.findings import finding

_CHECKED_AT_RUN_TIME = "Under the reversible semantics it relies on checks that only `invert` makes."
_NOT_TYPABLE = "Written out, its helpers would need types that cannot be inferred."


class NoInverse(Exception):
    """Its text says why."""


def write_inverse(snapshot: Snapshot, name: str) -> str:
    """Formatted source; its first declaration is the inverse itself."""
    if name not in snapshot.functions:
        raise NoInverse(snapshot.call(name, False, "_").message)
    knowledge = Knowledge(snapshot.program)
    reversible = snapshot.semantics == "reversible"
    verdict = finding(knowledge, name).verdict
    if verdict.kind != "invertible":
        raise NoInverse(" ".join(verdict.explanation))
    names = list(snapshot.functions)
    analyser = Analyser()
    if not reversible or determines_all(knowledge, Mode(name, summary(knowledge, name).outputs)):
        for use_prelude in (True, False):
            source = inverse_source(knowledge, name, names, use_prelude)
            if _holds(analyser.update(f"{source}\n{snapshot.text}", snapshot.semantics), len(source), name):
                return format_source(source)
    return format_source(
        searching_source(knowledge, name, names, _CHECKED_AT_RUN_TIME if reversible else _NOT_TYPABLE)
    )


def _holds(snapshot: Snapshot, end: int, name: str) -> bool:
    """The text up to `end` has no error, and means what it would under the default semantics."""
    if any(each.severity == "error" and each.span.start < end for each in snapshot.diagnostics):
        return False
    if snapshot.semantics != "reversible":
        return True
    knowledge = Knowledge(snapshot.program)
    reached = [name, *(each for each, info in snapshot.functions.items() if info.name_span.start < end)]
    for each in reached:
        reached += snapshot.functions[each].callees.difference(reached)
    return not any(finding(knowledge, each).overlaps for each in reached)
