"""The calls of a printer that are open where a text stops being one that it could have written.

A failing run's most promising path says little of that, since each way to cut the text up is one more guess.
So the text is read by the printer's grammar, in Earley's way, and the calls that all readings share are kept.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from jeopardy_core.core import Site, Var
from jeopardy_core.invertibility.availability import known_parts
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Term, Unknown, printable
from jeopardy_core.rewrites.sequences.grammars import Rules, rules
from jeopardy_core.rewrites.sequences.lookahead import END, Lookahead, lookahead
from jeopardy_core.rewrites.sequences.phrases import Output, Phrase, Tail, symbols
from jeopardy_core.runtime.derivations import order_of
from jeopardy_core.runtime.misreadings import ItemKinds, grammar_of
from jeopardy_core.values import Value


class Reading(NamedTuple):
    """An open call. It is given all the text from where it starts, as nothing tells where it would end."""

    goal: Goal
    branches: list[Site]
    site: Site
    """Of the call inside it, or else of the failure."""
    unread: Value | None
    """The text from the wrong item on. None in the outermost call."""
    inside: "Reading | None"


class _Item(NamedTuple):
    phrase: Phrase
    production: int
    place: int
    start: int

    def advanced(self) -> "_Item":
        return _Item(self.phrase, self.production, self.place + 1, self.start)


def misread(knowledge: Knowledge, goal: Goal) -> Reading | None:
    """None unless it is a printer's call, backwards, on a text that its grammar does not have."""
    known = known_parts(goal.parts, ())
    grammar = grammar_of(knowledge, goal.key, known)
    ahead = grammar and lookahead(knowledge, grammar)
    if grammar is None or not ahead or _needs_no_guess(knowledge, grammar.start, known):
        return None
    rests = [printable(goal.parts[grammar.start.text])]
    while isinstance(rest := rests[-1], tuple) and rest[1:]:
        rests.append(rest[2])
    items = [rest[1] for rest in rests[:-1] if isinstance(rest, tuple)]
    chart = _Chart(ahead, grammar.start)
    position = chart.read(items[::-1] if grammar.mirrored else items)
    if position is None:
        return None
    calls: list[list[_Item]] = []
    for shared in chart.shared():
        phrase = shared[0].phrase
        if not calls or (not grammar.mirrored and _is_call(knowledge, phrase)):
            calls.append(shared)
        elif isinstance(phrase, Tail) and calls[-1][0].phrase in (phrase, phrase.phrase):
            calls[-1] = [each._replace(start=calls[-1][0].start) for each in shared]
    reading, productions = None, rules(knowledge, grammar)
    for shared in calls[:0:-1]:
        inner = _goal(knowledge, shared[0].phrase, rests[shared[0].start])
        reading = Reading(inner, *_places(knowledge, productions, inner, shared), rests[position], reading)
    return Reading(goal, *_places(knowledge, productions, goal, calls[0]), None, reading)


def _needs_no_guess(knowledge: Knowledge, start: Output, known: int) -> bool:
    """Then the run itself tells more: the calls that went well, and their values."""
    return not any(
        isinstance(path.head[start.text], Var)
        or any(each.is_guess for each in order_of(knowledge, (path, known)))
        for path in relation(knowledge, start.key).paths
    )


def _is_call(knowledge: Knowledge, phrase: Phrase) -> bool:
    if not isinstance(phrase, Output) or not isinstance(phrase.key, str) or phrase.filled:
        return False
    return len(phrase.constants) < relation(knowledge, phrase.key).input_count


def _goal(knowledge: Knowledge, phrase: Phrase, text: Value) -> Goal:
    output = phrase.phrase if isinstance(phrase, Tail) else phrase
    assert isinstance(output, Output)
    known: dict[int, Term] = {**dict(output.constants), output.text: text}
    slots = relation(knowledge, output.key).parts
    return Goal(output.key, [known.get(part, Unknown(slot)) for part, slot in enumerate(slots)])


