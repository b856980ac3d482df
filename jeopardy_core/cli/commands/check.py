"""`jeopardy check`: diagnostics, types and verdicts."""

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from jeopardy_core.analysis.analyser import file_analyser
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.modules import Modules
from jeopardy_core.analysis.snapshot import FunctionInfo, Snapshot
from jeopardy_core.cli import status
from jeopardy_core.cli.console import Console, Output, Style, count, inert
from jeopardy_core.cli.excerpts import Listing
from jeopardy_core.cli.inputs import Sources
from jeopardy_core.core import Semantics
from jeopardy_core.diagnostics import Diagnostic, Span
from jeopardy_core.results import Verdict
from jeopardy_core.syntax.source import LineIndex, Source, SourceTooLarge, read_import
from jeopardy_core.syntax.writer import display_width

_WIDEST_ALIGNED = 72


class _Checked(NamedTuple):
    path: str
    text: str
    diagnostics: list[Diagnostic]
    functions: list[FunctionInfo]
    verdicts: Mapping[str, Verdict]


def execute(options: Namespace, console: Console) -> int:
    sources = Sources(options, console)
    severities: Counter[str] = Counter()
    reports, files, modules = [], 0, Modules(read_import)
    for path, source in sources.with_oversized():
        checked = _check(path, source, options.semantics, modules)
        files += 1
        severities.update(diagnostic.severity for diagnostic in checked.diagnostics)
        if options.json:
            reports.append(_as_json(checked))
        else:
            _print(checked, console.out, options.explain)
    if options.json:
        console.out.line(json.dumps({"files": reports}))
    elif files:
        found = [count(severities[kind], kind) for kind in ("error", "warning") if severities[kind]]
        console.out.line(f"Checked {count(files, 'file')}: {', '.join(found) or 'no errors, no warnings'}.")
    failed = severities["error"] or (options.strict and severities["warning"])
    return max(sources.status, status.FAILURE if failed else status.SUCCESS)


def _check(path: str, source: Source | SourceTooLarge, semantics: Semantics, modules: Modules) -> _Checked:
    if isinstance(source, SourceTooLarge):
        return _Checked(path, "", [Diagnostic("too-large", "error", str(source), Span(0, 0))], [], {})
    snapshot = file_analyser(path, modules).update(source.text, semantics)
    report = Judge().report(snapshot)
    diagnostics = sorted([*_first_pass(snapshot), *report.diagnostics], key=lambda each: each.span.start)
    return _Checked(path, source.text, diagnostics, list(snapshot.functions.values()), report.verdicts)


def _first_pass(snapshot: Snapshot) -> Sequence[Diagnostic]:
    if snapshot.first_error is None:
        return snapshot.diagnostics
    from jeopardy_core.ide.fix_trial import with_tried_hints

    return with_tried_hints(snapshot, read_import)


def _print(checked: _Checked, out: Output, explain: bool) -> None:
    if checked.functions:
        out.line(out.paint(inert(checked.path), "bold"))
        _print_verdicts(checked, out, explain)
        out.line()
    listing = Listing(checked.path, checked.text, out)
    for diagnostic in checked.diagnostics:
        if explain or diagnostic.severity != "hint":
            listing.report(diagnostic)


def _print_verdicts(checked: _Checked, out: Output, explain: bool) -> None:
    names = _padded([out.as_shown(function.name) for function in checked.functions], _WIDEST_ALIGNED // 2)
    heads = [
        f"{name} : {out.as_shown(each.type)}" for name, each in zip(names, checked.functions, strict=True)
    ]
    for head, function in zip(_padded(heads, _WIDEST_ALIGNED), checked.functions, strict=True):
        verdict = checked.verdicts[function.name]
        label = out.paint(verdict.label, _style(verdict))
        out.line(f"  {head}  {label}")
        for sentence in verdict.explanation if explain else ():
            out.line(f"      {inert(sentence)}")


def _padded(cells: list[str], widest: int) -> list[str]:
    widths = [display_width(cell) for cell in cells]
    column = max([width for width in widths if width <= widest], default=0)
    return [cell + " " * (column - width) for cell, width in zip(cells, widths, strict=True)]


def _style(verdict: Verdict) -> Style:
    if verdict.broken:
        return "red"
    return "green" if verdict.kind == "invertible" else "blue" if verdict.given else "yellow"


def _as_json(checked: _Checked) -> dict[str, Any]:
    lines = LineIndex(checked.text)

    def located(span: Span) -> dict[str, int]:
        numbers = [number + 1 for offset in span for number in lines.position(offset)]
        return dict(zip(("line", "column", "end_line", "end_column"), numbers, strict=True))

    diagnostics = [
        {
            "code": each.code,
            "severity": each.severity,
            "message": each.message,
            **located(each.span),
            "hint": each.hint,
            "related": [{"message": label.message, **located(label.span)} for label in each.related],
        }
        for each in checked.diagnostics
    ]
    functions = [_function_as_json(each, checked.verdicts[each.name]) for each in checked.functions]
    return {"path": checked.path, "diagnostics": diagnostics, "functions": functions}


def _function_as_json(function: FunctionInfo, verdict: Verdict) -> dict[str, Any]:
    return {
        "name": function.name,
        "type": function.type,
        "linear": function.linear,
        "verdict": verdict.kind,
        "counterexample": verdict.counterexample and [run._asdict() for run in verdict.counterexample],
        "given": verdict.given and {"names": verdict.given.names, "pattern": verdict.given.pattern},
        "explanation": " ".join(verdict.explanation),
    }
