"""What imports cost: in the editor, and in `jeopardy check`.

The file that uses the library has 10,000 functions and 6,000 instances of `map`. Linking is not
incremental: it is off the path of a keystroke, but there it puts off the verdicts by about 0.4 s after each
edit.
"""

import resource
import subprocess
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import documents
from benchmarks.editor import JEOPARDY, Editor
from benchmarks.figures import Figure, amount, p95
from benchmarks.processes import COMMAND
from jeopardy_core import library
from jeopardy_core.diagnostics import Edit, Span

_IMPORTERS, _PLACES, _CHECKS = 50, 20, 9
_PAUSES = (0.08, 0.12, 0.08, 0.2, 0.08, 0.35, 0.6)
"""Importers are refreshed in the longer ones, so the next keystroke lands in the middle of that."""


def figures() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        yield _imported_by_many(Path(folder))
        yield _using_the_library()
        yield _checking(Path(folder))


def _imported_by_many(folder: Path) -> Figure:
    text, uri = documents.realistic(1_000), (folder / "shared.jeo").as_uri()
    with Editor(JEOPARDY, text, uri) as editor:
        editor.verdicts()
        alone = p95(_type(editor))
    with Editor(JEOPARDY, text, uri) as editor:
        editor.verdicts()
        texts = documents.importers(text, "shared.jeo", _IMPORTERS)
        importers = {(folder / f"{number}.jeo").as_uri(): it for number, it in enumerate(texts)}
        for importer, own in importers.items():
            editor.open_beside(importer, own)
            editor.verdicts_of([importer])
        times = _type(editor)
        for _ in range(2):  # The first also waits for the proofs that the typing has left to do.
            editor.type(Edit(Span(0, 0), "\n"))
            refreshed = f"all refreshed {amount(editor.verdicts_of(importers), 's')} after a new line"
    name = f"Keystroke to diagnostics, p95, 1,000 lines that {_IMPORTERS} open files import"
    return Figure(
        name, p95(times), "ms", 50, f"{amount(alone, 'ms')} with none", f"{_spread(times)}; {refreshed}"
    )


def _using_the_library() -> Figure:
    with Editor(JEOPARDY, documents.library_uses(10_000)) as editor:
        editor.verdicts()
        times = _type(editor)
    name = "Keystroke to diagnostics, p95, 10,000 lines that use the library"
    return Figure(name, p95(times), "ms", 50, detail=_spread(times))


def _checking(folder: Path) -> Figure:
    """In CPU time, and the least of several runs, as other work on the machine only adds to it."""
    program = "same x = x.\n"
    files = {folder / "plain.jeo": program, folder / "importing.jeo": documents.IMPORTS + program}
    for path, text in files.items():
        path.write_text(text)
    plain, importing = map(min, zip(*[list(map(_check, files)) for _ in range(_CHECKS)], strict=True))
    name = f"Importing the library's {len(library.MODULES)} modules, added to `jeopardy check`"
    return Figure(name, importing - plain, "s", 0.1, f"{amount(plain, 's')} with no import")


def _check(path: Path) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([*COMMAND, "check", str(path)], check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def _type(editor: Editor) -> list[float]:
    keystrokes = zip(documents.keystrokes(editor.text, _PLACES), cycle(_PAUSES))
    return [1000 * editor.type(edit, pause) for edit, pause in keystrokes]


def _spread(times: list[float]) -> str:
    return f"median {amount(median(times), 'ms')}, worst {amount(max(times), 'ms')}"
