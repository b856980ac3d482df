"""Patterns against plain values, with a dictionary for their variables."""

from typing import Any, TypeAlias

from jeopardy_core.core import Branch, Con, Lit, Pattern, Suc, Var
from jeopardy_core.values import Value, equal

Environment: TypeAlias = dict[int, Any]


class Unbound(Exception):
    """An existential is used as a value."""


def build(pattern: Pattern, environment: Environment) -> Value:
    if isinstance(pattern, Lit):
        return pattern.value
    if isinstance(pattern, Con):
        return (pattern.name, *[build(field, environment) for field in pattern.fields])
    value: Value | None = environment.get(pattern.index if isinstance(pattern, Var) else pattern.base.index)
    if value is None:
        raise Unbound
    return value + pattern.count if isinstance(pattern, Suc) and isinstance(value, int) else value


def matches(pattern: Pattern, value: Any, environment: Environment, again: bool = False) -> bool:
    """Bind the pattern's variables. Unless `again`, one that has a value must keep it."""
    if type(pattern) is Var:
        if not again and pattern.index in environment:
            return equal(environment[pattern.index], value)
        environment[pattern.index] = value
        return True
    if type(pattern) is Con:
        if value[0] != pattern.name:
            return False
        for index, field in enumerate(pattern.fields, 1):
            if not matches(field, value[index], environment, again):
                return False
        return True
    if type(pattern) is Suc:
        return value >= pattern.count and matches(pattern.base, value - pattern.count, environment, again)
    assert type(pattern) is Lit
    return equal(pattern.value, value)


def takes(branch: Branch, value: Value, environment: Environment) -> bool:
    if matches(branch.pattern, value, environment):
        return True
    for index in branch.binds:
        environment.pop(index, None)
    return False
