"""A function's paths as the productions of a grammar (after Wadler, *The concatenate vanishes*).

A *production* is a path whose head leaves out the text. Its calls to `TOKEN` and to phrases spell the text,
from left to right. Its other calls hold beside them.
"""

from dataclasses import dataclass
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
from jeopardy_core.rewrites.drafts import Draft, exhaust
from jeopardy_core.rewrites.recursions import consumed_parts
from jeopardy_core.rewrites.sequences.fusion import Fused, is_map, item_type
from jeopardy_core.rewrites.sequences.joins import JOIN, accumulator, copy_in, split_accumulator, split_copy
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
from jeopardy_core.values import NIL, equal

_STEPS = 400


class Symbol(Primitive):
    def slots(self) -> tuple[Slot, ...]:
        return ()


@dataclass(frozen=True)
class _Token(Symbol):
    pass


TOKEN = _Token()


@dataclass(frozen=True)
class Output(Symbol):
    """What a function puts in its part `text`, when some of its inputs are constants."""

    key: Key
    text: int
    constants: Constants = ()


@dataclass(frozen=True)
class Items(Symbol):
    """A list that is copied into the text as it is. Each place has its own, as what follows differs."""

    owner: Output
    place: tuple[int, int]
    type: Type


@dataclass(frozen=True)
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
        if not draft.state.equate([draft.head[part] for part in fixed], list(fixed.values())):
            continue
        # Only constants that are written out are carried along, so that there are few phrases.
        written = [part.value for call in path.calls for part in call.parts if isinstance(part, Lit)]
        paths = exhaust(draft.paths(), lambda each: _expose(knowledge, each, phrase), _STEPS)
        for each in paths:
            productions += _production(
                knowledge, each, phrase, len(productions), [NIL, *written, *fixed.values()]
            )
    slots = without(found.parts, (*phrase.constants, (phrase.text, NIL)))
    return Rule(tuple(slots), found.input_count - len(fixed), found.parts[phrase.text], tuple(productions))


def _copying(knowledge: Knowledge, phrase: Items) -> Rule:
    whole = Slot("", phrase.type)
    first, rest = Unknown(Slot("", item_type(knowledge, phrase.type))), Unknown(whole)
    empty, more = Draft(), Draft()
    empty.head, more.head = [NIL], [Node("cons", [first, rest])]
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
        if (paths := _feed(knowledge, path, draft, text, goal)) is not None:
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


def _production(
    knowledge: Knowledge, path: Path, phrase: Output, number: int, allowed: list[Term]
) -> list[Path]:
    draft = Draft(path)
    text = _Text(knowledge, draft, phrase.text)
    spelt = []
    for place, (term, is_token, goal, part) in enumerate(text.pieces):
        if goal is None:
            spelt.append(Goal(TOKEN if is_token else Items(phrase, (number, place), term.type), [term]))
            continue
        constants = constants_of(goal, summary(knowledge, goal.key).inputs, draft.state)
        constants = tuple(each for each in constants if any(equal(each[1], other) for other in allowed))
        parts = without(goal.parts, (*constants, (part, NIL)))
        spelt.append(Goal(Output(goal.key, part, constants), parts, goal.scope, goal.origin))
    used = [*text.joins, *(piece.call for piece in text.pieces)]
    draft.state.goals = [goal for goal in draft.goals if goal not in used] + spelt
    assert all(goal.key != JOIN for goal in draft.goals), "a join is made only where the text is spelt"
    draft.head = without(draft.head, (*phrase.constants, (phrase.text, NIL)))
    return draft.paths()
