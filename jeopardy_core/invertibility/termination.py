"""Whether what is known of a call bounds its recursion (size-change graphs, after Lee, Jones and Ben-Amram).

This only chooses between ways of running a call that give the same answers, so no verdict rests on it.
"""

from collections import Counter
from itertools import chain, product, starmap
from typing import Any, NamedTuple

from jeopardy_core.core import Con, Lit, Pattern, Suc, Var
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.groups import Family, family_of, members, worst_reached
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.loops import Loop, loop
from jeopardy_core.logic.paths import Key, Mode, Path
from jeopardy_core.logic.patterns import bits, occurrences
from jeopardy_core.logic.relations import relation, summary
from jeopardy_core.logic.terms import identical

_BUDGET = 2_000
_STEPS_PER_NODE = 40


class Graph(NamedTuple):
    source: Any
    target: Any
    arcs: frozenset[tuple[int, int, bool]]
    """A known part of the source, a part of the target that is no larger, and whether it is smaller."""


def is_bounded(knowledge: Knowledge, mode: Mode) -> bool:
    """On every cycle of calls within its group, some known part shrinks."""
    if isinstance(mode.key, str) and not summary(knowledge, mode.key).recursive:
        return True
    return _is_bounded(knowledge, mode)


@remembered
def _is_bounded(knowledge: Knowledge, mode: Mode) -> bool:
    family = family_of(knowledge, mode)
    shared = _bounded_in_family(knowledge, family) if family else {}
    return shared[mode] if mode in shared else _bounded_from(knowledge, [mode])[mode]


@remembered
def _bounded_in_family(knowledge: Knowledge, family: Family) -> dict[Mode, bool]:
    return _bounded_from(knowledge, members(knowledge, family, relation))


def _bounded_from(knowledge: Knowledge, starts: list[Mode]) -> dict[Mode, bool]:
    def descends(cycle: list[Mode]) -> bool:
        return no_endless_descent(knowledge, {mode: graphs[mode] for mode in cycle})

    try:
        graphs = _call_graphs(knowledge, starts)
    except Exhausted:
        return dict.fromkeys(starts, False)
    return worst_reached({mode: [it.target for it in own] for mode, own in graphs.items()}, descends)


def no_endless_descent(knowledge: Knowledge, direct: dict[Any, list[Graph]]) -> bool:
    """Calls that leave `direct` are ignored. False too if there are too many ways to chain the others."""
    budget = Budget(knowledge, _BUDGET + _STEPS_PER_NODE * len(direct))
    try:
        return _every_cycle_descends(_contracted(direct, budget), budget)
    except Exhausted:
        return False


def _contracted(direct: dict[Any, list[Graph]], budget: Budget) -> dict[Any, list[Graph]]:
    """The same endless chains of calls, with a bypass round each node that has one caller or one callee.

    A ring so becomes one node, where the closure would have a graph for each pair of them.
    """
    leaving = {node: {it for it in own if it.target in direct} for node, own in direct.items()}
    entering: dict[Any, set[Graph]] = {node: set() for node in direct}
    for graph in chain.from_iterable(leaving.values()):
        entering[graph.target].add(graph)
    for node in direct:
        before, after = entering[node], leaving[node]
        if before & after or min(len({it.source for it in before}), len({it.target for it in after})) > 1:
            continue
        budget.spend(len(before) * len(after))
        for graph in before:
            leaving[graph.source].remove(graph)
        for graph in after:
            entering[graph.target].remove(graph)
        for graph in starmap(_compose, product(before, after)):
            leaving[graph.source].add(graph)
            entering[graph.target].add(graph)
        del leaving[node]
    return {node: list(own) for node, own in leaving.items()}


def _every_cycle_descends(direct: dict[Any, list[Graph]], budget: Budget) -> bool:
    closure = {graph for graphs in direct.values() for graph in graphs}
    pending = list(closure)
    while pending:
        graph = pending.pop()
        budget.spend(len(direct[graph.target]))
        longer = {_compose(graph, step) for step in direct[graph.target]} - closure
        closure |= longer
        pending += longer
    cycles = [graph for graph in closure if graph.source == graph.target and _compose(graph, graph) == graph]
    return all(any(start == end and smaller for start, end, smaller in graph.arcs) for graph in cycles)


