"""What is said about unreachable branches and missing cases, and how the missing ones are added."""

import re
from collections.abc import Sequence

from jeopardy_core.checking.coverage import Coverage, cover
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.problems import Finding
from jeopardy_core.checking.terms import Clause, Match
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax import tree
from jeopardy_core.values import show

_SHOWN, _WIDTH = 3, 80
_BRANCH_START = re.compile(r"[\r\n]([ \t]*)(;[ \t]*)?\Z")


def check_coverage(name: str, clauses: Sequence[Clause]) -> list[Finding]:
    findings = _check_clauses(name, clauses)
    for clause in clauses:
        for case in clause.cases:
            findings += _check_case(clause.declaration, case)
    return findings


def _check_clauses(name: str, clauses: Sequence[Clause]) -> list[Finding]:
    coverage = cover([clause.arm.pattern for clause in clauses])
    findings = [
        _unreachable(clauses[number].declaration, clauses[number].arm.span, "clause")
        for number in coverage.unreachable
    ]
    if coverage.missing:
        first, last = clauses[0].declaration, clauses[-1].declaration
        assert isinstance(first.tree, tree.Clause)
        head = " ".join([name, *[parameter.text for parameter in first.tree.parameters]])
        added = "".join([f"\n{head} {pattern} = todo." for pattern in _patterns(coverage, atom=True)])
        fix = Fix("Add the missing clauses", (Edit(Span(len(last.text), len(last.text)), added),))
        diagnostic = _missing(f"`{name}` has no clause", coverage, first.tree.name.span)
        findings.append(Finding(first, diagnostic, fixes=((last, fix),)))
    return findings


def _check_case(declaration: Declaration, case: Match) -> list[Finding]:
    coverage = cover([arm.pattern for arm in case.arms])
    findings = [
        _unreachable(declaration, case.arms[number].span, "branch") for number in coverage.unreachable
    ]
    if coverage.missing:
        diagnostic = _missing("This `case` has no branch", coverage, case.keyword_span)
        fix = Fix("Add the missing branches", _added_branches(declaration.text, case, coverage))
        findings.append(Finding(declaration, diagnostic, fixes=((declaration, fix),)))
    return findings


def _unreachable(declaration: Declaration, span: Span, noun: str) -> Finding:
    message = f"This {noun} is never reached: the earlier ones match everything that it does."
    return Finding(declaration, Diagnostic("unreachable-branch", "warning", message, span))


def _missing(subject: str, coverage: Coverage, span: Span) -> Diagnostic:
    values = [f"`{show(value, _WIDTH)}`" for value in coverage.missing[:_SHOWN]]
    if coverage.unless_equal:
        listing = f"{values[0]} where the test for equality fails"
    elif len(coverage.missing) > _SHOWN or not coverage.listed:
        listing = ", ".join(values) + " and more"
    else:
        listing = " or ".join(filter(None, [", ".join(values[:-1]), values[-1]]))
    hint = "A run that meets such a value has no answer."
    return Diagnostic("missing-case", "information", f"{subject} for {listing}.", span, hint=hint)


def _patterns(coverage: Coverage, atom: bool) -> list[str]:
    return [show(value, atom=atom) for value in coverage.missing] if coverage.listed else ["_"]


def _added_branches(text: str, case: Match, coverage: Coverage) -> tuple[Edit, ...]:
    last = case.arms[-1]
    start, end = last.span
    layout = _BRANCH_START.search(text, max(start - 200, 0), start)
    separator = f"\n{layout[1]}{layout[2] or '; '}" if layout else " ; "
    added = "".join([f"{separator}{pattern} -> todo" for pattern in _patterns(coverage, atom=False)])
    if last.open_case is None:
        return (Edit(Span(end, end), added),)
    # A case that ends the last branch would take the new branches for its own.
    return (Edit(Span(last.open_case, last.open_case), "("), Edit(Span(end, end), ")" + added))
