"""Whether a mode has a plan all the way down, and whether that plan ends on every value it may be given."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import product
from operator import eq
from typing import NamedTuple

from jeopardy_core.arithmetic.polynomials import Condition, at_most, below, combine, equals, variable
from jeopardy_core.arithmetic.solver import System
from jeopardy_core.core import Var
from jeopardy_core.invertibility.plans import (
    Attempt,
    Calculate,
    Compare,
    Invoke,
    Match,
    Plan,
    Procedure,
    callees,
)
from jeopardy_core.invertibility.procedures import make_procedure, procedure
from jeopardy_core.invertibility.termination import Graph, is_smaller, no_endless_descent
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import constraint
from jeopardy_core.logic.frames import Frame, Freezer, Goal
from jeopardy_core.logic.functions import is_parameter
from jeopardy_core.logic.groups import Family, family_of, members, worst_reached
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Primitive, relation, summary
from jeopardy_core.logic.sketches import top
from jeopardy_core.logic.terms import Term, resolve
from jeopardy_core.rewrites.sizes import Measured


class Prospect(IntEnum):
    SEARCHES = 0
    MAY_NOT_END = 1
    ENDS = 2


@remembered
def prospect(knowledge: Knowledge, first: Mode) -> Prospect:
    """Of the mode and of all that it calls, the worst. A parameter is given the benefit of the doubt."""
    if is_parameter(knowledge, first.key):
        return Prospect.ENDS
    family = family_of(knowledge, first)
    shared = _prospects_in_family(knowledge, family) if family else {}
    return shared[first] if first in shared else _prospects_from(knowledge, [first])[first]


@remembered
def _prospects_in_family(knowledge: Knowledge, family: Family) -> dict[Mode, Prospect]:
    modes = members(knowledge, family, relation)
    return _prospects_from(knowledge, modes) if modes else {}


def _prospects_from(knowledge: Knowledge, starts: list[Mode]) -> dict[Mode, Prospect]:
    """And of all that they call within their group."""
    shape = summary(knowledge, starts[0].key)
    beyond: dict[Mode, Prospect] = {}
    within: dict[Mode, list[Mode]] = {mode: [] for mode in starts}
    pending = list(starts)
    for mode in pending:
        # Most functions are not recursive, and their plans would only take up memory.
        planned = (procedure if shape.recursive or mode != starts[0] else make_procedure)(knowledge, mode)
        beyond[mode] = Prospect.ENDS if planned else Prospect.SEARCHES
        for callee in callees(planned.body) if planned else ():
            if isinstance(mode.key, Primitive) and callee == mode:
                continue  # Its theory answers for its own recursion.
            if not summary(knowledge, callee.key).home & shape.home:
                beyond[mode] = min(beyond[mode], prospect(knowledge, callee))
                continue
            within[mode].append(callee)
            if callee not in within:
                within[callee] = []
                pending.append(callee)

    def grade(cycle: list[Mode]) -> Prospect:
        found = min([beyond[mode] for mode in cycle])
        if found != Prospect.ENDS or (len(cycle) == 1 and cycle[0] not in within[cycle[0]]):
            return found
        calls = {mode: _calls(knowledge, mode) for mode in cycle}
        ends = any(no_endless_descent(knowledge, _graphs(calls, by_shape)) for by_shape in (False, True))
        return found if ends else Prospect.MAY_NOT_END

    return worst_reached(within, grade)


class _Call(NamedTuple):
    """A call within a group. Outermost constructors, where they are known, tell which calls can follow it."""

    callee: Mode
    needs: tuple[str | None, ...]
    gives: tuple[str | None, ...]
    arcs: frozenset[tuple[int, int, bool]]


def _graphs(calls: dict[Mode, list[_Call]], by_shape: bool) -> dict[object, list[Graph]]:
    found: dict[object, list[Graph]] = {}
    for mode, call in [(mode, call) for mode, each in calls.items() for call in each]:
        shapes = {each.needs * by_shape: None for each in calls.get(call.callee, ())}
        fitting = [
            s for s in shapes if all(None in pair or eq(*pair) for pair in zip(call.gives, s, strict=False))
        ]
        source = mode, call.needs * by_shape
        found.setdefault(source, []).extend(Graph(source, (call.callee, each), call.arcs) for each in fitting)
    return found


@remembered
def _calls(knowledge: Knowledge, mode: Mode) -> list[_Call]:
    found = procedure(knowledge, mode)
    assert found is not None
    return list(dict.fromkeys(_Walk(knowledge, found).calls(found.body)))


class _Walk:
    """Follows each way through a plan, collecting what its tests and calls say of the registers' sizes."""

    def __init__(self, knowledge: Knowledge, found: Procedure) -> None:
        self._knowledge, self._procedure = knowledge, found
        self._state, frame = Conjunction(), Frame(found.registers)
        self._registers = [frame.build(Var(register)) for register in range(len(found.registers))]
        self._build = frame.build

    def calls(self, plan: Plan) -> Iterator[_Call]:
        state = self._state
        mark = state.mark()
        if isinstance(plan, Match):
            for patterns, body in plan.arms:
                if state.equate(
                    [self._registers[each] for each in plan.subjects], [*map(self._build, patterns)]
                ):
                    yield from self.calls(body)
                state.undo(mark)
            yield from self.calls(plan.otherwise)
        elif isinstance(plan, Attempt):
            for option in plan.options:
                yield from self.calls(option)
        elif isinstance(plan, Compare):
            test = (below if plan.sign == "<" else equals)(plan.left, plan.right)
            yield from self._given([test], plan.then)
            yield from self._given([test.negated()], plan.otherwise)
        elif isinstance(plan, Calculate):
            yield from self._given(_facts(plan), plan.body)
        elif isinstance(plan, Invoke):
            yield from self._invoke(plan)
        state.undo(mark)

    def _given(self, conditions: list[Condition], plan: Plan) -> Iterator[_Call]:
        mark = self._state.mark()
        self._state.goals += [constraint(each, self._registers) for each in conditions]
        yield from self.calls(plan)
        self._state.undo(mark)

    def _invoke(self, plan: Invoke) -> Iterator[_Call]:
        knowledge, (key, known) = self._knowledge, plan.mode
        arguments = [self._build(each) for each in plan.arguments]
        if summary(knowledge, key).home & summary(knowledge, self._procedure.mode.key).home:
            parameters = [self._registers[each] for each in self._procedure.parameters]
            needs, gives = (tuple(top(resolve(each)) for each in terms) for terms in (parameters, arguments))
            yield _Call(plan.mode, needs, gives, frozenset(self._arcs(parameters, arguments)))
        if not isinstance(key, Primitive):
            given, results = iter(arguments), (self._registers[each] for each in plan.results)
            parts = [
                next(given if known >> part & 1 else results)
                for part in bits(summary(knowledge, key).everything)
            ]
            self._state.goals.append(Goal(key, parts))
        yield from self.calls(plan.body)

    def _arcs(self, parameters: list[Term], arguments: list[Term]) -> Iterator[tuple[int, int, bool]]:
        """Each part is measured by all its constructors and by its own type's, and all by their sum."""
        freezer = Freezer()
        for (start, whole), (end, part) in product(enumerate(parameters), enumerate(arguments)):
            if (smaller := is_smaller(freezer.pattern(part), freezer.pattern(whole))) is not None:
                yield ~start, ~end, smaller
        measured = Measured(self._knowledge, self._state.goals)
        system = System(measured.conditions())
        sizes = [[measured.size(each) for each in terms] for terms in (parameters, arguments)]
        befores, afters = ([combine((1, size) for size in each), *each] for each in sizes)
        for (start, before), (end, after) in product(enumerate(befores), enumerate(afters)):
            if (start == 0) == (end == 0) and system.entails(at_most(after, before)):
                yield start, end, system.entails(below(after, before))


def _facts(plan: Calculate) -> list[Condition]:
    (first, *others), (result, *remainder) = plan.operands, map(variable, plan.results)
    if plan.operation == "division":
        return [equals(first, result * others[0] + remainder[0]), below(remainder[0], others[0])]
    return [equals(result, first - others[0] if others else first)]
