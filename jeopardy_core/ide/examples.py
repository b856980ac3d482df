"""`-- >>>` examples: how a result is recorded, whether that still holds, and the edits that write them."""

import re
from collections.abc import Iterable

from jeopardy_core import core
from jeopardy_core.analysis.comments import Example
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic, Edit, Span
from jeopardy_core.excerpting import shorten, unquoted
from jeopardy_core.results import RunResult
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import LITERALS, tokenize
from jeopardy_core.values import show

_OUTCOME = re.compile(r"(ambiguous|no answer|limit)\s*(?::.*)?", re.DOTALL)
_NEARLY_AN_OUTCOME = re.compile(r"(ambiguous|no[ _-]?answer|limit)\s*(?:\.|(:.*))?", re.IGNORECASE)
_VALUE_TOKENS = re.compile(rf"(?:\[n|[0{LITERALS}\[\](),:])++")
_SPACE = re.compile(r"\s+")
_DIGITS = re.compile(r"[0-9]++")
_OR = " or "
_DETAIL_WIDTH, _LOOK_AHEAD = 160, 40
_NOT_A_RESULT = "The line below an example is its result. An empty `--` line keeps other comments apart."


def one_line(text: str) -> str:
    """With one space for each stretch of white space, except in literals."""
    if " ".join(text.split()) == text:
        return text
    tokens, done = tokenize(text), 0
    pieces: list[str] = []
    for literal in re.finditer(f"[{LITERALS}]", tokens.kinds):
        start, end = tokens.span(literal.start())
        pieces += (_SPACE.sub(" ", text[done:start]), text[start:end])
        done = end
    return "".join([*pieces, _SPACE.sub(" ", text[done:])]).strip()


def abbreviate(text: str, width: int) -> str:
    """On one line, and cut short with `…`."""
    # A value may have millions of items. The piece ends after a number, so that its digits can be counted.
    enough = 4 * width + _LOOK_AHEAD
    digits = _DIGITS.match(text, enough)
    piece = text[: digits.end() if digits else enough]
    line = one_line(piece)
    if len(piece) == len(text):
        return shorten(line, width)
    return shorten(line + "…", min(width, len(line)))


def result_text(result: RunResult) -> str:
    """What the line below an example says: a value, or the outcome and the details that will stay true.

    Those leave out places, which move, and which limit was reached, which depends on the machine.
    """
    if result.outcome == "value":
        return result.values[0]
    outcome = result.outcome.replace("-", " ")
    details = "" if result.outcome == "limit" else result_details(result, _DETAIL_WIDTH)
    return f"{outcome}: {details}" if details else outcome


def result_details(result: RunResult, width: int) -> str:
    """The answers of an ambiguous run, or why a run has none, as plain text."""
    if result.outcome == "ambiguous" and result.values:
        each = (width + len(_OR)) // len(result.values) - len(_OR)
        return _OR.join([abbreviate(value, each) for value in result.values])
    return abbreviate(unquoted(result.cause or result.message), width)


def holds(snapshot: Snapshot, recorded: str, result: RunResult) -> bool:
    """Values are compared as values, so `[suc [zero]]` records `1`. Nothing records an error."""
    if outcome := _OUTCOME.fullmatch(recorded):
        return outcome[1] == result.outcome.replace("-", " ")
    if result.outcome != "value":
        return False
    return recorded == result.values[0] or _as_printed(snapshot, recorded) == result.values[0]


def is_result(comment: str) -> bool:
    """Whether the comment below an example has the form of a result, and so may be written over."""
    if (near := _NEARLY_AN_OUTCOME.fullmatch(comment)) and not near[2]:  # `Limit: …` may well be prose.
        return True
    tokens = tokenize(comment)
    return bool(_OUTCOME.fullmatch(comment) or (_VALUE_TOKENS.fullmatch(tokens.kinds) and not tokens.pasted))


def would_lose(recorded: str | None, result: RunResult) -> bool:
    """Whether a run that proves nothing, as it reached a limit, would be written over a real result."""
    return result.outcome == "limit" and bool(
        recorded and is_result(recorded) and not recorded.startswith("limit")
    )


