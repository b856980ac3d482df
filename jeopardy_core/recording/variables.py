"""The variables of a call that does not run as it is written, from its ends, its branches and its calls."""

from collections.abc import Sequence

from jeopardy_core.core import Apply, Branch, Case, Function, Site, Var
from jeopardy_core.core import Term as CoreTerm
from jeopardy_core.logic.frames import Frame
from jeopardy_core.logic.patterns import occurrences
from jeopardy_core.logic.terms import ANY_TYPE, Slot, Term, Trail, Unknown, printable, settle, undo, unify
from jeopardy_core.recording.calls import Call, Moment
from jeopardy_core.values import Value

_ANYTHING = Slot("", ANY_TYPE)


def bound_variables(call: Call, moments: Sequence[Moment], index: int) -> dict[int, tuple[Value, bool]]:
    """Each with whether all of it is known.

    They are those that the run has found by that moment, and those of the branches that it has taken. A
    backward run finds the latter last, so where it has an answer they are shown ahead of time.
    """
    earlier = moments[: index + 1]
    so_far = _Equations(call.function, earlier, earlier[:-1])
    if call.question:
        so_far.equate_ends(*call.question.asked(not call.fails))
    else:
        so_far.equate_ends(Unknown(_ANYTHING), call.argument)
    known = so_far
    if call.result is not None:
        known = _Equations(call.function, moments, moments)
        known.equate_ends(*_ends(call))
    found = {}
    for variable, is_in_branch in so_far.variables.items():
        if is_in_branch or moments[index].kind == "return" or so_far.value(variable)[1]:
            found[variable] = known.value(variable)
    return found


def _ends(call: Call) -> tuple[Term, Term]:
    return (call.result, call.argument) if call.backward else (call.argument, call.result)


class _Equations:
    def __init__(self, function: Function, reached: Sequence[Moment], finished: Sequence[Moment]) -> None:
        self._function = function
        self._taken = {each.site for each in reached if each.kind == "branch"}
        self._calls: dict[Site, Call] = {each.site: each.inner for each in finished if each.inner}
        self._frame = Frame([_ANYTHING] * len(function.variables))
        self._trail: Trail = []
        self._answers: list[tuple[Term, Term]] = []
        self.variables: dict[int, bool] = {}
        """In the order of the text, each with whether the pattern of a branch that was chosen binds it."""
        self._result = self._term(function.body)

    def equate_ends(self, input_: Term, output: Term) -> None:
        # The answer of a call comes last, as it may be the one that does not fit.
        for pair in [(self._frame.build(Var(0)), input_), (self._result, output), *self._answers]:
            self._equate(*pair)

    def value(self, variable: int) -> tuple[Value, bool]:
        term = self._frame.build(Var(variable))
        settled = settle(term, self._trail)
        return (printable(term), False) if type(settled) is Unknown else (settled, True)

    def _equate(self, left: Term, right: Term) -> None:
        mark = len(self._trail)
        if not unify(left, right, self._trail):
            undo(self._trail, mark)

    def _term(self, term: CoreTerm) -> Term:
        while isinstance(term, Case):
            subject = self._term(term.scrutinee)
            branch = self._branch(term)
            if branch is None:
                return Unknown(_ANYTHING)
            self._equate(subject, self._frame.build(branch.pattern))
            is_chosen = len(term.branches) > 1 or term is self._function.body
            self.variables |= dict.fromkeys(sorted(branch.binds), is_chosen)
            term = branch.body
        result = Unknown(_ANYTHING)
        built = self._frame.build(term.argument if isinstance(term, Apply) else term)
        for variable in occurrences([term.argument if isinstance(term, Apply) else term]):
            if variable:
                self.variables.setdefault(variable, False)
        if not isinstance(term, Apply):
            return built
        inner = self._calls.get(term.site)
        if inner and inner.result is not None:
            input_, output = _ends(inner)
            self._answers += (
                [(built, output), (result, input_)] if term.inverted else [(built, input_), (result, output)]
            )
        return result

    def _branch(self, case: Case) -> Branch | None:
        if len(case.branches) == 1 and case is not self._function.body:
            return case.branches[0]
        return next((each for each in case.branches if each.site in self._taken), None)
