"""What a theory is: the rules for one kind of value, both for proofs and for plans."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

from jeopardy_core.arithmetic.polynomials import Condition, Polynomial
from jeopardy_core.invertibility.pairs import Claim
from jeopardy_core.invertibility.plans import Procedure
from jeopardy_core.invertibility.rows import OpenRow
from jeopardy_core.logic.conjunction import Conjunction
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.knowledge import Budget, Knowledge
from jeopardy_core.logic.paths import Key, Mode, Path
from jeopardy_core.logic.terms import Term, Unknown


class Absurd(Exception):
    """What has been supposed cannot hold. Its argument is the subject of the step that shows it."""


class Facts(Protocol):
    """What a rule may ask of the prover."""

    def determined(self, mode: Mode) -> int: ...

    def is_supposed(self, mode: Mode) -> bool: ...

    def guess(self, mode: Mode) -> int:
        """As `determined`, for a relation made up on the spot: it gets only a share of the budget."""


class Supposition:
    """Two runs that agree on some parts, and the claim that they agree on others."""

    def __init__(
        self, knowledge: Knowledge, state: Conjunction, claim: Claim, budget: Budget, facts: Facts
    ) -> None:
        self.knowledge, self.budget, self.facts = knowledge, budget, facts
        self.state, self.claim = state, claim
        self.subjects: list[Any] = []
        """What the rule at work has used so far."""

    def equate(self, subject: Any, lefts: Sequence[Term], rights: Sequence[Term]) -> bool:
        """Whether there was anything to learn."""
        if not self.state.equate(lefts, rights):
            raise Absurd(subject)
        self.subjects += [subject] if lefts else []
        return bool(lefts)


class Rule(NamedTuple):
    name: str
    effort: int
    """Rules that take less are tried first."""
    apply: Callable[[Supposition], bool]
    """Adds what follows and says whether there was anything, or raises `Absurd`."""


class Test(NamedTuple):
    """A condition that one of the rows needs. Its variables, and those below, are positions of registers."""

    row: int
    condition: Condition
    settles: Goal | None


Operation: TypeAlias = Literal["value", "difference", "division"] | Mode


class Calculation(NamedTuple):
    """It always has an answer, so it can be made for all the rows. Its results are the next registers."""

    row: int
    operation: Operation | None
    """None if there is nothing to calculate, as what it finds is in a register already."""
    operands: tuple[Polynomial, ...]
    facts: tuple[Condition, ...]
    finds: tuple[Unknown, Polynomial] | None
    """An unknown of that row, and what it is equal to."""


Move: TypeAlias = Test | Calculation | list[Path]
"""A list is other rows with the same runs."""


class Theory:
    rules: tuple[Rule, ...] = ()
    """What follows from these goals?"""

    def forms(self, knowledge: Knowledge, mode: Mode, promising: bool) -> Iterable[Key]:
        """Rewritings of a relation that give the rules more to work on: to try before it, or else after."""
        return ()

    def method(self, knowledge: Knowledge, mode: Mode) -> tuple[str, Procedure] | None:
        """A named rule that says outright how to compute the unknown parts, and so proves them determined."""
        return None

    def advance(self, knowledge: Knowledge, rows: Sequence[OpenRow], is_stuck: bool) -> Move | None:
        """How is something unknown computed? Unless `is_stuck`, only what should come before any call."""
        return None
