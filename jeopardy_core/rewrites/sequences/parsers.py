"""Phrases as relations between a text and what is left of it: printers one way, and parsers the other."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from jeopardy_core.logic.constraints import is_constraint
from jeopardy_core.logic.domains import erased, is_list
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, Restatement, relation, summary
from jeopardy_core.logic.terms import ANY_TYPE, Node, Slot, Term, Unknown
from jeopardy_core.records import record
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.sequences.fusion import item_type
from jeopardy_core.rewrites.sequences.grammars import Grammar, printing_grammar, recursive_phrases, rules
from jeopardy_core.rewrites.sequences.joins import joins
from jeopardy_core.rewrites.sequences.lookahead import END, Lookahead, Prefixes, bearing_on, lookahead
from jeopardy_core.rewrites.sequences.phrases import (
    TOKEN,
    Items,
    Output,
    Phrase,
    Symbol,
    Tail,
    owner,
    symbols,
)
from jeopardy_core.types import Type, substitute
from jeopardy_core.values import NIL

LINKS = 2
"""How far a proof follows constraints from an item, as from a digit to a remainder and on to its bound."""


@record(frozen=True)
class Starts(Derived):
    """The texts that start with one of some prefixes."""

    grammar: Grammar
    phrase: Phrase
    prefixes: Prefixes
    follows: bool
    """They are what can follow the phrase. Otherwise the text is known to start with the phrase itself."""

    def bases(self) -> tuple[Key, ...]:
        return (owner(self.phrase),)

    def lookahead(self, knowledge: Knowledge) -> Lookahead:
        found = lookahead(knowledge, self.grammar)
        assert found is not None
        return found

    def build(self, knowledge: Knowledge) -> Relation:
        kinds = self.lookahead(knowledge).kinds
        type_ = rules(knowledge, self.grammar)[self.grammar.start].text.type
        slot = Slot("rest", substitute(type_, erased([type_])))
        paths = []
        for prefix in sorted(self.prefixes):
            draft = Draft()
            text: Term = NIL if END in prefix else Unknown(slot)
            for kind in reversed(prefix[: -1 if END in prefix else None]):
                text = Node("cons", [draft.state.assume(kinds[kind])[0], text])
            draft.head = [text]
            paths += draft.paths()
        return Relation(self, (slot,), 0, tuple(paths), False)


@record(frozen=True)
class Parser(Derived):
    """A phrase's inputs and the rest of the text; then its other outputs, and the whole text.

    With lookahead, it holds only where the rest is something that can follow the phrase.
    """

    grammar: Grammar
    phrase: Phrase

    def bases(self) -> tuple[Key, ...]:
        """A grammar's phrases are proved together, by one induction."""
        return owner(self.phrase), self.grammar.start.key

    def is_functional(self, knowledge: Knowledge) -> bool:
        return not isinstance(self.phrase, Tail)

    def forwards(self) -> Key:
        return replace(self, grammar=self.grammar._replace(lookahead=0, levels=False, loops=True))

    def goes_round(self) -> bool:
        return self.grammar.leader is not None

    def root(self, knowledge: Knowledge) -> Key:
        return replace(self, phrase=self.grammar.start)

    def call(self, knowledge: Knowledge, parts: list[Term], rest: Term, text: Term) -> list[Term]:
        count = rules(knowledge, self.grammar)[self.phrase].input_count
        return [*parts[:count], rest, *parts[count:], text]

    def build(self, knowledge: Knowledge) -> Relation:
        found = rules(knowledge, self.grammar)
        slots, count, text, productions = found[self.phrase]
        parts = self.call(knowledge, list(slots), Slot("rest", text.type), Slot("text", text.type))
        paths = [path for number in range(len(productions)) for path in self._threaded(knowledge, number)]
        if isinstance(self.phrase, Items) and not self.grammar.lookahead:
            # At the very end of a text, a list is shared and not copied.
            draft, whole = Draft(), Unknown(text)
            draft.head = [whole, NIL, whole]
            paths[:0] = draft.paths()
        recursive = self.phrase in recursive_phrases(knowledge, self.grammar)
        place = relation(knowledge, owner(self.phrase)).place
        return Relation(self, tuple(parts), count + 1, tuple(paths), recursive, place=place)

    def _threaded(self, knowledge: Knowledge, number: int) -> list[Path]:
        own = rules(knowledge, self.grammar)[self.phrase]
        ahead = lookahead(knowledge, self.grammar) if self.grammar.lookahead else None
        draft = Draft(own.productions[number])
        spelt = [goal for goal in draft.goals if isinstance(goal.key, Symbol)]
        beside = [goal for goal in draft.goals if goal not in spelt]
        goals = list(beside)
        slot = Slot("rest", own.text.type)
        text = rest = Unknown(slot)
        hints = [(self.phrase, ahead.follow[self.phrase], True, rest)] if ahead else []
        for index, goal in reversed(list(enumerate(spelt))):
            if not isinstance(goal.key, Output | Items | Tail):
                text = Node("cons", [goal.parts[0], text])  # type: ignore[assignment]
                if ahead and not index and _is_obscure(goal.parts[0], beside):
                    starts = ahead.starts(ahead.spelling[self.phrase][number], ahead.follow[self.phrase])
                    hints.append((self.phrase, starts, False, text))
                continue
            after, text = text, Unknown(slot)
            inner = replace(self, phrase=goal.key)
            goals.append(
                Goal(inner, inner.call(knowledge, list(goal.parts), after, text), goal.scope, goal.origin)
            )
            if ahead:
                starts = ahead.starts(ahead.spelling[self.phrase][number][index:], ahead.follow[self.phrase])
                hints.append((goal.key, starts, False, text))
        goals += [Goal(Starts(self.grammar, *hint[:3]), [hint[3]], {}, assumed=True) for hint in hints]
        draft.state.goals, draft.head = goals, self.call(knowledge, draft.head, rest, text)
        return draft.paths()


