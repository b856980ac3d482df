"""All the phrases that make up one text, arranged to be read from one end with no left recursion."""

from collections import defaultdict
from dataclasses import replace
from itertools import chain
from typing import NamedTuple, TypeAlias

from jeopardy_core.graphs import components
from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.domains import is_list
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import is_in_large_group
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import function_of, relation
from jeopardy_core.logic.terms import Unknown, identical
from jeopardy_core.rewrites.drafts import Draft, exhaust
from jeopardy_core.rewrites.sequences.levels import folded
from jeopardy_core.rewrites.sequences.phrases import (
    TOKEN,
    Items,
    Output,
    Phrase,
    Rule,
    Symbol,
    Tail,
    rule,
    symbols,
)

_MAX_PHRASES = 120
_PHRASES_PER_MEMBER = 8
_STEPS = 200

Rules: TypeAlias = dict[Phrase, Rule]


class Grammar(NamedTuple):
    start: Output
    lookahead: int
    """How many items a parser may look at to choose a production. Zero, if it is only to be printed."""
    mirrored: bool = False
    """Its text is the function's, back to front."""
    levels: bool = False
    """Productions that repeat those of another level of precedence are calls of that level."""
    loops: bool = True
    """Left recursion is turned into loops. Without that, only calls beside the text can guide a parser."""
    leader: Output | None = None
    """In a large group: the text whose phrases all its functions share. Any of theirs may be the whole."""

    def common(self) -> "Grammar":
        return self._replace(start=self.leader) if self.leader else self


def printing_grammar(knowledge: Knowledge, start: Output) -> Grammar:
    """The one that its group shares, if it can."""
    if isinstance(start.key, str) and is_in_large_group(knowledge, start.key):
        first = knowledge.group(start.key)[0]
        found = relation(knowledge, first)
        for part in [part for part in bits(found.outputs) if is_list(knowledge, found.parts[part].type)]:
            shared = Grammar(start, 0, leader=Output(first, part))
            if start in rules(knowledge, shared):
                return shared
    return Grammar(start, 0)


def phrases_in(production: Path) -> list[Phrase]:
    return [call.key for call in production.calls if isinstance(call.key, Output | Items | Tail)]


@remembered
def recursive_phrases(knowledge: Knowledge, grammar: Grammar) -> frozenset[Phrase]:
    uses = {
        phrase: [each for path in own.productions for each in phrases_in(path)]
        for phrase, own in rules(knowledge, grammar).items()
    }
    cycles = [cycle for cycle in components(uses) if len(cycle) > 1 or cycle[0] in uses[cycle[0]]]
    return frozenset(chain.from_iterable(cycles))


def rules(knowledge: Knowledge, grammar: Grammar) -> Rules:
    """Empty if there would be too many."""
    return _rules(knowledge, grammar.common())


@remembered
def _rules(knowledge: Knowledge, grammar: Grammar) -> Rules:
    members = len(knowledge.group(function_of(grammar.leader.key))) if grammar.leader else 0
    try:
        found: Rules = {}
        pending: list[Phrase] = [grammar.start]
        for phrase in pending:
            if phrase not in found and not isinstance(phrase, Tail):
                found[phrase] = rule(knowledge, phrase)
                pending += [each for path in found[phrase].productions for each in phrases_in(path)]
            if len(found) > _MAX_PHRASES + _PHRASES_PER_MEMBER * members:
                raise Exhausted
        if grammar.levels:
            found = folded(found)
        if grammar.mirrored:
            found = {
                key: each._replace(productions=tuple(map(_mirrored, each.productions)))
                for key, each in found.items()
            }
        return _without_left_recursion(found) if grammar.lookahead and grammar.loops else found
    except Exhausted:
        return {}


def _mirrored(production: Path) -> Path:
    beside = [call for call in production.calls if not isinstance(call.key, Symbol)]
    return replace(production, calls=(*beside, *symbols(production)[::-1]))


def _first(production: Path) -> Phrase | None:
    spelt = symbols(production)
    return None if not spelt or spelt[0].key == TOKEN else phrases_in(production)[0]


def _without_left_recursion(found: Rules) -> Rules:
    """Paull's method: a later phrase that may start with this one is put in its place, until it is direct."""
    found = dict(found)
    later = dict.fromkeys(found)
    starting_with: defaultdict[Phrase | None, list[Phrase]] = defaultdict(list)
    for phrase, own in found.items():
        for path in own.productions:
            starting_with[_first(path)].append(phrase)
    for phrase in list(later):
        del later[phrase]
        leading, pending = {phrase}, [phrase]
        for each in pending:
            pending += (more := (later.keys() & starting_with[each]) - leading)
            leading |= more
        productions = _with_starts_put_in(found, phrase, leading - {phrase})
        found[phrase] = found[phrase]._replace(productions=tuple(productions))
        if phrase in map(_first, productions):
            found[phrase], found[Tail(phrase)] = _as_loop(phrase, found[phrase])
    return found


def _with_starts_put_in(found: Rules, phrase: Phrase, leading: set[Phrase]) -> list[Path]:
    longest = sum(
        max((len(path.calls) for path in found[each].productions), default=0) for each in (phrase, *leading)
    )

    def expand(production: Path) -> list[Path] | None:
        first = _first(production)
        if first is None or first not in leading:
            return None
        if len(production.calls) > 2 * longest:
            raise Exhausted  # One of them starts with itself, so this would go on for ever.
        position = next(i for i, call in enumerate(production.calls) if isinstance(call.key, Symbol))
        return inline(production, position, found[first].productions)

    return exhaust(found[phrase].productions, expand, _STEPS)


def _as_loop(phrase: Phrase, old: Rule) -> tuple[Rule, Rule]:
    """`A → A more | start` as `A → start Tail` and `Tail → more Tail | nothing`."""
    drafts = [(Draft(production), _first(production) == phrase) for production in old.productions]
    inner = {
        draft: next(g for g in draft.goals if isinstance(g.key, Symbol)) for draft, recurs in drafts if recurs
    }
    if any(goal.scope for goal in inner.values()):
        raise Exhausted  # It starts with itself at other types.
    changing = [
        part
        for part in range(len(old.slots))
        if not all(identical(draft.head[part], goal.parts[part]) for draft, goal in inner.items())
    ]
    starts, steps = [], []
    for draft, _ in drafts:
        last = {part: Unknown(old.slots[part]) for part in changing}
        draft.state.goals.append(Goal(Tail(phrase), [*draft.head, *last.values()]))
        if draft in inner:
            draft.state.discharge(inner[draft])
            draft.head = [*inner[draft].parts, *last.values()]
            steps += draft.paths()
        else:
            draft.head = [last.get(part, each) for part, each in enumerate(draft.head)]
            starts += draft.paths()
    done = Draft()
    done.head = [Unknown(slot) for slot in old.slots]
    done.head += [done.head[part] for part in changing]
    slots = (*old.slots, *(old.slots[part] for part in changing))
    return old._replace(productions=tuple(starts)), Rule(slots, len(slots), old.text, (*done.paths(), *steps))
