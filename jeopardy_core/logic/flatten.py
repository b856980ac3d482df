"""From a function in the core language to its paths."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from jeopardy_core.core import Apply, Branch, Case, Function, Var
from jeopardy_core.core import Term as CoreTerm
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.domains import census
from jeopardy_core.logic.frames import Frame, Goal
from jeopardy_core.logic.functions import definition, mentions, outline, signature
from jeopardy_core.logic.guards import Unequal, solved_forms
from jeopardy_core.logic.knowledge import Budget, Exhausted, Knowledge
from jeopardy_core.logic.layouts import Layout, Product, layout, part_types, take_apart
from jeopardy_core.logic.paths import CaseOf, Choice, Key, Origin, Path, Relation
from jeopardy_core.logic.patterns import earlier_overlaps, occurrences
from jeopardy_core.logic.terms import ANY_TYPE, Node, Scope, Slot, Term, Unknown
from jeopardy_core.results import Place
from jeopardy_core.types import DataRef, Signature, Type, type_variables

_MAX_SPELLED_OUT = 12


def flatten(knowledge: Knowledge, key: str | CaseOf, staged: bool) -> Relation:
    """The relation of a function, or of one `case` in it.

    A `case` in tail position adds paths, unless `staged` is set and a call comes before it: a search
    would repeat that call for each branch.
    """
    name = key if isinstance(key, str) else key.function
    function = definition(knowledge, name)
    flattener = _Flattener(knowledge, function, staged)
    if isinstance(key, str):
        own = signature(knowledge, name)
        layouts = layout(knowledge, own.input), layout(knowledge, own.output)
        paths = flattener.paths(function.body, flattener.variable(0), layouts)
        recursive = name in function.callees or len(knowledge.group(name)) > 1
        return _relation(key, paths, layouts, recursive, Place(name, function.body.site))
    case = outline(knowledge, name).cases[key.number]
    subject, inputs, layouts = flattener.interface(case, Unknown(Slot("", flattener.subject_type(case))))
    paths = flattener.paths(case, inputs, layouts, subject)
    return _relation(key, paths, layouts, False, Place(name, case.site))


def branch_paths(
    knowledge: Knowledge, name: str, case: Case
) -> tuple[list[tuple[int, Path]], list[tuple[int, Path]]]:
    """A case's paths by branch, with only the result as head: of the bodies alone, and under first match."""
    flattener = _Flattener(knowledge, definition(knowledge, name), staged=False)
    layouts = Product("", ()), layout(knowledge, flattener.own_type(case.type))
    bodies = [
        (number, path)
        for number, branch in enumerate(case.branches)
        for path in flattener.paths(branch.body, ("",), layouts)
    ]
    taken = flattener.paths(case, ("",), layouts, Unknown(Slot("", flattener.subject_type(case))))
    return bodies, [(path.choices[0].number, path) for path in taken]


def _relation(
    key: Key, paths: list[Path], layouts: tuple[Layout, Layout], recursive: bool, place: Place
) -> Relation:
    inputs, outputs = part_types(layouts[0]), part_types(layouts[1])
    parts = []
    for index, type_ in enumerate(inputs + outputs):
        slots = [path.slots[part.index] for path in paths if isinstance(part := path.head[index], Var)]
        parts.append(Slot(next((slot.name for slot in slots if slot.named), ""), type_))
    return Relation(key, tuple(parts), len(inputs), tuple(paths), recursive, layouts, place)


class _Impossible(Exception):
    """The path being followed can never be taken."""


