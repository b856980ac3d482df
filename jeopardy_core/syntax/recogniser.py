"""Reads the grammar as a pushdown automaton, which parsimonious cannot do for us.

It says which token is the first that cannot be, what could stand there, and the shortest way to finish.
A state can be resumed, so trying a repair costs a few steps, not a parse.
"""

from functools import cache
from typing import Any, TypeAlias

from parsimonious.expressions import Literal, Lookahead, OneOf, Quantifier

from jeopardy_core.limits import allow_deep_recursion
from jeopardy_core.syntax.grammar import RULES, Rule
from jeopardy_core.syntax.tokens import LIST, TYPE_COLON

_ANY_BRACKET = "[" + LIST
"""Whether a `[` opens a list shows only later."""


class Stack:
    """What is still to be matched, innermost first. Equal stacks are one object.

    With no `rest` it is the bottom, or else a fork: its `top` is then several stacks, any of which may go on.
    """

    __slots__ = ("_above", "_after", "rest", "top")

    def __init__(self, top: Any, rest: "Stack | None") -> None:
        self.top, self.rest = top, rest
        self._above: dict[int | State, Stack] = {}
        self._after: dict[str, State] = {}

    def push(self, expression: Any) -> "Stack":
        stack = self._above.get(id(expression))
        if stack is None:
            stack = self._above[id(expression)] = Stack(expression, self)
        return stack

    def or_else(self, others: "State") -> "Stack":
        stack = self._above.get(others)
        if stack is None:
            stack = self._above[others] = Stack((self, *others), None)
        return stack

    def after(self, kind: str) -> "State":
        state = self._after.get(kind)
        if state is None:
            state = self._after[kind] = self._step(kind)
        return state

    def _step(self, kind: str) -> "State":
        top, rest = self.top, self.rest
        if kind == _ANY_BRACKET:
            return _merged(self.after("[") + self.after(LIST))
        if rest is None:
            return _merged(tuple([following for stack in top or () for following in stack.after(kind)]))
        if not isinstance(top, Quantifier):
            return _enter(top, rest, kind)
        taken = _enter(top.members[0], rest if top.max == 1 else self, kind)
        if not taken:
            return rest.after(kind)
        # A repetition is greedy, but this colon may yet prove to be an annotation further out.
        if kind == TYPE_COLON:
            return _merged(taken + rest.after(kind))
        return _merged(rest.after(kind) + taken) if getattr(top.members[0], "looks_ahead", False) else taken


State: TypeAlias = tuple[Stack, ...]
"""The readings that are still possible. Empty once a token has been refused."""


def start(rule: str) -> State:
    allow_deep_recursion()
    return (Stack(None, None).push(RULES[rule]),)


def advance(state: State, kind: str) -> State:
    if not state:
        return ()
    stack = state[0] if len(state) == 1 else state[0].or_else(state[1:])
    return stack.after(_ANY_BRACKET if kind == "[" else kind)


def _merged(state: State) -> State:
    """Readings that want the same thing next become one, or each bracket would double their number."""
    if len(state) < 2:
        return state
    alike: dict[int, list[Stack]] = {}
    for stack in dict.fromkeys(state):
        alike.setdefault(id(stack.top), []).append(stack)
    return tuple([stacks[0] if len(stacks) == 1 else _joined(stacks) for stacks in alike.values()])


def _joined(stacks: list[Stack]) -> Stack:
    first, *others = _merged(tuple([stack.rest for stack in stacks if stack.rest]))
    return (first.or_else(tuple(others)) if others else first).push(stacks[0].top)


def completion(state: State) -> list[tuple[str, str]]:
    """The fewest tokens that finish the text, each with the name of the rule that wants it, if any."""
    wanted = []
    stack = state[0]
    while stack.top is not None:
        if stack.rest is None:
            stack = stack.top[0]
        else:
            wanted += [(kind, stack.top.name) for kind in _shortest(stack.top)]
            stack = stack.rest
    return wanted


def _enter(expression: Any, rest: Stack, kind: str) -> State:
    if isinstance(expression, Rule):
        return _enter(expression.body, rest, kind) if kind in expression.first else ()
    if isinstance(expression, Literal):
        return (rest,) if expression.literal == kind else ()
    if isinstance(expression, OneOf):
        return tuple([stack for member in expression.members for stack in _enter(member, rest, kind)])
    for member in reversed(expression.members):
        if not isinstance(member, Lookahead):
            rest = rest.push(member)
    return rest.after(kind)


def _shortest(expression: Any) -> str:
    if isinstance(expression, Rule):
        return _shortest_of_rule(expression.name)
    if isinstance(expression, Literal):
        return expression.literal
    if isinstance(expression, Quantifier | Lookahead):
        return ""
    if isinstance(expression, OneOf):
        return _shortest(expression.members[0])
    return "".join([_shortest(member) for member in expression.members])


@cache
def _shortest_of_rule(name: str) -> str:
    """A choice lists its simplest form first, but for these, which must try a longer one first."""
    return "n" if name == "head" else _shortest(RULES[name].body)
