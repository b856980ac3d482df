"""The place in the source that is why a function is not invertible, or not proved to be."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

from jeopardy_core.invertibility.availability import Stage, stages
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import is_parameter
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.paths import Choice, Mode, Path
from jeopardy_core.logic.patterns import bits, occurrences
from jeopardy_core.logic.relations import function_of, summary
from jeopardy_core.logic.terms import Slot
from jeopardy_core.results import Place
from jeopardy_core.rewrites.numbers.closed_forms import closed_form
from jeopardy_core.rewrites.sequences.grammars import rules
from jeopardy_core.rewrites.sequences.lookahead import lookahead
from jeopardy_core.runtime.derivations import differing_variable, diverging, forks
from jeopardy_core.runtime.misreadings import grammar_of
from jeopardy_core.runtime.samples import writable_scope
from jeopardy_core.runtime.search import Search
from jeopardy_core.verdicts.counterexamples import Witness
from jeopardy_core.verdicts.given import needed_parts
from jeopardy_core.verdicts.survey import stuck_pairs

_STEPS = 20_000
_MAX_CALLS_FOLLOWED = 50


class Overlap(NamedTuple):
    earlier: Choice
    later: Choice


class Loss(NamedTuple):
    kind: Literal["dropped", "invented", "discarded", "inverse", "unkept"]
    """A variable that nothing keeps or nothing fixes; a call whose result is unused or ambiguous; a call
    that could be undone if more of its argument were kept."""
    name: str
    place: Place


Cause = Overlap | Loss


class Blame(NamedTuple):
    cause: Cause | None
    way: tuple[Place, ...] = ()
    """The calls that lead to it, as far as they are known."""


class _Descent(NamedTuple):
    """A call on the way from a function down to its fault."""

    path: Path
    stage: Stage


def witnessed_cause(knowledge: Knowledge, name: str, witness: Witness) -> Blame:
    """Where the two runs of a counterexample part."""
    try:
        return _blame(knowledge, _to_parting(knowledge, name, witness))
    except Exhausted:
        return suspected_cause(knowledge, Mode(name, witness.known))


def suspected_cause(knowledge: Knowledge, mode: Mode) -> Blame:
    """Where the proof gets stuck."""
    conflict = _conflict(knowledge, mode)
    return Blame(conflict) if conflict else _blame(knowledge, _to_obstacle(knowledge, mode))


def _conflict(knowledge: Knowledge, mode: Mode) -> Overlap | None:
    """In a printer, two branches that the next items of its text do not choose between."""
    grammar = grammar_of(knowledge, *mode)
    ahead = grammar and lookahead(knowledge, grammar._replace(loops=False))
    with suppress(Exhausted):
        for phrase, first, second in ahead.conflicts() if ahead else ():
            assert grammar is not None
            productions = rules(knowledge, grammar._replace(loops=False))[phrase].productions
            if branches := diverging(productions[first], productions[second]):
                return Overlap(*branches)
    return None


def _blame(knowledge: Knowledge, descent: Iterator[_Descent | Cause | None]) -> Blame:
    """A helper that is invertible given part of its input is not at fault: the last call of one is."""
    unkept = None
    way: list[Place] = []
    for step in descent:
        if not isinstance(step, _Descent):
            return Blame(unkept or step, tuple(way))
        if origin := step.path.calls[step.stage.call].origin:
            way.append(origin.place)
        if loss := _call_at_fault(knowledge, step.path, step.stage):
            return Blame(unkept or loss, tuple(way))
        if loss := _unkept_argument(knowledge, step.path, step.stage):
            unkept = loss
            if summary(knowledge, loss.name).recursive:
                break
    return Blame(unkept, tuple(way))


def _to_parting(knowledge: Knowledge, name: str, witness: Witness) -> Iterator[_Descent | Cause | None]:
    search = Search(knowledge, Budget(knowledge, _STEPS))
    left, right = (
        Goal(name, parts, writable_scope(knowledge, name)) for parts in (witness.left, witness.right)
    )
    for fork in forks(search, left, right, witness.known):
        path = fork.left.path
        if fork.inside:
            yield _Descent(path, fork.inside)
            continue
        forwards = not summary(knowledge, fork.left.goal.key).inputs & ~fork.known
        branches = None if forwards else diverging(path, fork.right.path)
        spelled_out = path.spelled_out if path is not fork.right.path else None
        slot = spelled_out or differing_variable(fork.left, fork.right) or next(_existentials(path), None)
        yield Overlap(*branches) if branches else _variable_at_fault(slot, forwards)


def _to_obstacle(knowledge: Knowledge, mode: Mode) -> Iterator[_Descent | Cause | None]:
    modes = [mode]
    for key, known in modes:
        forwards = not summary(knowledge, key).inputs & ~known
        for one, other, *_ in stuck_pairs(knowledge, Mode(key, known)):
            if not forwards and (branches := diverging(one, other)):
                yield Overlap(*branches)
                return
            stage = next((each for each in stages(knowledge, one, known) if each.method == "search"), None)
            if stage is None:
                yield _variable_at_fault(_unknown_variable(one, known), forwards)
                return
            yield _Descent(one, stage)
            inner = Mode(one.calls[stage.call].key, stage.known)
            if is_parameter(knowledge, inner.key):
                yield _variable_at_fault(_unknown_variable(one, known), forwards)
                return
            if inner not in modes and len(modes) < _MAX_CALLS_FOLLOWED:
                modes.append(inner)
                break


def overlaps(knowledge: Knowledge, mode: Mode) -> list[Overlap]:
    """The branches of a function, and of the cases in it, that were not told apart."""
    found = []
    modes = [mode]
    for key, known in modes:
        for one, other, *_ in stuck_pairs(knowledge, Mode(key, known)):
            if branches := diverging(one, other):
                found.append(Overlap(*branches))
                continue
            for stage in stages(knowledge, one, known, knowledge.group(function_of(key)), False):
                inner = Mode(one.calls[stage.call].key, stage.known)
                is_case = (
                    not isinstance(inner.key, str) and inner.known & summary(knowledge, inner.key).outputs
                )
                modes += [inner] if is_case and stage.method == "search" and inner not in modes else []
    return found


def _call_at_fault(knowledge: Knowledge, path: Path, stage: Stage) -> Loss | None:
    call = path.calls[stage.call]
    if call.origin is None or not isinstance(call.key, str):
        return None
    shape = summary(knowledge, call.key)
    result = shape.inputs if call.origin.inverted else shape.outputs
    if call.origin.inverted and not shape.outputs & ~stage.known:
        return Loss("inverse", function_of(call.key), call.origin.place)
    others = [*path.head, *(part for other in path.calls if other is not call for part in other.parts)]
    unused = set(occurrences(others)).isdisjoint(occurrences(call.parts[part] for part in bits(result)))
    if unused and not stage.known & result and shape.everything & ~result & ~stage.known:
        return Loss("discarded", function_of(call.key), call.origin.place)
    return None


def _unkept_argument(knowledge: Knowledge, path: Path, stage: Stage) -> Loss | None:
    helper, origin = path.calls[stage.call].key, path.calls[stage.call].origin
    if origin is None or origin.inverted or not isinstance(helper, str):
        return None
    if origin.place.function in knowledge.group(helper) or summary(knowledge, helper).outputs & ~stage.known:
        return None
    if is_parameter(knowledge, helper):
        return None
    is_blameless = closed_form(knowledge, helper) or needed_parts(knowledge, helper, ~stage.known)
    return Loss("unkept", helper, origin.place) if is_blameless else None


def _existentials(path: Path) -> Iterator[Slot]:
    yield from (slot for slot in path.slots if slot.name.startswith("_"))
    yield from [path.spelled_out] if path.spelled_out else []


def _unknown_variable(path: Path, known: int) -> Slot | None:
    kept = [*(path.head[part] for part in bits(known)), *(part for call in path.calls for part in call.parts)]
    lost = [index for index in occurrences(path.head) if index not in occurrences(kept)]
    return path.slots[lost[0]] if lost else next(_existentials(path), None)


def _variable_at_fault(slot: Slot | None, forwards: bool) -> Loss | None:
    if slot is None or slot.place is None:
        return None
    return Loss("invented" if forwards else "dropped", slot.name, slot.place)
