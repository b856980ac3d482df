"""Tries a quick fix on a draft of the file, to see that it removes its message, adds no error, and
leaves comments where they were.

An error that was hidden behind the one that is fixed counts as added: it cannot be told from the result
of a wrong guess, which is what `g (h, x)` is for `g h x`. But where the uncovered errors have fixes that
change no word, the fix takes those in. Verdicts play no part, as a broken function has none to keep.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.modules import Modules, no_files, replaying
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.ide.units import example_at, line_at, with_edits
from jeopardy_core.syntax.source import LINE_END, Files
from jeopardy_core.syntax.tokens import tokenize

_MOST_ROUNDS = 4
_LEAST_TRIALS, _TRIED_CHARACTERS = 8, 500_000
_WORD = re.compile(r"\w+")


class FixTrial:
    def __init__(self, snapshot: Snapshot, files: Files = no_files) -> None:
        """`files` is asked only for an import that a fix makes readable."""
        self._snapshot = snapshot
        known = replaying(snapshot.readings)
        modules = Modules(lambda path: known(path) if path in snapshot.readings else files(path))
        modules.resume(snapshot)
        self._analyser = Analyser(snapshot, modules=modules)

    def passed(self, fix: Fix, cause: Diagnostic) -> Fix | None:
        """The fix as it may be offered."""
        text, edits = self._snapshot.text, sorted(fix.edits, key=lambda edit: edit.span)
        others = [
            it
            for it in _diagnostics(self._snapshot, cause.span.start)
            if it.severity == "error" and not _is_same(it, cause)
        ]
        for number in range(_MOST_ROUNDS):
            if _overlap(edits) or not _keeps_comments(text, edits):
                return None
            draft = self._analyser.update(with_edits(text, edits), self._snapshot.semantics)
            place = _moved(cause.span.start, edits)
            found = _diagnostics(draft, place.start)
            if any(_is_still_there(cause, it, place) for it in found):
                return None
            added = _added(others, found, edits)
            if not added:
                return Fix(f"{fix.title}, and mend what that uncovers", tuple(edits)) if number else fix
            if not all(it.fixes and _keeps_words(draft.text, it.fixes[0]) for it in added):
                return None
            edits = _composed(edits, _compatible([it.fixes[0] for it in added]), draft.text)
        return None


def most_trials(snapshot: Snapshot) -> int:
    """For one request, as each takes time in proportion to the file."""
    return max(_LEAST_TRIALS, _TRIED_CHARACTERS // (len(snapshot.text) + 2_000))


def with_tried_hints(snapshot: Snapshot, files: Files = no_files) -> list[Diagnostic]:
    """The diagnostics, for a reader who gets no fixes. A hint that spells one out says so if that fails."""
    found, trial = list(snapshot.diagnostics), None
    spelt = [number for number, it in enumerate(found) if it.severity == "error" and _spells_its_fix(it)]
    for number in spelt[: most_trials(snapshot)]:
        trial, error = trial or FixTrial(snapshot, files), found[number]
        if not any(trial.passed(fix, error) for fix in error.fixes):
            found[number] = replace(error, hint=f"{error.hint} That alone leaves an error.")
    return found


def _spells_its_fix(diagnostic: Diagnostic) -> bool:
    texts = [edit.text.strip()[:40] for fix in diagnostic.fixes[:1] for edit in fix.edits]
    return any(len(text) > 2 and text in (diagnostic.hint or "") for text in texts)


def _diagnostics(snapshot: Snapshot, offset: int) -> list[Diagnostic]:
    """The file's, and those of an example at the offset."""
    example = example_at(snapshot.text, offset)
    if example is None or not example.term or offset < example.span.start:
        return list(snapshot.diagnostics)
    errors = snapshot.term(example.term).diagnostics
    return [*snapshot.diagnostics, *[it.shifted(example.span.start) for it in errors]]


def _is_same(one: Diagnostic, other: Diagnostic) -> bool:
    return (one.span, one.message) == (other.span, other.message)


def _is_still_there(cause: Diagnostic, found: Diagnostic, place: Span) -> bool:
    is_alike = found.code == cause.code and (cause.severity != "error" or found.message == cause.message)
    return is_alike and place.start <= found.span.start <= place.end


