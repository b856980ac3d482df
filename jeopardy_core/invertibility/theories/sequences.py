"""Sequences: a text is told apart, and parsed, by what can come first in each phrase and what can follow."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from jeopardy_core.invertibility.rows import OpenRow
from jeopardy_core.invertibility.theories.theory import Absurd, Move, Rule, Supposition, Theory
from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.constraints import are_contradictory, is_constraint
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Mode
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import Term, Unknown, identical, spine, unknowns
from jeopardy_core.rewrites.forms import rewritten
from jeopardy_core.rewrites.sequences.grammars import Rules, phrases_in, printing_grammar, rules
from jeopardy_core.rewrites.sequences.joins import COPIES, accumulator, copy_in, joins
from jeopardy_core.rewrites.sequences.lengths import cut_by_length
from jeopardy_core.rewrites.sequences.lookahead import END, Prefix, bearing_on, best_grammar, lookahead
from jeopardy_core.rewrites.sequences.parsers import LINKS, Parsed, Starts, nests, texts
from jeopardy_core.rewrites.sequences.phrases import Tail

LOOKAHEAD = "lookahead"
"""A text cannot start as it would have to. Its subject is one `Starts`, or two that clash."""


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
        fitting, before = (
            set(),
            bearing_on(item, [goal for goal in state.pending() if is_constraint(goal)], LINKS),
        )
        for kind in {prefix[position] for prefix in prefixes} - {END}:
            mark = state.mark()
            if state.equate([item], state.assume(kinds[kind])):
                goals = before + state.goals[mark.goals :]
                numbers = unknowns(part for goal in goals for part in goal.parts).keys()
                guards = [guard for guard in state.guards if not numbers.isdisjoint(guard.watched)]
                if not are_contradictory(goals, guards):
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
        if not isinstance(name, str) or copy_in(knowledge, name):
            return
        how = joins(knowledge, name)
        if not summary(knowledge, name).inputs & ~mode.known:
            starts = texts(knowledge, name) if promising and how == COPIES else ()
            yield from (
                Parsed(name, printing_grammar(knowledge, it)) for it in starts if nests(knowledge, it)
            )
            return
        if promising and not how:
            return
        doubtful = []
        for start in texts(knowledge, name) if accumulator(knowledge, name) is None else ():
            is_plain = how < COPIES and _is_one_loop(rules(knowledge, printing_grammar(knowledge, start)))
            if mode.known >> start.text & 1 and promising == bool(
                how and nests(knowledge, start) and not is_plain
            ):
                grammar, conflicts = best_grammar(knowledge, start)
                yield from [Parsed(name, grammar)] if grammar and not conflicts else []
                if grammar and conflicts:
                    has_loops = any(isinstance(phrase, Tail) for phrase in rules(knowledge, grammar))
                    options = [grammar._replace(loops=False)] * has_loops + [grammar]
                    doubtful += [Parsed(name, each) for each in options if lookahead(knowledge, each)]
        yield from rewritten(knowledge, name, cut_by_length) if promising else []
        yield from doubtful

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


def _is_one_loop(found: Rules) -> bool:
    """A single loop with an accumulator is best undone as it is written."""
    return len(found) <= 2 and all(
        len(phrases_in(path)) <= 1 for each in found.values() for path in each.productions
    )


def _is_at_hand(row: OpenRow, goal: Goal, starts: Starts) -> bool:
    """The text is known, and has not been parsed already."""
    (text,) = goal.parts
    is_ahead = starts.follows or any(identical(text, part) for call in row.calls for part in call.parts[-1:])
    return is_ahead and all(each in row.known for each in unknowns([text]))
