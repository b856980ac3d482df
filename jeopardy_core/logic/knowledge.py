"""Answers to questions about a program, kept from one version of it to the next.

Each answer records the answers it read. An edit marks everything that depends on it as doubtful; a
doubtful answer is worked out again only if something it read has really changed. An answer depends
on nothing but the program, so what is remembered never changes a verdict.

No answer may depend on itself. So one prover proves the facts within a recursive group, and a rewrite
looks into other groups only.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from jeopardy_core.core import Function, Program, Semantics
from jeopardy_core.limits import allow_deep_recursion
from jeopardy_core.types import DataType

_Subject = TypeVar("_Subject", bound=Hashable)
_Answer = TypeVar("_Answer")
_Compute = Callable[["Knowledge", Any], Any]

TERM = ""
"""The name under which the term being evaluated is a function of the program."""

_STEPS_BETWEEN_CHECKPOINTS = 16
_FEW_READERS = 24


class _Entry:
    """A function has some sixteen of these, so each field takes the smallest container that will do."""

    __slots__ = ("answer", "compute", "is_doubtful", "readers", "reads", "seen", "subject")

    def __init__(self, compute: _Compute, subject: Hashable) -> None:
        self.compute = compute
        self.subject = subject
        self.answer: Any = None
        self.is_doubtful = False
        self.reads: tuple[_Entry, ...] = ()
        self.seen: tuple[Any, ...] = ()
        """The answer that each of `reads` had."""
        self.readers: tuple[_Entry, ...] | dict[_Entry, None] = ()

    def add_reader(self, reader: "_Entry") -> None:
        if isinstance(self.readers, dict):
            self.readers[reader] = None
        elif len(self.readers) < _FEW_READERS:
            self.readers += (reader,)
        else:
            self.readers = dict.fromkeys((*self.readers, reader))

    def remove_reader(self, reader: "_Entry") -> None:
        if isinstance(self.readers, dict):
            del self.readers[reader]
        else:
            self.readers = tuple([each for each in self.readers if each is not reader])


class Knowledge:
    def __init__(self, program: Program) -> None:
        allow_deep_recursion()
        self.program = program
        self.term: Function | None = None
        self.checkpoint: Callable[[], None] | None = None
        """Called often during long work. It may block, or raise to abandon the work."""
        self.computed = 0
        """How many answers have been worked out so far: the measure of incremental work."""
        self._entries: defaultdict[_Compute, dict[Hashable, _Entry]] = defaultdict(dict)
        self._inputs: set[_Entry] = set()
        self._doubted: list[_Entry] = []
        """Since the last sweep. Some have been confirmed since."""
        self._reads: dict[_Entry, Any] = {}
        self._open: set[tuple[_Compute, Hashable]] = set()

    def update(self, program: Program, term: Function | None = None) -> None:
        self.program, self.term = program, term
        changed = []
        for entry in self._inputs:
            answer = entry.compute(self, entry.subject)
            if answer is not entry.answer and answer != entry.answer:
                entry.answer = answer
                changed.append(entry)
        self._doubted = [entry for entry in self._doubted if entry.is_doubtful]
        first_doubted = len(changed)
        for entry in changed:
            for reader in entry.readers:
                if not reader.is_doubtful:
                    reader.is_doubtful = True
                    changed.append(reader)
        self._doubted += changed[first_doubted:]

    def sweep(self) -> None:
        """Forget what is still doubtful, so that memory stays flat over many edits."""
        for entry in self._doubted:
            if entry.is_doubtful:
                self._link(entry, {})
                del self._entries[entry.compute][entry.subject]
        self._doubted.clear()
        for entry in [entry for entry in self._inputs if not entry.readers]:
            self._inputs.remove(entry)
            del self._entries[entry.compute][entry.subject]
        self._reads = {}

    def ask(self, compute: _Compute, subject: Hashable, is_input: bool = False) -> Any:
        entry = self._entries[compute].get(subject)
        if entry is None:
            assert (compute, subject) not in self._open, "an answer must not depend on itself"
            entry = _Entry(compute, subject)
            self._open.add((compute, subject))
            try:
                self._compute(entry)
            finally:
                self._open.discard((compute, subject))
            self._entries[compute][subject] = entry
            if is_input:
                self._inputs.add(entry)
        elif entry.is_doubtful:
            self._confirm(entry)
        self._reads[entry] = entry.answer
        return entry.answer

    def _confirm(self, entry: _Entry) -> None:
        for read, seen in zip(entry.reads, entry.seen):  # noqa: B905 (`strict` would slow the hottest loop)
            if read.is_doubtful:
                self._confirm(read)
            if read.answer is not seen and read.answer != seen:
                self._compute(entry)
                break
        entry.is_doubtful = False

    def _compute(self, entry: _Entry) -> None:
        outer, self._reads = self._reads, {}
        try:
            entry.answer = entry.compute(self, entry.subject)
            self._link(entry, self._reads)
            self.computed += 1
        finally:
            self._reads = outer

    def _link(self, entry: _Entry, reads: dict[_Entry, Any]) -> None:
        for read in entry.reads:
            read.remove_reader(entry)
        for read in reads:
            read.add_reader(entry)
        entry.reads, entry.seen = tuple(reads), tuple(reads.values())

    def function(self, name: str) -> Function | None:
        found: Function | None = self.ask(_function, name, True)
        return found

    def group(self, name: str) -> tuple[str, ...]:
        found: tuple[str, ...] = self.ask(_group, name, True)
        return found

    def datatype(self, key: str) -> DataType | None:
        found: DataType | None = self.ask(_datatype, key, True)
        return found

    def semantics(self) -> Semantics:
        found: Semantics = self.ask(_semantics, None, True)
        return found

    def owner(self, constructor: str) -> DataType | None:
        found: DataType | None = self.ask(_owner, constructor, True)
        return found

    def owners(self, constructor: str) -> tuple[DataType, ...]:
        """Also those that cannot be named: a constructor's name is unique in a file, but not in a program."""
        found: tuple[DataType, ...] = self.ask(_owners, constructor, True)
        return found


