"""Sequences: a text is told apart, and parsed, by what can come first in each phrase and what can follow."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from jeopardy_core.invertibility.rows import OpenRow
from jeopardy_core.invertibility.theories.theory import Absurd, Move, Rule, Supposition, Theory
from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.constraints import is_contradictory
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Mode
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Term, Unknown, identical, spine, unknowns
from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.sequences.grammars import Grammar
from jeopardy_core.rewrites.sequences.joins import copies, copy_in
from jeopardy_core.rewrites.sequences.lengths import cut_by_length
from jeopardy_core.rewrites.sequences.lookahead import END, Prefix, lookahead
from jeopardy_core.rewrites.sequences.parsers import Parsed, Starts, nests, texts

LOOKAHEAD = "lookahead"
"""A text cannot start in all the ways that it would have to. Its subject is one `Starts`, or two that clash."""


class _Expectation(NamedTuple):
    starts: Starts
    items: list[Term]
    rest: Term
    prefixes: list[Prefix]
    """Those that fit what is known of the text."""


def _look_ahead(supposed: Supposition) -> bool:
    goals = [goal for goal in supposed.state.pending() if isinstance(goal.key, Starts)]
    expected = [_expectation(supposed, goal) for goal in goals]
    for one, other in combinations(expected, 2):
        if one.starts.grammar == other.starts.grammar and identical(one.rest, other.rest):
            pairs = zip(reversed(one.items), reversed(other.items), strict=False)
            shared = [*[identical(*pair) for pair in pairs], False].index(False)
            these, those = ({p[len(each.items) - shared :] for p in each.prefixes} for each in (one, other))
            if not one.starts.lookahead(supposed.knowledge).meet(these, those):
                raise Absurd((one.starts, other.starts))
    return False


def _expectation(supposed: Supposition, goal: Goal) -> _Expectation:
    starts, state = goal.key, supposed.state
    assert isinstance(starts, Starts)
    kinds = starts.lookahead(supposed.knowledge).kinds
    items, rest = spine(goal.parts[0])
    prefixes = list(starts.prefixes)
    for position, item in enumerate(items[: starts.grammar.lookahead]):
        fitting = set()
        for kind in {prefix[position] for prefix in prefixes} - {END}:
            mark = state.mark()
            if state.equate([item], state.assume(kinds[kind])) and not is_contradictory(state):
                fitting.add(kind)
            state.undo(mark)
        prefixes = [prefix for prefix in prefixes if prefix[position] in fitting]
    if type(rest) is not Unknown and len(items) < starts.grammar.lookahead:
        prefixes = [prefix for prefix in prefixes if prefix[len(items)] == END]
    if not prefixes:
        raise Absurd((starts,))
    return _Expectation(starts, items, rest, prefixes)


class Sequences(Theory):
    rules = (Rule(LOOKAHEAD, 1, _look_ahead),)

    def forms(self, knowledge: Knowledge, mode: Mode, promising: bool) -> Iterator[Key]:
        name = mode.key
        if (
            not isinstance(name, str)
            or copy_in(knowledge, name)
            or (promising and not copies(knowledge, name))
        ):
            return
        is_forwards = not summary(knowledge, name).inputs & ~mode.known
        for start in texts(knowledge, name):
            if promising != (copies(knowledge, name) and nests(knowledge, start)):
                continue
            if is_forwards:
                yield from [Parsed(name, Grammar(start, 0))] if promising else []
            elif mode.known >> start.text & 1:
                grammars = Grammar(start, 1), Grammar(start, 1, mirrored=True), Grammar(start, 2)
                yield from (Parsed(name, each) for each in grammars if lookahead(knowledge, each))
        yield from [] if promising or is_forwards else rewritten(knowledge, name, cut_by_length)

    def advance(self, knowledge: Knowledge, rows: Sequence[OpenRow], is_stuck: bool) -> Move | None:
        """Make the row that expects the fewest things of the text test for them."""
        options = [
            (len(goal.key.prefixes), not goal.key.follows, number, row.state.goals.index(goal))
            for number, row in enumerate(rows if is_stuck and len(rows) > 1 else ())
            for goal in row.state.goals
            if isinstance(goal.key, Starts) and goal.assumed and _is_at_hand(row, goal, goal.key)
        ]
        if not options:
            return None
        *_, number, call = min(options)
        paths = [row.path for row in rows]
        starts = relation(knowledge, paths[number].calls[call].key)
        paths[number : number + 1] = inline(paths[number], call, starts.paths)
        return paths


def _is_at_hand(row: OpenRow, goal: Goal, starts: Starts) -> bool:
    """The text is known, and has not been parsed already."""
    (text,) = goal.parts
    is_ahead = starts.follows or any(identical(text, part) for call in row.calls for part in call.parts[-1:])
    return is_ahead and all(each in row.known for each in unknowns([text]))
