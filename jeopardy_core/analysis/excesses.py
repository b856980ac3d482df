"""The errors that only linking finds: uses that need too many instances."""

from jeopardy_core import core
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.logic.functions import subterms

_WHY = "A function is copied for each different set of functions that it is given."


def excess_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """A function with parameters has none, as it is its uses that count."""
    found = []
    for checked, reference, message in snapshot.linked.excesses:
        if checked.function and not checked.parameters:
            calls = [each for each in subterms(checked.function.body) if isinstance(each, core.Apply)]
            site = min(it.site for it in calls if (it.reference or core.Reference(it.function)) == reference)
            span = Span(site.start, site.end).shifted(
                snapshot.start_of(checked.clauses[site.clause].declaration)
            )
            found.append(Diagnostic("too-large", "error", message, span, hint=_WHY))
    return found