def _added(before: Sequence[Diagnostic], after: Sequence[Diagnostic], edits: list[Edit]) -> list[Diagnostic]:
    """An error is the same if it has the same code at the same place. Its advice may have changed."""
    new: dict[tuple[str, int], list[Diagnostic]] = {}
    for each in after:
        if each.severity == "error":
            new.setdefault((each.code, each.span.start), []).append(each)
    for each in before:
        first, last = _moved(each.span.start, edits)
        places = [new.get((each.code, start)) for start in range(first, last + 1)]
        next(filter(None, places), [each]).pop()
    return [each for same in new.values() for each in same]


def _moved(offset: int, edits: Sequence[Edit]) -> Span:
    """Where a place is after the edits: anywhere in the text of one that touches it."""
    first = last = offset
    for (start, end), text in edits:
        growth = len(text) - (end - start)
        if end < offset:
            first, last = first + growth, last + growth
        elif start <= offset:
            first, last = first - (offset - start), last + growth + (end - offset)
    return Span(first, last)


def _overlap(edits: Sequence[Edit]) -> bool:
    return any(one.span.end > following.span.start for one, following in pairwise(edits))


def _keeps_words(text: str, fix: Fix) -> bool:
    return all(
        _WORD.findall(text[start:end].lower()) == _WORD.findall(new.lower())
        for (start, end), new in fix.edits
    )


def _compatible(fixes: Sequence[Fix]) -> list[Edit]:
    """One that is in the way of another waits for the next round."""
    edits: list[Edit] = []
    for fix in fixes:
        if not _overlap(both := sorted([*edits, *fix.edits], key=lambda edit: edit.span)):
            edits = both
    return edits


def _composed(first: Sequence[Edit], then: Sequence[Edit], between: str) -> list[Edit]:
    """`then` is of the text `between`, which `first` gives. The result is of the text before both."""
    touched, shift = [(span, 0) for span, _ in then], 0
    for (start, end), text in first:
        growth = len(text) - (end - start)
        touched.append((Span(start + shift, start + shift + len(text)), growth))
        shift += growth
    stretches: list[tuple[Span, int]] = []
    for span, growth in sorted(touched):
        if stretches and span.start <= stretches[-1][0].end:
            earlier, grown = stretches.pop()
            span, growth = Span(earlier.start, max(earlier.end, span.end)), grown + growth
        stretches.append((span, growth))
    edits, shift = [], 0
    for (start, end), growth in stretches:
        inside = [Edit(span.shifted(-start), text) for span, text in then if start <= span.start <= end]
        edits.append(Edit(Span(start - shift, end - shift - growth), with_edits(between[start:end], inside)))
        shift += growth
    return edits


def _keeps_comments(text: str, edits: Sequence[Edit]) -> bool:
    for edit in edits:
        comments = list(_comments_near(text, edit.span))
        if any(it.start <= edit.span.start < it.end and edit.span.end <= it.end for it in comments):
            continue
        if _hides_code(text, edit) or any(_disturbs(text, edit, it) for it in comments):
            return False
    return True


def _comments_near(text: str, span: Span) -> Iterator[Span]:
    """On its lines, and on the line above."""
    start = line_at(text, span.start).start
    start = line_at(text, start - 1 - text.endswith("\r\n", 0, start)).start
    lines = text[start : line_at(text, span.end).end]
    return (it.shifted(start) for it in (tokenize(lines).comments if "--" in lines else ()))


def _hides_code(text: str, edit: Edit) -> bool:
    ends_in_comment = any(it.end == len(edit.text) for it in tokenize(edit.text).comments)
    return ends_in_comment and bool(tokenize(text[edit.span.end : line_at(text, edit.span.end).end]).kinds)


def _disturbs(text: str, edit: Edit, comment: Span) -> bool:
    """A comment belongs to the code before it on its line or, if there is none, to the line below."""
    (start, end), new = edit
    if start < comment.end and comment.start < end:
        return text[comment.start : comment.end].rstrip() not in new
    if len(LINE_END.findall(new)) == len(LINE_END.findall(text, start, end)):
        return False
    code = text[line_at(text, comment.start).start : comment.start].lstrip()
    if code.strip("\ufeff"):
        return comment.start - len(code) < end <= comment.start
    return start == end >= comment.end and not text[comment.end : start].strip()
