"""Calls under the default semantics. One that cannot run as it is written is told from its two ends."""

from collections.abc import Sequence

from jeopardy_core.core import HOLE
from jeopardy_core.invertibility.availability import Stage, known_parts
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.functions import definition, opaque_dependencies
from jeopardy_core.logic.knowledge import TERM, Knowledge
from jeopardy_core.logic.layouts import parts_of
from jeopardy_core.logic.paths import Mode, Path, Relation
from jeopardy_core.logic.relations import relation
from jeopardy_core.logic.terms import Node, Term, Unknown, renamed
from jeopardy_core.recording.as_written import runs_as_written
from jeopardy_core.recording.calls import Call, Moment, Question, end_of, merge_branches, undone
from jeopardy_core.recording.descent import Descent
from jeopardy_core.recording.differences import Differences
from jeopardy_core.recording.forwards import AT_A_HOLE
from jeopardy_core.recording.readings import Reading, misread
from jeopardy_core.runtime.answers import term_goal
from jeopardy_core.runtime.derivations import (
    Derivation,
    derive,
    differing_variable,
    diverging,
    is_in_group,
    order_of,
    parting_call,
)
from jeopardy_core.runtime.evaluation import Machine
from jeopardy_core.runtime.failure_messages import describe
from jeopardy_core.runtime.failures import WIDTH, NoAnswer, ReachedHole, failure_of, sides
from jeopardy_core.runtime.search import Search
from jeopardy_core.values import NIL, Value, equal, show

PARTING = "the answers part here"


