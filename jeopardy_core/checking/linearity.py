"""Linear typing: the paper's four typing judgements.

Inference has settled the types, so what is left of an environment Σ is which variables it holds. Where
the paper's rules would be stuck, because Σ ∘ Σ' overlaps or two branches need different Σ, these note
the fact in Σ and go on. It is reported when the variable's binder is reached.

The paper's application rules check the callee's body at every call. Here each body is checked once, at
its definition, and that serves both directions: a clause is linear forwards (⇓ on its pattern, ⊢ on its
body) exactly when it is backwards (⇑ on its body, ⊢ on its pattern), as both say that the two Σ agree.
"""

from typing import NamedTuple, TypeAlias

from jeopardy_core.checking.terms import Arm, Binding, Build, Clause, Invoke, Match, Term, Use, parts
from jeopardy_core.diagnostics import Span


class Usage(NamedTuple):
    first: Span
    times: int = 1
    """The most on one way through the term."""
    twice: tuple[Span, Span] | None = None
    """Two uses on one way through it."""
    missing_from: Span | None = None
    """A branch on a way through it with no use."""


Sigma: TypeAlias = dict[Binding, Usage]


class Violation(NamedTuple):
    binding: Binding
    usage: Usage | None
    """None if it is never used."""
    scope: Span


def violations(clause: Clause) -> list[Violation]:
    """The variables that are not used exactly once. Existentials are left to the caller."""
    typing = _LinearTyping()
    typing.has_type(clause.arm)
    return typing.violations


class _LinearTyping:
    def __init__(self) -> None:
        self.violations: list[Violation] = []

    def has_type(self, arm: Arm) -> Sigma:
        """Δ (Σᵢ ∘ Σⱼ) ⊢ tᵢ : τ, where pᵢ ⇓ Σᵢ: the premise of τCases and τApplication. Returns Σⱼ."""
        bound, compared = self.bind_types(arm.pattern)
        sigma = _compose(compared, self.unbind_types(arm.body))
        for binding in bound:
            usage = sigma.pop(binding, None)
            binding.uses = usage.times if usage else 0
            binding.dropped = usage is None or usage.missing_from is not None
            if usage is None or usage.missing_from or usage.twice:
                self.violations.append(Violation(binding, usage, arm.span))
        return sigma

    def inverse_has_type(self, argument: Term, inversions: int) -> Sigma:
        """Δ Σ ⊨ g p : τ, where `g` has that many `invert`s left."""
        if inversions == 0:  # τInverseApplication
            return self.unbind_types(argument)
        return self._application(argument, inversions - 1)  # τInverseInversion

    def bind_types(self, pattern: Term) -> tuple[list[Binding], Sigma]:
        """Δ | p : τ ⇓ Σ. Also the uses that the pattern makes of variables by testing them for equality."""
        bound: list[Binding] = []
        compared: Sigma = {}
        pending = [pattern]
        while pending:
            part = pending.pop()
            if not isinstance(part, Use):  # ⇓Constructor
                pending += reversed(parts(part))
            elif part.binding.existential:
                continue
            elif part.binds:  # ⇓Variable
                bound.append(part.binding)
            else:
                test = Usage(part.span, twice=(part.binding.span, part.span))
                compared = _compose(compared, {part.binding: test})
        return bound, compared

    def unbind_types(self, term: Term) -> Sigma:
        """Δ | t : τ ⇑ Σ: the one environment under which Δ Σ ⊢ t : τ, whose rules these mirror."""
        if isinstance(term, Use):  # ⇑Variable, τVariable
            return {} if term.binding.existential else {term.binding: Usage(term.span)}
        if isinstance(term, Invoke) and term.argument:
            return self._application(term.argument, term.callee.inversions)
        if isinstance(term, Match):  # ⇑Cases, τCases
            scrutinee = self.unbind_types(term.scrutinee)
            return _compose(scrutinee, _agree(term.arms, [self.has_type(arm) for arm in term.arms]))
        sigma: Sigma = {}
        for part in term.fields if isinstance(term, Build) else parts(term):  # ⇑Constructor, τConstructor
            sigma = _compose(sigma, self.unbind_types(part))
        return sigma

    def _application(self, argument: Term, inversions: int) -> Sigma:
        if inversions == 0:  # ⇑Application, τApplication
            return self.unbind_types(argument)
        return self.inverse_has_type(argument, inversions - 1)  # ⇑Inversion, τInversion


def _compose(left: Sigma, right: Sigma) -> Sigma:
    """Σ ∘ Σ', which takes both apart. The smaller goes into the larger, to keep long terms linear."""
    if not left:
        return right
    small, large = (left, right) if len(left) < len(right) else (right, left)
    for binding, usage in small.items():
        if binding in large:
            one, other = left[binding], right[binding]
            twice = one.twice or (one.first, other.first)
            usage = Usage(one.first, one.times + other.times, twice, other.missing_from and one.missing_from)
        large[binding] = usage
    return large


def _agree(arms: tuple[Arm, ...], sigmas: list[Sigma]) -> Sigma:
    """The Σⱼ that every branch of a case must share."""
    if len(sigmas) == 1:
        return sigmas[0]
    usages: dict[Binding, list[Usage]] = {}
    for sigma in sigmas:
        for binding, usage in sigma.items():
            usages.setdefault(binding, []).append(usage)
    shared: Sigma = {}
    for binding, found in usages.items():
        first, times, twice, missing_from = found[0]
        for usage in found[1:]:
            times, twice = max(times, usage.times), twice or usage.twice
            missing_from = missing_from or usage.missing_from
        if len(found) < len(arms) and missing_from is None:
            missing_from = next(
                arm.span for arm, sigma in zip(arms, sigmas, strict=True) if binding not in sigma
            )
        shared[binding] = Usage(first, times, twice, missing_from)
    return shared
