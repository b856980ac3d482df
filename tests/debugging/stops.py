"""Getting to a frame."""

from jeopardy_core.debugging.session import Session, Stopped, Wanted
from jeopardy_core.debugging.terms import NoValue, inspector_of
from jeopardy_core.limits import Limits
from tests.support import analyser_with, marked


def session_of(source, term, files=None, semantics="invertible"):
    snapshot = analyser_with(files or {}).update(marked(source).text, semantics)
    return Session(snapshot, term, Limits())


def frame_in(source, term, function, *moves, condition="", **options):
    """The innermost, after those moves from the function's first call that meets the condition."""
    session = session_of(source, term, **options)
    (placed,) = session.set_functions([Wanted(function, condition)])
    assert placed.position, placed.message
    event = session.start(False)
    assert isinstance(event, Stopped) and not event.text, event
    session.set_functions([])
    for move in moves:
        assert isinstance(session.move(1, move), Stopped)
    return session.frames(1, 0, 1)[0]


def hurry(session):
    """So that a test need not wait long for an endless term."""
    inspector_of(session.subject).limits = Limits(seconds=0.2)


def shown(frame, scope=0):
    return {each.name: each.text for each in frame.scopes()[scope].items}


def answer(frame, term):
    try:
        return frame.evaluate(term).text
    except NoValue as refusal:
        return f"! {refusal}"
