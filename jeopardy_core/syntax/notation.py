"""Reads the part of parsimonious's notation that grammar.peg uses.

Parsimonious's own reader gives the same expressions, but adds a tenth to a small `jeopardy check`.
"""

import re
from typing import Any

from parsimonious.expressions import Expression, Literal, Lookahead, OneOf, Quantifier, Sequence

_WORD = re.compile(r'"[^"]*"|\w+|\S')
_REPEATS: dict[str, dict[str, Any]] = {"?": {"max": 1}, "*": {}, "+": {"min": 1}}


class _Mention(Expression):
    def resolve_refs(self, rule_map: Any) -> Any:
        return rule_map[self.name]


def read_rules(text: str) -> dict[str, Expression]:
    """A rule is one line, and is more than another's name."""
    rules: dict[str, Any] = {}
    for line in text.splitlines():
        if line and not line.startswith("#"):
            name, _, *words = _WORD.findall(line)
            rules[name] = _choice([")", *reversed(words)])
            rules[name].name = name
    return {name: rule.resolve_refs(rules) for name, rule in rules.items()}


def _choice(words: list[str]) -> Expression:
    """It takes words off the end of the list, up to a closing bracket."""
    options: list[list[Expression]] = [[]]
    while (word := words.pop()) != ")":
        if word == "/":
            options.append([])
        else:
            options[-1].append(_term(word, words))
    members = [terms[0] if len(terms) == 1 else Sequence(*terms) for terms in options]
    return members[0] if len(members) == 1 else OneOf(*members)


def _term(word: str, words: list[str]) -> Expression:
    if word in ("&", "!"):
        return Lookahead(_term(words.pop(), words), negative=word == "!")
    atom: Any = _choice(words) if word == "(" else Literal(word[1:-1]) if word[0] == '"' else _Mention(word)
    return Quantifier(atom, **_REPEATS[words.pop()]) if words[-1] in _REPEATS else atom
