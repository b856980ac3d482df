"""Where a text stops being one that a printer could have written."""

from collections.abc import Sequence
from typing import NamedTuple

from jeopardy_core.invertibility.facts import proof
from jeopardy_core.logic.constraints import is_contradictory
from jeopardy_core.logic.knowledge import Exhausted, Knowledge
from jeopardy_core.logic.paths import Key, Mode
from jeopardy_core.logic.relations import summary
from jeopardy_core.logic.terms import fits
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.sequences.grammars import Grammar
from jeopardy_core.rewrites.sequences.lookahead import END, Lookahead, lookahead
from jeopardy_core.rewrites.sequences.parsers import Parsed, nests, texts
from jeopardy_core.rewrites.sequences.phrases import Phrase
from jeopardy_core.rewrites.sequences.stacks import Stacks
from jeopardy_core.values import Name, Value

_MAX_READINGS = 200
_LARGEST_ITEM = 40


class Misreading(NamedTuple):
    position: int
    """In the order of reading, from zero. It may be the end."""
    expected: set[int]
    """The kinds of item that could have stood there."""


def grammar_of(knowledge: Knowledge, key: Key, known: int) -> Grammar | None:
    """If the call is of a printer, backwards."""
    if not isinstance(key, str) or not summary(knowledge, key).inputs & ~known:
        return None
    for start in texts(knowledge, key):
        if known >> start.text & 1 and nests(knowledge, start):
            form = proof(knowledge, Mode(key, known)).mode.key
            grammar = form.grammar._replace(loops=True) if isinstance(form, Parsed) else Grammar(start, 1)
            return grammar if lookahead(knowledge, grammar) else None
    return None


def misreading(ahead: Lookahead, start: Phrase, items: Sequence[Value]) -> Misreading | None:
    """None if the grammar has the text, or allows too many readings of it to follow."""
    try:
        return _Reader(ahead).read(start, items)
    except Exhausted:
        return None


class _Reader:
    """Follows every reading at once, so it needs no lookahead."""

    def __init__(self, ahead: Lookahead) -> None:
        self._stacks = Stacks(ahead)
        self._kinds = ItemKinds(ahead)

    def read(self, start: Phrase, items: Sequence[Value]) -> Misreading | None:
        stacks = set(self._stacks.entered(start))
        for position in range(len(items) + 1):
            kinds = self._kinds.of(items[position]) if position < len(items) else {END}
            moves = [move for stack in stacks for move in self._stacks.moves(stack)]
            stacks = {after for kind, after in moves if kind in kinds}
            if not stacks:
                return Misreading(position, {kind for kind, _ in moves})
            if len(stacks) > _MAX_READINGS:
                raise Exhausted
        return None


class ItemKinds:
    def __init__(self, ahead: Lookahead) -> None:
        self._ahead = ahead
        self._kinds: dict[Value, set[int]] = {}

    def of(self, item: Value) -> set[int]:
        if _has_open_part(item):
            return set(range(len(self._ahead.kinds)))
        is_small = fits([item], _LARGEST_ITEM)
        if is_small and item in self._kinds:
            return self._kinds[item]
        drafts = enumerate(map(Draft, self._ahead.kinds))
        kinds = {
            kind
            for kind, each in drafts
            if each.state.equate(each.head, [item]) and not is_contradictory(each.state)
        }
        return self._kinds.setdefault(item, kinds) if is_small else kinds


def _has_open_part(item: Value) -> bool:
    pending = [item]
    for each in pending:
        if type(each) is Name:
            return True
        pending += each[1:] if isinstance(each, tuple) and len(pending) < _LARGEST_ITEM else ()
    return False
