"""From a plan to the source of a Python function over ints and tuples.

Every identifier is generated here. A constructor's name appears only as an escaped string literal.
"""

from collections.abc import Callable, Sequence

from jeopardy_core.arithmetic.polynomials import Polynomial
from jeopardy_core.core import Con, Lit, Pattern, Suc, Var
from jeopardy_core.invertibility.plans import (
    Attempt,
    Calculate,
    Compare,
    Fail,
    Invoke,
    Match,
    Plan,
    Procedure,
    Return,
    nodes,
)
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import same
from jeopardy_core.runtime.recursion import countable_call, is_tail_call

_LARGEST_INLINE_NUMBER = 1 << 62
_OPERATIONS = {"value": "{}", "difference": "{} - ({})", "division": "divmod({}, {})"}


class Generator:
    def __init__(
        self,
        procedure: Procedure,
        name_of: Callable[[Mode], str],
        constant: Callable[[object], str],
        has_siblings: Callable[[str], bool],
    ) -> None:
        self._procedure = procedure
        self._name_of = name_of
        self._constant = constant
        self._has_siblings = has_siblings
        self._lines: list[str] = []
        self._parameters = [f"r{register}" for register in procedure.parameters]
        self._counted = countable_call(procedure)
        self._exit = "return {}"
        """What to do with a result."""

    def source(self, metered: bool) -> str:
        """`metered` code burns a unit of fuel for each call and each turn of a loop."""
        procedure = self._procedure
        self._lines = [f"def {self._name_of(procedure.mode)}({', '.join(self._parameters)}):"]
        loops = bool(self._counted) or any(self._is_own_tail_call(node) for node in nodes(procedure.body))
        if self._counted:
            self._write(1, f"depth, given = 0, [{', '.join(self._parameters)}]")
            self._exit = f"{_registers(self._counted.results)} = {{}}; break"
        if loops:
            self._write(1, "while True:")
        if metered:
            self._write(1 + loops, "meter.fuel -= 1")
            self._write(1 + loops, "if meter.fuel < 0: raise OutOfFuel")
        self._plan(procedure.body, 1 + loops, {}, may_loop=True)
        if self._counted:
            self._climb(self._counted)
        return "\n".join(self._lines)

    def _climb(self, call: Invoke) -> None:
        """A failure on the way up is the outermost call's, as the others' arguments are gone."""
        self._parameters = ["*given"]
        self._exit = f"{_registers(call.results)} = {{}}; continue"
        self._write(1, "for _ in range(depth):")
        self._plan(call.body, 2, {}, may_loop=False)
        self._write(1, f"return {_registers(call.results)}")

    def _write(self, level: int, line: str) -> None:
        self._lines.append(" " * level + line)

    def _is_own_tail_call(self, plan: Plan) -> bool:
        return isinstance(plan, Invoke) and plan.mode == self._procedure.mode and is_tail_call(plan)

    def _plan(self, plan: Plan, level: int, built: dict[str, str], may_loop: bool) -> None:
        """Every way through the code ends in `return`, `break`, `continue` or `raise`.

        `built` has the expressions whose value a register already holds.
        """
        if isinstance(plan, Return):
            self._write(level, self._exit.format(self._expressions(plan.values, built)))
        elif isinstance(plan, Match):
            self._match(plan, level, built, may_loop)
        elif isinstance(plan, Invoke):
            self._invoke(plan, level, built, may_loop)
        elif isinstance(plan, Compare):
            self._compare(plan, level, built, may_loop)
        elif isinstance(plan, Calculate):
            operands = [self._polynomial(operand) for operand in plan.operands]
            self._write(
                level, f"{_registers(plan.results)} = {_OPERATIONS[plan.operation].format(*operands)}"
            )
            self._plan(plan.body, level, built, may_loop)
        elif isinstance(plan, Attempt):
            for option in plan.options:
                self._write(level, "try:")
                self._plan(option, level + 1, built, may_loop=False)
                self._write(level, "except NoAnswer: pass")
            self._write(level, self._failure())
        else:
            self._write(level, self._failure())

    def _compare(self, plan: Compare, level: int, built: dict[str, str], may_loop: bool) -> None:
        """The shorter side is the one that is indented, so that a row of checks does not nest."""
        test = {"=": " == ", "<": " < "}[plan.sign].join(map(self._polynomial, (plan.left, plan.right)))
        inner, outer = sorted([plan.then, plan.otherwise], key=lambda side: len(nodes(side)))
        self._write(level, f"if {test}:" if inner is plan.then else f"if not {test}:")
        self._plan(inner, level + 1, built, may_loop)
        self._plan(outer, level, built, may_loop)

    def _polynomial(self, polynomial: Polynomial) -> str:
        terms = [
            [
                *([self._expression(Lit(factor), {})] if factor > 1 or not monomial else []),
                *map("r{}".format, monomial),
            ]
            for monomial, factor in polynomial.items()
        ]
        return " + ".join(map(" * ".join, terms)) or "0"

    def _failure(self) -> str:
        return f"raise NoAnswer({', '.join([self._constant(self._procedure.mode), *self._parameters])})"

    def _invoke(self, plan: Invoke, level: int, built: dict[str, str], may_loop: bool) -> None:
        arguments = [self._expression(argument, built) for argument in plan.arguments]
        call = f"{self._name_of(plan.mode)}({', '.join(arguments)})"
        if plan is self._counted or (may_loop and self._is_own_tail_call(plan)):
            changes = [pair for pair in zip(self._parameters, arguments, strict=True) if pair[0] != pair[1]]
            if changes:
                self._write(level, " = ".join(", ".join(side) for side in zip(*changes, strict=True)))
            self._write(level, "depth += 1; continue" if self._counted else "continue")
        elif is_tail_call(plan):
            self._write(level, self._exit.format(call))
        else:
            targets = _registers(plan.results)
            self._write(level, f"{targets} = {call}" if targets else call)
            self._plan(plan.body, level, built, may_loop)

    def _match(self, plan: Match, level: int, built: dict[str, str], may_loop: bool) -> None:
        for arm in plan.arms:
            places = {register: f"r{register}" for register in plan.subjects}
            conditions: list[str] = []
            inside = dict(built)
            for register, pattern in zip(plan.subjects, arm.patterns, strict=True):
                if not same(pattern, Var(register)):
                    self._test(pattern, f"r{register}", places, conditions)
                    if isinstance(pattern, Con | Suc):
                        inside[self._expression(pattern, {})] = f"r{register}"
            condition = " and ".join(conditions) or "True"
            # The last way forward stays at this level, so that a row of `let`s does not nest.
            last = arm is plan.arms[-1] and isinstance(plan.otherwise, Fail)
            self._write(level, f"if not ({condition}): {self._failure()}" if last else f"if {condition}:")
            for register, place in places.items():
                if register not in plan.subjects:
                    self._write(level + (not last), f"r{register} = {place}")
            self._plan(arm.body, level + (not last), inside, may_loop)
            if last:
                return
        self._plan(plan.otherwise, level, built, may_loop)

    def _test(self, pattern: Pattern, place: str, places: dict[int, str], conditions: list[str]) -> None:
        if isinstance(pattern, Var):
            other = places.setdefault(pattern.index, place)
            if other != place:
                conditions.append(
                    f"({other} == {place} if type({other}) is int else equal({other}, {place}))"
                )
        elif isinstance(pattern, Suc):
            count = self._expression(Lit(pattern.count), {})
            conditions.append(place if pattern.count == 1 else f"{place} >= {count}")
            self._test(pattern.base, f"({place} - {count})", places, conditions)
        elif isinstance(pattern, Con):
            if self._has_siblings(pattern.name):
                conditions.append(f"{place}[0] == {pattern.name!a}")
            for index, field in enumerate(pattern.fields, 1):
                self._test(field, f"{place}[{index}]", places, conditions)
        elif isinstance(pattern.value, int):
            conditions.append(f"{place} == {self._expression(pattern, {})}")
        elif len(pattern.value) == 1:
            conditions.append(f"{place}[0] == {pattern.value[0]!a}")
        elif len(pattern.value) == 2 and isinstance(pattern.value[1], int):  # Such as a character.
            self._test(Con(pattern.value[0], (Lit(pattern.value[1]),)), place, places, conditions)
        else:
            conditions.append(f"equal({place}, {self._expression(pattern, {})})")

    def _expressions(self, patterns: Sequence[Pattern], built: dict[str, str]) -> str:
        return ", ".join([self._expression(pattern, built) for pattern in patterns])

    def _expression(self, pattern: Pattern, built: dict[str, str]) -> str:
        if isinstance(pattern, Var):
            return f"r{pattern.index}"
        if isinstance(pattern, Lit):
            value = pattern.value
            if isinstance(value, int):
                return str(value) if value < _LARGEST_INLINE_NUMBER else self._constant(value)
            return f"({value[0]!a},)" if len(value) == 1 else self._constant(value)
        plain = self._constructed(pattern, {})
        return built.get(plain) or (self._constructed(pattern, built) if built else plain)

    def _constructed(self, pattern: Con | Suc, built: dict[str, str]) -> str:
        if isinstance(pattern, Suc):
            return f"r{pattern.base.index} + {self._expression(Lit(pattern.count), built)}"
        return f"({pattern.name!a}, {self._expressions(pattern.fields, built)})"


def _registers(numbers: Sequence[int]) -> str:
    return ", ".join(f"r{number}" for number in numbers)
