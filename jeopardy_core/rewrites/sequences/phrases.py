"""A function's paths as the productions of a grammar (after Wadler, *The concatenate vanishes*).

A *production* is a path whose head leaves out the text. Its calls to `TOKEN` and to phrases spell the text,
from left to right. Its other calls hold beside them.
"""

from typing import NamedTuple

from jeopardy_core.core import Lit
from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.domains import is_list
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Call, Key, Path
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Primitive, relation, summary
from jeopardy_core.logic.terms import Node, Slot, Term, Unknown, fits, identical, resolve, spine, unknowns
from jeopardy_core.records import record
from jeopardy_core.rewrites.drafts import Draft, exhaust
from jeopardy_core.rewrites.recursions import consumed_parts
from jeopardy_core.rewrites.sequences.checks import check_on
from jeopardy_core.rewrites.sequences.fusion import Fused, is_map, is_not_empty, item_type
from jeopardy_core.rewrites.sequences.joins import (
    JOIN,
    accumulator,
    copy_in,
    has_text,
    leader,
    split_accumulator,
    split_copy,
)
from jeopardy_core.rewrites.sequences.widths import by_length, unrolled
from jeopardy_core.rewrites.simplify import (
    LARGEST_CONSTANT,
    Constants,
    constants_of,
    recurs,
    simplified,
    simplify,
    without,
)
from jeopardy_core.types import Type
from jeopardy_core.values import NIL, Value, equal

_STEPS = 400
_MOST_PADDED = 3
"""Pieces in one text that are told apart by length, as their cases multiply."""


class Symbol(Primitive):
    def slots(self) -> tuple[Slot, ...]:
        return ()


@record(frozen=True)
class _Token(Symbol):
    pass


TOKEN = _Token()


@record(frozen=True)
class Output(Symbol):
    """What a function puts in its part `text`, when some of its inputs are constants."""

    key: Key
    text: int
    constants: Constants = ()
    filled: int = 0
    """The inputs that are known to be lists with at least one item."""


@record(frozen=True)
class Items(Symbol):
    """A list that is copied into the text as it is. Each place has its own, as what follows differs."""

    owner: Output
    place: tuple[int, int]
    type: Type


@record(frozen=True)
class Tail(Symbol):
    """What may be added to a left-recursive phrase. It relates the phrase so far to the whole of it."""

    phrase: "Phrase"


Phrase = Output | Items | Tail


class Rule(NamedTuple):
    slots: tuple[Slot, ...]
    input_count: int
    text: Slot
    productions: tuple[Path, ...]


def owner(phrase: Phrase) -> Key:
    """The relation in which it is written."""
    if isinstance(phrase, Output):
        return phrase.key
    return owner(phrase.owner if isinstance(phrase, Items) else phrase.phrase)


def symbols(production: Path) -> list[Call]:
    return [call for call in production.calls if isinstance(call.key, Symbol)]


@remembered
def rule(knowledge: Knowledge, phrase: Output | Items) -> Rule:
    """Raises `Exhausted` if its paths multiply."""
    if isinstance(phrase, Items):
        return _copying(knowledge, phrase)
    found = simplified(knowledge, phrase.key)
    fixed = dict(phrase.constants)
    productions: list[Path] = []
    for path in found.paths:
        draft = Draft(path)
        given = fixed | {part: _some_cell(knowledge, found.parts[part]) for part in bits(phrase.filled)}
        if not draft.state.equate([draft.head[part] for part in given], list(given.values())):
            continue
        # Only constants that are written out are carried along, so that there are few phrases.
        written = _constants_in(knowledge, path)
        paths = exhaust(draft.paths(), lambda each: _expose(knowledge, each, phrase), _STEPS)
        for each in paths:
            productions += _production(
                knowledge, each, phrase, len(productions), [NIL, *written, *fixed.values()]
            )
    slots = without(found.parts, (*phrase.constants, (phrase.text, NIL)))
    return Rule(tuple(slots), found.input_count - len(fixed), found.parts[phrase.text], tuple(productions))


def _some_cell(knowledge: Knowledge, slot: Slot) -> Term:
    return Node("cons", [Unknown(Slot("", item_type(knowledge, slot.type))), Unknown(Slot("", slot.type))])


