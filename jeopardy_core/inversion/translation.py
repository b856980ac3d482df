"""From plans to expressions: one function for each mode that an inverse needs."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from jeopardy_core.core import Con, Lit, Pattern, Var
from jeopardy_core.inversion.arithmetic import Arithmetic
from jeopardy_core.inversion.callees import Callees
from jeopardy_core.inversion.expressions import (
    NO_ARGUMENT,
    Branch,
    Call,
    Cases,
    Constant,
    Existential,
    Expression,
    Make,
    NoAnswer,
    Typed,
    Variable,
    let,
)
from jeopardy_core.inversion.helpers import name_and_comment
from jeopardy_core.inversion.vocabulary import Vocabulary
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
    callees,
    nodes,
)
from jeopardy_core.invertibility.procedures import mirrored_recursion, procedure
from jeopardy_core.logic.functions import is_parameter
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.layouts import Layout, Part, Product, part_types
from jeopardy_core.logic.loops import Entered, Exit
from jeopardy_core.logic.paths import CaseOf, Mode
from jeopardy_core.logic.patterns import bits, occurrences
from jeopardy_core.logic.relations import function_of, relation, restated, summary
from jeopardy_core.logic.terms import ANY_TYPE, Scope, Slot
from jeopardy_core.rewrites.simplify import Table
from jeopardy_core.types import substitute
from jeopardy_core.values import UNIT

_NEEDS_SEARCH = "No way was found to order its calls and tell its branches apart, so this one searches."
_FAILURES_REPEATED = 1
_UNIT = Product(UNIT[0], ())
"""The argument of a constant."""


class Definition(NamedTuple):
    name: str
    comment: str
    clauses: tuple[Branch, ...]


class _Context(NamedTuple):
    procedure: Procedure
    registers: dict[int, Expression]
    succeed: Callable[[Sequence[Expression]], Expression]
    fail: Callable[[], Expression] | None
    """What to do instead when there is no answer. None if the whole run then has none."""


class Translator:
    def __init__(self, knowledge: Knowledge, vocabulary: Vocabulary, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self._knowledge = knowledge
        self._words = vocabulary
        self._callees = Callees(knowledge)
        self._writable: set[tuple[Mode, bool]] = set()
        self._names: dict[tuple[Mode, bool], str] = {}
        self._wanted: list[tuple[Mode, bool, str]] = []

    def definitions(self, mode: Mode) -> Iterator[Definition]:
        """The mode's function, and then its helpers in the order of their first use."""
        self._name(mode, optional=False)
        for mode, optional, comment in self._wanted:
            name = self._names[mode, optional]
            if self._can_write(mode, optional):
                yield Definition(name, comment, (self._clause(mode, optional),))
            else:
                yield Definition(name, f"{comment}\n{_NEEDS_SEARCH}", (self._searching(mode),))

    def _name(self, mode: Mode, optional: bool) -> str:
        """An `optional` function says that it has no answer, where the plain one just has none."""
        if (mode, optional) not in self._names:
            stem, comment = name_and_comment(self._knowledge, mode)
            self._names[mode, optional] = self._words.file.fresh(f"try-{stem}" if optional else stem)
            self._wanted.append(
                (mode, optional, f"{comment[:-1]}, if there is an answer." if optional else comment)
            )
        return self._names[mode, optional]

    def _is_original(self, mode: Mode) -> bool:
        return isinstance(mode.key, str) and mode.known == relation(self._knowledge, mode.key).inputs

    def _call(self, mode: Mode, optional: bool, argument: Expression) -> Call:
        """Of the function itself where the file can name it, and else of a helper."""
        file, name = self._words.file, function_of(mode.key)
        ends = self._callees.always_ends(mode)
        if is_parameter(self._knowledge, mode.key):
            return Call(file.callee(name, inverted=not self._is_original(mode)), argument, ends)
        if (
            self._is_original(mode)
            and not optional
            and not (file.has_inverse_call(name) and self._can_write(mode, optional))
            and file.can_call(name)
        ):
            return Call(file.callee(name), NO_ARGUMENT if file.is_constant(name) else argument, ends)
        return Call(self._name(mode, optional), argument, ends)

    def _can_write(self, first: Mode, optional: bool) -> bool:
        """A search can stand in for a declared function, unless its failure has to be noticed."""
        pending, seen = [(first, optional)], {(first, optional)}
        for mode, noticed in pending:
            found = procedure(self._knowledge, mode)
            if found is None:
                return False
            noticed = noticed or any(isinstance(node, Attempt) for node in nodes(found.body))
            needed = [
                (each, noticed) for each in callees(found.body) if noticed or not isinstance(each.key, str)
            ]
            pending += [each for each in needed if each not in seen and each not in self._writable]
            seen.update(needed)
        self._writable |= seen
        return True

    def _clause(self, mode: Mode, optional: bool) -> Branch:
        found = mirrored_recursion(self._knowledge, mode) or procedure(self._knowledge, mode)
        assert found is not None
        parameters: list[Expression] = [Variable(found.registers[register]) for register in found.parameters]

        def succeed(values: Sequence[Expression]) -> Expression:
            result = self._pack_typed(mode, ~mode.known, values, None)
            return self._words.some(result) if optional else result

        body = self._enter(found, parameters, succeed, self._words.none if optional else None)
        return Branch(self._pack_typed(mode, mode.known, parameters, None), body)

    def _searching(self, mode: Mode) -> Branch:
        """Existentials tie what is given to what the search finds."""
        found = relation(self._knowledge, mode.key)
        backwards = Mode(mode.key, found.outputs)
        parts: list[Expression] = [
            Variable(slot)
            if mode == backwards
            else Existential(f"_{slot.name.lstrip('_') or 'part'}-{number}")
            for number, slot in enumerate(found.parts, 1)
        ]

        def pack(mode: Mode, mask: int) -> Expression:
            return self._pack(mode, mask, [parts[part] for part in bits(mask & found.everything)])

        callee = self._words.file.callee(function_of(mode.key), inverted=True)
        search: Expression = Call(callee, pack(backwards, found.outputs))
        if mode != backwards:
            search = let(pack(backwards, found.inputs), search, pack(mode, ~mode.known))
        return Branch(pack(mode, mode.known), search)

    def _pack_typed(self, mode: Mode, mask: int, values: Sequence[Expression], instance: Scope) -> Expression:
        """With the parts' types, where the answer may turn on them and inference could lose them."""
        if self._callees.depends_on_types(mode):
            found = relation(self._knowledge, mode.key)
            types = [
                substitute(found.parts[part].type, instance or {}) for part in bits(mask & found.everything)
            ]
            values = [Typed(value, type_) for value, type_ in zip(values, types, strict=True)]
        return self._pack(mode, mask, values)

    def _pack(self, mode: Mode, mask: int, values: Sequence[Expression]) -> Expression:
        """Some parts of a relation as one value, shaped as its input and output where those are whole."""
        found = relation(self._knowledge, mode.key)
        if not isinstance(restated(mode.key), str) or found.layouts is None:
            return self._words.tuple(values)
        supply = iter(values)
        items = []
        for layout, first in zip(found.layouts, (0, found.input_count), strict=True):
            # A side with no parts at all belongs to the result, unless it is the side that is known.
            is_known = mode.known == (found.outputs if first else found.inputs)
            if part_types(layout) or is_known == (mask == mode.known):
                items += _select(layout, mask >> first, supply, whole=True) if layout != _UNIT else []
        return self._words.tuple(items)

    def _enter(
        self,
        found: Procedure,
        arguments: Sequence[Expression],
        succeed: Callable[[Sequence[Expression]], Expression],
        fail: Callable[[], Expression] | None,
    ) -> Expression:
        registers = dict(zip(found.parameters, arguments, strict=True))
        for register, argument in registers.items():
            if isinstance(argument, Variable) and not argument.slot.named and found.registers[register].named:
                argument.slot = found.registers[register]
        return self._translate(found.body, _Context(found, registers, succeed, fail))

    def _translate(self, plan: Plan, context: _Context) -> Expression:
        if isinstance(plan, Return):
            return context.succeed([_expression(value, context.registers) for value in plan.values])
        if isinstance(plan, Match):
            return self._match(plan, context)
        if isinstance(plan, Invoke):
            return self._invoke(plan, context)
        if isinstance(plan, Attempt):
            return self._attempt(plan.options, context)
        if isinstance(plan, Compare):
            return self._compare(plan, context)
        if isinstance(plan, Calculate):
            return self._calculate(plan, context)
        return context.fail() if context.fail else NoAnswer()

    def _compare(self, plan: Compare, context: _Context) -> Expression:
        if context.fail is None and (difference := _guarded_difference(plan)):
            return self._calculate(difference, context)
        left, right = (
            self._arithmetic.polynomial(each, context.registers) for each in (plan.left, plan.right)
        )
        then, otherwise = self._translate(plan.then, context), self._translate(plan.otherwise, context)
        if plan.sign == "<":
            test, yes, no = self._arithmetic.less(left, right)
            return Cases(test, (Branch(yes, then), Branch(no, otherwise)))
        left, right = (right, left) if isinstance(left, Constant) else (left, right)
        same, anything = Variable(Slot("same", ANY_TYPE)), Variable(Slot("", ANY_TYPE))
        if not isinstance(right, Constant):
            left, right = self._words.tuple([left, right]), self._words.tuple([same, same])
        return Cases(left, (Branch(right, then), Branch(anything, otherwise)))

    def _calculate(self, plan: Calculate, context: _Context) -> Expression:
        operands = [self._arithmetic.polynomial(each, context.registers) for each in plan.operands]
        inner = self._bind(plan.results, context)
        results = [inner.registers[register] for register in plan.results]
        value, pattern = operands[0], results[0]
        if plan.operation == "difference":
            value = self._arithmetic.subtract(*operands)
        elif plan.operation == "division":
            value, pattern = self._arithmetic.divide(operands, results)
        return let(pattern, value, self._translate(plan.body, inner))

    def _bind(self, registers: Sequence[int], context: _Context) -> _Context:
        fresh = {register: Variable(context.procedure.registers[register]) for register in registers}
        for register, variable in fresh.items():
            old = context.registers.get(register)
            variable.slot = old.slot if isinstance(old, Variable) and old.slot.named else variable.slot
        return context._replace(registers=context.registers | fresh)

    def _match(self, plan: Match, context: _Context) -> Expression:
        branches = []
        for patterns, body in [*plan.arms, (tuple(map(Var, plan.subjects)), plan.otherwise)]:
            inner = self._bind(occurrences(patterns), context)
            pattern = self._words.tuple([_expression(pattern, inner.registers) for pattern in patterns])
            branches.append(Branch(pattern, self._translate(body, inner)))
        return Cases(self._words.tuple([context.registers[each] for each in plan.subjects]), tuple(branches))

    def _invoke(self, plan: Invoke, context: _Context) -> Expression:
        mode = plan.mode
        arguments = [_expression(argument, context.registers) for argument in plan.arguments]
        _lend_names([context.procedure.registers[register] for register in plan.results], arguments)
        callee = self._to_inline(mode)

        def go_on(values: Sequence[Expression]) -> Expression:
            registers = context.registers | dict(zip(plan.results, values, strict=True))
            return self._translate(plan.body, context._replace(registers=registers))

        if callee and sum(isinstance(node, Return) for node in nodes(callee.body)) == 1:
            return self._enter(callee, arguments, go_on, context.fail)
        optional = context.fail is not None
        results = [self._bind(plan.results, context).registers[register] for register in plan.results]
        pattern = self._pack(mode, ~mode.known, results)
        if callee and not isinstance(mode.key, Exit):
            wrap = self._words.some if optional else lambda value: value
            fail = self._words.none if optional else None
            value = self._enter(callee, arguments, lambda values: wrap(self._words.tuple(values)), fail)
        else:
            pattern = self._pack_typed(mode, ~mode.known, results, plan.instance)
            value = self._call(mode, optional, self._pack_typed(mode, mode.known, arguments, plan.instance))
        if context.fail is None:
            return let(pattern, value, go_on(results))
        branches = (
            Branch(self._words.some(pattern), go_on(results)),
            Branch(self._words.none(), context.fail()),
        )
        return Cases(value, branches)

    def _to_inline(self, mode: Mode) -> Procedure | None:
        """Never one that its own copy would hold again."""
        reached = [mode]
        for each in reached:
            found = self._minor(each)
            inner = callees(found.body) if found else []
            if mode in inner:
                return None
            reached += [callee for callee in inner if callee not in reached]
        return self._minor(mode)

    def _minor(self, mode: Mode) -> Procedure | None:
        """What the source has no name for, and helpers that would only move their arguments about."""
        if self._is_original(mode):
            return None
        found = procedure(self._knowledge, mode)
        is_inverse = mode.known == summary(self._knowledge, mode.key).outputs
        is_trivial = found and isinstance(found.body, Return) and not is_inverse
        return (
            found if is_trivial or isinstance(restated(mode.key), CaseOf | Entered | Exit | Table) else None
        )

    def _attempt(self, options: Sequence[Plan], context: _Context) -> Expression:
        first, *rest = options
        if not rest:
            return self._translate(first, context)
        if sum(isinstance(node, Fail | Invoke) for node in nodes(first)) <= _FAILURES_REPEATED:
            return self._translate(first, context._replace(fail=lambda: self._attempt(rest, context)))
        words = self._words
        tried = context._replace(succeed=lambda values: words.some(words.tuple(values)), fail=words.none)
        count = next((len(node.values) for node in nodes(first) if isinstance(node, Return)), 0)
        values = [Variable(Slot("", ANY_TYPE)) for _ in range(count)]
        found = Branch(words.some(words.tuple(values)), context.succeed(values))
        return Cases(
            self._translate(first, tried), (found, Branch(words.none(), self._attempt(rest, context)))
        )


