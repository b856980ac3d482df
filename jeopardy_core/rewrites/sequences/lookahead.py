"""What can come first in each phrase of a grammar, and what can follow it. Each set may hold too much."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product
from math import inf
from typing import TypeAlias

from jeopardy_core.arithmetic.polynomials import at_most, variable
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import constraint, is_constraint, is_contradictory, system_of
from jeopardy_core.logic.domains import erased
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.guards import trimmed
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.patterns import show_pattern
from jeopardy_core.logic.relations import summary
from jeopardy_core.logic.terms import Term, unknowns
from jeopardy_core.rewrites.cases import cases
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.sequences.grammars import Grammar, printing_grammar, rules
from jeopardy_core.rewrites.sequences.phrases import TOKEN, Output, Phrase, Symbol
from jeopardy_core.rewrites.simplify import recurs

_STEPS_PER_TOKEN = 1_000
_MAX_PREFIXES = 5_000

END = -1
Prefix: TypeAlias = tuple[int, ...]
"""The kinds of a text's first few items. `END` is its end."""
Prefixes: TypeAlias = frozenset[Prefix]


class Lookahead:
    """Raises `Exhausted` if a set grows too large."""

    def __init__(self, knowledge: Knowledge, grammar: Grammar) -> None:
        self._knowledge, self._length = knowledge, grammar.lookahead
        self._rules = rules(knowledge, grammar)
        self.kinds: list[Path] = []
        """Each has a token for its head, with guards and bounds on it."""
        self._numbers: dict[object, int] = {}
        self._overlaps: dict[tuple[int, int], bool] = {}
        self.spelling = {
            phrase: [self._spell(path) for path in rule.productions] for phrase, rule in self._rules.items()
        }
        """Each production as its phrases and, for each token, the kinds that it may be of."""
        self.first: dict[Phrase, Prefixes] = dict.fromkeys(self.spelling, frozenset())
        wholes = [it for it in self.first if _is_whole(knowledge, grammar, it)] + [grammar.start]
        self.follow = self.first | dict.fromkeys(wholes, frozenset([(END,)]))
        while True in [self._grow_first(phrase) for phrase in reversed(self.spelling)]:
            pass
        while True in [self._grow_follow(phrase) for phrase in self.spelling]:
            pass

    def starts(self, spelt: Sequence[Phrase | Prefixes], then: Prefixes = frozenset([()])) -> Prefixes:
        done: set[Prefix] = set()
        short: set[Prefix] = {()}
        for each in [*spelt, then]:
            following = each if isinstance(each, frozenset) else self.first[each]
            longer = {(*start, *more)[: self._length] for start in short for more in following}
            short = {prefix for prefix in longer if len(prefix) < self._length}
            done |= longer - short
            if len(done) > _MAX_PREFIXES:
                raise Exhausted
        return frozenset(done | short)

    def _grow_first(self, phrase: Phrase) -> bool:
        before = self.first[phrase]
        self.first[phrase] = before.union(*[self.starts(spelt) for spelt in self.spelling[phrase]])
        return self.first[phrase] != before

    def _grow_follow(self, phrase: Phrase) -> bool:
        has_grown = False
        for spelt in self.spelling[phrase] if self.follow[phrase] else ():
            for index, each in enumerate(spelt):
                if not isinstance(each, frozenset):
                    more = self.starts(spelt[index + 1 :], self.follow[phrase])
                    has_grown |= not more <= self.follow[each]
                    self.follow[each] |= more
        return has_grown

    def _spell(self, production: Path) -> list[Phrase | Prefixes]:
        return [
            frozenset((kind,) for kind in self._kinds(production, index)) if call.key == TOKEN else call.key  # type: ignore[misc]
            for index, call in enumerate(production.calls)
            if isinstance(call.key, Symbol)
        ]

    def _kinds(self, production: Path, index: int) -> set[int]:
        """Going by the token's pattern, and by the calls that bear on it and do not recur."""
        draft = Draft(production, erased(slot.type for slot in production.slots))
        (token,) = draft.goals[index].parts
        plain = [
            g for g in draft.goals if not isinstance(g.key, Symbol) and not recurs(self._knowledge, g.key)
        ]
        draft.state.goals = bearing_on(token, plain)
        mark = draft.state.mark()
        with suppress(Exhausted):
            found = cases(self._knowledge, draft.state, Budget(self._knowledge, _STEPS_PER_TOKEN))
            return {kind for _ in found for kind in self._kind(draft, token)}
        draft.state.undo(mark)
        return set(self._kind(draft, token))

    def _kind(self, draft: Draft, token: Term) -> list[int]:
        parts = unknowns([token])
        kind = Draft()
        kind.head = [token]
        guards = [(guard, unknowns(guard[:2])) for guard in map(trimmed, draft.state.guards)]
        kind.state.guards = [g for g, used in guards if all(each in parts or each.universal for each in used)]
        if any(map(is_constraint, draft.goals)):
            numbering, system = system_of(draft.state)
            for unknown in [each for each in parts if each in numbering.numbers]:
                low, high = system.bounds(numbering.polynomial(unknown))
                bounds = [at_most(low, variable(0))] + ([] if high is None else [at_most(variable(0), high)])
                kind.state.goals += [constraint(each, [unknown]) for each in bounds]
        return [self._number(path) for path in kind.paths()]

    def _number(self, kind: Path) -> int:
        patterns = [*kind.head, *(side for guard in kind.guards for side in guard[:2])]
        patterns += [part for call in kind.calls for part in call.parts]
        text = (*[show_pattern(each, "v{}".format) for each in patterns], *[call.key for call in kind.calls])
        if text not in self._numbers:
            self._numbers[text] = len(self.kinds)
            self.kinds.append(replace(kind, choices=()))
        return self._numbers[text]

    def conflicts(self) -> list[tuple[Phrase, int, int]]:
        """The pairs of productions that the next items do not choose between, past what they share."""
        return [
            (phrase, *pair)
            for phrase, spellings in self.spelling.items()
            for pair in sorted(self._conflicts(phrase, list(range(len(spellings))), 0))
        ]

    def _conflicts(self, phrase: Phrase, numbers: list[int], shared: int) -> list[tuple[int, int]]:
        spellings, paths = self.spelling[phrase], self._rules[phrase].productions
        groups: dict[object, list[int]] = {}
        for number in numbers:
            groups.setdefault(
                spellings[number][shared] if shared < len(spellings[number]) else number, []
            ).append(number)
        starts = {number: self.starts(spellings[number][shared:], self.follow[phrase]) for number in numbers}
        unions = [
            (group, frozenset[Prefix]().union(*map(starts.__getitem__, group))) for group in groups.values()
        ]
        found = [
            (min(pair), max(pair))
            for (these, mine), (those, theirs) in combinations(unions, 2)
            if self.meet(mine, theirs)
            for pair in product(these, those)
            if self.meet(starts[pair[0]], starts[pair[1]])
            and _may_start_alike(paths[pair[0]], paths[pair[1]], shared)
        ]
        return found + [
            pair
            for group in groups.values()
            if len(group) > 1
            for pair in self._conflicts(phrase, group, shared + 1)
        ]

    def overlap(self, one: int, other: int) -> bool:
        if one == other or END in (one, other):
            return one == other
        if (one, other) not in self._overlaps:
            draft = Draft(self.kinds[one])
            agree = draft.state.equate(draft.head, draft.state.assume(self.kinds[other]))
            self._overlaps[one, other] = agree and not is_contradictory(draft.state)
        return self._overlaps[one, other]

    def meet(self, these: Iterable[Prefix], those: Iterable[Prefix]) -> bool:
        """Whether some text may start with one of each."""
        rests: list[dict[int, set[Prefix]]] = [{}, {}]
        for side, prefixes in zip(rests, (these, those), strict=True):
            for prefix in prefixes:
                if not prefix:
                    return True
                side.setdefault(prefix[0], set()).add(prefix[1:])
        return any(
            self.overlap(one, other) and self.meet(mine, theirs)
            for one, mine in rests[0].items()
            for other, theirs in rests[1].items()
        )