def _constants_in(knowledge: Knowledge, path: Path) -> list[Value]:
    """Those of its calls, and of the helpers that may be unfolded into it."""
    own = [part.value for call in path.calls for part in call.parts if isinstance(part, Lit)]
    helpers = [call.key for call in path.calls if isinstance(call.key, str) and has_text(knowledge, call.key)]
    return own + [each for name in helpers for each in _constants_of_helper(knowledge, name)]


@remembered
def _constants_of_helper(knowledge: Knowledge, name: str) -> list[Value]:
    paths = () if summary(knowledge, name).recursive else simplified(knowledge, name).paths
    return list(
        dict.fromkeys(
            each
            for path in paths
            for each in _constants_in(knowledge, path)
            if fits([each], LARGEST_CONSTANT)
        )
    )


def _copying(knowledge: Knowledge, phrase: Items) -> Rule:
    whole = Slot("", phrase.type)
    empty, more = Draft(), Draft()
    empty.head, more.head = [NIL], [_some_cell(knowledge, whole)]
    (first,), rest = spine(more.head[0])
    more.state.goals += [Goal(TOKEN, [first]), Goal(phrase, [rest])]
    return Rule((whole,), 1, whole, (*empty.paths(), *more.paths()))


class _Piece(NamedTuple):
    """A token, the text that a call gives as its part `part`, or else a list from elsewhere."""

    term: Term
    is_token: bool = False
    call: Goal | None = None
    part: int = 0


class _Text:
    """The pieces that a path's text is made of."""

    def __init__(self, knowledge: Knowledge, draft: Draft, text: int) -> None:
        self._knowledge, self._uses = knowledge, draft.uses()
        self._unused = draft.goals
        self.joins: list[Goal] = []
        self.pieces: list[_Piece] = []
        pending = [draft.head[text]]
        while pending:
            items, rest = spine(pending.pop())
            self.pieces += [_Piece(item, is_token=True) for item in items]
            goal, part = self.producer(rest)
            if goal:
                self._unused.remove(goal)
            if goal and goal.key == JOIN:
                self.joins.append(goal)
                pending += (goal.parts[1], goal.parts[0])
            elif type(rest) is Unknown:
                self.pieces.append(_Piece(rest, False, goal, part))

    def producer(self, term: Term) -> tuple[Goal | None, int]:
        """The call that gives a value which is used just once."""
        for goal in self._unused if type(term) is Unknown and self._uses[term] == 2 else ():
            shape = summary(self._knowledge, goal.key)
            outputs = [2] if goal.key == JOIN else bits(shape.outputs * shape.functional)
            for part in outputs:
                if resolve(goal.parts[part]) is term:
                    return goal, part
        return None, 0


def _expose(knowledge: Knowledge, path: Path, phrase: Output) -> list[Path] | None:
    """Bring one more of the text's joins into the open."""
    home = summary(knowledge, phrase.key).home
    draft = Draft(path)
    text = _Text(knowledge, draft, phrase.text)
    for goal in [piece.call for piece in text.pieces if piece.call]:
        if (copy := copy_in(knowledge, goal.key)) is not None:
            return draft.paths() if split_copy(knowledge, draft, goal, copy) else []
        part = accumulator(knowledge, goal.key)
        if part is not None and not identical(goal.parts[part], NIL):
            split_accumulator(knowledge, draft, goal, part)
            return draft.paths()
        part = leader(knowledge, goal.key) if recurs(knowledge, goal.key) else None
        if part is not None and not identical(goal.parts[part], NIL):
            split_accumulator(knowledge, draft, goal, part, leads=True)
            return draft.paths()
        if (paths := _feed(knowledge, path, draft, text, goal)) is not None:
            return paths
        is_elsewhere = not summary(knowledge, goal.key).home & home
        if is_elsewhere and (paths := unrolled(knowledge, path, draft.goals.index(goal))) is not None:
            return paths
    copied = [piece.term for piece in text.pieces if not piece.call and not piece.is_token]
    for index, goal in enumerate(draft.goals if 0 < len(copied) <= _MOST_PADDED else ()):
        is_copied = any(resolve(part) is each for part in goal.parts[-1:] for each in copied)
        is_elsewhere = is_copied and not summary(knowledge, goal.key).home & home
        if is_elsewhere and (paths := by_length(knowledge, path, index)) is not None:
            return paths
    paths = simplify(knowledge, path, home)
    return None if [len(each.calls) for each in paths] == [len(path.calls)] else paths


