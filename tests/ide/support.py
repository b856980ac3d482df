"""What the tests of the language features share."""

import os

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.modules import Modules, no_files
from jeopardy_core.syntax.source import File
from tests.support import marked, underlined


def at_cursor(source):
    """The snapshot, and the offset of `$0`."""
    text, _, cursor = marked(source)
    return Analyser().update(text), cursor


def project(sources, only=None):
    """The snapshot of each file, by its name in an imaginary folder. `$0` is taken out."""
    texts = {os.path.normpath(f"/project/{name}"): it.replace("$0", "") for name, it in sources.items()}

    def read(path):
        return File(path, texts[path]) if path in texts else no_files(path)

    modules = Modules(read)
    return {
        name: Analyser(path=path, modules=modules).update(texts[path])
        for name, path in zip(sources, texts, strict=True)
        if only in (None, name)
    }


def in_project(sources):
    """All the snapshots, the one that has the `$0`, and its offset."""
    files = project(sources)
    (name,) = [name for name, text in sources.items() if "$0" in text]
    return files, files[name], sources[name].index("$0")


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