def _guarded_difference(plan: Compare) -> Calculate | None:
    """What follows a test that does no more than keep a difference from going below zero."""
    ways = (
        (plan.then, plan.otherwise, plan.left - plan.right),
        (plan.otherwise, plan.then, plan.right - plan.left - 1),
    )
    for fails, goes_on, natural in ways if plan.sign == "<" else ():
        is_difference = isinstance(goes_on, Calculate) and goes_on.operation == "difference"
        if (
            isinstance(fails, Fail)
            and isinstance(goes_on, Calculate)
            and is_difference
            and goes_on.operands[0] - goes_on.operands[1] == natural
        ):
            return goes_on
    return None


def _lend_names(results: Sequence[Slot], arguments: Sequence[Expression]) -> None:
    """What is about to be turned back into `r` is best called `r` too."""
    for argument in arguments:
        if isinstance(argument, Variable) and not argument.slot.named:
            alike = [slot for slot in results if slot.named and slot.type == argument.slot.type]
            argument.slot = alike[0] if len(alike) == 1 else argument.slot


def _select(layout: Layout, mask: int, supply: Iterator[Expression], whole: bool) -> list[Expression]:
    """The chosen parts, put together as far as they make up whole fields."""
    count = len(part_types(layout))
    if isinstance(layout, Part):
        return [next(supply)] if mask & 1 else []
    whole = ~mask & ((1 << count) - 1) == 0 and (whole or count > 0)
    items = []
    for field in layout.fields:
        items += _select(field, mask, supply, whole)
        mask >>= len(part_types(field))
    return [Make(layout.name, tuple(items))] if whole else items


def _expression(pattern: Pattern, registers: dict[int, Expression]) -> Expression:
    if isinstance(pattern, Var):
        return registers[pattern.index]
    if isinstance(pattern, Lit):
        return Constant(pattern.value)
    if isinstance(pattern, Con):
        return Make(pattern.name, tuple([_expression(field, registers) for field in pattern.fields]))
    expression = registers[pattern.base.index]
    for _ in range(pattern.count):
        expression = Make("suc", (expression,))
    return expression