def _feed(knowledge: Knowledge, path: Path, draft: Draft, text: _Text, goal: Goal) -> list[Path] | None:
    """Where a call is given lists that other calls make, join it to them."""
    slots = relation(knowledge, goal.key).parts

    def unfolded(goal: Goal) -> list[Path]:
        return inline(path, draft.goals.index(goal), simplified(knowledge, goal.key).paths)

    for part in [
        part for part in bits(summary(knowledge, goal.key).inputs) if is_list(knowledge, slots[part].type)
    ]:
        made = [each for each in unknowns([goal.parts[part]]) if text.producer(each)[0]]
        items, rest = spine(goal.parts[part])
        if not recurs(knowledge, goal.key):
            if made:
                return unfolded(goal)
        elif isinstance(goal.key, str) and _takes_apart(knowledge, goal.key, part):
            producer, _ = text.producer(rest)
            if items and (made or type(rest) is not Unknown):
                return unfolded(goal)
            if producer and is_map(knowledge, producer.key):
                draft.state.discharge(producer)
                draft.replace(goal, [Fused(goal.key, part, str(producer.key)).call(goal, producer)])
                return draft.paths()
            if producer and producer.key != JOIN and not recurs(knowledge, producer.key):
                return unfolded(producer)
        if not recurs(knowledge, goal.key) and items and fits([goal.parts[part]], LARGEST_CONSTANT):
            return unfolded(goal)
    return None


def _takes_apart(knowledge: Knowledge, name: str, part: int) -> bool:
    """Its recursion goes down that list, if only by an item at a time of the two that it looks at."""
    if consumed_parts(knowledge, name) >> part & 1:
        return True
    drafts = [Draft(path) for path in simplified(knowledge, name).paths]
    pairs = [(d.head[part], g.parts[part]) for d in drafts for g in d.goals if g.key == name]
    lists = [(spine(outer), spine(inner)) for outer, inner in pairs]
    return bool(lists) and all(
        inner[1] is outer[1] and len(inner[0]) < len(outer[0]) for outer, inner in lists
    )


def _filled(knowledge: Knowledge, draft: Draft, goal: Goal, phrase: Output) -> int:
    """The lists that a call goes through and that are not empty, so that it may not write an empty text."""
    key, filled = goal.key, 0
    # A list with separators needs no second phrase for its tail, unless its head is not empty either.
    guards = draft.state.guards if phrase.filled or key != phrase.key else []
    for part in bits(summary(knowledge, key).inputs):
        items = goal.parts[part]
        if (
            (spine(items)[0] or any(is_not_empty(guard, resolve(items)) for guard in guards))
            and is_list(knowledge, relation(knowledge, key).parts[part].type)
            and (not isinstance(key, str) or not recurs(knowledge, key) or _takes_apart(knowledge, key, part))
        ):
            filled |= 1 << part
    return filled


def _production(
    knowledge: Knowledge, path: Path, phrase: Output, number: int, allowed: list[Term]
) -> list[Path]:
    draft = Draft(path)
    text = _Text(knowledge, draft, phrase.text)
    used = [*text.joins, *(piece.call for piece in text.pieces)]
    spelt = []
    for place, (term, is_token, goal, part) in enumerate(text.pieces):
        beside = [] if goal or is_token else [each for each in draft.goals if each not in used]
        if check := check_on(knowledge, draft, term, beside):
            used.append(check[0])
            spelt.append(Goal(Output(check[1], 1), [term], check[0].scope, check[0].origin))
            continue
        if goal is None:
            spelt.append(Goal(TOKEN if is_token else Items(phrase, (number, place), term.type), [term]))
            continue
        constants = constants_of(goal, summary(knowledge, goal.key).inputs, draft.state)
        constants = tuple(each for each in constants if any(equal(each[1], other) for other in allowed))
        parts = without(goal.parts, (*constants, (part, NIL)))
        filled = _filled(knowledge, draft, goal, phrase) & ~sum(1 << each for each, _ in constants)
        spelt.append(Goal(Output(goal.key, part, constants, filled), parts, goal.scope, goal.origin))
    draft.state.goals = [goal for goal in draft.goals if goal not in used] + spelt
    assert all(goal.key != JOIN for goal in draft.goals), "a join is made only where the text is spelt"
    draft.head = without(draft.head, (*phrase.constants, (phrase.text, NIL)))
    return draft.paths()
