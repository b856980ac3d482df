"""From problems, which know only their declarations, to diagnostics with places in a text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from jeopardy_core.analysis.comments import below_remark
from jeopardy_core.analysis.import_advice import ImportAdviser
from jeopardy_core.analysis.near_misses import near_misses
from jeopardy_core.analysis.scope import Scope
from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.datatypes import words_in
from jeopardy_core.checking.declaration import Declaration, constant_key
from jeopardy_core.checking.problems import Finding, Problem, Unresolved, duplicate
from jeopardy_core.checking.spelling import Speller
from jeopardy_core.checking.unknown_names import Adviser
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Label, Span
from jeopardy_core.records import record
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.source import LINE_END
from jeopardy_core.syntax.tokens import FOREIGN_COMMENT, tokenize

_MOST_GUESSES = 100
_DEFINERS = ("def", "fn", "fun", "func", "function")
_GIVEN_A_VALUE = re.compile(r"n\(n[0cqt\[]")


@record(frozen=True, slots=True)
class Messages:
    faulty: Sequence[Declaration]
    """Those with syntax errors."""
    problems: Sequence[Problem]
    speller: Speller
    refusal: Diagnostic | None = None
    """Why the text was not read at all."""

    def locate(
        self, text: str, offsets: Mapping[Declaration, int], scope: Scope, is_file: bool = False
    ) -> tuple[Diagnostic, ...]:
        """Only a file has comments that the tools read, and only to a file may a fix add an import."""
        adviser = Adviser(scope.catalogue, scope.keys(), self.speller)
        importer = ImportAdviser(text, offsets if is_file else None, scope.imports)
        found = [
            _about_passing(adviser.as_construction(error, each.text), each.text, scope).shifted(offsets[each])
            for each in self.faulty
            for error in each.errors
        ]
        if self.refusal:
            found.append(self.refusal)
        elif is_file:
            found += near_misses(text, lambda name: _is_defined(scope, name))
        line_end = match[0] if (match := LINE_END.search(text)) else "\n"
        guesses = _Guesses(scope.own)
        unresolved, lookalikes = [], []
        shared: dict[frozenset[str], list[Diagnostic]] = {}
        for problem in self.problems:
            if isinstance(problem, Unresolved):
                unresolved.append(problem)
            elif problem.type_lookalike:
                lookalikes.append((_placed(problem, offsets, text, line_end), problem.type_lookalike))
            elif problem.needs_import:
                found.append(
                    importer.for_constructor(_placed(problem, offsets, text, line_end), problem.needs_import)
                )
            elif problem.fault:
                shared.setdefault(problem.fault, []).append(_placed(problem, offsets, text, line_end))
            elif not all(_is_first_order(scope, name) for name in problem.fix_calls):
                found.append(replace(_placed(problem, offsets, text, line_end), fixes=()))
            elif not (problem.suspects and self.faulty and guesses.reached_from(problem.suspects)):
                found.append(_placed(problem, offsets, text, line_end))
        found += [min(same, key=_order) for same in shared.values()]
        for number, (diagnostic, name) in enumerate(sorted(lookalikes, key=lambda each: each[0].span)):
            if number < _MOST_GUESSES:
                diagnostic = importer.as_annotation(diagnostic, name) or adviser.as_annotation(
                    diagnostic, name
                )
            found.append(diagnostic)
        unresolved = [
            each for each in self._without_echoes(unresolved, scope.catalogue) if not importer.excuses(each)
        ]
        unresolved.sort(key=lambda problem: offsets[problem.declaration] + problem.span.start)
        for number, same in enumerate(_by_line(unresolved)):
            diagnostic = _joined([adviser.describe(each, guess=number < _MOST_GUESSES) for each in same])
            diagnostic = diagnostic.shifted(offsets[same[0].declaration])
            if word := _definer_of(same[0], scope):
                hint = f"A clause starts with its own name, so `{word} {same[0].name} …` defines `{word}`."
                diagnostic = replace(diagnostic, hint=hint)
            if constructor := adviser.missing_import(same[0]):
                diagnostic = importer.for_constructor(diagnostic, constructor)
            found.append(importer.advise(same[0], diagnostic, adviser.has_other_meaning(same[0])))
        return tuple(sorted([_about_constant(each, text, scope) for each in found], key=_order))

    def _without_echoes(self, unresolved: list[Unresolved], catalogue: Catalogue) -> list[Unresolved]:
        """A name that an unreadable declaration may have defined is not reported."""
        if not unresolved:
            return []
        doubtful = [each for each in self.faulty if _may_misname(each)]
        names = words_in(each.text.partition("=")[0] for each in doubtful if "=" in each.text)
        # A constant is one slip away from a clause.
        constants = frozenset([each.function_name for each in doubtful if each.function_name])
        foreign = words_in(
            LINE_END.split(each.text.partition("=")[0])[0] for each in doubtful if _is_foreign(each)
        )
        capitals = frozenset([name for name in catalogue.unreadable if name[0].isupper()])
        lost = {
            "function": names | foreign | capitals,
            "type": names | foreign,
            "variable": constants | foreign | capitals,
            "constructor": catalogue.unreadable,
        }
        lost["constructor"] |= words_in(each.text for each in self.faulty if isinstance(each.tree, tree.Hole))
        return [problem for problem in unresolved if problem.name not in lost.get(problem.namespace, ())]


def repeated_mains(mains: Sequence[Declaration]) -> list[Finding]:
    keyword = Span(0, len("main"))
    return [
        duplicate("`main`", (main, keyword), (mains[0], keyword)) for main in mains[1:] if not main.garbled
    ]


def _about_passing(error: Diagnostic, text: str, scope: Scope) -> Diagnostic:
    """`map (add 1) xs` has the form of a call with two arguments."""
    tokens = tokenize(
        text[slice(*error.applied.span)] if error.applied and not error.applied.in_pattern else ""
    )
    interface = scope.interface(tokens.word(0)) if _GIVEN_A_VALUE.match(tokens.kinds) else None
    if interface is None or not interface.parameters:
        return error
    hint = "Declare a function that takes the remaining part, and pass its name."
    return replace(
        error, message="A function that is passed cannot be given part of its argument.", hint=hint, fixes=()
    )


def _about_constant(diagnostic: Diagnostic, text: str, scope: Scope) -> Diagnostic:
    """A dropped variable with a constant's name was likely meant to test for it."""
    name = text[slice(*diagnostic.span)] if diagnostic.code == "dropped-variable" else ""
    if not name or scope.interface(constant_key(name)) is None:
        return diagnostic
    hint = f"In a pattern, `{name}` is a new variable. To test for the constant, write out its value."
    return replace(diagnostic, hint=hint)


