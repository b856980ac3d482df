"""One run, whose calls are worked out as they are entered.

A call that is only passed is run at full speed and leaves nothing but its result. The moments of the calls
that were left longest ago are dropped, so memory follows the depth of the stack, not the length of the run.
"""

from collections import deque
from collections.abc import Callable

from jeopardy_core.core import HOLE, Apply, Lit
from jeopardy_core.logic.functions import is_conventional, is_recursive
from jeopardy_core.logic.knowledge import TERM
from jeopardy_core.recording.calls import Call, Moment
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.recording.forwards import Forwards
from jeopardy_core.recording.relational import Relational
from jeopardy_core.recording.reversible import Reversible
from jeopardy_core.results import Place, RunResult
from jeopardy_core.rewrites.numbers.closed_forms import closed_form
from jeopardy_core.runtime.evaluation import Machine, Writer, explain
from jeopardy_core.values import Value, show

LOOKAHEAD = 400
"""So many levels of a recursion are followed before the rest is run at full speed. Their results are then at
hand, where each step along a recursion of a million calls would otherwise run it again."""
KEPT_CALLS = 5_000


class Record:
    """Its methods may take as long as the run does, and may be stopped at any point by `Machine.within`."""

    def __init__(self, machine: Machine, where: Callable[[Place], str], write: Writer = show) -> None:
        """Of the machine's loaded term, which must be the loaded one whenever the record is used."""
        program, term = machine.knowledge.program, machine.knowledge.term
        assert term is not None
        self.machine, self.program, self.term = machine, program, term
        self._where, self._write = where, write
        self._teller = (
            Reversible(program, lambda stuck: explain(stuck, where))
            if program.semantics == "reversible"
            else Relational(machine)
        )
        self._forwards = Forwards(program.functions, self._teller.side_condition)
        self._left: deque[Call] = deque()
        self._arithmetic: dict[str, bool] = {}
        self._roots: list[Call] = []
        self.plain_root = Call(term, False, 0)
        """The term's call, if it runs as it is written."""
        self.evaluation = machine.evaluation(where)
        self._is_solved = False

    def outcome(self) -> RunResult:
        """As `eval` has it, since it is the same run."""
        if not self._is_solved:
            self.evaluation = self.machine.evaluation(self._where)
            self.evaluation.go(self._write)
            self._is_solved = True
        return self.evaluation.result

    def roots(self) -> list[Call]:
        """The term's call, and a second if it has two answers. None if a limit leaves that open."""
        if not self._roots:
            if self._teller.runs_as_written(self.plain_root):
                self._roots = [self.plain_root]
            elif self.outcome().outcome != "limit":
                assert isinstance(self._teller, Relational)
                found = () if self.outcome().outcome == "error" else self.evaluation.found[:2]
                orders = [found, found[::-1]] if found[1:] else [found]
                self._roots = [self._teller.root(each, self.evaluation.effort) for each in orders]
        return self._roots

    def alternatives(self, call: Call) -> list[Call]:
        assert isinstance(self._teller, Relational)
        return self._teller.alternatives(call)

    @property
    def is_ordinary(self) -> bool:
        """It takes no plan to see that the term runs as it is written."""
        return isinstance(self._teller, Reversible) or is_conventional(self.machine.knowledge, TERM)

    def runs_as_written(self, call: Call) -> bool:
        return self._teller.runs_as_written(call)

    def is_arithmetic(self, name: str) -> bool:
        """It runs as one operation."""
        if name not in self._arithmetic:
            is_planned = isinstance(self._teller, Relational)
            self._arithmetic[name] = is_planned and closed_form(self.machine.knowledge, name) is not None
        return self._arithmetic[name]

    def is_worth_following(self, call: Call) -> bool:
        """See `LOOKAHEAD`."""
        name = call.function.name
        return (
            call.result is None
            and is_recursive(self.machine.knowledge, name)
            and self._teller.runs_as_written(call)
            and not self.is_arithmetic(name)
        )

    def run(self, call: Call) -> Value | None:
        if call.result is None and not call.fails:
            answer = self._teller.answer(call)
            call.result, call.fails = answer, answer is None
        return call.result

    def enter(self, call: Call, caller: Cursor | None) -> Cursor:
        moments = call.moments
        if moments is None:
            if self._teller.runs_as_written(call):
                moments = self._forwards.begin(call)
            else:
                self.run(call)
                moments = self._teller.unfold(call)
            call.moments = moments
        return Cursor(call, moments, 0, caller)

    def following(self, cursor: Cursor) -> Cursor:
        """The next moment of the same call. Any inner call at the cursor has returned."""
        call, moments, index = cursor.call, cursor.moments, cursor.index
        if index + 1 == len(moments):
            moment = moments[index]
            assert moment.inner and moment.inner.result is not None
            if moment.rest:
                moments += self._forwards.resume(call, moment, moment.inner.result)
            else:
                note = f"the answer of `{moment.inner.function.name}` does not fit here"
                moments.append(Moment("failure", moment.site, note=note))
        return Cursor(call, moments, index + 1, cursor.caller)

    def leave(self, call: Call) -> None:
        self._left.append(call)
        if len(self._left) > KEPT_CALLS:
            self._left.popleft().moments = None

    def last(self, call: Call, caller: Cursor | None, lookahead: int = LOOKAHEAD) -> Cursor:
        """At the call's return, its own failure, or its inner call that fails."""
        cursor = self.enter(call, caller)
        depth = cursor.depth
        while True:
            cursor = Cursor(cursor.call, cursor.moments, len(cursor.moments) - 1, cursor.caller)
            moment = cursor.moment
            if (
                moment.inner
                and lookahead > 0
                and not moment.inner.fails
                and self.is_worth_following(moment.inner)
            ):
                lookahead -= 1
                cursor = self.enter(moment.inner, cursor)
            elif moment.inner and not moment.inner.fails and self.run(moment.inner) is not None:
                cursor = self.following(cursor)
            else:
                cursor.call.fails |= moment.kind != "return"
                if cursor.depth == depth:
                    return cursor
                if moment.kind == "return":
                    self.leave(cursor.call)
                assert cursor.caller is not None
                cursor = cursor.caller

    def unentered(self, cursor: Cursor | None) -> Cursor:
        """Where to show a run that is at work on a call whose moments cannot be told before it ends."""
        if cursor is None:
            moment, body = Moment("result", self.term.body.site, None, {}), self.term.body.branches[0].body
            if isinstance(body, Apply) and isinstance(body.argument, Lit) and body.function != HOLE:
                moment.inner = Call(self.program.functions[body.function], body.inverted, body.argument.value)
            cursor = Cursor(self.plain_root, [moment], 0, None)
        inner = cursor.moment.inner
        if inner is None or cursor.depth:
            return cursor
        return Cursor(inner, [Moment("branch", inner.function.body.site, None, {})], 0, cursor)
