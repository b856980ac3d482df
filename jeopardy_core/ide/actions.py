"""The quick fixes and other actions that apply to a stretch of text."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

from jeopardy_core.analysis.modules import no_files
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Diagnostic, Fix, Span
from jeopardy_core.ide.annotations import annotation_edits
from jeopardy_core.ide.fix_trial import FixTrial, most_trials
from jeopardy_core.ide.offers import import_edit, offered
from jeopardy_core.ide.units import declarations_in, example_at, overlap
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import Files

_UNKNOWN = {
    "unknown-function": "function",
    "unbound-variable": "constant",
    "unknown-constructor": "constructor",
    "unknown-type": "type",
}
_TRIED: WeakKeyDictionary[Snapshot, dict[tuple[Fix, Span], Fix | None]] = WeakKeyDictionary()
"""An editor asks again at each move of the cursor."""


class QuickFix(NamedTuple):
    fix: Fix
    diagnostic: Diagnostic
    preferred: bool


def quick_fixes(snapshot: Snapshot, spans: list[Span], files: Files = no_files) -> Iterator[QuickFix]:
    """Those that pass their trial. Each takes an analysis, so of very many only the first are tried."""
    tried = _TRIED.setdefault(snapshot, {})
    trial, seen, mended = None, set(), set()
    candidates = [(fix, it) for it in _diagnostics_at(snapshot, spans) for fix in it.fixes]
    for fix, diagnostic in candidates[: most_trials(snapshot)]:
        if (fix, diagnostic.span) not in tried:
            trial = trial or FixTrial(snapshot, files)
            tried[fix, diagnostic.span] = trial.passed(fix, diagnostic)
        passed = tried[fix, diagnostic.span]
        if passed and passed.edits not in seen:
            seen.add(passed.edits)
            yield QuickFix(passed, diagnostic, diagnostic not in mended)
            mended.add(diagnostic)


def _diagnostics_at(snapshot: Snapshot, spans: list[Span]) -> list[Diagnostic]:
    """Those that touch one of the spans, and the errors of an example that one starts in."""
    found = [it for it in snapshot.diagnostics if it.fixes and any(overlap(it.span, span) for span in spans)]
    for example in dict.fromkeys([example_at(snapshot.text, span.start) for span in spans]):
        if example and example.term:
            errors = [it.shifted(example.span.start) for it in snapshot.term(example.term).diagnostics]
            found += [_with_import(snapshot, it) for it in errors]
    return found


def _with_import(snapshot: Snapshot, diagnostic: Diagnostic) -> Diagnostic:
    """An example is checked as a text of its own, in which no fix can add an import."""
    name = snapshot.text[diagnostic.span.start : diagnostic.span.end]
    fixes = [
        Fix(f"Import `{offer.name}` from `{offer.module}`", (import_edit(snapshot, offer),))
        for _, entity, offer in offered(snapshot, _UNKNOWN.get(diagnostic.code, ""))
        if entity.name == name
    ]
    return replace(diagnostic, fixes=(*fixes, *diagnostic.fixes))


def function_at(snapshot: Snapshot, span: Span) -> str | None:
    """The function whose clause has its head there, or what a `main` there names, such as `map inc`."""
    for unit in declarations_in(snapshot, span):
        assert unit.declaration
        node = unit.declaration.tree
        if isinstance(node, tree.Main) and (main := snapshot.main) and main.span == unit.span:
            return main.name if main.name in snapshot.checked or snapshot.entry_points else None
        if (
            isinstance(node, tree.Clause)
            and span.start <= unit.start + node.pattern.span.end
            and snapshot.owner(unit.declaration) is snapshot.checked[node.name.text]
        ):
            return node.name.text
    return None


def add_annotation(snapshot: Snapshot, name: str) -> Fix | None:
    edits = annotation_edits(snapshot, snapshot.checked[name]) if name in snapshot.checked else []
    return Fix(f"Add the inferred type of `{name}`", tuple(edits)) if edits else None