def _definer_of(problem: Unresolved, scope: Scope) -> str | None:
    """The `def` of `def f x = …`, which is a whole clause, but not of `f`."""
    for word in _DEFINERS if problem.namespace == "function" else ():
        clauses = [each.tree for each in scope.own[word].definition.clauses] if word in scope.own else []
        if any(
            isinstance(it, tree.Clause) and [name.text for name in it.parameters[:1]] == [problem.name]
            for it in clauses
        ):
            return word
    return None


def _is_defined(scope: Scope, name: str) -> bool:
    return any(key in scope.own or key in scope.imports.functions for key in (name, constant_key(name)))


def _is_first_order(scope: Scope, name: str) -> bool:
    interface = scope.interface(name)
    return interface is not None and not interface.parameters


def _is_foreign(declaration: Declaration) -> bool:
    return isinstance(declaration.tree, tree.Hole) and not FOREIGN_COMMENT.match(declaration.text)


def _may_misname(declaration: Declaration) -> bool:
    """Its name may be any word before its `=`, as in `def f x = …`."""
    return declaration.doubts(Span(0, 0))


class _Guesses:
    """Finds the functions whose types rest on a guess at broken text."""

    def __init__(self, functions: Mapping[str, CheckedFunction]) -> None:
        self._functions = functions
        self._sure: set[str] = set()
        self._answers: dict[frozenset[str], bool] = {}

    def reached_from(self, names: frozenset[str]) -> bool:
        if names not in self._answers:
            self._answers[names] = self._search(names)
        return self._answers[names]

    def _search(self, names: frozenset[str]) -> bool:
        seen = set(names - self._sure)
        pending = list(seen)
        while pending:
            if function := self._functions.get(pending.pop()):
                if function.garbled:
                    return True
                fresh = function.callees - seen - self._sure
                seen |= fresh
                pending += fresh
        self._sure |= seen
        return False


def _by_line(unresolved: list[Unresolved]) -> list[list[Unresolved]]:
    """One name that is unknown several times on a line is one fault. They must be in source order."""
    faults: dict[tuple[int, str, str], list[Unresolved]] = {}
    line, last = 0, None
    for problem in unresolved:
        text, start = problem.declaration.text, problem.span.start
        if (
            not last
            or last.declaration is not problem.declaration
            or LINE_END.search(text, last.span.end, start)
        ):
            line += 1
        faults.setdefault((line, problem.namespace, problem.name), []).append(problem)
        last = problem
    return list(faults.values())


def _joined(diagnostics: list[Diagnostic]) -> Diagnostic:
    first, *others = diagnostics
    if not others:
        return first
    fixes = [fix for each in diagnostics for fix in each.fixes]
    return replace(
        first,
        related=tuple([Label(other.span, "it is used here too") for other in others]),
        fixes=tuple(
            Fix(title, tuple([edit for fix in fixes if fix.title == title for edit in fix.edits]))
            for title, _ in first.fixes
        ),
    )


def _placed(finding: Finding, offsets: Mapping[Declaration, int], text: str, line_end: str) -> Diagnostic:
    found = finding.diagnostic.shifted(offsets[finding.declaration])
    if not finding.labels and not finding.fixes:
        return found
    related = [Label(label.span.shifted(offsets[owner]), label.message) for owner, label in finding.labels]
    fixes = [
        Fix(title, _placed_edits(edits, offsets[owner], text, line_end))
        for owner, (title, edits) in finding.fixes
    ]
    return Diagnostic(
        found.code,
        found.severity,
        found.message,
        found.span,
        (*found.related, *related),
        found.hint,
        (*found.fixes, *fixes),
    )


def _placed_edits(edits: Sequence[Edit], offset: int, text: str, line_end: str) -> tuple[Edit, ...]:
    placed = [each for span, new in edits for each in below_remark(text, Edit(span.shifted(offset), new))]
    return tuple([Edit(span, new.replace("\n", line_end)) for span, new in placed])


def _order(diagnostic: Diagnostic) -> tuple[Span, str, str]:
    return diagnostic.span, diagnostic.code, diagnostic.message
