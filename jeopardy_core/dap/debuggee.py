"""A launched run: its moves and stops, and the events that tell the client of them."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count

from jeopardy_core.dap.breakpoints import Breakpoints
from jeopardy_core.dap.connection import Connection
from jeopardy_core.dap.filters import EXCEPTIONAL, Filters
from jeopardy_core.dap.inspection import Inspection
from jeopardy_core.dap.launching import Launch
from jeopardy_core.dap.messages import Fields, Json, NotStopped, Refused
from jeopardy_core.debugging.session import Ended, Move, Stopped
from jeopardy_core.debugging.wording import caveat_text


@contextmanager
def _uncollected() -> Iterator[None]:
    """A run's values and calls have no cycles, and scanning them would delay the next step."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


class Debuggee:
    def __init__(
        self, launch: Launch, connection: Connection, breakpoints: Breakpoints, filters: Filters
    ) -> None:
        self._launch, self._session, self.sources = launch, launch.session, launch.sources
        self._connection, self._breakpoints, self._filters = connection, breakpoints, filters
        self._ids = count(1)
        self.threads: dict[int, str] = {}
        self._move: Callable[[], Stopped | Ended] | None = None
        """The one that is under way, or about to be."""
        self._stop: tuple[Stopped, Inspection] | None = None
        self._has_begun = self._is_pausing = False

    def begin(self, is_configured: bool) -> None:
        if self._has_begun or (self._launch.is_debugged and not is_configured):
            return
        self._has_begun = True
        if caveat := caveat_text(self._session.subject.snapshot):
            self._connection.say(caveat)
        self._update_threads()
        stops_on_entry = self._launch.stops_on_entry
        if not self._launch.is_debugged:
            self._move = self._session.run
        elif stops_on_entry or (stops_on_entry is None and not self._breakpoints.has_verified()):
            self._move = partial(self._session.start, True)
        else:
            self._move = lambda: self._past_filters(self._session.start(False))

    def plan(self, how: Move, arguments: Fields) -> None:
        self._current()
        move = partial(self._session.move, self._thread(arguments), how)
        self._session.forget_pause()
        self._is_pausing = False
        self._stop, self._move = None, (lambda: self._past_filters(move())) if how == "continue" else move

    def pause(self) -> None:
        if self._move:
            self._is_pausing = True
            self._session.pause()

    def carry_out(self) -> None:
        """The move that is planned, if there is one."""
        if not self._move:
            return
        with self._connection.away(), _uncollected():
            outcome = self._move()
        self._move = None
        if self._connection.has_ended:
            return
        self._notice_edits()
        if isinstance(outcome, Stopped):
            self._report(outcome)
        elif outcome.result.outcome == "value":
            self._connection.end(outcome.text, "stdout", 0)
        else:
            self._connection.end(outcome.text, "stderr", 1)

    def inspection(self) -> Inspection:
        return self._current()[1]

    def stack_trace(self, arguments: Fields) -> Json:
        inspection = self.inspection()
        self._notice_edits()
        return inspection.stack_trace(self._thread(arguments), arguments)

    def exception_info(self, arguments: Fields) -> Json:
        stop, _ = self._current()
        self._thread(arguments)
        if stop.reason not in EXCEPTIONAL:
            raise Refused("The run has not stopped at a failure, a limit or an ambiguity.")
        return {"exceptionId": EXCEPTIONAL[stop.reason].name, "description": stop.text, "breakMode": "always"}

    def edited(self, arguments: Fields) -> Json:
        if source := self.sources.named(arguments.text("path")):
            source.edit(arguments.text("text") if "text" in arguments else None)
        if not self._connection.has_ended:
            self._notice_edits()
        return {}

    def _past_filters(self, outcome: Stopped | Ended) -> Stopped | Ended:
        while isinstance(outcome, Stopped) and self._filters.passes_over(outcome.reason):
            if self._is_pausing:
                self._session.pause()
            outcome = self._session.move(outcome.thread, "continue")
        return outcome

    def _report(self, stop: Stopped) -> None:
        self._update_threads()
        self._stop = stop, Inspection(self._launch, self._ids, stop.thread)
        body: Json = {"reason": stop.reason, "threadId": stop.thread, "allThreadsStopped": True}
        if exceptional := EXCEPTIONAL.get(stop.reason):
            body |= {"reason": "exception", "description": exceptional.description}
        if stop.breakpoints:
            body["hitBreakpointIds"] = self._breakpoints.ids_of(stop.breakpoints)
        if stop.text:
            body["text"] = stop.text
            self._connection.say(stop.text)
        self._connection.event("stopped", **body)

    def _update_threads(self) -> None:
        before, self.threads = self.threads, dict(self._session.threads())
        for thread in sorted(before.keys() ^ self.threads.keys()):
            reason = "exited" if thread in before else "started"
            self._connection.event("thread", reason=reason, threadId=thread)

    def _notice_edits(self) -> None:
        for source in self.sources.newly_edited():
            advice = "This run still follows the old text: restart to use the new."
            self._connection.say(f"{source.name} has changed. {advice}")

    def _current(self) -> tuple[Stopped, Inspection]:
        if self._connection.has_ended:
            raise Refused("The run has ended.")
        if not self._stop:
            raise NotStopped(
                "The run is under way: pause it first." if self._move else "The run has not begun."
            )
        return self._stop

    def _thread(self, arguments: Fields) -> int:
        if (thread := arguments.natural("threadId")) not in self.threads:
            raise Refused(f"There is no thread {thread}.")
        return thread
