"""A run as a tree of calls, each a row of moments. Nothing here points upwards, so a part can be let go."""

from typing import Any, Literal, NamedTuple

from jeopardy_core.core import Function, Site
from jeopardy_core.logic.environments import Environment
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.layouts import put_together
from jeopardy_core.logic.paths import Relation
from jeopardy_core.logic.terms import Node, Term, Unknown, printable, renamed, unknowns
from jeopardy_core.recording.readings import Reading
from jeopardy_core.values import Value

Kind = Literal["branch", "call", "result", "return", "failure"]


class Question(NamedTuple):
    """A call as a fact about its function's relation."""

    relation: Relation
    goal: Goal
    """Over values if it has an answer. Its unknowns are never bound: use a `renamed` copy."""
    known: int
    """The parts that the run knew on coming to it."""
    twin: Goal | None = None
    """The same call on the way to a second answer, if the two differ in it."""
    reading: Reading | None = None
    """If it is open where a printer's text goes wrong."""

    def asked(self, has_answer: bool) -> tuple[Term, Term]:
        """The input and the output as the run knew them, over fresh unknowns."""
        found = self.relation
        assert found.layouts is not None
        parts = iter(
            [
                part if self.known >> index & 1 else Unknown(found.parts[index])
                for index, part in enumerate(self.goal.parts)
            ]
            if has_answer
            else renamed(self.goal.parts)
        )
        return put_together(found.layouts[0], parts), put_together(found.layouts[1], parts)


class Call:
    """`argument` and `result` read in its direction. In a call with no answer, some parts may be `OPEN`."""

    __slots__ = ("argument", "backward", "fails", "function", "moments", "question", "result")

    def __init__(
        self, function: Function, backward: bool, argument: Value, question: Question | None = None
    ) -> None:
        self.function = function
        self.backward = backward
        self.argument = argument
        self.question = question
        self.result: Value | None = None
        self.fails = False
        """Until the call has been run, neither this nor `result` is set."""
        self.moments: list[Moment] | None = None
        """As many as have been worked out. They may be dropped, and come out the same again."""

    @property
    def given(self) -> Value | None:
        """What a backward call knew of its input beforehand."""
        if not self.backward or self.question is None:
            return None
        input_, _ = self.question.asked(not self.fails)
        return None if is_blank(input_) else printable(input_)

    @property
    def forks(self) -> bool:
        """The run's two answers part in it."""
        return self.question is not None and self.question.twin is not None


def is_blank(term: Term) -> bool:
    """It says no more than its type does."""
    if type(term) is Node and term.name == "pair":
        return all([is_blank(field) for field in term.fields])
    return type(term) is Unknown or (type(term) is Node and list(unknowns([term])) == term.fields != [])


class Moment:
    """A point in a call. A "result" is where a backward call takes its argument apart."""

    __slots__ = ("environment", "inner", "kind", "note", "quiet", "rest", "site")

    def __init__(
        self,
        kind: Kind,
        site: Site,
        inner: Call | None = None,
        environment: Environment | None = None,
        note: str | None = None,
    ) -> None:
        self.kind = kind
        self.site = site
        self.inner = inner
        self.environment = environment
        """If the call runs as it is written."""
        self.note = note
        """Why the run fails here or, at a branch, how its two answers part."""
        self.quiet = kind in ("call", "result")
        """A step passes it, though a breakpoint does not."""
        self.rest: Any = None
        """What is left to do once `inner` has returned, if the call runs as it is written."""


def end_of(branch: Site) -> Site:
    return Site(branch.clause, max(branch.start, branch.end - 1), branch.end)


def merge_branches(moments: list[Moment]) -> list[Moment]:
    """Branches that are taken with no call between them are one stop, at the innermost."""
    for index in range(len(moments) - 1):
        moment = moments[index]
        if moment.kind == "branch" and moments[index + 1].kind == "branch" and moment.note is None:
            moment.quiet = True
    return moments


def undone(moments: list[Moment], tail: Site, has_answer: bool) -> list[Moment]:
    """A backward call's branches and calls, which go from the end of its `tail` branch to its clause."""
    leading = next((index for index, each in enumerate(moments) if each.kind != "branch"), len(moments))
    whole = [*moments[:leading], Moment("result", end_of(tail)), *moments[leading:]]
    return merge_branches([*whole, Moment("return", moments[0].site)] if has_answer else whole)


def last_branch(moments: list[Moment]) -> Site | None:
    """The branch that gives the call its result, or else the last that it took."""
    branches = [each.site for each in moments if each.kind == "branch"]
    ends = [each.site.end for each in moments if each.kind in ("result", "return")][:1]
    tail = [site for site in branches if site.end in ends]
    return max(tail or branches[-1:], default=None)
