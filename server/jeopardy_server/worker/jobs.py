"""What the worker can be asked to do. A job is one of these functions, with all but `loaded` filled in."""

from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.ide.examples import holds
from jeopardy_core.limits import Limits
from jeopardy_core.results import Run, RunResult


class Loaded:
    """A document as the worker holds it."""

    def __init__(self, snapshot: Snapshot) -> None:
        # The server imports this module to name its jobs, and starts sooner without the runtime.
        from jeopardy_core.analysis.runner import Runner

        self.runner = Runner()
        self.snapshot = snapshot


class Inverse(NamedTuple):
    text: str | None
    reason: str | None
    existing: str | None = None
    """The function of the file that is this inverse already. The text is then the file's."""


def warm_up(loaded: Loaded) -> None:
    """Loading the document is the point."""


def evaluate(loaded: Loaded, term: str, limits: Limits) -> RunResult:
    return loaded.runner.evaluate(loaded.snapshot, term, limits)


def call(
    loaded: Loaded,
    name: str,
    value: str,
    backward: bool,
    given: str | None,
    limits: Limits,
    trace: bool,
    at: str | None = None,
) -> RunResult:
    return loaded.runner.call(loaded.snapshot, name, value, backward, limits, trace, given, at=at)


def given_type(loaded: Loaded, name: str) -> str | None:
    return loaded.runner.given_type(loaded.snapshot, name)


def sample(loaded: Loaded, name: str) -> Run | None:
    return loaded.runner.sample(loaded.snapshot, name)


def refute(loaded: Loaded, term: str, recorded: str, limits: Limits) -> RunResult | None:
    """The example's result, if that shows the record to be wrong.

    Running out of a small budget shows nothing, and an error in a function has its own message already.
    """
    result = evaluate(loaded, term, limits)
    if result.outcome == "limit" or holds(loaded.snapshot, recorded, result):
        return None
    if result.outcome == "error" and loaded.snapshot.term(term).function is not None:
        return None
    return result


def inverse(loaded: Loaded, name: str) -> Inverse:
    from jeopardy_core.analysis.inverse import NoInverse, write_inverse
    from jeopardy_core.analysis.inverse_copies import find_copy

    try:
        text = write_inverse(loaded.snapshot, name)
    except NoInverse as refusal:
        return Inverse(None, str(refusal))
    copy = find_copy(loaded.snapshot, name, text)
    return Inverse(copy.text, None, copy.name) if copy else Inverse(text, None)
