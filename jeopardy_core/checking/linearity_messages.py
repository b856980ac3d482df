"""What is said about a clause that is not linear, under each semantics."""

from collections import Counter
from collections.abc import Mapping, Sequence

from jeopardy_core.checking.bare_constructors import as_variable, bare_constructors, check_head
from jeopardy_core.checking.catalogue import Lookups
from jeopardy_core.checking.constructor_habits import Meant
from jeopardy_core.checking.linearity import Violation, violations
from jeopardy_core.checking.problems import Finding
from jeopardy_core.checking.terms import Binding, Clause, Nonlinearity, Use, subterms
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Label, Severity, Span

_RULE = "Under the reversible semantics, every variable is used exactly once."


def check_linearity(clauses: Sequence[Clause], reversible: bool, lookups: Lookups, well_typed: bool) -> bool:
    """Adds to the clauses' problems and reasons. True if a variable looks meant for a constructor."""
    found = [violations(clause) for clause in clauses]
    bare = bare_constructors(clauses, lookups, well_typed)
    for clause, own in zip(clauses, found, strict=True):
        check_head(clause, lookups)
        _Reporter(clause, reversible, bare).report(own)
    return bool(bare)


class _Reporter:
    def __init__(self, clause: Clause, reversible: bool, bare: Mapping[Binding, Meant]) -> None:
        self._clause = clause
        self._reversible = reversible
        self._bare = bare
        self._mentions: dict[Binding, list[Span]] = {}
        self._names: Counter[str] = Counter()

    def report(self, found: Sequence[Violation]) -> None:
        clause = self._clause
        for violation in found:
            binding, usage, _ = violation
            # An unknown name or a gap may be where the variable was meant to be used.
            if binding.dropped and clause.whole:
                self.dropped(violation)
            if usage and usage.twice:
                self.reused(binding, *usage.twice)
        for binding in clause.bindings:
            if binding.existential:
                self.existential(binding)
            elif binding in self._bare and (binding.uses or clause.holes):
                clause.problems.append(as_variable(clause, binding, self._bare[binding]))
        clause.nonlinear.sort(key=lambda each: each.span)

    def dropped(self, violation: Violation) -> None:
        binding, usage, scope = violation
        name = binding.name
        reason = f"`{name}` is never used" if usage is None else f"`{name}` is not used in every branch"
        related = (Label(usage.missing_from or scope if usage else scope, f"this branch drops `{name}`"),)
        message = f"{reason}, so its value is lost."
        hint, fixes = _RULE, self._mark_as_dropped(binding, used=usage is not None)
        needs_import = None
        if usage is None and binding in self._bare:
            finding = as_variable(self._clause, binding, self._bare[binding])
            message, hint = finding.diagnostic.message, finding.diagnostic.hint or hint
            fixes, needs_import = (*finding.diagnostic.fixes, *fixes), finding.needs_import
        elif usage is None and name.istitle() and len(name) > 1:
            message = f"`{name}` is a new variable here, which matches anything and is never used."
            hint = f"A constructor is declared with `data`, and written in square brackets: `[{name}]`."
        elif not self._reversible:
            hint = f"If that is meant, write `{'_' + name if usage else '_'}`."
        self._clause.nonlinear.append(Nonlinearity("dropped-variable", binding.span, reason))
        severity: Severity = "error" if self._reversible else "warning"
        diagnostic = Diagnostic("dropped-variable", severity, message, binding.span, related, hint, fixes)
        self._add(
            diagnostic, name if usage is None and self._ends_a_list(binding.span) else None, needs_import
        )

    def reused(self, binding: Binding, first: Span, second: Span) -> None:
        tested = first == binding.span
        reason = f"`{binding.name}` is {'tested for equality' if tested else 'used more than once'}"
        self._clause.nonlinear.append(Nonlinearity("reused-variable", second, reason))
        if self._reversible:
            related = (Label(first, "it is bound here" if tested else "it is first used here"),)
            self._add(Diagnostic("reused-variable", "error", reason + ".", second, related, _RULE))

    def existential(self, binding: Binding) -> None:
        reason = f"`{binding.name}` stands for any value"
        self._clause.nonlinear.append(Nonlinearity("existential", binding.span, reason))
        if self._reversible:
            message = f"{reason}, which the reversible semantics does not allow."
            self._add(Diagnostic("existential", "error", message, binding.span, hint=_RULE))

    def _mark_as_dropped(self, binding: Binding, used: bool) -> tuple[Fix, ...]:
        if self._reversible:
            return ()
        if not used:
            return (Fix(f"Replace `{binding.name}` by `_`", (Edit(binding.span, "_"),)),)
        if not self._mentions:
            self._names.update(other.name.removeprefix("_") for other in self._clause.bindings)
            for term in subterms(self._clause.arm.pattern, self._clause.arm.body):
                if isinstance(term, Use):
                    self._mentions.setdefault(term.binding, []).append(term.span)
        # An existential is one value throughout its clause, so its name must be free.
        if self._names[binding.name] > 1:
            return ()
        edits = tuple([Edit(span, "_" + binding.name) for span in sorted(self._mentions[binding])])
        return (Fix(f"Rename `{binding.name}` to `_{binding.name}`", edits),)

    def _ends_a_list(self, span: Span) -> bool:
        text = self._clause.declaration.text
        before, after = text[max(span.start - 8, 0) : span.start], text[span.end : span.end + 8]
        return before.rstrip().endswith(":") and after.lstrip().startswith((")", "="))

    def _add(
        self, diagnostic: Diagnostic, type_lookalike: str | None = None, needs_import: str | None = None
    ) -> None:
        # What a hole is going to use cannot be told yet.
        is_early = self._clause.holes and diagnostic.code != "reused-variable"
        if not is_early and not self._clause.declaration.doubts(diagnostic.span):
            self._clause.problems.append(
                Finding(
                    self._clause.declaration,
                    diagnostic,
                    type_lookalike=type_lookalike,
                    needs_import=needs_import,
                )
            )
