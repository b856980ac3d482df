"""All the phrases that make up one text, arranged to be read from one end with no left recursion."""

from dataclasses import replace
from typing import NamedTuple, TypeAlias

from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Path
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


def phrases_in(production: Path) -> list[Phrase]:
    return [call.key for call in production.calls if isinstance(call.key, Output | Items | Tail)]


def reached(rules: Rules, start: Phrase) -> list[Phrase]:
    """By one step or more."""
    found: dict[Phrase, None] = {}
    pending = [start]
    for phrase in pending:
        new = [each for path in rules[phrase].productions for each in phrases_in(path) if each not in found]
        found |= dict.fromkeys(new)
        pending += dict.fromkeys(new)
    return list(found)


@remembered
def rules(knowledge: Knowledge, grammar: Grammar) -> Rules:
    """Empty if there would be too many."""
    try:
        found: Rules = {}
        pending: list[Phrase] = [grammar.start]
        for phrase in pending:
            if phrase not in found and not isinstance(phrase, Tail):
                found[phrase] = rule(knowledge, phrase)
                pending += [each for path in found[phrase].productions for each in phrases_in(path)]
            if len(found) > _MAX_PHRASES:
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
    later = list(found)
    while later:
        phrase = later.pop(0)
        leading = {phrase}
        while (
            more := {each for each in later if leading & set(map(_first, found[each].productions))} - leading
        ):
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
