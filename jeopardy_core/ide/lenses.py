"""The lenses above each function and `main`, and what they act on. Nothing here runs a program."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import is_constant_key
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.ide.examples import abbreviate, is_result, line_end_near, result_text
from jeopardy_core.results import RunResult, Verdict
from jeopardy_core.syntax.source import LINE_END

MAIN = "main"
"""The name of the row above `main`. It is a keyword, so no function has it."""

Action = Literal[
    "explain", "run", "run-backwards", "inverse", "result", "other-way", "keep", "steps", "dismiss"
]


class Lens(NamedTuple):
    title: str
    action: Action


class Subject(NamedTuple):
    """What a row runs."""

    function: str
    """As the program has it: that of `main` may be imported, or a use such as `map inc`."""
    inverted: bool
    span: Span
    """Of the function's clauses, or of `main`."""


RUNNING = (Lens("Running… Cancel", "dismiss"),)
_RUNS = (Lens("▶ Run", "run"), Lens("◀ Run backwards", "run-backwards"))


def rows(snapshot: Snapshot) -> dict[str, int]:
    """Each row's name, and the offset of its declaration, in source order."""
    start_of = snapshot.start_of
    found = [
        (start_of(it.clauses[0].declaration), name)
        for name, it in snapshot.checked.items()
        if not is_constant_key(name)
    ]
    if snapshot.main and snapshot.entry_points:
        found.append((snapshot.main.span.start, MAIN))
    return {name: start for start, name in sorted(found)}


def subject(snapshot: Snapshot, row: str) -> Subject | None:
    if row != MAIN:
        return Subject(row, False, snapshot.functions[row].span) if row in snapshot.functions else None
    main = snapshot.main
    return Subject(main.name, main.inverted, main.span) if main and snapshot.entry_points else None


def row_verdict(snapshot: Snapshot, verdict_of: Callable[[str], Verdict | None], row: str) -> Verdict | None:
    if row != MAIN:
        return verdict_of(row)
    main = snapshot.main
    verdict = verdict_of(main.name) if main else None
    # What is given is part of the function's input, which is not the input of its inverse.
    return replace(verdict, given=None) if verdict and main and main.inverted else verdict


def can_run(snapshot: Snapshot, row: str) -> bool:
    """A function with parameters runs only once it is given them."""
    function = snapshot.checked.get(row)
    return not (function and function.parameters)


def function_lenses(verdict: Verdict | None, runs: bool = True) -> tuple[Lens, ...]:
    lenses = (Lens(verdict.label if verdict else "checking…", "explain"), *(_RUNS if runs else ()))
    return (*lenses, Lens("Show inverse", "inverse")) if verdict and verdict.kind == "invertible" else lenses


def result_lenses(term: str, result: RunResult) -> tuple[Lens, ...]:
    link = "=" if result.outcome == "value" else "→"
    lenses = [Lens(f"{abbreviate(term, 36)} {link} {abbreviate(result_text(result), 52)}", "result")]
    if result.outcome == "value":
        lenses.append(Lens("⇄ Run the other way", "other-way"))
    if result.outcome != "error":
        lenses += (Lens("Keep as example", "keep"), Lens("Show steps", "steps"))
    return (*lenses, Lens("✕", "dismiss"))


def example_title(recorded: str | None) -> str:
    return "Refresh" if recorded and is_result(recorded) else "Evaluate"


def insert_after(snapshot: Snapshot, function: str, declarations: str) -> Edit:
    """Puts declarations below a function, after a blank line and with the file's line ends.

    What `main` names may be declared nowhere in the file, and then they go below `main`.
    """
    text, main = snapshot.text, snapshot.main
    end = (main if main and function not in snapshot.functions else snapshot.functions[function]).span.end
    line_break = LINE_END.search(text, end)
    rest = text[end : line_break.start() if line_break else len(text)]
    lines = ["", "", *LINE_END.split(declarations.strip())]
    if rest.lstrip().startswith("--") or not rest.strip():
        end += len(rest)
    else:
        lines += ("", "")
    return Edit(Span(end, end), line_end_near(text, end).join(lines))
