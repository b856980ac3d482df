"""What the tests of the language features share."""

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from tests.support import marked, underlined


def at_cursor(source):
    """The snapshot, and the offset of `$0`."""
    text, _, cursor = marked(source)
    return Analyser().update(text), cursor


def verdicts_of(snapshot):
    return Judge().report(snapshot).verdicts.get


def no_verdicts(name):
    return None


def assert_marks(source, found):
    """`found`, spans with labels, is exactly what the carets in the source mark."""
    text, marks, _ = marked(source)
    assert underlined(text, found) == underlined(text, marks)


def under(snapshot, span):
    return snapshot.text[span.start : span.end]
