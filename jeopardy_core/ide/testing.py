"""Examples as tests: which function each belongs to, and how it is judged."""

from bisect import bisect_right
from functools import lru_cache
from typing import Literal, NamedTuple

from jeopardy_core.analysis.comments import Example, find_examples, start_of_comments
from jeopardy_core.analysis.excesses import excess_diagnostics
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic
from jeopardy_core.ide.examples import abbreviate, holds, result_text, stale_example
from jeopardy_core.results import RunResult
from jeopardy_core.syntax.scan import split
from jeopardy_core.syntax.tokens import INVERT, NAME, mark_import, tokenize

_RESULT_WIDTH = 160


class Judgement(NamedTuple):
    mark: Literal["passed", "stale", "error", "limit", "unrecorded"]
    report: Diagnostic | None = None
    """What to tell the user, unless it passed."""


def judge(snapshot: Snapshot, example: Example, result: RunResult) -> Judgement:
    if result.outcome == "error":
        message = f"This example cannot run. {result.message}"
        return Judgement("error", Diagnostic("stale-example", "warning", message, example.span))
    if example.result is None:
        return Judgement("unrecorded", _unrecorded(example, result))
    if holds(snapshot, example.result, result):
        return Judgement("passed")
    if result.outcome == "limit":
        message = f"{result.message.removesuffix('.')}, so the recorded result could not be checked"
        return Judgement("limit", Diagnostic("stale-example", "warning", message, example.span))
    return Judgement("stale", stale_example(example, result))


def errors_in(snapshot: Snapshot) -> list[Diagnostic]:
    """All that need no proof. A `main` that is not invertible still runs, and is left to `check`."""
    found = [
        each for each in (*snapshot.diagnostics, *excess_diagnostics(snapshot)) if each.severity == "error"
    ]
    return sorted(found, key=lambda each: each.span.start)


def examples_by_function(text: str) -> list[tuple[Example, str | None]]:
    """Each example with the function that it is about, if any. The text is not analysed.

    That is the function that it stands at if its term names that, or else the file's first that the term
    names, or else the one whose comments it is among, or else the imported one that it calls.
    """
    examples = [it for it in find_examples(text) if it.term]
    scan = split(text if examples else "")
    declared = [*map(_function_name, scan.texts)]
    functions = set(declared)
    found: list[tuple[Example, str | None]] = []
    for example in examples:
        tokens = tokenize(example.term)
        words = [tokens.word(index) for index, kind in enumerate(tokens.kinds) if kind == NAME]
        named = [word for word in words if word in functions]
        offset = example.line.start
        index = bisect_right(scan.starts, offset)
        if index and offset < scan[index - 1].end:
            index -= 1
        at = declared[index] if index < len(declared) else None
        if named:
            found.append((example, at if at in named else named[0]))
        elif at and start_of_comments(text, scan.starts[index]) <= offset:
            found.append((example, at))
        else:
            found.append((example, words[0] if tokens.kinds.lstrip("(" + INVERT).startswith(NAME) else None))
    return found


@lru_cache(maxsize=16_384)
def _function_name(declaration: str) -> str | None:
    tokens = tokenize(declaration)
    mark_import(tokens)
    return tokens.word(0) if tokens.kinds.startswith(NAME) else None


def _unrecorded(example: Example, result: RunResult) -> Diagnostic:
    line = result_text(result)
    hint = f"To record it, add this line below: `-- {line}`"
    if result.outcome == "value" and len(line) > _RESULT_WIDTH:
        hint = f"It gives `{abbreviate(line, _RESULT_WIDTH)}`. `jeopardy eval` prints all of it."
    message = "This example has no recorded result."
    if result.outcome == "limit":
        message += f" It reaches a limit: {result.message.removesuffix('.')}."
    return Diagnostic("stale-example", "information", message, example.span, hint=hint)