def _call_graphs(knowledge: Knowledge, starts: list[Mode]) -> dict[Mode, list[Graph]]:
    budget = Budget(knowledge, _BUDGET + _STEPS_PER_NODE * len(starts))
    graphs: dict[Mode, list[Graph]] = {mode: [] for mode in starts}
    home = summary(knowledge, starts[0].key).home if starts else frozenset()
    pending = list(starts)
    for mode in pending:
        for path in relation(knowledge, mode.key).paths:
            for call in path.calls:
                if not call.assumed and summary(knowledge, call.key).home & home:
                    budget.spend()
                    arcs = frozenset(
                        (start, end, smaller)
                        for start in bits(mode.known)
                        for end, part in enumerate(call.parts)
                        if (smaller := is_smaller(part, path.head[start])) is not None
                    )
                    target = Mode(call.key, sum({1 << end for _, end, _ in arcs}))
                    graphs[mode].append(Graph(mode, target, arcs))
                    if target not in graphs:
                        graphs[target] = []
                        pending.append(target)
    return graphs


def _compose(first: Graph, second: Graph) -> Graph:
    arcs = {(a, d, one or other) for a, b, one in first.arcs for c, d, other in second.arcs if b == c}
    weaker = {(start, end, False) for start, end, smaller in arcs if smaller}
    return Graph(first.source, second.target, frozenset(arcs - weaker))


def is_smaller(part: Pattern, whole: Pattern) -> bool | None:
    """True if `part` always has fewer constructors than `whole`, False if never more, else None."""
    inner, outer = Counter(occurrences([part])), Counter(occurrences([whole]))
    slack = _constructors(whole) - _constructors(part) + outer.total() - inner.total()
    return slack > 0 if inner <= outer and slack >= 0 else None


def _constructors(pattern: Pattern) -> int:
    if isinstance(pattern, Con):
        return 1 + sum([_constructors(field) for field in pattern.fields])
    if isinstance(pattern, Var | Suc):
        return pattern.count if isinstance(pattern, Suc) else 0
    value = pattern.value
    return (
        value + 1 if isinstance(value, int) else 1 + sum([_constructors(Lit(field)) for field in value[1:]])
    )


@remembered
def runs_from_exit(knowledge: Knowledge, mode: Mode) -> bool:
    """It is a loop whose result is known, and whose known input neither bounds it nor says when it ends."""
    shape = summary(knowledge, mode.key)
    if not shape.recursive or not mode.known & shape.outputs or mode.known & shape.inputs == shape.inputs:
        return False
    found = loop(knowledge, mode.key)
    if found is None or is_bounded(knowledge, mode):
        return False
    known = _always_known(knowledge, found, mode.known & shape.inputs)
    return not all(
        [_exclusive(knowledge, step, exit_, known) for step in found.steps for exit_ in found.exits]
    )


def _always_known(knowledge: Knowledge, found: Loop, known: int) -> int:
    """The known parts of the state that every step can compute from known parts."""
    while True:
        kept = known
        for step in found.steps:
            variables = _computable(knowledge, step, known)
            following = step.head[len(step.head) // 2 :]
            kept &= sum(
                1 << i for i, part in enumerate(following) if variables.issuperset(occurrences([part]))
            )
        if kept == known:
            return known
        known = kept


def _computable(knowledge: Knowledge, path: Path, known: int) -> set[int]:
    variables = set(occurrences(path.head[part] for part in bits(known)))
    for call in path.calls:
        if variables.issuperset(
            occurrences(call.parts[part] for part in _function_inputs(knowledge, call.key))
        ):
            variables.update(occurrences(call.parts))
    return variables


def _function_inputs(knowledge: Knowledge, key: Key) -> list[int]:
    shape = summary(knowledge, key)
    return bits(shape.inputs if shape.functional else shape.everything)


def _exclusive(knowledge: Knowledge, one: Path, other: Path, known: int) -> bool:
    """The known parts, and what can be computed from them, tell the two paths apart."""
    state = Conjunction()
    left, right = state.assume(one), state.assume(other, side=1)
    if not state.equate([left[part] for part in bits(known)], [right[part] for part in bits(known)]):
        return True
    for first in state.goals[: len(one.calls)]:
        inputs = _function_inputs(knowledge, first.key)
        for second in state.goals[len(one.calls) :]:
            alike = first.key == second.key and all(
                identical(first.parts[i], second.parts[i]) for i in inputs
            )
            if alike and not state.equate(first.parts, second.parts):
                return True
    return False