class Relational:
    side_condition = None

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._as_written: dict[str, bool] = {}
        self._differences = Differences()
        self._descent = Descent(machine)

    def runs_as_written(self, call: Call) -> bool:
        question = call.question
        if call.backward or (question and (question.twin or not self._is_plain(question, call.fails))):
            return False
        name = call.function.name
        if name not in self._as_written:
            self._as_written[name] = runs_as_written(self._machine.knowledge, name)
        return self._as_written[name]

    def _is_plain(self, question: Question, fails: bool) -> bool:
        """If it fails, that is not for what its caller asks of its result."""
        if not fails:
            return True
        outputs = question.goal.parts[question.relation.input_count :]
        is_free = all(type(part) is Unknown for part in outputs) and len(set(outputs)) == len(outputs)
        return is_free and question.known == question.relation.inputs

    def answer(self, call: Call) -> Value | None:
        """At full speed. The call has one answer at most."""
        knowledge, name = self._machine.knowledge, call.function.name
        found = relation(knowledge, name)
        has_holes = bool(opaque_dependencies(knowledge, name))
        compiled = None if call.backward or has_holes else self._machine.compiled(Mode(name, found.inputs))
        try:
            if compiled:
                return compiled.on_values(found, False)(call.argument)
            goal = _question(found, call).goal
            values = self._machine.search(has_holes).first([goal], [], Node("", list(goal.parts)))
        except (NoAnswer, ReachedHole):
            return None
        return sides(found, values[1:])[not call.backward] if isinstance(values, tuple) else None

    def root(self, answers: Sequence[Value], effort: int) -> Call:
        """The term, on the way to the first of these answers, as `Answers.found` has them."""
        self._descent.effort = effort
        knowledge = self._machine.knowledge
        goals = [term_goal(knowledge, each[1:]) for each in answers if isinstance(each, tuple)]
        known = relation(knowledge, TERM).inputs
        if not goals:
            return self._failing(term_goal(knowledge))
        return self._answered(goals[0], known, goals[1] if goals[1:] else None)

    def alternatives(self, call: Call) -> list[Call]:
        """A call in which two answers part, as each of them has it."""
        question = call.question
        assert question and question.twin
        return [self._answered(goal, question.known, None) for goal in (question.goal, question.twin)]

    def unfold(self, call: Call) -> list[Moment]:
        """All its moments. It has been run."""
        search = self._machine.search()
        question = call.question or _question(relation(search.knowledge, call.function.name), call)
        if call.fails:
            goal = question.goal
            if reading := question.reading or (call.backward and self._reading(goal)):
                return self._to_wrong_item(reading)
            moments, path = self._to_failure(search, _copy(goal), call.backward)
        else:
            moments, path = self._through(search, question.goal, question.known, question.twin, call.backward)
        if path is None:
            return moments
        tail = path.choices[-1].branch
        if call.backward:
            return undone(moments, tail, not call.fails)
        return merge_branches(moments if call.fails else [*moments, Moment("return", end_of(tail))])

    def _through(
        self, search: Search, goal: Goal, known: int, twin: Goal | None, backward: bool
    ) -> tuple[list[Moment], Path]:
        one = derive(search, goal)
        other = twin and derive(search, twin)
        parting = other and parting_call(search, one, other, known, self._differences.agreement)
        if other and not parting and not backward:
            parting = self._parting_subject(search.knowledge, one, other, known)
        calls: list[Moment] = []
        for stage in order_of(search.knowledge, (one.path, known)):
            if parting and parting[0].call == stage.call:
                calls += self._inner(search, one.calls[stage.call], parting[0].known, parting[1], backward)
            else:
                calls += self._inner(search, one.calls[stage.call], stage.known, None, backward)
        branches = [Moment("branch", choice.branch) for choice in one.path.choices]
        if other and not parting:
            _mark_parting(branches, one, other, backward)
        return _interleaved(branches, calls, backward), one.path

    def _parting_subject(
        self, knowledge: Knowledge, one: Derivation, other: Derivation, known: int
    ) -> tuple[Stage, Goal] | None:
        """They may take two branches of a `case` because its subject is a call that has two answers."""
        pair = diverging(one.path, other.path)
        twins = {each.origin: each for each in other.calls}
        for stage in order_of(knowledge, (one.path, known)) if pair else ():
            call = one.calls[stage.call]
            twin = twins.get(call.origin)
            if twin is None or twin.key != call.key or call.origin is None:
                continue
            found, agreed = relation(knowledge, call.key), self._differences.agreement(call.parts, twin.parts)
            side = found.outputs if call.origin.inverted else found.inputs
            if agreed != found.everything and not side & ~agreed:
                return stage._replace(known=side), twin
        return None

    def _inner(
        self, search: Search, goal: Goal, known: int, twin: Goal | None, backward: bool
    ) -> list[Moment]:
        """A `case` that is a relation of its own is no call to the reader."""
        if not isinstance(goal.key, str):
            return self._through(search, goal, known, twin, backward)[0]
        assert goal.origin is not None
        return [Moment("call", goal.origin.place.site, self._answered(goal, known, twin))]

    def _reading(self, goal: Goal) -> Reading | None:
        """Further down a recursion, the text has been read already."""
        knowledge = self._machine.knowledge
        return (
            None if goal.depth or opaque_dependencies(knowledge, str(goal.key)) else misread(knowledge, goal)
        )

    def _to_wrong_item(self, reading: Reading) -> list[Moment]:
        goal, branches, site, unread, inside = reading
        if inside:
            last = Moment("call", site, self._failing(inside.goal, inside))
        elif unread is None:
            note, _ = describe(self._machine.knowledge, failure_of(goal)._replace(is_summary=True))
            last = Moment("failure", site, note=note)
        elif equal(unread, NIL):
            last = Moment("failure", site, note=f"`{goal.key}` would go on where the text stops")
        else:
            last = Moment("failure", site, note=f"`{goal.key}` cannot go on with `{show(unread, WIDTH)}`")
        return merge_branches([*[Moment("branch", each) for each in branches], last])

    def _to_failure(self, search: Search, goal: Goal, backward: bool) -> tuple[list[Moment], Path | None]:
        knowledge = search.knowledge
        place = relation(knowledge, goal.key).place
        assert place is not None
        examined = self._descent.examine(goal)
        if isinstance(examined, str):
            return [Moment("failure", place.site, note=examined)], None
        level, culprit = examined
        if culprit and is_in_group(knowledge, culprit, goal):
            culprit.depth = goal.depth + 1
        calls = [
            each for done, known in level.done for each in self._inner(search, done, known, None, backward)
        ]
        if culprit is None:
            failure = level.failure or level.call._replace(is_summary=True)
            note, where = describe(knowledge, failure)
            site = where.site if where and where.function == place.function else place.site
            last = [Moment("failure", site, note=note)]
        elif culprit.key == HOLE:
            assert culprit.origin is not None
            last = [Moment("failure", culprit.origin.place.site, note=AT_A_HOLE)]
        elif isinstance(culprit.key, str):
            assert culprit.origin is not None
            last = [Moment("call", culprit.origin.place.site, self._failing(culprit))]
        else:
            last, _ = self._to_failure(search, culprit, backward)
        branches = [Moment("branch", choice.branch) for choice in level.path.choices] if level.path else []
        moments = _interleaved(branches, [*calls, *last], backward)
        # A branch that would have come after the failure is not taken.
        return moments[: moments.index(last[-1]) + 1], level.path

    def _answered(self, goal: Goal, known: int, twin: Goal | None) -> Call:
        call, other_side = self._call(goal, known, twin, goal.parts)
        call.result = other_side
        return call

    def _failing(self, goal: Goal, reading: Reading | None = None) -> Call:
        kept = _copy(goal)
        call, _ = self._call(kept, known_parts(kept.parts, ()), None, failure_of(kept).parts)
        call.fails = True
        call.question = call.question and call.question._replace(reading=reading)
        return call

    def _call(self, goal: Goal, known: int, twin: Goal | None, parts: Sequence[Value]) -> tuple[Call, Value]:
        knowledge = self._machine.knowledge
        found = relation(knowledge, goal.key)
        inputs, outputs = found.inputs, found.outputs
        backward = bool(inputs & ~known) and bool(outputs & known)
        if goal.origin and goal.origin.inverted and (known == found.everything or not known & inputs):
            backward = True
        input_, output = sides(found, parts)
        function = definition(knowledge, str(goal.key))
        call = Call(function, backward, output if backward else input_, Question(found, goal, known, twin))
        return call, input_ if backward else output


