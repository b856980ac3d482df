"""A session on an inline program, and what a user sees of it."""

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.debugging.session import Session, Stopped, Wanted
from jeopardy_core.limits import Limits

_PATIENT = Limits(seconds=120)


class Driver:
    def __init__(self, program, term, semantics="invertible", limits=_PATIENT, given=None):
        snapshot = Analyser().update(program, semantics) if isinstance(program, str) else program
        self.session = Session(snapshot, term, limits, given)
        self.event = None

    def break_at(self, *wanted, path=None):
        """Lines count from 1."""
        wanted = [each if isinstance(each, tuple) else (each,) for each in wanted]
        lines = [Wanted(where - 1, *rest) for where, *rest in wanted if isinstance(where, int)]
        names = [Wanted(*each) for each in wanted if isinstance(each[0], str)]
        return self.session.set_lines(path, lines) + self.session.set_functions(names)

    def start(self, stop_on_entry=True):
        self.event = self.session.start(stop_on_entry)
        return self

    def go(self, *moves, thread=None):
        for move in moves:
            self.event = self.session.move(thread or self.event.thread, move)
        return self

    @property
    def is_stopped(self):
        return isinstance(self.event, Stopped)

    def frames(self, count=None, thread=None):
        return self.session.frames(thread or self.event.thread, 0, count)

    @property
    def stack(self):
        return [frame.name for frame in self.frames()]

    @property
    def top(self):
        """The innermost frame's name and line."""
        (frame,) = self.frames(1)
        return frame.name, frame.position and frame.position.line + 1

    @property
    def variables(self):
        return {item.name: item.text for item in self.frames(1)[0].scopes()[0].items}

    def seen(self, count=None):
        """All that is shown of the frames."""
        return [
            (
                frame.name,
                frame.position,
                [(it.name, it.text) for scope in frame.scopes() for it in scope.items],
            )
            for frame in self.frames(count)
        ]

    def tops(self, move, most=200):
        """Of this stop, and of those that the move comes to, again and again, before the run ends."""
        found = []
        while self.is_stopped and len(found) < most:
            found.append(self.top)
            self.go(move)
        return found
