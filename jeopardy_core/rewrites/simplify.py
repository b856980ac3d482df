"""The paths that proofs and plans start from: arithmetic as constraints, and constants worked out.

Searches, traces and blame use the relations as they are written.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from jeopardy_core.arithmetic.polynomials import equals, variable
from jeopardy_core.core import Lit
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.constraints import (
    Constraint,
    constraint,
    fold_constraints,
    is_constraint,
    is_contradictory,
    is_equation,
)
from jeopardy_core.logic.domains import census
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import definition, signature
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge, remembered
from jeopardy_core.logic.layouts import parts_of, put_together, take_apart
from jeopardy_core.logic.paths import Call, Key, Path, Relation
from jeopardy_core.logic.patterns import bits
from jeopardy_core.logic.relations import Derived, Primitive, Restatement, relation, summary
from jeopardy_core.logic.terms import Slot, Term, Unknown, construct, fits, settle
from jeopardy_core.records import record
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.numbers.closed_forms import closed_form, evaluator, guessed_form
from jeopardy_core.rewrites.numbers.pieces import ClosedForm, Outcome, Piece, Ratio, numeric_input
from jeopardy_core.rewrites.recursions import consumed_parts
from jeopardy_core.values import Value

Constants: TypeAlias = tuple[tuple[int, Value], ...]
"""Some parts with their values, each small enough to hash."""

LARGEST_CONSTANT = 3_000
_CALLS_FOR_A_CONSTANT = 2_000
_STEPS_FOR_A_TABLE = 4_000
_STEPS_FOR_A_WRAPPER = 30
_STEPS_FOR_A_TEST = 400
_DEEPEST_WRAPPER = 3
_MAX_UNSETTLED = 40
_MAX_EQUATIONS = 8


@record(frozen=True)
class Simplified(Restatement):
    def own_calls(self) -> Key:
        return self.key

    def build(self, knowledge: Knowledge) -> Relation:
        return simplified(knowledge, self.key)


@record(frozen=True)
class Unsimplified(Restatement):
    """Where each of a row of arithmetic helpers can be undone, their equations together may be too much."""

    def paths(self, knowledge: Knowledge) -> tuple[Path, ...]:
        return relation(knowledge, self.key).paths


def has_lost_helpers(knowledge: Knowledge, key: Key) -> bool:
    found = relation(knowledge, key)
    callees = [call.key for path in found.paths for call in path.calls if isinstance(call.key, str)]
    is_changed = not found.recursive and simplified(knowledge, key) is not found
    return is_changed and any(
        [not summary(knowledge, each).recursive and _arithmetic(knowledge, each) for each in callees]
    )


def simplified(knowledge: Knowledge, key: Key) -> Relation:
    """Its `key` is the one given, unless something has changed."""
    assert not isinstance(key, Primitive), "a primitive has no paths to unfold"
    return relation(knowledge, key) if isinstance(key, Derived) else _simplified(knowledge, key)


def recurs(knowledge: Knowledge, key: Key) -> bool:
    """It is recursive, and has no closed form that makes it not so."""
    return summary(knowledge, key).recursive and not (isinstance(key, str) and closed_form(knowledge, key))


@remembered
def _simplified(knowledge: Knowledge, key: Key) -> Relation:
    found = relation(knowledge, key)
    if found.recursive and isinstance(key, str) and (form := closed_form(knowledge, key)):
        return replace(found, key=Simplified(key), paths=_as_paths(knowledge, found, form), recursive=False)
    if isinstance(key, str) and _is_test(knowledge, key) and (test := _arithmetic(knowledge, key)):
        return replace(found, key=Simplified(key), paths=test.paths)
    return _calls_simplified(knowledge, key)


@remembered
def _calls_simplified(knowledge: Knowledge, key: Key) -> Relation:
    found, home = relation(knowledge, key), summary(knowledge, key).home
    paths = [each for path in found.paths for each in simplify(knowledge, path, home)]
    return found if tuple(paths) == found.paths else replace(found, key=Simplified(key), paths=tuple(paths))


def _as_paths(knowledge: Knowledge, found: Relation, form: ClosedForm) -> tuple[Path, ...]:
    return tuple(path for piece in form if piece.outcome for path in _piece_as_paths(knowledge, found, piece))


def _piece_as_paths(knowledge: Knowledge, found: Relation, piece: Piece) -> list[Path]:
    assert found.layouts is not None and piece.outcome is not None
    count = found.input_count
    number = Slot("", found.parts[0].type)
    terms = [Unknown(number) for _ in range(count + 2)]
    conditions = piece.region.conditions(count)

    def build(outcome: Outcome) -> Term:
        if not isinstance(outcome, Ratio):
            return construct(outcome[0], [build(field) for field in outcome[1:]])
        conditions.append(equals(variable(len(terms)) * outcome.denominator, outcome.numerator))
        terms.append(Unknown(number))
        return terms[-1]

    draft = Draft()
    draft.head = terms[:count] + (take_apart(knowledge, found.layouts[1], build(piece.outcome), []) or [])
    draft.state.goals += [constraint(each, terms) for each in conditions]
    return draft.paths()


def simplify(knowledge: Knowledge, path: Path, home: frozenset[tuple[str, ...]]) -> list[Path]:
    """No call into `home` is touched, as its own simplification may be waiting for this one."""
    if not any([_may_simplify(knowledge, call, home) for call in path.calls]):
        return [path]
    draft = Draft(path)
    is_changed = False
    while True:
        steps = [_simplify_call(knowledge, draft, goal, home) for goal in draft.goals]
        if False in steps or not fold_constraints(draft.state):
            return []
        if True not in steps:
            return draft.paths() if is_changed or any(map(is_constraint, draft.state.goals)) else [path]
        is_changed = True


def _may_simplify(knowledge: Knowledge, call: Call, home: frozenset[tuple[str, ...]]) -> bool:
    if not isinstance(call.key, str):
        return isinstance(call.key, Constraint | Table)
    shape = summary(knowledge, call.key)
    if not shape.functional or shape.home & home:
        return False
    has_constant = any(isinstance(call.parts[part], Lit) for part in bits(shape.inputs))
    return has_constant or not shape.inputs or _arithmetic(knowledge, call.key) is not None


class _Arithmetic(NamedTuple):
    paths: tuple[Path, ...]
    """With constraints, and no other calls."""
    depth: int
    """How many functions lie between it and a closed form."""


def _arithmetic(knowledge: Knowledge, name: str) -> _Arithmetic | None:
    if not summary(knowledge, name).recursive:
        return _wrapped_arithmetic(knowledge, name) if numeric_input(knowledge, name) else None
    return None if recurs(knowledge, name) else _Arithmetic(simplified(knowledge, name).paths, 0)


@remembered
def _wrapped_arithmetic(knowledge: Knowledge, name: str) -> _Arithmetic | None:
    """For a function such as `at-most (a, b) = not (less (b, a))`."""
    below = [_arithmetic(knowledge, callee) for callee in sorted(definition(knowledge, name).callees)]
    depth = 1 + max([each.depth for each in below if each], default=_DEEPEST_WRAPPER)
    if depth > _DEEPEST_WRAPPER:
        return None
    found = relation(knowledge, name)
    # A comparison is worth guessing, as a closed form has the fewest cases that there can be.
    is_test = _is_test(knowledge, name)
    form = guessed_form(knowledge, name) if is_test else None
    steps = _STEPS_FOR_A_TEST if is_test else _STEPS_FOR_A_WRAPPER
    paths = _as_paths(knowledge, found, form) if form else _unfolded(knowledge, name, (), steps)
    return None if paths is None else _Arithmetic(paths, depth)


def _is_test(knowledge: Knowledge, name: str) -> bool:
    return (
        not summary(knowledge, name).recursive and census(knowledge, signature(knowledge, name).output).finite
    )


def _simplify_call(
    knowledge: Knowledge, draft: Draft, goal: Goal, home: frozenset[tuple[str, ...]]
) -> bool | None:
    """True if it has changed the draft, and False if it has found that the call has no answer."""
    key, state = goal.key, draft.state
    if not isinstance(key, str | Table):
        return None
    shape = summary(knowledge, key)
    if not shape.functional or shape.home & home:
        return None
    found = simplified(knowledge, key) if isinstance(key, Table) else _arithmetic(knowledge, key)
    if found is not None and len(paths := state.candidates(goal, found.paths)) <= 1:
        return bool(paths) and draft.unfold(goal, paths[0])
    if isinstance(key, Table):
        return None
    constants = constants_of(goal, shape.inputs, state)
    if len(constants) == shape.inputs.bit_count():
        with suppress(Exhausted):
            result = _evaluate(knowledge, key, constants)
            state.discharge(goal)
            return result is not None and state.equate(goal.parts[len(constants) :], result)
    elif shape.recursive and any(consumed_parts(knowledge, key) >> part & 1 for part, _ in constants):
        table = Table(key, constants)
        if _rows(knowledge, table) is not None:
            draft.replace(goal, [Goal(table, without(goal.parts, constants), goal.scope, goal.origin)])
            return True
    return None


def constants_of(goal: Goal, parts: int, state: Conjunction) -> Constants:
    values = [(part, settle(goal.parts[part], state.trail)) for part in bits(parts)]
    return tuple(
        each for each in values if type(each[1]) is not Unknown and fits([each[1]], LARGEST_CONSTANT)
    )


def without(parts: Sequence[Term], constants: Constants) -> list[Term]:
    fixed = dict(constants)
    return [each for part, each in enumerate(parts) if part not in fixed]


def _evaluate(knowledge: Knowledge, name: str, constants: Constants) -> list[Term] | None:
    layouts = relation(knowledge, name).layouts
    assert layouts is not None
    argument = put_together(layouts[0], (value for _, value in constants))
    result = evaluator(knowledge, _CALLS_FOR_A_CONSTANT).run(name, argument, _CALLS_FOR_A_CONSTANT)
    if result is not None and not fits([result], LARGEST_CONSTANT):
        raise Exhausted
    return None if result is None else parts_of(layouts[1], result)


@record(frozen=True)
class Table(Derived):
    """A recursion over a constant, unfolded to its end: a path for each entry. The constant is no part."""

    key: str
    constants: Constants

    def bases(self) -> tuple[Key, ...]:
        return (self.key,)

    def is_functional(self, knowledge: Knowledge) -> bool:
        return True

    def build(self, knowledge: Knowledge) -> Relation:
        base, rows = relation(knowledge, self.key), _rows(knowledge, self)
        assert rows is not None
        slots = tuple(without(base.parts, self.constants))
        return Relation(self, slots, base.input_count - len(self.constants), rows, False, place=base.place)


@remembered
def _rows(knowledge: Knowledge, table: Table) -> tuple[Path, ...] | None:
    return _unfolded(knowledge, table.key, table.constants, _STEPS_FOR_A_TABLE)


def _unfolded(knowledge: Knowledge, name: str, constants: Constants, steps: int) -> tuple[Path, ...] | None:
    """None unless every call can be unfolded away. Rounds of arithmetic are better undone one at a time."""
    fixed = dict(constants)
    slots = relation(knowledge, name).parts
    parts = [fixed[part] if part in fixed else Unknown(slot) for part, slot in enumerate(slots)]
    state, budget = Conjunction(), Budget(knowledge, steps)
    state.goals.append(Goal(name, parts))
    rows: list[Path] = []
    own = _calls_simplified(knowledge, name).paths

    def visit() -> None:
        goals = [goal for goal in state.pending() if not is_constraint(goal)]
        if not goals:
            if sum(map(is_equation, state.pending())) > _MAX_EQUATIONS:
                raise Exhausted
            rows.extend(Draft(replace(state.freeze(without(parts, constants)), choices=())).paths())
            return
        goal = next((goal for goal in goals if _will_end(knowledge, goal, state)), None)
        if goal is None or len(state.pending()) > _MAX_UNSETTLED + len(rows):
            raise Exhausted
        mark = state.mark()
        paths = simplified(knowledge, goal.key).paths if goal.key != name else own
        for path in paths:
            budget.spend()
            is_fork = len(paths) > 1 and any(isinstance(call.key, Constraint) for call in path.calls)
            if (
                state.unfold(goal, path)
                and fold_constraints(state)
                and not (is_fork and is_contradictory(state))
            ):
                visit()
            state.undo(mark)

    try:
        visit()
    except Exhausted:
        return None
    return tuple(rows)


def _will_end(knowledge: Knowledge, goal: Goal, state: Conjunction) -> bool:
    return not recurs(knowledge, goal.key) or bool(
        constants_of(goal, consumed_parts(knowledge, goal.key), state)
    )
