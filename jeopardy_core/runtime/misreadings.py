"""Where a text stops being one that a printer could have written."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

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
from jeopardy_core.values import Name, Value

_MAX_READINGS = 200
_LARGEST_ITEM = 40

_Stack: TypeAlias = int
"""What is still to be read: the number of a place in a production, and of the stack below it."""
_EMPTY: _Stack = -1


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
    """Follows every reading at once, so it needs no lookahead. It knows nothing of what the phrases mean."""

    def __init__(self, ahead: Lookahead) -> None:
        self._ahead = ahead
        self._frames: list[tuple[Phrase, int, int, _Stack]] = []
        self._stacks: dict[tuple[Phrase, int, int, _Stack], _Stack] = {}
        self._moves: dict[_Stack, list[tuple[int, _Stack]]] = {_EMPTY: [(END, _EMPTY)]}
        self._kinds: dict[Value, set[int]] = {}

    def read(self, start: Phrase, items: Sequence[Value]) -> Misreading | None:
        stacks = set(self._entered(start, _EMPTY))
        for position in range(len(items) + 1):
            kinds = self._kinds_of(items[position]) if position < len(items) else {END}
            moves = [move for stack in stacks for move in self._moves_from(stack, 0)]
            stacks = {after for kind, after in moves if kind in kinds}
            if not stacks:
                return Misreading(position, {kind for kind, _ in moves})
            if len(stacks) > _MAX_READINGS:
                raise Exhausted
        return None

    def _entered(self, phrase: Phrase, below: _Stack) -> Iterator[_Stack]:
        return (self._push(phrase, number, 0, below) for number in range(len(self._ahead.spelling[phrase])))

    def _push(self, phrase: Phrase, number: int, place: int, below: _Stack) -> _Stack:
        if place == len(self._ahead.spelling[phrase][number]):
            return below
        frame = phrase, number, place, below
        stack = self._stacks.setdefault(frame, len(self._frames))
        self._frames += [frame] if stack == len(self._frames) else []
        return stack

    def _moves_from(self, stack: _Stack, depth: int) -> list[tuple[int, _Stack]]:
        if depth > _MAX_READINGS:
            raise Exhausted
        if stack not in self._moves:
            phrase, number, place, below = self._frames[stack]
            symbol, after = (
                self._ahead.spelling[phrase][number][place],
                self._push(phrase, number, place + 1, below),
            )
            if isinstance(symbol, frozenset):
                self._moves[stack] = [(kind, after) for (kind,) in symbol]
            else:
                inner = [self._moves_from(each, depth + 1) for each in self._entered(symbol, after)]
                self._moves[stack] = list({move for moves in inner for move in moves})
        return self._moves[stack]

    def _kinds_of(self, item: Value) -> set[int]:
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
