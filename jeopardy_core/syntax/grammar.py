"""Loads grammar.peg, and has its rules build their part of the tree as soon as they match.

Left alone, parsimonious keeps every node and every attempt until the end, at some kilobytes a token.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from parsimonious.exceptions import ParseError
from parsimonious.expressions import Compound, Expression, Literal, Lookahead, OneOf, Quantifier
from parsimonious.grammar import Grammar

from jeopardy_core.syntax.builder import Builder
from jeopardy_core.syntax.tokens import END, LIST, Tokens

_TOKENS_REMEMBERED = 200
_GROUPING = re.compile(r"[()\[\],]")


class Rule(Compound):
    """Stands in for a named rule: refuses by the next token alone, and builds what it matches."""

    def __init__(self, body: Expression) -> None:
        super().__init__(body, name=body.name)
        self.body: Any = body
        self.build: Callable[[Builder, int, int, list[Any]], Any] | None = getattr(Builder, body.name, None)
        self.first = _first(body)
        self.is_token = isinstance(body, Literal)
        self.shortcuts: dict[str, Rule] = {}
        """For a choice that builds nothing: the only rule that a kind of token can lead to."""

    def match_core(self, text: Any, pos: int, cache: Any, error: ParseError) -> Any:
        kind = text[pos]
        if kind not in self.first:
            return None
        rule = self.shortcuts.get(kind, self)
        parts: list[Any] = []
        if rule.is_token:
            end = pos + 1
        else:
            if pos > text.forget_at:
                cache.clear()
                text.forget_at = pos + _TOKENS_REMEMBERED
            node = rule.body._uncached_match(text, pos, cache, error)
            if node is None:
                return None
            end = node.end
            _gather(node, parts)
        return _Built(pos, end, [rule.build(text.builder, pos, end, parts)] if rule.build else parts)

    def narrowed(self, kind: str) -> "Rule":
        if self.build is None and isinstance(self.body, OneOf):
            choices = [member for member in self.body.members if kind in _first(member)]
            if len(choices) == 1 and isinstance(choices[0], Rule):
                return choices[0].narrowed(kind)
        return self


class _Built:
    __slots__ = ("end", "parts", "start")

    def __init__(self, start: int, end: int, parts: list[Any]) -> None:
        self.start, self.end, self.parts = start, end, parts


class _Input(str):
    """The kinds of the tokens, carrying the state of one parse to the rules."""

    builder: Builder
    forget_at = _TOKENS_REMEMBERED


def match(rule: str, tokens: Tokens) -> Any:
    """The tree of all the tokens, or None if the rule does not accept them."""
    text = _Input(_with_lists_marked(tokens.kinds) + END)
    text.builder = Builder(tokens)
    unused = ParseError(text, pos=sys.maxsize)  # Faults are placed by the recogniser.
    built = RULES[rule].match_core(text, 0, defaultdict(dict), unused)
    return built.parts[0] if built else None


def _with_lists_marked(kinds: str) -> str:
    """To try a constructor first and then a list would double the work at each level."""
    if "," not in kinds or "[" not in kinds:
        return kinds
    marked = list(kinds)
    opened: list[int] = []
    for found in _GROUPING.finditer(kinds):
        if found[0] in "([":
            opened.append(found.start())
        elif opened and found[0] != ",":
            opened.pop()
        elif opened and kinds[opened[-1]] == "[":
            marked[opened[-1]] = LIST
    return "".join(marked)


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
    grammar = Grammar(Path(__file__).with_name("grammar.peg").read_text(encoding="utf-8"))
    rules = {name: Rule(body) for name, body in grammar.items()}
    pending: list[Any] = list(grammar.values())
    while pending:
        expression = pending.pop()
        if isinstance(expression, Compound):
            pending += [member for member in expression.members if not member.name]
            expression.members = tuple(rules.get(member.name, member) for member in expression.members)
    for rule in rules.values():
        rule.shortcuts = {kind: rule.narrowed(kind) for kind in rule.first}
    return rules


RULES = _load()