def _is_whole(knowledge: Knowledge, grammar: Grammar, phrase: Phrase) -> bool:
    """It is the text of a function in the group that shares the grammar."""
    if grammar.leader is None or not isinstance(phrase, Output) or phrase != Output(phrase.key, phrase.text):
        return False
    return summary(knowledge, phrase.key).home == summary(knowledge, grammar.leader.key).home


def _may_start_alike(one: Path, other: Path, count: int) -> bool:
    """Whether their first few symbols can stand for the same values."""
    state = Conjunction()
    parts = []
    for production in (one, other):
        before = len(state.goals)
        state.assume(production)
        spelt = [goal for goal in state.goals[before:] if isinstance(goal.key, Symbol)]
        parts.append([part for goal in spelt[:count] for part in goal.parts])
    return state.equate(*parts) and not is_contradictory(state)


def bearing_on(token: Term, goals: list[Goal], links: float = inf) -> list[Goal]:
    """Those that share an unknown with the token, or with another that does, by so many links at most."""
    linked, found = set(unknowns([token])), list[Goal]()
    while links and (more := [g for g in goals if g not in found and linked & unknowns(g.parts).keys()]):
        links -= 1
        found += more
        linked.update(unknowns(part for goal in more for part in goal.parts))
    return found


def lookahead(knowledge: Knowledge, grammar: Grammar) -> Lookahead | None:
    return _lookahead(knowledge, grammar.common())


@remembered
def _lookahead(knowledge: Knowledge, grammar: Grammar) -> Lookahead | None:
    try:
        return Lookahead(knowledge, grammar) if rules(knowledge, grammar) else None
    except Exhausted:
        return None


@remembered
def _has_no_conflicts(knowledge: Knowledge, grammar: Grammar) -> bool:
    with suppress(Exhausted):
        found = lookahead(knowledge, grammar)
        return found is not None and not found.conflicts()
    return False


@remembered
def best_grammar(knowledge: Knowledge, start: Output) -> tuple[Grammar | None, int]:
    """The way to read a text that leaves fewest conflicts, and how many. Calls beside it may settle them."""
    shared = printing_grammar(knowledge, start)
    for grammar in [shared._replace(lookahead=length) for length in (1, 2) if shared.leader]:
        if _has_no_conflicts(knowledge, grammar.common()):
            return grammar, 0
    best: tuple[Grammar | None, int] = None, 0
    for grammar in (
        Grammar(start, 1),
        Grammar(start, 1, levels=True),
        Grammar(start, 2),
        Grammar(start, 1, mirrored=True),
    ):
        with suppress(Exhausted):
            found = lookahead(knowledge, grammar)
            if found and not (conflicts := len(found.conflicts())):
                return grammar, 0
            if found and (
                best[0] is None or (conflicts < best[1] and not (grammar.mirrored or grammar.levels))
            ):
                best = grammar, conflicts
    return best