def _owners(knowledge: Knowledge, constructor: str) -> tuple[DataType, ...]:
    return knowledge.program.owners.get(constructor, ())


def _function(knowledge: Knowledge, name: str) -> Function | None:
    return knowledge.term if name == TERM else knowledge.program.functions.get(name)


def _group(knowledge: Knowledge, name: str) -> tuple[str, ...]:
    return knowledge.program.groups.get(name, (name,))


def _datatype(knowledge: Knowledge, key: str) -> DataType | None:
    return knowledge.program.datatypes.get(key)


def _semantics(knowledge: Knowledge, _: None) -> Semantics:
    return knowledge.program.semantics


def _owner(knowledge: Knowledge, constructor: str) -> DataType | None:
    return knowledge.program.constructors.get(constructor)


def remembered(
    compute: Callable[[Knowledge, _Subject], _Answer],
) -> Callable[[Knowledge, _Subject], _Answer]:
    """Make a function a question. It takes one subject because `f(*args)` would recurse through C."""

    def ask(knowledge: Knowledge, subject: _Subject) -> _Answer:
        answer: _Answer = knowledge.ask(compute, subject)
        return answer

    return ask


class Exhausted(Exception):
    """A budget has run out."""


class TooLarge(Exhausted):
    def __init__(self) -> None:
        super().__init__("a term that it builds is too large to write out")


class Budget:
    """Steps rather than seconds, so that the same question always gets the same answer."""

    def __init__(self, knowledge: Knowledge, steps: float) -> None:
        self._knowledge = knowledge
        self._next_checkpoint = 0
        self.steps = steps
        self.spent = 0

    def spend(self, steps: int = 1) -> None:
        self.spent += steps
        if self.spent > self.steps:
            raise Exhausted
        if self.spent >= self._next_checkpoint:
            self._next_checkpoint = self.spent + _STEPS_BETWEEN_CHECKPOINTS
            if self._knowledge.checkpoint:
                self._knowledge.checkpoint()
