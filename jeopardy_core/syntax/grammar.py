"""Loads grammar.peg, and has its rules build their part of the tree as soon as they match.

Left alone, parsimonious keeps every node and every attempt until the end, at some kilobytes a token.
Here it keeps none: the next token, or what is known of a bracket, decides each choice.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from parsimonious.expressions import Compound, Expression, Literal, Lookahead, OneOf, Quantifier, Sequence

from jeopardy_core.syntax.builder import Builder
from jeopardy_core.syntax.notation import read_rules
from jeopardy_core.syntax.tokens import END, LIST, Tokens

_GROUPING = re.compile(r"[()\[\],]")
_KINDS: tuple[Any, ...] = (Literal, Lookahead, OneOf, Quantifier, Sequence)
_FORGETFUL = {
    kind: type(kind.__name__, (kind,), {"__slots__": (), "match_core": kind._uncached_match})
    for kind in _KINDS
}


class Rule(Compound):
    """Stands in for a named rule: refuses by the next token alone, and builds what it matches."""

    def __init__(self, body: Expression) -> None:
        super().__init__(body, name=body.name)
        self.body: Any = body
        self.build: Callable[[Builder, int, int, list[Any]], Any] | None = getattr(Builder, body.name, None)
        self.first = _first(body)
        self.is_token = isinstance(body, Literal)
        members: Any = getattr(body, "members", [None])
        self.looks_ahead = any(type(member) is Lookahead for member in members)
        last = members[-1]
        self.followed_by = _first(last.members[0]) if type(last) is Lookahead else ""
        """If it ends in `&…`, it is one token or one bracketed part, and this is checked first."""
        self.shortcuts: dict[str, Rule] = {}
        """For a choice that builds nothing: the only rule that a kind of token can lead to."""

    def match_core(self, text: Any, pos: int, cache: Any, error: Any) -> Any:
        kind = text[pos]
        if kind not in self.first:
            return None
        if self.followed_by and text[text.closers.get(pos, pos) + 1] not in self.followed_by:
            return None
        rule = self.shortcuts.get(kind, self)
        parts: list[Any] = []
        if rule.is_token:
            end = pos + 1
        else:
            node = rule.body._uncached_match(text, pos, cache, error)
            if node is None:
                return None
            end = node.end
            _gather(node, parts)
        return _Built(pos, end, [rule.build(text.builder, pos, end, parts)] if rule.build else parts)

    def narrowed(self, kind: str) -> "Rule":
        if self.build is None and isinstance(self.body, OneOf):
            choices = [member for member in self.body.members if kind in _first(member)]
            if len(choices) == 1 and isinstance(choices[0], Rule) and not choices[0].followed_by:
                return choices[0].narrowed(kind)
        return self


class _Built:
    __slots__ = ("end", "parts", "start")

    def __init__(self, start: int, end: int, parts: list[Any]) -> None:
        self.start, self.end, self.parts = start, end, parts


class _Input(str):
    """The kinds of the tokens, carrying the state of one parse to the rules."""

    builder: Builder
    closers: dict[int, int]


def match(rule: str, tokens: Tokens) -> Any:
    """The tree of all the tokens, or None if the rule does not accept them."""
    text = _input(tokens.kinds)
    text.builder = Builder(tokens)
    built = RULES[rule].match_core(text, 0, None, None)  # Faults are placed by the recogniser.
    return built.parts[0] if built else None


def _input(kinds: str) -> _Input:
    """To try a constructor and then a list, or a term and then a function, would be slow where they nest."""
    marked = [*kinds, END]
    closers: dict[int, int] = {}
    opened: list[int] = []
    for found in _GROUPING.finditer(kinds):
        if found[0] in "([":
            opened.append(found.start())
        elif opened and found[0] != ",":
            closers[opened.pop()] = found.start()
        elif opened and kinds[opened[-1]] == "[":
            marked[opened[-1]] = LIST
    text = _Input("".join(marked))
    text.closers = closers
    return text


def _gather(node: Any, parts: list[Any]) -> None:
    for child in node.children:
        if type(child) is _Built:
            parts += child.parts
        elif child.children:
            _gather(child, parts)


def _first(expression: Any) -> str:
    """The kinds of token that it can start with. No named rule matches the empty text."""
    if isinstance(expression, Rule):
        return expression.first
    if isinstance(expression, Literal):
        return expression.literal
    if isinstance(expression, OneOf):
        return "".join([_first(member) for member in expression.members])
    kinds = ""
    for member in expression.members:
        if not isinstance(member, Lookahead):
            kinds += _first(member)
            if not (isinstance(member, Quantifier) and member.min == 0):
                break
    return kinds


def _load() -> dict[str, Rule]:
    grammar = read_rules(Path(__file__).with_name("grammar.peg").read_text(encoding="utf-8"))
    rules = {name: Rule(body) for name, body in grammar.items()}
    pending: list[Any] = list(grammar.values())
    while pending:
        expression = pending.pop()
        expression.__class__ = _FORGETFUL[type(expression)]
        if isinstance(expression, Compound):
            pending += [member for member in expression.members if not member.name]
            expression.members = tuple(rules.get(member.name, member) for member in expression.members)
    for rule in rules.values():
        rule.shortcuts = {kind: rule.narrowed(kind) for kind in rule.first}
    return rules


RULES = _load()
