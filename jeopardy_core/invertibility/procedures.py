"""The plan for a mode: by a theory's own method, or from the paths of one of its relation's forms."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from jeopardy_core.arithmetic.polynomials import below, variable
from jeopardy_core.invertibility.facts import determines_all, forms, is_given, method, proof
from jeopardy_core.invertibility.planner import Planner, Stuck
from jeopardy_core.invertibility.plans import (
    Attempt,
    Procedure,
    callees,
    nodes,
)
from jeopardy_core.invertibility.termination import is_bounded
from jeopardy_core.logic.domains import is_numeric
from jeopardy_core.logic.functions import is_parameter
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Key, Mode, Path, Relation
from jeopardy_core.logic.patterns import bits, depth
from jeopardy_core.logic.relations import Primitive, relation
from jeopardy_core.logic.terms import Succ, Unknown
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.numbers.closed_forms import closed_form
from jeopardy_core.rewrites.sequences.parsers import Parsed
from jeopardy_core.rewrites.simplify import simplified
from jeopardy_core.rewrites.sizes import sizes

_MAX_PATTERN_DEPTH = 60


@remembered
def procedure(knowledge: Knowledge, mode: Mode) -> Procedure | None:
    """None unless the known parts are proved to determine the rest, and a way to compute it is found."""
    return make_procedure(knowledge, mode)


def make_procedure(knowledge: Knowledge, mode: Mode) -> Procedure | None:
    """From the form of the relation in which the fact was proved; failing that, from any other."""
    if isinstance(mode.key, Primitive):
        return _by_method(knowledge, mode)
    if is_parameter(knowledge, mode.key) or not determines_all(knowledge, mode):
        return None
    proved = None if is_given(knowledge, mode) else proof(knowledge, mode)
    if proved and proved.method:
        return _by_method(knowledge, mode)
    tried: list[Key] = []
    for key in chain([proved.mode.key] if proved else [], forms(knowledge, mode)):
        if key not in tried and (not isinstance(key, Parsed) or not proved or not tried):
            tried.append(key)
            if found := _from_paths(knowledge, mode, simplified(knowledge, key)):
                return found
    written = relation(knowledge, mode.key)
    is_new = written is not simplified(knowledge, mode.key)
    return (_from_paths(knowledge, mode, written) if is_new else None) or _by_method(knowledge, mode)


@remembered
def mirrored_recursion(knowledge: Knowledge, mode: Mode) -> Procedure | None:
    """Arithmetic undone step by step, as it is written, where that needs nothing else. It reads best."""
    found = relation(knowledge, mode.key)
    is_plain = isinstance(mode.key, str) and closed_form(knowledge, mode.key) and is_bounded(knowledge, mode)
    planned = _from_paths(knowledge, mode, found) if is_plain and procedure(knowledge, mode) else None
    is_simple = planned and not any(isinstance(node, Attempt) for node in nodes(planned.body))
    return planned if planned and is_simple and callees(planned.body) == [mode] else None


def _by_method(knowledge: Knowledge, mode: Mode) -> Procedure | None:
    found = method(knowledge, mode)
    return found[1] if found else None


def _from_paths(knowledge: Knowledge, mode: Mode, found: Relation) -> Procedure | None:
    patterns = [part for path in found.paths for call in path.calls for part in call.parts]
    patterns += [part for path in found.paths for part in path.head]
    if max(map(depth, patterns), default=0) > _MAX_PATTERN_DEPTH:
        return None
    known = bits(mode.known)
    order = known + bits(found.everything & ~mode.known)
    paths = _within_range(knowledge, mode, found)
    rows = [replace(path, head=tuple(path.head[part] for part in order)) for path in paths]
    planner = Planner(knowledge)
    parameters = [planner.register(found.parts[part]) for part in known]
    try:
        return Procedure(mode, tuple(parameters), planner.plan(rows, parameters), tuple(planner.slots))
    except (Stuck, Exhausted):
        return None


def _within_range(knowledge: Knowledge, mode: Mode, found: Relation) -> Sequence[Path]:
    """Where nothing else ends a recursion, it checks for a zero that no run gives, as in a Fibonacci pair."""
    numbers = {
        part for part in bits(mode.known & found.outputs) if is_numeric(knowledge, found.parts[part].type)
    }
    if not numbers or not found.recursive or is_bounded(knowledge, Mode(found.key, mode.known)):
        return found.paths
    inequalities = sizes(knowledge, mode.key).inequalities
    positive = [part for part in numbers if below(0, variable(part)) in inequalities]
    paths = []
    for path in found.paths:
        draft = Draft(path)
        successors = [Succ(1, Unknown(found.parts[part])) for part in positive]
        if not (positive and path.calls):
            paths.append(path)
        elif draft.state.equate([draft.head[part] for part in positive], successors):
            paths += draft.paths()
    return paths
