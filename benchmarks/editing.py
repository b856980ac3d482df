"""What an editor feels, through the real server. The baseline is a server that only publishes an empty list.

Keystrokes come 80 ms apart, at 20 places, and each is then undone. Memory is the server's alone: the worker,
which runs programs, is a second process with its own copy of the file.
"""

import time
from collections.abc import Iterator
from statistics import median

from benchmarks import documents
from benchmarks.editor import EMPTY, JEOPARDY, Editor
from benchmarks.figures import Figure, amount, p95
from jeopardy_core.diagnostics import Edit, Span

_LARGE, _SMALL = 10_000, 1_000
_FILES = {"examples": documents.realistic, "call chain": documents.chain}
_PLACES = 20
_SCREEN = 40
"""In lines."""
_SECONDS_BETWEEN_KEYS = 0.08


def cold_open() -> Iterator[Figure]:
    for name, text, limit in (
        ("200 lines", documents.realistic(200), 1.2),
        *[(f"10,000 lines, {name}", make(_LARGE), 5) for name, make in _FILES.items()],
    ):
        with Editor(EMPTY, text) as empty:
            baseline = f"{amount(empty.opened_in, 's')} empty server"
        with Editor(JEOPARDY, text) as editor:
            verdicts = editor.verdicts()
        yield Figure(f"Spawn to first diagnostics, {name}", editor.opened_in, "s", limit, baseline)
        if limit == 5:
            yield Figure(f"Spawn to all verdicts, {name}", verdicts, "s", 20)


def verdicts_in_view() -> Iterator[Figure]:
    """From the first diagnostics, or from a scroll during the pass, until a screen's lenses have verdicts.

    A function's verdict rests on all that it calls. So far down the call chain it takes most of the pass, and
    only the target for the whole file applies.
    """
    with Editor(JEOPARDY, documents.realistic(_LARGE), can_refresh=True) as editor:
        for where, line in (("in the middle", _LARGE // 2), ("after a scroll to the end", _LARGE - _SCREEN)):
            yield Figure(f"Verdicts on screen, examples, {where}", editor.view(line, _SCREEN), "s", 1)
    with Editor(JEOPARDY, documents.chain(_LARGE), can_refresh=True) as editor:
        for where, line, limit in (("at the top", 0, 1), ("after a scroll to the end", _LARGE - _SCREEN, 20)):
            yield Figure(f"Verdicts on screen, call chain, {where}", editor.view(line, _SCREEN), "s", limit)


def typing() -> Iterator[Figure]:
    for name, make in _FILES.items():
        with Editor(EMPTY, make(_LARGE)) as editor:
            baseline = f"{amount(p95(_type(editor)), 'ms')} empty server"
        with Editor(JEOPARDY, make(_SMALL)) as editor:
            editor.verdicts()
            small = p95(_type(editor))
        with Editor(JEOPARDY, make(_LARGE)) as editor:
            editor.verdicts()
            verdicts = _ordinary_edits(editor)
            times = _type(editor)
        large, label = p95(times), f"Keystroke to diagnostics, p95, {name}"
        detail = f"median {amount(median(times), 'ms')}, worst {amount(max(times), 'ms')}"
        yield Figure(label, large, "ms", 50, baseline, detail)
        opened = amount(editor.opened_in, "s")
        yield Figure("… as a share of the cold open", large / editor.opened_in / 10, "%", 3, opened)
        yield Figure("… against 1,000 lines", large / small, "×", 4, amount(small, "ms"))
        yield Figure(f"Ordinary edit to verdicts, p95, {name}", p95(verdicts), "ms", 300)


def requests() -> Iterator[Figure]:
    text = documents.realistic(_LARGE)
    with Editor(EMPTY, text) as editor:
        baselines = _ask(editor, answered=False)
    with Editor(JEOPARDY, text) as editor:
        editor.verdicts()
        figures = _ask(editor, answered=True)
    for name, limit, figure, baseline in zip(
        ("Hover", "Completion"), (10, 50), figures, baselines, strict=True
    ):
        yield Figure(f"{name}, p95", figure, "ms", limit, f"{amount(baseline, 'ms')} empty server")


def memory() -> Iterator[Figure]:
    for name, make in _FILES.items():
        text = make(_LARGE)
        with Editor(EMPTY, text) as editor:
            baseline = f"{amount(editor.megabytes(), 'MB')} empty server"
        sizes = []
        with Editor(JEOPARDY, text) as editor:
            editor.verdicts()
            for number, edit in enumerate(documents.keystrokes(text, 220), 1):
                editor.type(edit)
                if number % 200 == 0:
                    editor.verdicts()
                    sizes.append(editor.megabytes())
        yield Figure(f"Server memory, highest, {name}", max(sizes), "MB", 300, baseline)
        growth = 100 * (sizes[-1] / sizes[0] - 1)
        yield Figure("… growth over 2,000 edits", growth, "%", 10, amount(sizes[0], "MB"))


def _type(editor: Editor) -> list[float]:
    """At a fast typist's pace, so that keystrokes also land in the middle of the second pass."""
    times = []
    for edit in documents.keystrokes(editor.text, _PLACES):
        times.append(1000 * editor.type(edit))
        time.sleep(_SECONDS_BETWEEN_KEYS)
    return times


def _ordinary_edits(editor: Editor) -> list[float]:
    """Each changes a body and keeps its type, so the function has to be judged again."""
    times = []
    for start, _ in documents.clauses(editor.text, _PLACES):
        at, added = editor.text.index(" = ", start) + 3, "let 0 = 0 in "
        for edit in (Edit(Span(at, at), added), Edit(Span(at, at + len(added)), "")):
            editor.type(edit)
            times.append(1000 * editor.verdicts())
    return times


def _ask(editor: Editor, answered: bool) -> tuple[float, float]:
    """Hover is on a clause's name and on its body. Completion follows the first letter of a new call."""
    hovers: list[float] = []
    completions = []
    for start, _ in documents.clauses(editor.text, 5 * _PLACES):
        body = editor.text.index(" = ", start) + 3
        on_name, found = editor.ask_at("textDocument/hover", start + 1)
        hovers += (on_name, editor.ask_at("textDocument/hover", body + 1)[0])
        editor.type(Edit(Span(body, body), "s "))
        seconds, offered = editor.ask_at("textDocument/completion", body + 1)
        completions.append(seconds)
        editor.type(Edit(Span(body, body + 2), ""))
        if answered:
            assert found and offered, f"no answer at offset {start}"
            editor.verdicts()
    return 1000 * p95(hovers), 1000 * p95(completions)
