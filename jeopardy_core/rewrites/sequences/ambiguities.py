"""Inputs that a printer may write alike, as when it fails to escape a quote. Only running them tells."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement, islice, product
from typing import NamedTuple

from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import fold_constraints, is_contradictory, system_of
from jeopardy_core.logic.domains import constructors, is_numeric
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import instances, solved_forms
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.layouts import put_together
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Node, Slot, Term, Unknown, resolve, unknowns
from jeopardy_core.rewrites.cases import unfoldable
from jeopardy_core.rewrites.sequences.fusion import item_type
from jeopardy_core.rewrites.sequences.grammars import Grammar
from jeopardy_core.rewrites.sequences.joins import joins
from jeopardy_core.rewrites.sequences.lookahead import END, Lookahead, best_grammar, lookahead
from jeopardy_core.rewrites.sequences.parsers import Parsed, Parser, nests, texts
from jeopardy_core.rewrites.sequences.stacks import Stack, Stacks
from jeopardy_core.rewrites.simplify import recurs, simplified
from jeopardy_core.types import Type
from jeopardy_core.values import NIL, Value

_STEPS_FOR_TEXTS = 20_000
_STEPS_FOR_READINGS = 3_000
_LONGEST_TEXT = 40
_READINGS_OF_A_TEXT = 3
_NUMBERS_TRIED = (1, 0, 2, 3)
"""Above a number's least value. The least comes second, as a leading zero is seldom written."""

_Kinds = tuple[tuple[int, int], ...]
"""A text, with the kind of each of its items in two readings."""


class _Pair(NamedTuple):
    one: Stack
    other: Stack
    parting: bool | tuple[int, int]
    """Whether the readings have parted or, so that each way of doing so is tried, at what they rejoined."""
    kinds: _Kinds


def suspects(knowledge: Knowledge, name: str, type_: Type) -> Iterator[Value]:
    """Values of `type_`, which is the function's input."""
    for start in texts(knowledge, name) if joins(knowledge, name) else ():
        grammar = Grammar(start, 1)
        is_doubtful = nests(knowledge, start) and best_grammar(knowledge, start)[1]
        if is_doubtful and (ahead := lookahead(knowledge, grammar)):
            with suppress(Exhausted):
                found = _from_grammar(knowledge, Parsed(name, grammar), ahead)
                yield from (value for value in found if _has_type(knowledge, value, type_))


def _from_grammar(knowledge: Knowledge, form: Parsed, ahead: Lookahead) -> Iterator[Value]:
    budget, tried = Budget(knowledge, _STEPS_FOR_READINGS), set[Value]()
    item = Slot("", item_type(knowledge, relation(knowledge, form).parts[form.grammar.start.text].type))
    for kinds in _read_twice(knowledge, ahead, form.grammar):
        text = _spelt(knowledge, [[ahead.kinds[kind] for kind in pair] for pair in kinds], item, budget)
        if text is not None and text not in tried:
            tried.add(text)
            yield from islice(_inputs(knowledge, form, text, budget), _READINGS_OF_A_TEXT)


def _read_twice(knowledge: Knowledge, ahead: Lookahead, grammar: Grammar) -> Iterator[_Kinds]:
    """Follows two readings side by side, shortest texts first, until they end after having parted."""
    stacks, budget = Stacks(ahead), Budget(knowledge, _STEPS_FOR_TEXTS)
    starts = list(stacks.entered(grammar.start))
    pending = [_Pair(*each, each[0] != each[1], ()) for each in combinations_with_replacement(starts, 2)]
    seen = set()
    for one, other, parting, kinds in pending:
        for (mine, left), (theirs, right) in product(stacks.moves(one), stacks.moves(other)):
            if mine == theirs == END:
                yield from [kinds] if parting else []
            elif len(kinds) < _LONGEST_TEXT and ahead.overlap(mine, theirs):
                budget.spend()
                is_rejoining = left == right and (one, mine) != (other, theirs)
                how = (mine, theirs) if is_rejoining else parting or left != right
                if (left, right, how) not in seen:
                    seen.update([(left, right, how), (right, left, how)])
                    pending.append(_Pair(left, right, how, (*kinds, (mine, theirs))))


def _spelt(knowledge: Knowledge, kinds: Sequence[Sequence[Path]], slot: Slot, budget: Budget) -> Value | None:
    text = NIL
    for pair in reversed(kinds):
        state, item = Conjunction(), Unknown(slot)
        fits = all(state.equate([item], state.assume(kind)) for kind in pair)
        found = _instance(knowledge, state, [item], budget) if fits else None
        if found is None:
            return None
        text = ("cons", found[0], text)
    return text


def _inputs(knowledge: Knowledge, form: Parsed, text: Value, budget: Budget) -> Iterator[Value]:
    """It leaves out the recursions that are no part of the text."""
    found, state = relation(knowledge, form), Conjunction()
    parts = [
        text if part == form.grammar.start.text else Unknown(slot) for part, slot in enumerate(found.parts)
    ]
    state.goals.append(Goal(form, parts))
    assert found.layouts is not None
    for _ in _readings(knowledge, state, budget):
        if (inputs := _instance(knowledge, state, parts[: found.input_count], budget)) is not None:
            yield put_together(found.layouts[0], iter(inputs))


def _readings(knowledge: Knowledge, state: Conjunction, budget: Budget) -> Iterator[None]:
    goals = unfoldable(state)
    plain = [goal for goal in goals if not isinstance(goal.key, Parser) and not recurs(knowledge, goal.key)]
    phrases = [goal for goal in goals if isinstance(goal.key, Parser) and not unknowns(goal.parts[-1:])]
    if not plain and not phrases:
        yield
        return
    goal, mark = (plain or phrases)[0], state.mark()
    for path in simplified(knowledge, goal.key).paths:
        budget.spend()
        if state.unfold(goal, path) and fold_constraints(state) and not is_contradictory(state):
            yield from _readings(knowledge, state, budget)
        state.undo(mark)


def _instance(
    knowledge: Knowledge, state: Conjunction, terms: Sequence[Term], budget: Budget
) -> Sequence[Value] | None:
    """Values for the terms that fit the guards, and most likely the constraints."""
    mark = state.mark()
    try:
        for number in system_of(state)[0].unknowns:
            if type(resolve(number)) is Unknown and not _choose(state, number, budget):
                return None
        for guards in solved_forms(knowledge, state.guards, state.trail, budget):
            for value in instances(knowledge, Node("", list(terms)), guards, state.trail, budget):
                assert isinstance(value, tuple)
                return value[1:]
        return None
    finally:
        state.undo(mark)


def _choose(state: Conjunction, number: Unknown, budget: Budget) -> bool:
    budget.spend(len(state.goals))
    numbering, system = system_of(state)
    least, mark = system.bounds(numbering.polynomial(number))[0], state.mark()
    for more in _NUMBERS_TRIED:
        if state.equate([number], [least + more]) and fold_constraints(state) and not is_contradictory(state):
            return True
        state.undo(mark)
    return False


def _has_type(knowledge: Knowledge, value: Value, type_: Type) -> bool:
    """A grammar forgets some types, so a number may have been put where something else belongs."""
    if isinstance(type_, int) or is_numeric(knowledge, type_):
        return isinstance(value, int)
    if isinstance(value, int):
        return False
    fields = dict(constructors(knowledge, type_)).get(value[0])
    if fields is None or len(fields) != len(value) - 1:
        return False
    return all([_has_type(knowledge, *pair) for pair in zip(value[1:], fields, strict=True)])