def _question(found: Relation, call: Call) -> Question:
    """Of a call that a function made as it ran as written."""
    assert found.layouts is not None
    halves: list[list[Term]] = []
    values = (call.result, call.argument) if call.backward else (call.argument, call.result)
    slots = found.parts[: found.input_count], found.parts[found.input_count :]
    for layout, value, half in zip(found.layouts, values, slots, strict=True):
        halves.append([Unknown(slot) for slot in half] if value is None else parts_of(layout, value))
    known = found.outputs if call.backward else found.inputs
    return Question(found, Goal(found.key, [*halves[0], *halves[1]]), known)


def _copy(goal: Goal) -> Goal:
    return Goal(goal.key, renamed(goal.parts), goal.scope, goal.origin, goal.depth)


def _interleaved(branches: list[Moment], calls: list[Moment], backward: bool) -> list[Moment]:
    """Backwards, the branches are known first. Forwards, each comes before the calls that are inside it."""
    if backward:
        return branches + calls
    moments: list[Moment] = []
    waiting = branches[::-1]
    for call in calls:
        while waiting and (not moments or waiting[-1].site.start <= call.site.start):
            moments.append(waiting.pop())
        moments.append(call)
    return moments + waiting[::-1]


def _mark_parting(branches: list[Moment], one: Derivation, other: Derivation, backward: bool) -> None:
    variable = differing_variable(one, other) or one.path.spelled_out
    pair = diverging(one.path, other.path)
    reason = f"nothing fixes `{variable.name or '_'}`" if variable and not pair else "two branches fit"
    differing = [each for each in branches if pair and each.site in (pair[0].branch, pair[1].branch)]
    (branches[-1] if backward else [*differing, *branches][0]).note = f"{PARTING}: {reason}"