def _is_obscure(token: Term, beside: list[Goal]) -> bool:
    """What kind it is of does not follow from the constraints close to it."""
    constraints = [goal for goal in beside if is_constraint(goal)]
    return len(bearing_on(token, beside)) > len(bearing_on(token, constraints, LINKS))


@record(frozen=True)
class Reversal(Derived):
    """A list, a second, and the first back to front in front of the second."""

    key: Key
    type: Type

    def bases(self) -> tuple[Key, ...]:
        return (self.key,)

    def is_functional(self, knowledge: Knowledge) -> bool:
        return True

    def build(self, knowledge: Knowledge) -> Relation:
        slots = tuple(Slot(name, self.type) for name in ("rest", "done", ""))
        rest, done, result = map(Unknown, slots)
        first = Unknown(Slot("", item_type(knowledge, self.type) if self.type != ANY_TYPE else ANY_TYPE))
        empty, more = Draft(), Draft()
        empty.head, more.head = [NIL, done, done], [Node("cons", [first, rest]), done, result]
        more.state.goals.append(Goal(self, [rest, Node("cons", [first, done]), result]))
        return Relation(self, slots, 2, (*empty.paths(), *more.paths()), True)


@record(frozen=True)
class Parsed(Restatement):
    """A function, as its grammar's first phrase with nothing after it."""

    grammar: Grammar

    def forwards(self) -> Key:
        return self.key

    def build(self, knowledge: Knowledge) -> Relation:
        base, start = relation(knowledge, self.key), self.grammar.start
        draft = Draft()
        draft.head = [Unknown(slot) for slot in base.parts]
        parts = list(draft.head)
        text = parts.pop(start.text)
        text.slot = Slot("text", text.type)
        if self.grammar.mirrored:
            forwards, text = text, Unknown(text.slot)
            draft.state.goals.append(Goal(Reversal(self.key, text.type), [forwards, NIL, text]))
        parser = Parser(self.grammar.common(), start)
        draft.state.goals.append(Goal(parser, parser.call(knowledge, parts, NIL, text)))
        return replace(base, key=self, paths=tuple(draft.paths()), recursive=False)


def texts(knowledge: Knowledge, name: str) -> Iterator[Output]:
    """The parts of a function's result that are lists made of several pieces."""
    found = relation(knowledge, name)
    for part in bits(found.outputs * summary(knowledge, name).functional):
        if is_list(knowledge, found.parts[part].type):
            shape = _shape(knowledge, printing_grammar(knowledge, Output(name, part)).common())
            if shape.has_pieces or (shape.is_spelt_out and joins(knowledge, name)):
                yield Output(name, part)


def nests(knowledge: Knowledge, start: Output) -> bool:
    """Something follows a piece that a function has made, so joining them as written would copy it."""
    return _shape(knowledge, printing_grammar(knowledge, start).common()).nests


class _Shape(NamedTuple):
    has_pieces: bool
    is_spelt_out: bool
    nests: bool


@remembered
def _shape(knowledge: Knowledge, grammar: Grammar) -> _Shape:
    found = rules(knowledge, grammar)
    spelt = [symbols(path) for each in found.values() for path in each.productions]
    followed = [call.key for calls in spelt for call in calls[:-1]]
    return _Shape(
        has_pieces=any(key != TOKEN for key in followed),
        is_spelt_out=len(found) == 1 and all(call.key == TOKEN for calls in spelt for call in calls),
        nests=any(isinstance(key, Output) for key in followed),
    )
