"""The program being written, before its variables have names."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

from jeopardy_core.logic.terms import Slot
from jeopardy_core.records import record
from jeopardy_core.types import Type
from jeopardy_core.values import Value, equal


@record(slots=True, eq=False)
class Variable:
    """It belongs to the nearest pattern around it that has it. Standing twice there, it is a test."""

    slot: Slot


@record(frozen=True, slots=True, eq=False)
class Existential:
    """One value throughout its clause, whichever patterns it stands in."""

    name: str


@record(frozen=True, slots=True, eq=False)
class Constant:
    value: Value


@record(frozen=True, slots=True, eq=False)
class Make:
    """A constructor over expressions. For a number it is `suc`."""

    name: str
    fields: tuple["Expression", ...]


@record(frozen=True, slots=True, eq=False)
class Call:
    function: str
    """As it is written, such as `map inc`. A helper is given the inverse's parameters only when printed."""
    argument: "Expression"
    """For a constant, `NO_ARGUMENT`."""
    always_ends: bool = False


@record(frozen=True, slots=True, eq=False)
class Typed:
    """An expression or a pattern with its type written beside it."""

    inner: "Expression"
    type: Type


class Branch(NamedTuple):
    pattern: "Expression"
    body: "Expression"


@record(frozen=True, slots=True, eq=False)
class Cases:
    """With one branch it is a `let`."""

    subject: "Expression"
    branches: tuple[Branch, ...]


@record(frozen=True, slots=True, eq=False)
class NoAnswer:
    pass


Expression: TypeAlias = Variable | Existential | Constant | Make | Call | Typed | Cases | NoAnswer


NO_ARGUMENT = Existential("")


def let(pattern: Expression, value: Expression, body: Expression) -> Cases:
    return Cases(value, (Branch(pattern, body),))


def children(expression: Expression) -> list[Expression]:
    """Patterns are not among them."""
    if isinstance(expression, Make):
        return list(expression.fields)
    if isinstance(expression, Call):
        return [expression.argument]
    if isinstance(expression, Typed):
        return [expression.inner]
    if isinstance(expression, Cases):
        return [expression.subject, *(branch.body for branch in expression.branches)]
    return []


def within(expression: Expression) -> list[Expression]:
    """The expression and all in it, from left to right."""
    found = []
    pending = [expression]
    while pending:
        found.append(pending.pop())
        pending += reversed(children(found[-1]))
    return found


def variables(expression: Expression) -> list[Variable]:
    """As often as they are used or, in a pattern, stand."""
    return [each for each in within(expression) if isinstance(each, Variable)]


def free_variables(expression: Expression) -> set[Variable]:
    if isinstance(expression, Variable):
        return {expression}
    if not isinstance(expression, Cases):
        return set().union(*[free_variables(each) for each in children(expression)])
    bodies = [free_variables(body).difference(variables(pattern)) for pattern, body in expression.branches]
    return free_variables(expression.subject).union(*bodies)


def rebuild(expression: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """The expression with each of its children changed."""
    if isinstance(expression, Make):
        return Make(expression.name, tuple([change(field) for field in expression.fields]))
    if isinstance(expression, Call):
        return Call(expression.function, change(expression.argument), expression.always_ends)
    if isinstance(expression, Typed):
        return Typed(change(expression.inner), expression.type)
    if isinstance(expression, Cases):
        branches = [Branch(pattern, change(body)) for pattern, body in expression.branches]
        return Cases(change(expression.subject), tuple(branches))
    return expression


def substitute(expression: Expression, values: Mapping[Variable, Expression]) -> Expression:
    if isinstance(expression, Variable):
        return values.get(expression, expression)
    if isinstance(expression, Cases):
        branches = [
            Branch(pattern, substitute(body, {**values, **{each: each for each in variables(pattern)}}))
            for pattern, body in expression.branches
        ]
        return Cases(substitute(expression.subject, values), tuple(branches))
    return rebuild(expression, lambda child: substitute(child, values))


def alike(left: Expression, right: Expression) -> bool:
    if isinstance(left, Make) and isinstance(right, Make):
        return left.name == right.name and all(map(alike, left.fields, right.fields))
    if isinstance(left, Constant) and isinstance(right, Constant):
        return equal(left.value, right.value)
    return left is right


def opened(expression: Expression) -> Expression:
    """A constant as its outermost constructor over constants; anything else as it is."""
    if not isinstance(expression, Constant):
        return expression
    value = expression.value
    if isinstance(value, int):
        return Make("suc", (Constant(value - 1),)) if value else Make("zero", ())
    return Make(value[0], tuple(Constant(field) for field in value[1:]))
