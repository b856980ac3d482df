"""What the debugger says of a run."""

from jeopardy_core.analysis.prepared_run import line_in
from jeopardy_core.analysis.queries import Query
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.core import as_callee
from jeopardy_core.excerpting import shorten
from jeopardy_core.recording.calls import Call
from jeopardy_core.recording.cursor import Cursor
from jeopardy_core.recording.relational import PARTING
from jeopardy_core.results import RunResult
from jeopardy_core.runtime.failures import WIDTH, failure_of, sides
from jeopardy_core.values import OPEN, show


def refusal_text(snapshot: Snapshot, query: Query, result: RunResult) -> str:
    if not query.diagnostics:
        return f"The run cannot start: {result.message}"
    text = f"The term `{shorten(query.text.strip(), WIDTH)}` cannot be run. {result.message}"
    if snapshot.has_syntax_errors and (error := snapshot.first_error):
        text += f" The program has an error too, on {line_in(snapshot, snapshot, error.span.start)}."
    return text


def caveat_text(snapshot: Snapshot) -> str:
    """For a run that can start. Empty if the program has no error."""
    if not (error := snapshot.first_error):
        return ""
    line = line_in(snapshot, snapshot, error.span.start)
    return f"The program has an error on {line}, which this run does not reach: {error.message}"


def result_text(result: RunResult, followed: int | None = None) -> str:
    if result.outcome == "value":
        return result.values[0]
    head = f"{result.outcome.replace('-', ' ')}: {result.message}"
    is_told_apart = len(result.values) == 2
    values = [
        f"  {value}{'  (followed)' if is_told_apart and number == followed else ''}"
        for number, value in enumerate(result.values, 1)
    ]
    return "\n".join([head, *values])


def failure_text(result: RunResult, cursor: Cursor) -> str:
    """A run that is searched for has many dead ends, so what holds of the whole is said beside this one."""
    moment = cursor.moment
    here = _unanswered(moment.inner) if moment.inner else moment.note or ""
    if result.outcome != "no-answer":
        return here
    whole = result.cause or result.message
    is_same = here.startswith(whole) or result.message == here
    where = "In this call" if cursor.depth and not moment.inner else "At this stop"
    return f"no answer: {here}" if is_same else f"no answer: {whole}. {where}, {here}"


def _unanswered(call: Call) -> str:
    """It may have answers, though none that its caller can use."""
    name, question = call.function.name, call.question
    if question:
        input_, output = sides(question.relation, failure_of(question.goal).parts)
        if (input_ if call.backward else output) is not OPEN:
            return f"`{name}` never takes `{show(input_, WIDTH)}` to `{show(output, WIDTH)}`"
    return f"`{as_callee(name, call.backward)} {show(call.argument, WIDTH, atom=True)}` has no answer"


def fork_text(cursor: Cursor) -> str:
    inner = cursor.moment.inner
    where = f"{PARTING}, in `{inner.function.name}`" if inner else cursor.moment.note
    return f"ambiguous: {where}. Each answer is now a thread in the call stack, and either can be followed"


def thread_name(term: str, forked: RunResult | None, number: int) -> str:
    if forked is None:
        return shorten(" ".join(term.split()), WIDTH)
    is_told_apart = len(forked.values) == 2
    return f"Answer {number}" + (f": {shorten(forked.values[number - 1], WIDTH)}" if is_told_apart else "")
