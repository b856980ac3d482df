"""Tail recursion read as a Janus loop: an entry condition, steps, and an exit.

`f entry = result` holds exactly when some state is reached from `entry` by steps and exits with
`result`. Read from the exit, that gives proofs and runs which the recursion as written does not.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from jeopardy_core.core import Var
from jeopardy_core.logic.conjunction import Conjunction, inline
from jeopardy_core.logic.domains import erased
from jeopardy_core.logic.frames import Freezer, Goal
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.patterns import bits, occurrences, same
from jeopardy_core.logic.relations import Derived, Restatement, relation, restated, summary
from jeopardy_core.logic.sketches import Sketch, Sketcher, fill
from jeopardy_core.logic.terms import Term, Unknown, unknowns
from jeopardy_core.records import record

_MAX_INLININGS = 24
_ENTRY_DEPTH = 2
_ENTRY_NUMBER = 1_000


@record(frozen=True, slots=True, eq=False)
class Loop:
    steps: tuple[Path, ...]
    """Each head is a state followed by the next one."""
    exits: tuple[Path, ...]
    constant: int
    """The parts of the state that no step changes."""


@remembered
def loop(knowledge: Knowledge, key: Key) -> Loop | None:
    found = relation(knowledge, key)
    name, own = restated(key), key.own_calls() if isinstance(key, Restatement) else key
    if not isinstance(name, str) or not found.recursive:
        return None
    count = found.input_count
    steps, exits = [], []
    pending = list(found.paths)
    inlinings = 0
    while pending:
        path = pending.pop(0)
        tail = _tail_call(knowledge, path, count)
        callee = None if tail is None else path.calls[tail].key
        if tail is not None and callee == own:
            calls = path.calls[:tail] + path.calls[tail + 1 :]
            steps.append(replace(path, head=path.head[:count] + path.calls[tail].parts[:count], calls=calls))
        elif tail is not None and restated(callee) in knowledge.group(name) and inlinings < _MAX_INLININGS:
            # Functions that hand over to one another are one loop, with longer steps.
            inlinings += 1
            pending[:0] = inline(path, tail, relation(knowledge, callee).paths)
        else:
            exits.append(path)
    constant = [part for part in range(count) if all(same(s.head[part], s.head[count + part]) for s in steps)]
    return Loop(tuple(steps), tuple(exits), sum(1 << part for part in constant)) if steps else None


def _tail_call(knowledge: Knowledge, path: Path, input_count: int) -> int | None:
    """The call whose output is the path's own and is not looked at."""
    output = path.head[input_count:]
    terms = [*path.head, *(part for call in path.calls for part in call.parts)]
    uses = Counter(occurrences(terms + [side for guard in path.guards for side in guard[:2]]))
    if not all(isinstance(part, Var) and uses[part.index] == 2 for part in output):
        return None
    for index, call in reversed(list(enumerate(path.calls))):
        theirs = call.parts[len(bits(summary(knowledge, call.key).inputs)) :]
        if len(theirs) == len(output) and all(map(same, theirs, output)):
            return index
    return None


@record(frozen=True)
class _Reading(Derived):
    key: Key
    entry: tuple[Sketch, ...]
    invariant: tuple[Sketch, ...]
    """A shape that every state has, from the entry on. Whoever makes the key has proved that."""
    tests: tuple[tuple[Key, tuple[Sketch, ...]], ...] = ()
    """Calls that hold of the entry, over its holes."""

    def bases(self) -> tuple[Key, ...]:
        return self.key, *[key for key, _ in self.tests]

    def loop(self, knowledge: Knowledge) -> Loop:
        found = loop(knowledge, self.key)
        assert found is not None
        return found

    def state(
        self, knowledge: Knowledge, sketches: Sequence[Sketch], holes: dict[int, Unknown] | None = None
    ) -> list[Term]:
        """The sketches of a state, over new unknowns."""
        slots = relation(knowledge, self.key).parts
        holes = {} if holes is None else holes
        return [fill(knowledge, sketch, slot, holes) for sketch, slot in zip(sketches, slots, strict=False)]

    def start(self, knowledge: Knowledge) -> tuple[list[Term], list[Term], list[Goal]]:
        """The entry state, those of its holes that the steps do not carry along, and its tests."""
        holes: dict[int, Unknown] = {}
        entry = self.state(knowledge, self.entry, holes)
        tests = []
        for key, sketches in self.tests:
            slots = relation(knowledge, key).parts
            parts = [fill(knowledge, *each, holes) for each in zip(sketches, slots, strict=True)]
            tests.append(Goal(key, parts, erased(slot.type for slot in slots)))
        carried = unknowns(entry[part] for part in bits(self.loop(knowledge).constant))
        return entry, [hole for hole in unknowns(entry) if hole not in carried], tests


