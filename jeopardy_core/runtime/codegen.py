"""From a plan to the source of a Python function over ints and tuples.

Every identifier is generated here. A constructor's name appears only as an escaped string literal.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple, Protocol

from jeopardy_core.core import Con, Pattern, Suc, Var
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
from jeopardy_core.runtime.expressions import Constants, Expressions
from jeopardy_core.runtime.recursion import descent, is_tail_call

_OPERATIONS = {"value": "{}", "difference": "{} - ({})", "division": "divmod({}, {})"}
_LETTERS = "rstu"
"""For the registers of a function, of a callee written out in it, and so on."""
_LONGEST_WRITTEN_OUT = 400
_DEEPEST_SHARED_TEST = 3


class Linker(Constants, Protocol):
    def name_of(self, mode: Mode) -> str: ...

    def small_procedure(self, mode: Mode) -> Procedure | None:
        """If it may be written out in place of a call. It does not call itself."""


class _Way(NamedTuple):
    """An arm of a match."""

    conditions: list[str]
    bindings: list[str]
    built: dict[str, str]
    body: Plan


def source(procedure: Procedure, linker: Linker, metered: bool) -> str:
    """`metered` code burns a unit of fuel for each call and each turn of a loop."""
    return _Generator(procedure, linker, [], 0).function(metered)


class _Generator:
    def __init__(self, procedure: Procedure, linker: Linker, lines: list[str], depth: int) -> None:
        self._procedure, self._linker, self._lines, self._depth = procedure, linker, lines, depth
        self._code = Expressions(linker, _LETTERS[depth])
        self._parameters = [self._code.register(each) for each in procedure.parameters]
        self._descent = descent(procedure)
        self._loops = bool(self._descent) or any(map(self._is_own_tail_call, nodes(procedure.body)))
        self._exit = "return {}"
        """What to do with a result."""

    def function(self, metered: bool) -> str:
        procedure, down, loops = self._procedure, self._descent, self._loops
        self._write(0, f"def {self._linker.name_of(procedure.mode)}({', '.join(self._parameters)}):")
        if down:
            self._write(
                1, "stack = None" if down.saved else f"depth, given = 0, [{', '.join(self._parameters)}]"
            )
            self._exit = f"{self._code.registers(down.call.results)} = {{}}; break"
        if loops:
            self._write(1, "while True:")
        if metered:
            self._write(1 + loops, "meter.fuel -= 1")
            self._write(1 + loops, "if meter.fuel < 0: raise OutOfFuel")
        self._plan(procedure.body, 1 + loops, {}, may_loop=True)
        if down:
            self._climb(*down)
        return "\n".join(self._lines)

    def _climb(self, call: Invoke, saved: list[int]) -> None:
        results = self._code.registers(call.results)
        self._exit = f"{results} = {{}}; continue"
        if saved:
            self._write(1, "while stack:")
            self._write(2, f"{self._code.registers(saved)}, stack = stack")
        else:
            # A failure on the way up is the outermost call's, as the others' arguments are gone.
            self._parameters = ["*given"]
            self._write(1, "for _ in range(depth):")
        self._plan(call.body, 2, {}, may_loop=False)
        self._write(1, f"return {results}")

    def _write(self, level: int, line: str) -> None:
        self._lines.append(" " * level + line)

    def _is_own_tail_call(self, plan: Plan) -> bool:
        return isinstance(plan, Invoke) and plan.mode == self._procedure.mode and is_tail_call(plan)

    def _plan(self, plan: Plan, level: int, built: dict[str, str], may_loop: bool) -> None:
        """Every way through the code ends in `return`, `break`, `continue` or `raise`.

        `built` has the expressions whose value a register already holds.
        """
        if isinstance(plan, Return):
            self._write(level, self._exit.format(self._code.values(plan.values, built)))
        elif isinstance(plan, Match):
            self._match(plan, level, built, may_loop)
        elif isinstance(plan, Invoke):
            self._invoke(plan, level, built, may_loop)
        elif isinstance(plan, Compare):
            self._compare(plan, level, built, may_loop)
        elif isinstance(plan, Calculate):
            operation = _OPERATIONS[plan.operation].format(*map(self._code.polynomial, plan.operands))
            self._write(level, f"{self._code.registers(plan.results)} = {operation}")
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
        test = {"=": " == ", "<": " < "}[plan.sign].join(map(self._code.polynomial, (plan.left, plan.right)))
        inner, outer = sorted([plan.then, plan.otherwise], key=lambda side: len(nodes(side)))
        self._write(level, f"if {test}:" if inner is plan.then else f"if not {test}:")
        self._plan(inner, level + 1, built, may_loop)
        self._plan(outer, level, built, may_loop)

    def _failure(self) -> str:
        return (
            f"raise NoAnswer({', '.join([self._linker.constant(self._procedure.mode), *self._parameters])})"
        )

    def _invoke(self, plan: Invoke, level: int, built: dict[str, str], may_loop: bool) -> None:
        arguments = [self._code.value(argument, built) for argument in plan.arguments]
        down, targets = self._descent, self._code.registers(plan.results)
        if (down and plan is down.call) or (may_loop and self._is_own_tail_call(plan)):
            if down:
                saved = self._code.registers(down.saved)
                self._write(level, f"stack = {saved}, stack" if saved else "depth += 1")
            changes = [pair for pair in zip(self._parameters, arguments, strict=True) if pair[0] != pair[1]]
            if changes:
                self._write(level, " = ".join(", ".join(side) for side in zip(*changes, strict=True)))
            self._write(level, "continue")
            return
        callee = self._to_write_out(plan)
        call = f"{self._linker.name_of(plan.mode)}({', '.join(arguments)})"
        if is_tail_call(plan):
            if callee:
                callee._in_place(arguments, level, self._exit)
            else:
                self._write(level, self._exit.format(call))
            return
        if callee:
            self._write(level, "while True:")
            callee._in_place(arguments, level + 1, f"{targets} = {{}}; break" if targets else "[{}]; break")
        else:
            self._write(level, f"{targets} = {call}" if targets else call)
        self._plan(plan.body, level, built, may_loop)

    def _to_write_out(self, plan: Invoke) -> "_Generator | None":
        """In a loop over a text, calls would take most of the time."""
        has_room = self._depth + 1 < len(_LETTERS) and len(self._lines) < _LONGEST_WRITTEN_OUT
        is_wanted = has_room and (self._loops or self._depth)
        found = self._linker.small_procedure(plan.mode) if is_wanted else None
        return _Generator(found, self._linker, self._lines, self._depth + 1) if found else None

    def _in_place(self, arguments: Sequence[str], level: int, exit_: str) -> None:
        for register, argument in zip(self._procedure.parameters, arguments, strict=True):
            if argument.isidentifier():
                self._code.aliases[register] = argument
            else:
                self._write(level, f"{self._code.register(register)} = {argument}")
        self._parameters = [self._code.register(each) for each in self._procedure.parameters]
        self._exit = exit_
        self._plan(self._procedure.body, level, {}, may_loop=False)

    def _match(self, plan: Match, level: int, built: dict[str, str], may_loop: bool) -> None:
        ways = [self._way(plan.subjects, patterns, body, built) for patterns, body in plan.arms]
        # The last way forward stays at this level, so that a row of `let`s does not nest.
        last = ways.pop() if ways and isinstance(plan.otherwise, Fail) else None
        self._try_in_turn(_with_refusals_joined(ways), level, may_loop, _DEEPEST_SHARED_TEST)
        if last is None:
            self._plan(plan.otherwise, level, built, may_loop)
            return
        if last.conditions:
            self._write(level, f"if not ({' and '.join(last.conditions)}): {self._failure()}")
        self._take(last, level, may_loop)

    def _try_in_turn(self, ways: Sequence[_Way], level: int, may_loop: bool, nesting: int) -> None:
        """Neighbours that start with the same tests make them once."""
        for _, alike in groupby(
            ways, lambda way: way.conditions[0] if way.conditions and nesting else id(way)
        ):
            group = list(alike)
            columns = zip(*[way.conditions for way in group], strict=False)
            count = [*[len(set(column)) == 1 for column in columns], False].index(False)
            self._write(level, f"if {' and '.join(group[0].conditions[:count]) or 'True'}:")
            if len(group) == 1:
                self._take(group[0], level + 1, may_loop)
            else:
                rests = [way._replace(conditions=way.conditions[count:]) for way in group]
                self._try_in_turn(rests, level + 1, may_loop, nesting - 1)

    def _take(self, way: _Way, level: int, may_loop: bool) -> None:
        for binding in way.bindings:
            self._write(level, binding)
        self._plan(way.body, level, way.built, may_loop)

    def _way(
        self, subjects: Sequence[int], patterns: Sequence[Pattern], body: Plan, built: dict[str, str]
    ) -> _Way:
        code = self._code
        places = {register: code.register(register) for register in subjects}
        conditions: list[str] = []
        inside = dict(built)
        for register, pattern in zip(subjects, patterns, strict=True):
            if not same(pattern, Var(register)):
                code.test(pattern, code.register(register), places, conditions)
                if isinstance(pattern, Con | Suc):
                    inside[code.value(pattern, {})] = code.register(register)
        bindings = [
            f"{code.register(each)} = {place}" for each, place in places.items() if each not in subjects
        ]
        return _Way(conditions, bindings, inside, body)


def _with_refusals_joined(ways: Sequence[_Way]) -> list[_Way]:
    """Neighbours that each refuse one number, as for the characters that need an escape, are one test."""
    joined: list[_Way] = []
    for place, alike in groupby(ways, lambda way: _refused(way)[0]):
        group = list(alike)
        if place and len(group) > 1:
            numbers = ", ".join(_refused(way)[1] for way in group)
            group = [group[0]._replace(conditions=[f"{place} in {{{numbers}}}"])]
        joined += group
    return joined


def _refused(way: _Way) -> tuple[str, str]:
    """A place and a number, if the way does nothing but fail when they are equal."""
    is_refusal = isinstance(way.body, Fail) and len(way.conditions) == 1
    place, _, number = way.conditions[0].rpartition(" == ") if is_refusal else ("", "", "")
    return (place, number) if number.isdigit() else ("", "")
