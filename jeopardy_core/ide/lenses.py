"""The lenses above each function and `main`, and what they act on. Nothing here runs a program."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import is_constant_key, written_name
from jeopardy_core.diagnostics import Edit, Span
from jeopardy_core.excerpting import shorten
from jeopardy_core.ide.annotations import lacks_type
from jeopardy_core.ide.broken import Culprit, culprits
from jeopardy_core.ide.descriptions import function_type
from jeopardy_core.ide.examples import abbreviate, is_result, line_end_near, result_details
from jeopardy_core.results import RunResult, Verdict, broken_verdict
from jeopardy_core.syntax.source import LINE_END

MAIN = "main"
"""The name of the row above `main`. It is a keyword, so no function has it."""

Action = Literal[
    "explain", "run", "run-backwards", "inverse", "result", "other-way", "keep", "steps", "debug", "dismiss"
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
ROW_WIDTH = 90
"""In characters. A row cannot scroll, and beside the panel an editor may have only 540 pixels for it."""
_GAP = len(" | ")
_LEAST_TYPE_WIDTH, _LEAST_TERM_WIDTH = 16, 16
_TITLES: dict[Action, tuple[str, str]] = {
    "run": ("▶ Run", "▶ Run"),
    "run-backwards": ("◀ Run backwards", "◀ Backwards"),
    "inverse": ("Show inverse", "Inverse"),
    "other-way": ("⇄ Other way", "⇄ Other way"),
    "keep": ("Keep as example", "Keep"),
    "steps": ("Show steps", "Steps"),
    "debug": ("Debug", "Debug"),
    "dismiss": ("✕", "✕"),
}
"""Each button's title, and the one for a crowded row."""
_SUCCESS, _FAILURE = "●", "⊘"
"""Unlike the marks of verdicts: a run that has no answer says nothing of whether a function is invertible."""


def rows(snapshot: Snapshot) -> dict[str, int]:
    """Each row's name, and the offset of its declaration, in source order."""
    start_of = snapshot.start_of
    found = [
        (start_of(it.clauses[0].declaration), name)
        for name, it in snapshot.checked.items()
        if not is_constant_key(name)
    ]
    if snapshot.checked_main:
        found.append((start_of(snapshot.checked_main.definition.clauses[0]), MAIN))
    return {name: start for start, name in sorted(found)}


def subject(snapshot: Snapshot, row: str) -> Subject | None:
    if row != MAIN:
        return Subject(row, False, snapshot.functions[row].span) if row in snapshot.functions else None
    if main := snapshot.main:
        return Subject(main.name, main.inverted, main.span)
    unfinished = snapshot.checked_main
    if unfinished is None:
        return None
    return Subject(MAIN, False, snapshot.extent(unfinished.definition.clauses[0]))


def row_verdict(snapshot: Snapshot, verdict_of: Callable[[str], Verdict | None], row: str) -> Verdict | None:
    """That of broken code is there at once."""
    if row != MAIN:
        return verdict_of(row) or _early_verdict(snapshot, row)
    main = snapshot.main
    verdict = verdict_of(main.name) if main and snapshot.entry_points else None
    # What is given is part of the function's input, which is not the input of its inverse.
    if verdict and main and main.inverted:
        return replace(verdict, given=None)
    return verdict or _early_verdict(snapshot, row)


def _early_verdict(snapshot: Snapshot, row: str) -> Verdict | None:
    culprit = row_culprit(snapshot, row)
    if culprit is None:
        return None
    name = snapshot.main.name if row == MAIN and snapshot.main and culprit.key != MAIN else row
    return broken_verdict(name, written_name(culprit.key))


def row_culprit(snapshot: Snapshot, row: str) -> Culprit | None:
    """The nearest broken function or constant that it reaches, or `main` if that is broken."""
    found, main = culprits(snapshot), snapshot.checked_main
    if row != MAIN or main is None:
        return found.get(row)
    own = None if snapshot.entry_points else Culprit(MAIN)
    return next((found[callee] for callee in sorted(main.callees) if callee in found), own)


def can_run(snapshot: Snapshot, row: str) -> bool:
    """Not if it reaches an error. A function with parameters runs only once it is given them."""
    function = snapshot.checked.get(row)
    return not (function and function.parameters) and row_culprit(snapshot, row) is None


def shows_type(snapshot: Snapshot, row: str) -> bool:
    """The type of broken code has variables for what is not known, so it would mislead."""
    function = snapshot.checked.get(row)
    return function is not None and lacks_type(function) and row not in culprits(snapshot)


def row_type(snapshot: Snapshot, row: str) -> str:
    return function_type(snapshot, snapshot.checked[row])


def function_lenses(verdict: Verdict | None, runs: bool = True, type_: str = "") -> tuple[Lens, ...]:
    if verdict is None:
        return _function_lenses("checking…", type_, runs, False)
    return _function_lenses(verdict.label, type_, runs and not verdict.broken, verdict.kind == "invertible")


@lru_cache(maxsize=4096)
def _function_lenses(label: str, type_: str, runs: bool, is_proved: bool) -> tuple[Lens, ...]:
    actions: list[Action] = ["run", "run-backwards"] if runs else []
    if is_proved:
        actions.append("inverse")
    gap = _GAP if type_ else 0
    buttons, room = _buttons(actions, len(label) + gap + len(type_))
    label = shorten(label, room - gap - min(len(type_), _LEAST_TYPE_WIDTH))
    titles = [label, shorten(type_, room - gap - len(label))] if type_ else [label]
    return (*[Lens(title, "explain") for title in titles], *buttons)


def result_lenses(term: str, result: RunResult, can_be_kept: bool = True) -> tuple[Lens, ...]:
    actions: list[Action] = ["other-way"] if result.outcome == "value" else []
    if result.outcome != "error":
        actions += ("keep", "steps", "debug") if can_be_kept else ("steps", "debug")
    buttons, room = _buttons([*actions, "dismiss"], len(_result_title(term, result, 2 * ROW_WIDTH)))
    return (Lens(_result_title(term, result, room), "result"), *buttons)


def _result_title(term: str, result: RunResult, width: int) -> str:
    """The answer has the room before the term, which the user has just typed."""
    if result.outcome == "value":
        head, link, details = f"{_SUCCESS} Result: ", " = ", partial(abbreviate, result.values[0])
    else:
        head = f"{_FAILURE} {result.outcome.replace('-', ' ').capitalize()}: "
        link = " = " if result.outcome == "ambiguous" else " — "
        details = partial(result_details, result)
    room = width - len(head + link)
    whole = details(width)
    # Why a run failed is in the panel, and makes no sense without what was run.
    least = _LEAST_TERM_WIDTH if result.values else room // 2
    term = abbreviate(term, max(room - len(whole), least))
    if not whole:
        return head + term
    return head + term + link + (whole if len(term + whole) <= room else details(room - len(term)))


def _buttons(actions: Sequence[Action], wanted: int) -> tuple[list[Lens], int]:
    """And the room that they leave. They have their short titles if that is less than is wanted."""
    for is_short in (False, True):
        buttons = [Lens(_TITLES[action][is_short], action) for action in actions]
        room = ROW_WIDTH - sum([_GAP + len(button.title) for button in buttons])
        if wanted <= room:
            break
    return buttons, room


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
