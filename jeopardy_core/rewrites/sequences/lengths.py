"""Cutting a concatenation where the length of its first piece is known from elsewhere."""

from jeopardy_core.arithmetic.linear import null_space, primitive
from jeopardy_core.arithmetic.polynomials import ONE, Condition, Polynomial, combine, equals
from jeopardy_core.logic.constraints import constraint
from jeopardy_core.logic.domains import erased, is_list, is_numeric
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.relations import Derived, relation
from jeopardy_core.logic.terms import Node, Slot, Succ, Term, Unknown, unknowns
from jeopardy_core.records import record
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.sequences.fusion import item_type
from jeopardy_core.rewrites.sequences.joins import JOIN, copy_in, split_copy
from jeopardy_core.rewrites.sizes import Measured, size_is_length
from jeopardy_core.types import DataRef, Type, substitute
from jeopardy_core.values import NIL


@record(frozen=True)
class _OnLists(Derived):
    key: Key
    type: Type
    number: Type

    def bases(self) -> tuple[Key, ...]:
        return (self.key,)

    def is_functional(self, knowledge: Knowledge) -> bool:
        return True


@record(frozen=True)
class Length(_OnLists):
    def build(self, knowledge: Knowledge) -> Relation:
        slots = Slot("", self.type), Slot("", self.number)
        rest, count = map(Unknown, slots)
        empty, more = Draft(), Draft()
        empty.head = [NIL, 0]
        more.head = [Node("cons", [Unknown(Slot("", item_type(knowledge, self.type))), rest]), Succ(1, count)]
        more.state.goals.append(Goal(self, [rest, count]))
        return Relation(self, slots, 1, (*empty.paths(), *more.paths()), True)


@record(frozen=True)
class Cut(_OnLists):
    """A number and a list; then that many of its items, and the others."""

    def build(self, knowledge: Knowledge) -> Relation:
        slots = Slot("", self.number), Slot("", self.type), Slot("front", self.type), Slot("back", self.type)
        count, whole, front, back = map(Unknown, slots)
        first = Unknown(Slot("", item_type(knowledge, self.type)))
        empty, more = Draft(), Draft()
        empty.head = [0, whole, NIL, whole]
        more.head = [Succ(1, count), Node("cons", [first, whole]), Node("cons", [first, front]), back]
        more.state.goals.append(Goal(self, [count, whole, front, back]))
        return Relation(self, slots, 2, (*empty.paths(), *more.paths()), True)


def cut_by_length(knowledge: Knowledge, found: Relation, path: Path) -> list[Path]:
    draft = Draft(path)
    copies = [(goal, copy) for goal in draft.goals if (copy := copy_in(knowledge, goal.key))]
    numbers = knowledge.owner("suc")
    if (
        not copies
        or numbers is None
        or not numbers.numeric
        or numbers != knowledge.owner("zero")
        or not size_is_length(knowledge)
    ):
        return [path]
    measured = Measured(knowledge, draft.goals)
    equations = [polynomial for polynomial, sign in measured.conditions() if sign == "="]
    fronts = [measured.size(goal.parts[copy.part]) for goal, copy in copies]
    terms: list[Term] = measured.numbering.unknowns
    is_changed = False
    for (goal, copy), front in reversed(list(zip(copies, fronts, strict=True))):
        count = Unknown(Slot("", DataRef(numbers.key)))
        # Its own result is at hand by the time a call is undone, and so may be the numbers that were given.
        for known in (
            draft.head[found.input_count :],
            [*draft.head[found.input_count :], goal.parts[-1]],
            draft.head,
        ):
            usable = [
                each
                for each in unknowns(known)
                if each in measured.numbering.numbers
                and (
                    is_numeric(knowledge, each.type)
                    or (known is not draft.head and is_list(knowledge, each.type))
                )
            ]
            indices = [measured.numbering.numbers[each] for each in usable]
            if equation := _in_terms_of(front, indices, equations, len(terms)):
                break
        else:
            continue
        type_ = relation(knowledge, goal.key).parts[-1].type
        type_ = substitute(type_, erased([type_]))
        sizes = dict(enumerate([*terms, count]))
        for index in equation.variables():
            if not is_numeric(knowledge, sizes[index].type):
                whole, sizes[index] = sizes[index], Unknown(count.slot)
                length = Length(goal.key, substitute(whole.type, erased([whole.type])), count.type)
                draft.state.goals.append(Goal(length, [whole, sizes[index]], {}))
        draft.state.goals.append(constraint(Condition(equation, "="), sizes))
        if not split_copy(knowledge, draft, goal, copy):
            return []
        join = next(each for each in draft.goals if each.key == JOIN)
        cut = Goal(Cut(goal.key, type_, count.type), [count, join.parts[2], *join.parts[:2]], {}, goal.origin)
        draft.replace(join, [cut])
        is_changed = True
    return draft.paths() if is_changed else [path]


def _in_terms_of(
    size: Polynomial, known: list[int], equations: list[Polynomial], name: int
) -> Polynomial | None:
    """An equation that follows, between the variable `name`, which stands for the size, and known ones."""
    rows = [*equations, equals(size, Polynomial({(name,): 1})).polynomial]
    hidden = {m for row in rows for m in row if m not in (ONE, (name,)) and not set(m) <= set(known)}
    columns = [Polynomial({(i,): row[m] for i, row in enumerate(rows) if m in row}) for m in sorted(hidden)]
    for weights in null_space(columns, [(index,) for index in range(len(rows))]):
        total = combine((weight, rows[index]) for (index,), weight in weights.items())
        if (name,) in total:
            return primitive(total)
    return None