class _Flattener:
    def __init__(self, knowledge: Knowledge, function: Function, staged: bool) -> None:
        self._knowledge = knowledge
        self._function = function
        self._staged = staged
        self._visible = type_variables(function.signature.input) | type_variables(function.signature.output)
        self._outline = outline(knowledge, function.name)
        self._numbers = {case: number for number, case in enumerate(self._outline.cases)}
        self._frame = Frame(
            [
                Slot(name, self.own_type(type_), Place(function.name, site))
                for name, type_, site in function.variables
            ]
        )
        self._state = Conjunction()
        self._paths: list[Path] = []

    def own_type(self, type_: Type) -> Type:
        """The type without the variables that no caller can choose."""
        if isinstance(type_, int):
            return type_ if type_ in self._visible else ANY_TYPE
        return DataRef(type_.key, tuple([self.own_type(argument) for argument in type_.arguments]))

    def variable(self, index: int) -> Term:
        return self._frame.build(Var(index))

    def subject_type(self, case: Case) -> Type:
        return self.own_type(case.subject_type)

    def interface(self, case: Case, subject: Term) -> tuple[Term, Term, tuple[Layout, Layout]]:
        """A `case` as a function: of its subject, and of the variables it shares with the rest."""
        inside = Counter(mentions(case.branches))
        everywhere, ignored = self._outline.mentions, self._outline.ignored
        shared = {index for index, count in inside.items() if everywhere[index] > count} - ignored
        types = [self.subject_type(case), *(self._frame.slots[index].type for index in sorted(shared))]
        inputs = Node("", [subject, *(self.variable(index) for index in sorted(shared))])
        layouts = Product("", tuple(layout(self._knowledge, type_) for type_ in types))
        return subject, inputs, (layouts, layout(self._knowledge, self.own_type(case.type)))

    def paths(
        self, body: CoreTerm, inputs: Term, layouts: tuple[Layout, Layout], subject: Term = None
    ) -> list[Path]:
        self._inputs, self._layouts, self._paths = inputs, layouts, []
        mark = self._state.mark()
        if subject is None:
            self._finish(body)
        else:
            assert isinstance(body, Case)
            self._branch(body, subject)
        self._state.undo(mark)
        return self._paths

    def _finish(self, term: CoreTerm) -> None:
        """Follow a term in tail position to the end of each of its paths."""
        try:
            term = self._skip_lets(term)
            if isinstance(term, Case):
                subject = self._evaluate(term.scrutinee)
                if not (self._staged and self._state.goals):
                    self._branch(term, subject)
                    return
                result = self._call_case(term, subject)
            else:
                result = self._evaluate(term)
            self._emit(self._parts(self._layouts[0], self._inputs) + self._parts(self._layouts[1], result))
        except _Impossible:
            return

    def _branch(self, case: Case, subject: Term) -> None:
        state = self._state
        mark = state.mark()
        overlaps = earlier_overlaps([[branch.pattern] for branch in case.branches])
        for number, (branch, earlier) in enumerate(zip(case.branches, overlaps, strict=True)):
            state.choices.append(Choice(self._function.name, case.site, number, branch.site))
            if self._take(branch, subject, [case.branches[index] for index in earlier]):
                self._finish(branch.body)
            state.undo(mark)

    def _take(self, branch: Branch, subject: Term, earlier: Sequence[Branch]) -> bool:
        state = self._state
        patterns = [self._frame.build_universal(other.pattern, other.binds) for other in earlier]
        state.guards = state.guards + [Unequal(subject, pattern) for pattern in patterns]
        pattern = self._frame.build(branch.pattern)
        state.frames.append(self._frame.only(sorted(branch.binds)))
        return state.equate([subject], [pattern])

    def _skip_lets(self, term: CoreTerm) -> CoreTerm:
        while isinstance(term, Case) and len(term.branches) == 1:
            (branch,) = term.branches
            if term is self._function.body:
                self._state.choices.append(Choice(self._function.name, term.site, 0, branch.site))
            if not self._take(branch, self._evaluate(term.scrutinee), ()):
                raise _Impossible
            term = branch.body
        return term

    def _evaluate(self, term: CoreTerm) -> Term:
        term = self._skip_lets(term)
        if isinstance(term, Case):
            return self._call_case(term, self._evaluate(term.scrutinee))
        return self._apply(term) if isinstance(term, Apply) else self._frame.build(term)

    def _apply(self, term: Apply) -> Term:
        place = Place(self._function.name, term.site)
        generic = signature(self._knowledge, term.function)
        actual = Signature(self.own_type(term.signature.input), self.own_type(term.signature.output))
        argument = self._frame.build(term.argument)
        result = Unknown(Slot("", actual.input if term.inverted else actual.output, place))
        input_, output = (result, argument) if term.inverted else (argument, result)
        parts = self._parts(layout(self._knowledge, generic.input), input_)
        parts += self._parts(layout(self._knowledge, generic.output), output)
        self._state.goals.append(
            Goal(term.function, parts, _instance(generic, actual), Origin(place, term.inverted))
        )
        return result

    def _call_case(self, case: Case, subject: Term) -> Term:
        place = Place(self._function.name, case.site)
        _, inputs, layouts = self.interface(case, subject)
        result = Unknown(Slot("", self.own_type(case.type), place))
        parts = self._parts(layouts[0], inputs) + self._parts(layouts[1], result)
        key = CaseOf(self._function.name, self._numbers[case])
        self._state.goals.append(Goal(key, parts, None, Origin(place, False)))
        return result

    def _parts(self, layout: Layout, term: Term) -> list[Term]:
        parts = take_apart(self._knowledge, layout, term, self._state.trail)
        if parts is None:
            raise _Impossible
        return parts

    def _emit(self, head: list[Term]) -> None:
        state = self._state
        if not state.consistent():
            return
        spelled_out = self._spell_out(head) if state.guards else None
        for path in [state.freeze(head)] if spelled_out is None else spelled_out:
            if all(census(self._knowledge, slot.type).inhabited for slot in path.slots):
                self._paths.append(path)

    def _spell_out(self, head: list[Term]) -> list[Path] | None:
        """Where first match leaves an ignored part only a few values, a path for each.

        After `not [yes]`, the `_` of `not _` is `[no]`, and no information is lost.
        """
        state = self._state
        path = state.freeze(head)
        used = Counter(occurrences([*path.head, *(part for call in path.calls for part in call.parts)]))
        guarded = occurrences(guard.subject for guard in path.guards)
        ignored = next((path.slots[index] for index in guarded if used[index] == 1), None)
        if ignored is None:
            return None
        mark = state.mark()
        found = []
        try:
            budget = Budget(self._knowledge, 4 * _MAX_SPELLED_OUT)
            for guards in solved_forms(self._knowledge, mark.guards, state.trail, budget):
                state.guards = guards
                found.append(replace(state.freeze(head), spelled_out=ignored))
        except Exhausted:
            return None
        finally:
            state.undo(mark)
        return found if len(found) <= _MAX_SPELLED_OUT else None


def _instance(generic: Signature, actual: Signature) -> Scope:
    found: dict[int, Type] = {}
    pending = list(zip(generic, actual, strict=True))
    for one, other in pending:
        if isinstance(one, int):
            found[one] = other
        elif isinstance(other, DataRef):
            pending += zip(one.arguments, other.arguments, strict=True)
    return None if found and all(variable == type_ for variable, type_ in found.items()) else found
