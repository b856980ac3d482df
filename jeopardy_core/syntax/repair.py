"""Finds the smallest changes that make a broken run of tokens parse (after Burke and Fisher).

At the first token that cannot be, each likely slip is undone in turn, there and a little way back.
The change that lets the parse get furthest wins, and the likelier one wins a tie.
"""

import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

from jeopardy_core.syntax.recogniser import State, advance, completion, start
from jeopardy_core.syntax.tokens import (
    ARROW,
    CASE,
    DATA,
    END,
    IMPORT,
    IN,
    INVERT,
    KEYWORDS,
    LET,
    MAIN,
    NAME,
    OF,
    STRAY,
    TYPE_COLON,
    TYPEVAR,
    Tokens,
)

BORROWED = {"::": ":", "|": ";", "=>": ARROW, "⇒": ARROW, "←": "="}
"""Other languages' marks, and the kind that each is meant as."""

_LOOK_BACK = 40
_LOOK_AHEAD = 200
_MAX_REPAIRS = 20

_SEPARATORS = (";", IN, OF, "=", ARROW, ",")
_PUNCTUATION = (")", "]", ".", *_SEPARATORS)
_OPENERS = ("(", "[", CASE, LET, INVERT, DATA, MAIN, ":")
_RESUME_AT = (*_PUNCTUATION, END)

# These are over token kinds.
_FIELDS = re.compile(r"n[n0cqt(\[]{2,}\Z")
_DATA_WITHOUT_KEYWORD = re.compile(r"n(?:'+=|=\[[^\[\]]*+\])\[")


class Repair(NamedTuple):
    """Tokens `start` to `end` give way to tokens of the kinds `inserted`."""

    start: int
    end: int
    inserted: str


class Fault(NamedTuple):
    repair: Repair
    noticed: int
    """The token that was refused."""
    state: State
    """Before the repair's first token."""
    refused_by: State


def find_faults(rule: str, tokens: Tokens) -> list[Fault]:
    kinds = tokens.kinds + END
    faults: list[Fault] = []
    floor, states = 0, [start(rule)]  # The state before each token since the last repair.
    while floor + len(states) <= len(kinds):
        index = floor + len(states) - 1
        state = advance(states[-1], kinds[index])
        if state:
            states.append(state)
            continue
        search = _Search(tokens, kinds, floor, states)
        repair = search.best() if len(faults) < _MAX_REPAIRS else search.give_up()
        state = states[repair.start - floor]
        faults.append(Fault(repair, index, state, states[-1]))
        floor, states = repair.end, [_fed(state, repair.inserted)]
    return faults


def repaired(tokens: Tokens, repairs: list[Repair]) -> Tokens:
    """Each new token is empty, and sits where the removed ones began or else just after the one before."""
    kinds, starts, ends = [], array("i"), array("i")
    done = 0
    for first, end, inserted in [*repairs, Repair(len(tokens.kinds), len(tokens.kinds), "")]:
        place = tokens.starts[first] if end > first else tokens.ends[first - 1] if first else 0
        empty = array("i", [place]) * len(inserted)
        kinds.append(tokens.kinds[done:first] + inserted)
        starts += tokens.starts[done:first] + empty
        ends += tokens.ends[done:first] + empty
        done = end
    return Tokens(tokens.text, "".join(kinds), starts, ends)


def misspelt_keyword(word: str) -> str | None:
    """The kind of the keyword that is one slip of the finger away."""
    return next((kind for keyword, kind in KEYWORDS.items() if _is_near(word, keyword)), None)


def _is_near(word: str, keyword: str) -> bool:
    word = word.lower()
    if sorted(word) == sorted(keyword) or keyword in _shortened(word):
        return True
    return len(keyword) > 2 and not _shortened(keyword).isdisjoint({word, *_shortened(word)})


def _shortened(word: str) -> set[str]:
    return {word[:index] + word[index + 1 :] for index in range(len(word))} if len(word) < 8 else set()


def _fed(state: State, kinds: str) -> State:
    for kind in kinds:
        state = state and advance(state, kind)
    return state