@record(frozen=True)
class Entered(_Reading):
    """A loop called in the shape `entry`. Its input is the holes of that shape."""

    def build(self, knowledge: Knowledge) -> Relation:
        base = relation(knowledge, self.key)
        entry, changing, _ = self.start(knowledge)
        constant = self.loop(knowledge).constant
        last = [
            part if constant >> index & 1 else Unknown(base.parts[index]) for index, part in enumerate(entry)
        ]
        output = [Unknown(slot) for slot in base.parts[base.input_count :]]
        goals = [
            Goal(Rewind(self.key, self.entry, self.invariant, self.tests), changing + last),
            Goal(Exit(self.key, (), self.invariant), last + output),
        ]
        head = [*unknowns(entry), *output]
        path = Freezer().path(head, goals, (), ())
        slots = tuple(hole.slot for hole in head)
        return Relation(self, slots, len(head) - len(output), (path,), False, place=base.place)


@record(frozen=True)
class Exit(_Reading):
    """The paths that leave a loop."""

    def build(self, knowledge: Knowledge) -> Relation:
        base = relation(knowledge, self.key)
        paths = []
        for path in self.loop(knowledge).exits:
            state = Conjunction()
            head = state.assume(path)
            if state.equate(head[: base.input_count], self.state(knowledge, self.invariant)):
                paths.append(state.freeze(head))
        return replace(base, key=self, paths=tuple(paths), recursive=False, layouts=None)


@record(frozen=True)
class Rewind(_Reading):
    """Relates an entry to each state that it reaches, by undoing the last step first."""

    def build(self, knowledge: Knowledge) -> Relation:
        base = relation(knowledge, self.key)
        count = base.input_count
        entry, changing, tests = self.start(knowledge)
        paths = [Freezer().path(changing + entry, tests, (), ())]
        for step in self.loop(knowledge).steps:
            state = Conjunction()
            states = state.assume(step)
            if state.equate(states[:count], self.state(knowledge, self.invariant)):
                state.goals.insert(0, Goal(self, changing + states[:count]))
                paths.append(state.freeze(changing + states[count:]))
        slots = tuple(hole.slot for hole in changing) + base.parts[:count]
        return Relation(self, slots, len(changing), tuple(paths), True, place=base.place)


def from_exit(
    knowledge: Knowledge, key: Key, goals: Sequence[Goal], tests: Sequence[Sequence[Goal]] = ()
) -> list[Goal]:
    """Calls of one loop as calls of `Entered`, with the entry shape that they have in common.

    Each of `tests` has a call from every run. Those that look at the entry alone become part of it.
    """
    count = len(bits(summary(knowledge, key).inputs))
    sketcher = Sketcher()

    def sketch(columns: Iterable[Sequence[Term]]) -> tuple[Sketch, ...]:
        return tuple(sketcher.sketch(column, _ENTRY_DEPTH, _ENTRY_NUMBER) for column in columns)

    entry = sketch(zip(*[goal.parts[:count] for goal in goals], strict=True))
    holes, kept = len(sketcher.holes), []
    for calls in tests:
        sketches = sketch(zip(*[call.parts for call in calls], strict=True))
        kept += [(calls[0].key, sketches)] if len(sketcher.holes) == holes else []
        del sketcher.holes[holes:]
    entered = Entered(key, entry, tuple(range(count)), tuple(dict.fromkeys(kept)))
    return [
        Goal(entered, [*sketcher.parts(run), *g.parts[count:]], g.scope, g.origin, g.depth, g.side)
        for run, g in enumerate(goals)
    ]
