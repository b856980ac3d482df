"""What the analysis and the runs report, as plain data. Texts have code between backticks."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from jeopardy_core.core import Site

VerdictKind = Literal["invertible", "not-invertible", "unknown"]
Outcome = Literal["value", "ambiguous", "no-answer", "limit", "error"]


class Place(NamedTuple):
    """A site in a named function. It outlives edits elsewhere; a snapshot turns it into a span."""

    function: str
    site: Site
    home: str | None = None
    """In a run's result, the path of the file that declares the function, if that is another."""


class Run(NamedTuple):
    input: str
    output: str


class Given(NamedTuple):
    """The smallest parts of its input, short of all of it, given which a function is proved invertible."""

    names: tuple[str, ...]
    pattern: str
    """The whole input with a distinct variable for each part, such as `(m, n)`. It has `names` in it."""
    invented: bool
    """The function's own clauses do not use all of `names`."""


class CallNote(NamedTuple):
    """What is known of a call's argument when the function around it runs backwards."""

    site: Site
    available: tuple[str, ...]
    """The implicitly available parts, in the caller's names."""
    text: str


class CaseNote(NamedTuple):
    """What tells the branches of a `case`, or a function's clauses, apart. `site` is `core.Case.site`."""

    site: Site
    text: str


@dataclass(frozen=True, slots=True)
class Verdict:
    kind: VerdictKind
    explanation: tuple[str, ...]
    """Sentences: why it holds, or the counterexample, or what blocked the proof and what would help."""
    counterexample: tuple[Run, Run] | None = None
    given: Given | None = None
    calls: tuple[CallNote, ...] = ()
    cases: tuple[CaseNote, ...] = ()
    caveat: str = ""
    """Of a proved function whose backward runs are not sure to be direct, or to end."""
    assuming: tuple[str, ...] = ()
    """The parameters of a function that is proved invertible provided that they are."""

    @property
    def label(self) -> str:
        if self.assuming:
            *others, last = self.assuming
            return (
                f"✓ invertible if {', '.join(others)} and {last} are"
                if others
                else f"✓ invertible if {last} is"
            )
        if self.kind == "invertible":
            return f"✓ invertible ({self.caveat})" if self.caveat else "✓ invertible"
        if self.given:
            where = f" in {self.given.pattern}" if self.given.invented else ""
            return f"invertible given {' and '.join(self.given.names)}{where}"
        return "✗ not invertible" if self.kind == "not-invertible" else "? undecided"


@dataclass(frozen=True, slots=True)
class Step:
    """One call in a traced run. Its values are abbreviated, and read in the direction of the run."""

    function: str
    backward: bool
    argument: str
    result: str | None
    """None if the call has no answer."""
    branch: Place | None
    """The branch taken."""
    steps: tuple["Step", ...] = ()
    note: str | None = None
    """Why the run failed here, how two answers part here, or that the tree is cut short here."""
    focus: bool = False
    """On the way to where the run failed or its answers part."""


@dataclass(frozen=True, slots=True)
class RunResult:
    outcome: Outcome
    values: tuple[str, ...] = ()
    message: str = ""
    place: Place | None = None
    """Where a run with no answer failed."""
    steps: tuple[Step, ...] = ()
    """Empty unless a trace was asked for."""
