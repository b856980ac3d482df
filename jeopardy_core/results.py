"""What the analysis and the runs report, as plain data. Texts have code between backticks."""

from typing import Literal, NamedTuple

from jeopardy_core.core import Site
from jeopardy_core.records import record

VerdictKind = Literal["invertible", "not-invertible", "unknown"]
Outcome = Literal["value", "ambiguous", "no-answer", "limit", "error"]

_HEADS: dict[VerdictKind, str] = {
    "invertible": "✓ invertible",
    "not-invertible": "✗ not invertible",
    "unknown": "? undecided",
}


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
    """The whole input with a distinct variable for each part, such as `(m, n)`. It has `names` in it.

    Its variables are made up where the source has none, so a reader is shown `phrase`.
    """
    phrases: tuple[str, ...]
    """For each of `names`, what to call it: the author's name for it, or "its first part"."""
    phrase: str
    """All of them, to follow "given"."""
    positions: tuple[tuple[int, ...], ...]
    """For each of `names`, the numbers of the fields that lead to it from the whole input."""


class Reason(NamedTuple):
    """One sentence of a verdict."""

    text: str
    place: Place | None = None
    """The clause, `case`, call or variable that it is about, which may be in another function."""


class CallNote(NamedTuple):
    """What is known of a call's argument when the function around it runs backwards."""

    site: Site
    available: tuple[str, ...]
    """The implicitly available parts, in the caller's names."""
    text: str
    rescued: str = ""
    """The callee, if it cannot be undone from its result alone, and those parts let it be."""


class CaseNote(NamedTuple):
    """What tells the branches of a `case`, or a function's clauses, apart. `site` is `core.Case.site`."""

    site: Site
    text: str


@record(frozen=True, slots=True)
class Verdict:
    kind: VerdictKind
    reasons: tuple[Reason, ...]
    """Why it holds, or the counterexample, or what blocked the proof and what would help."""
    counterexample: tuple[Run, Run] | None = None
    given: Given | None = None
    calls: tuple[CallNote, ...] = ()
    cases: tuple[CaseNote, ...] = ()
    caveat: str = ""
    """Of a proved function whose backward runs are not sure to be direct, or to end."""
    assuming: tuple[str, ...] = ()
    """The parameters of a function that is proved invertible provided that they are."""
    broken: bool = False
    """It has an error, or uses something that has one, so it was not judged and cannot be run."""
    unjudged: str = ""
    """Why no proof was tried, in a few words with no backticks: an error, or a `todo`."""

    @property
    def explanation(self) -> tuple[str, ...]:
        return tuple([reason.text for reason in self.reasons])

    @property
    def label(self) -> str:
        """Plain text. Its first character says whether it is proved, refuted, neither, or broken."""
        if self.unjudged:
            return f"{'⚠' if self.broken else '?'} {self.unjudged}"
        head = _HEADS[self.kind]
        if self.assuming:
            *others, last = self.assuming
            head += f" if {', '.join(others)} and {last} are" if others else f" if {last} is"
        aside = f"invertible given {self.given.phrase.replace('`', '')}" if self.given else self.caveat
        return f"{head} ({aside})" if aside else head


def broken_verdict(name: str, culprit: str, call: Place | None = None) -> Verdict:
    """Of a function that has an error, or reaches one that has."""
    fault = "has an error" if culprit == name else f"uses `{culprit}`, which has an error"
    reason = Reason(f"`{name}` {fault}, so it has not been analysed.", call)
    return Verdict("unknown", (reason,), broken=True, unjudged=fault.replace("`", ""))


@record(frozen=True, slots=True)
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
    more: str | None = None
    """If `steps` leaves some of its calls out: the address at which to ask for them."""


@record(frozen=True, slots=True)
class RunResult:
    outcome: Outcome
    values: tuple[str, ...] = ()
    message: str = ""
    place: Place | None = None
    """Where a run with no answer failed."""
    steps: tuple[Step, ...] = ()
    """Empty unless a trace was asked for."""
    cause: str = ""
    """The message without its line numbers, which any edit may outdate. It may be empty if there are none."""