class _Search:
    def __init__(self, tokens: Tokens, kinds: str, floor: int, states: list[State]) -> None:
        self.tokens, self.kinds, self.floor, self.states = tokens, kinds, floor, states
        self.at = floor + len(states) - 1
        self.horizon = min(self.at + _LOOK_AHEAD, len(kinds))

    def best(self) -> Repair:
        best, furthest = None, self.at
        for candidates in (self._slips(), self._skips()):
            for repair in candidates:
                reached = self._reach(repair)
                if reached >= self.horizon:
                    return repair
                if reached > max(furthest, repair.end):
                    best, furthest = repair, reached
            if best and (self._is_another_fault(furthest) or self._is_borrowed(furthest)):
                break
        return best or self.give_up()

    def _is_another_fault(self, index: int) -> bool:
        """Trouble again on the same line, or right away, is likelier to be the same trouble."""
        if index == len(self.tokens.kinds) and self._lacks_dot():
            return index >= self.at + 2
        later = range(self.at + 1, min(index + 1, len(self.tokens.kinds)))
        return index >= self.at + 2 and any(self.tokens.starts_line(each) for each in later)

    def _is_borrowed(self, index: int) -> bool:
        """The same foreign mark again."""
        written = self.tokens.written
        return (
            self.kinds[index] == STRAY and written(index) == written(self.at) and written(index) in BORROWED
        )

    def _lacks_dot(self) -> bool:
        return "." not in self.kinds

    def give_up(self) -> Repair:
        """Drops all that is left."""
        last = len(self.kinds) - 1
        return Repair(self.at, last, "".join(kind for kind, _ in completion(self.states[-1]))[:-1])

    def _reach(self, repair: Repair) -> int:
        state = _fed(self.states[repair.start - self.floor], repair.inserted)
        if not state:
            return 0
        for index in range(repair.end, self.horizon):
            state = advance(state, self.kinds[index])
            if not state:
                return index
        return self.horizon

    def _slips(self) -> Iterator[Repair]:
        """Likeliest first."""
        at, kinds, tokens = self.at, self.kinds, self.tokens
        here = [] if kinds[at] == END else [at]
        back = range(at - 1, max(self.floor, at - _LOOK_BACK) - 1, -1)
        if kinds[at] == END and self._lacks_dot():
            yield Repair(at, at, ".")
        if (
            self.floor == 0
            and "=" not in kinds
            and kinds[0] == NAME
            and _is_near(tokens.written(0), "import")
        ):
            yield Repair(0, 1, IMPORT)
        for index in (*here, *back):
            if kinds[index] == NAME and (keyword := misspelt_keyword(tokens.written(index))):
                yield Repair(index, index + 1, keyword)
        yield from self._keeping_its_sort()
        if kinds[at] == STRAY:
            if tokens.written(at) in BORROWED:
                yield Repair(at, at + 1, BORROWED[tokens.written(at)])
            yield from (Repair(at, at + 1, kind) for kind in ("", *_PUNCTUATION, ":", NAME, *_OPENERS))
        elif here and at and tokens.written(at) == tokens.written(at - 1):
            yield Repair(at, at + 1, "")
        yield from self._in_square_brackets(back)
        yield from (Repair(at, at, kind) for kind in (*_PUNCTUATION, NAME))
        if kinds[0] == NAME and "=" not in kinds:
            yield from (Repair(index, index, "=") for index in reversed(back) if index > 1)
        yield from (Repair(i, i + 1, "") for i in back if kinds[i] in "([" and kinds[i - 1] == "[")
        yield from (
            Repair(i, i + 1, "") for i in back if kinds[i] in KEYWORDS.values() and kinds[i] == kinds[i - 1]
        )
        line_starts = [index for index in back if index and tokens.starts_line(index)]
        for index in back if kinds[at] == ARROW else line_starts:
            yield from (Repair(index, index, kind) for kind in _SEPARATORS)
        if kinds[at] in (OF, "="):
            yield from (Repair(index, index, CASE if kinds[at] == OF else LET) for index in line_starts)
        for index in here:
            yield from (Repair(index, index + 1, kind) for kind in ("", *_PUNCTUATION))
        if kinds[at] in _RESUME_AT:
            # A stray `[` is likelier than an open list of one, unless that is just being typed.
            line = kinds[max(line_starts, default=0) : at]
            is_typed = kinds[at] in "." + END and line.count("[") > line.count("]")
            yield from (each for each in self._finishing(at) if "," not in each.inserted or is_typed)
        for index in (at, *back):
            yield from (Repair(index, index, kind) for kind in (*_OPENERS, *_PUNCTUATION, NAME))
            if kinds[index] != END:
                yield from (Repair(index, index + 1, kind) for kind in ("", NAME, *_PUNCTUATION))
        for index in (*here, *back):
            yield from (Repair(index, index + 1, kind) for kind in _OPENERS)

    def _keeping_its_sort(self) -> Iterator[Repair]:
        """A clause, a constant and a `data` declaration are one slip apart, but their users are not."""
        at, kinds = self.at, self.kinds
        if self.floor or kinds[0] != NAME:
            return
        if _DATA_WITHOUT_KEYWORD.match(kinds):
            yield Repair(0, 0, DATA)
        elif at == 1 and kinds[1] == TYPE_COLON and "=" in kinds:
            yield Repair(1, kinds.index("="), "")
        elif at == 1 and kinds.startswith("=", 2) and kinds[1] in STRAY + TYPEVAR:
            yield Repair(1, 2, NAME)

    def _in_square_brackets(self, back: range) -> Iterator[Repair]:
        """A slip in a constructor shows late, as what follows it reads as a list or as a call."""
        at, kinds = self.at, self.kinds
        level, depth = [], 0  # The tokens since the innermost open bracket, each bracketed part by its first.
        for index in back:
            depth += (kinds[index] in ")]") - (kinds[index] in "([")
            if depth <= 0:
                level.append(index)
            if depth < 0:
                break
        level.reverse()
        shape = "".join([kinds[index] for index in level])
        if depth < 0 and shape[0] == "[":
            if kinds[at] == ")" and shape.startswith("[n") and "," in shape:
                yield Repair(level[shape.index(",")], level[shape.index(",")], "]")
            if kinds[at] == ";" and OF not in shape and kinds[at + 1] != "]" and "]" in kinds[at:]:
                yield Repair(at, at + 1, ",")
        elif kinds[at] == "]" and (fields := _FIELDS.search(shape, level[:1] == [0])):
            yield Repair(level[fields.start()], level[fields.start()], "[")

    def _skips(self) -> Iterator[Repair]:
        """Passes over tokens, but not over the start of a branch that can be read."""
        kinds = self.kinds
        for index in range(self.at + 1, self.horizon):
            if kinds[index] in _RESUME_AT:
                finishing = list(self._finishing(index))
                yield from finishing
                if finishing and kinds[index] == ";":
                    return

    def _finishing(self, index: int) -> Iterator[Repair]:
        """Drops the tokens before `index`, and finishes whatever is open until that token fits."""
        state, inserted = self.states[-1], ""
        for kind, _ in completion(state)[:_LOOK_AHEAD]:
            if advance(state, self.kinds[index]):
                yield Repair(self.at, index, inserted)
                return
            state, inserted = advance(state, kind), inserted + kind
