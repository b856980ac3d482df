"""A proof, as a value: which paths were compared, and the named rule behind each step."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any, NamedTuple

from jeopardy_core.logic.paths import Mode, Path
from jeopardy_core.records import record


class Step(NamedTuple):
    rule: str
    subject: Any
    """What the rule was used on. Each rule says what kind of thing that is."""
    refutes: bool = False
    """It shows that the case at hand cannot arise."""


class Argument(NamedTuple):
    """Why two runs along these paths that agree on the known parts agree on the others, or do not exist."""

    one: Path
    other: Path
    steps: tuple[Step, ...]


@record(frozen=True, slots=True, eq=False)
class Proof:
    mode: Mode
    """Its key is the form of the relation that was argued about, and that a plan should start from."""
    determined: int
    """The parts that the known ones determine, those included."""
    arguments: tuple[Argument, ...] = ()
    """Paths whose constructors clash need none."""
    lemmas: Mapping[Mode, "Proof"] = field(default_factory=dict)
    """The facts that were proved along with it, by one induction."""
    method: str | None = None
    """The name of the rule that proves it outright, if no paths were compared."""
