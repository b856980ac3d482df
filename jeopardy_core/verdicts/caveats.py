"""What a bare ✓ would hide about a function that is proved invertible."""

from typing import NamedTuple

from jeopardy_core.invertibility.availability import runnable
from jeopardy_core.invertibility.ending import Prospect, prospect
from jeopardy_core.invertibility.fruitless import has_no_runs
from jeopardy_core.logic.functions import opaque_dependencies
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.results import Reason
from jeopardy_core.values import show
from jeopardy_core.verdicts.failed_checks import failed_check
from jeopardy_core.verdicts.wording import overlapping_branches, place_of_cause

_IN_A_LABEL = 24
_IN_A_SENTENCE = 70


class Caveat(NamedTuple):
    brief: str = ""
    """For the label."""
    reasons: tuple[Reason, ...] = ()


_OF_PLANS = {
    Prospect.MAY_NOT_END: (
        "may not end outside its range",
        "Backwards it needs no search, but on a value that it never gives, a run is not proved to end.",
    ),
    Prospect.SEARCHES: (
        "undone by search",
        "The proof gives no way to compute its input, so a backward run searches, and may reach its limit.",
    ),
}


def never_returns(knowledge: Knowledge, name: str) -> Caveat | None:
    """Every reversible run is also a run under the default semantics, so this holds under both."""
    if not has_no_runs(knowledge, name):
        return None
    found = relation(knowledge, name)
    calls = [call for path in found.paths for call in path.calls if isinstance(call.key, str) and call.origin]
    culprit = next((call.origin for call in calls if has_no_runs(knowledge, call.key)), None)
    text = f"`{name}` never gives a result, whatever its input, so there is nothing to undo."
    return Caveat("but never returns", (Reason(text, culprit.place if culprit else found.place),))


def of_backward_runs(knowledge: Knowledge, name: str) -> Caveat:
    shape = summary(knowledge, name)
    backwards = Mode(name, shape.outputs)
    plan = runnable(knowledge, backwards) if shape.inputs else None
    found = _OF_PLANS.get(prospect(knowledge, plan or backwards))
    return Caveat(found[0], (Reason(found[1]),)) if found else Caveat()


def of_run_time_check(knowledge: Knowledge, name: str) -> Caveat:
    failed = None if opaque_dependencies(knowledge, name) else failed_check(knowledge, name)
    if failed is None:
        return Caveat()
    text = (
        f"`{name} {show(failed.input, _IN_A_SENTENCE, atom=True)}` has no answer: "
        f"{overlapping_branches(knowledge, failed.overlap)} can both give "
        f"`{show(failed.result, _IN_A_SENTENCE)}`, so the run-time check fails."
    )
    brief = f"but {name} {show(failed.input, _IN_A_LABEL, atom=True)} fails its run-time check"
    return Caveat(brief, (Reason(text, place_of_cause(failed.overlap)),))