def _places(
    knowledge: Knowledge, productions: Rules, goal: Goal, items: Sequence[_Item]
) -> tuple[list[Site], Site]:
    """The branches that all these readings of a call take, and the narrowest place that they are all at."""
    taken, sites = [], set()
    for item in items:
        path = productions[item.phrase].productions[item.production]
        spelt = symbols(path)
        left = spelt[min(item.place, len(spelt) - 1) :]
        # What follows a left-recursive phrase decides which clause is the outermost.
        taken.append([] if left and isinstance(left[0].key, Tail) else _branches(path, goal))
        origin = spelt[item.place].origin if item.place < len(spelt) else None
        sites.add(origin.place.site if origin and origin.place.function == goal.key else None)
    branches = [site for site in taken[0] if all(site in each for each in taken)]
    if not branches:
        place = relation(knowledge, goal.key).place
        assert place is not None
        return [], place.site
    site = sites.pop()
    return branches, site if site and not sites and site.clause == branches[0].clause else branches[-1]


def _branches(production: Path, goal: Goal) -> list[Site]:
    """Without those of the calls that were unfolded into it."""
    own: dict[Site, Site] = {}
    choices = [each for each in production.choices if each.function == goal.key]
    for choice in choices:
        if choice.branch.clause == choices[0].branch.clause:
            own.setdefault(choice.case, choice.branch)
    return list(own.values())


class _Chart:
    def __init__(self, ahead: Lookahead, start: Phrase) -> None:
        self._spelling, self._start, self._kinds = ahead.spelling, start, ItemKinds(ahead)
        self._follow = {phrase: {each[0] for each in it} for phrase, it in ahead.follow.items()}
        self._waiting: dict[tuple[Phrase, int], list[_Item]] = {}
        """For each phrase and position, the items that go on once the phrase has been read from there."""
        self._last: list[_Item] = []

    def read(self, items: Sequence[Value]) -> int | None:
        """The position of the first item that no reading can take, which may be the end."""
        kernel = self._entered(self._start, 0)
        for position in range(len(items) + 1):
            kinds = self._kinds.of(items[position]) if position < len(items) else {END}
            ready = self._ready(kernel, position, kinds)
            moved = [each.advanced() for each in ready if not kinds.isdisjoint(self._expected(each))]
            if not moved:
                self._last = self._ready(kernel, position, None)
                return position if self._last else None
            kernel = moved
        return None

    def shared(self) -> Iterator[list[_Item]]:
        """From the outermost, each phrase that all the last readings are in, as each of them has it."""
        open_: dict[tuple[Phrase, int], list[tuple[_Item, tuple[Phrase, int] | None]]] = {}
        pending: list[tuple[_Item, tuple[Phrase, int] | None]] = [(each, None) for each in self._last]
        for item, inner in pending:
            own = item.phrase, item.start
            if own not in open_:
                pending += [(each, own) for each in self._waiting.get(own, ())]
            open_.setdefault(own, []).append((item, inner))
        level: tuple[Phrase, int] | None = (self._start, 0)
        while level and (found := open_.pop(level, None)):
            yield [item for item, _ in found]
            inside = {inner for _, inner in found}
            level = inside.pop() if len(inside) == 1 else None

    def _entered(self, phrase: Phrase, position: int) -> list[_Item]:
        return [_Item(phrase, number, 0, position) for number in range(len(self._spelling[phrase]))]

    def _expected(self, item: _Item) -> list[int]:
        symbol = self._spelling[item.phrase][item.production][item.place :][:1]
        return [kind for (kind,) in symbol[0]] if symbol and isinstance(symbol[0], frozenset) else [END]

    def _ready(self, kernel: list[_Item], position: int, kinds: Collection[int] | None) -> list[_Item]:
        """The items that expect a token or the end. With `kinds`, a long list is not closed at each item."""
        pending, seen, ready = list(kernel), set(), []
        entered: set[Phrase] = set()
        empty: set[Phrase] = set()
        for item in pending:
            if item in seen:
                continue
            seen.add(item)
            spelt = self._spelling[item.phrase][item.production]
            symbol = spelt[item.place] if item.place < len(spelt) else None
            if isinstance(symbol, frozenset):
                ready.append(item)
            elif symbol is not None:
                if symbol not in entered:
                    entered.add(symbol)
                    self._waiting[symbol, position] = []
                    pending += self._entered(symbol, position)
                self._waiting[symbol, position].append(item)
                pending += [item.advanced()] if symbol in empty else []
            elif kinds is None or not self._follow[item.phrase].isdisjoint(kinds):
                ready += [item] if (item.phrase, item.start) == (self._start, 0) else []
                empty |= {item.phrase} if item.start == position else set()
                pending += [each.advanced() for each in self._waiting.get((item.phrase, item.start), ())]
        return ready