def stale_example(example: Example, result: RunResult) -> Diagnostic:
    assert example.result and example.result_span
    near = _NEARLY_AN_OUTCOME.fullmatch(example.result)
    if near and re.sub("[ _-]", "", near[1].lower()) == result.outcome.replace("-", ""):
        message = f"This is not read as a result. Did you mean `{result.outcome.replace('-', ' ')}`?"
        return Diagnostic("stale-example", "warning", message, example.result_span)
    term = abbreviate(example.term, 60)
    if result.outcome == "value":
        now = f"gives `{abbreviate(result.values[0], _DETAIL_WIDTH)}`"
    else:
        verb = {"ambiguous": "is", "no-answer": "has", "limit": "reaches the", "error": "has an"}
        details = result_details(result, _DETAIL_WIDTH) if result.outcome == "ambiguous" else result.message
        now = f"{verb[result.outcome]} {result.outcome.replace('-', ' ')}{details and ': '}{details}"
    message = f"This result no longer holds: `{term}` {now}"
    hint = None if is_result(example.result) else _NOT_A_RESULT
    return Diagnostic("stale-example", "warning", message, example.result_span, hint=hint)


def record_result(snapshot: Snapshot, example: Example, result: str) -> list[Edit]:
    """Replaces the recorded result, but not a remark after it. A comment that is no result moves down."""
    text = snapshot.text
    if example.result and example.result_span and is_result(example.result):
        start = example.result_span.start
        if example.result.startswith(result) and not without_remark(example.result[len(result) :]):
            return []
        return [Edit(Span(start, start + len(without_remark(example.result))), result)]
    indent = text[example.line.start : text.index("--", example.line.start)].lstrip("\ufeff")
    end = example.line.end
    return [Edit(Span(end, end), f"{line_end_near(text, end)}{indent}-- {result}")]


def add_examples(snapshot: Snapshot, above: int, examples: Iterable[tuple[str, str]]) -> list[Edit]:
    """Puts terms and their results above the declaration that starts at an offset.

    A term that the file has already is brought up to date, so there may be no edit at all.
    """
    text = snapshot.text
    present = {example.term: example for example in snapshot.examples}
    edits: list[Edit] = []
    lines: list[str] = []
    for term, result in examples:
        if term not in present:
            lines += (f"-- >>> {term}", f"-- {result}")
        else:
            edits += record_result(snapshot, present[term], result)
    if lines:
        before = text[max(text.rfind("\n", 0, above), text.rfind("\r", 0, above)) + 1 : above].lstrip(
            "\ufeff"
        )
        shares_line = bool(before.strip())
        separator = line_end_near(text, above) + ("" if shares_line else before)
        edits.append(Edit(Span(above, above), separator.join([*[""] * shares_line, *lines, ""])))
    return edits


def call_term(name: str, backward: bool, value: str) -> str:
    """A run of a function on a value, as a term on one line."""
    tokens = tokenize(value)
    for comment in reversed(tokens.comments):
        value = value[: comment.start] + value[comment.end :]
    function = core.as_callee(name, backward)
    value = one_line(value)
    return f"{function} {value}" if _is_atom(tokens.kinds) else f"{function} ({value})"


def line_end_near(text: str, offset: int) -> str:
    """That of the line at the offset or, on the last line, of the first."""
    found = LINE_END.search(text, offset) or LINE_END.search(text)
    return found[0] if found else "\n"


def without_remark(recorded: str) -> str:
    start = 0
    # In the details of an outcome, a text that was cut short ends at its `…`.
    for piece in recorded.split("…") if _OUTCOME.fullmatch(recorded) else [recorded]:
        for remark in tokenize(piece).comments:
            return recorded[: start + remark.start].rstrip()
        start += len(piece) + 1
    return recorded


def _is_atom(kinds: str) -> bool:
    depth = 0
    for kind in kinds[:-1]:
        depth += (kind in "([") - (kind in ")]")
        if depth <= 0:
            return False
    return True


def _as_printed(snapshot: Snapshot, recorded: str) -> str | None:
    function = snapshot.term(recorded).function if is_result(recorded) else None
    value = function.body.branches[0].body if function else None
    return show(value.value) if isinstance(value, core.Lit) else None
