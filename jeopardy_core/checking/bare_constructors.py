"""Finds the variables of patterns that were meant as constructors, and so match more than they should.

A variable may well share a constructor's name, as `i` and `left` do. It is taken for a slip only if the
constructor's type would fit, and something else speaks for it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from jeopardy_core.checking.catalogue import Lookups
from jeopardy_core.checking.constructor_habits import Meant, bracketed, constructor_meant
from jeopardy_core.checking.coverage import cover
from jeopardy_core.checking.free_names import free_names
from jeopardy_core.checking.problems import Finding
from jeopardy_core.checking.terms import Arm, Binding, Clause, Use, bare, subterms
from jeopardy_core.checking.unify import ANYTHING, Meta, shape
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax import tree


def bare_constructors(clauses: Sequence[Clause], lookups: Lookups, well_typed: bool) -> dict[Binding, Meant]:
    """Its linearity must have been worked out, which tells what is used."""
    found: dict[Binding, Meant] = {}
    is_sound = well_typed and all(clause.whole for clause in clauses)
    suspects = {
        binding: meant for clause in clauses for binding, meant in _suspects(clause, lookups, is_sound)
    }
    if not suspects:
        return found
    for arms in [[clause.arm for clause in clauses], *[case.arms for each in clauses for case in each.cases]]:
        here = [(number, it) for number, arm in enumerate(arms) for it in arm.binds if it in suspects]
        hidden = cover([arm.pattern for arm in arms]).unreachable if here and is_sound else ()
        last_hidden = max(hidden, default=0)
        found |= {
            it: suspects[it]
            for number, it in here
            if number < last_hidden or _is_plain(it, suspects[it], arms[number], len(arms))
        }
    return found | {binding: meant for binding, meant in suspects.items() if not binding.uses}


def _suspects(clause: Clause, lookups: Lookups, trusts_types: bool) -> Iterator[tuple[Binding, Meant]]:
    named = [it for it in clause.bindings if not it.existential] if clause.whole else []
    meanings = [constructor_meant(it.name, lookups.constructor) for it in named]
    # In Prolog's style, the `Z` of `(X, Y, Z)` is a variable like the others.
    capitals_bind = any(it.name[0].isupper() and not meant for it, meant in zip(named, meanings, strict=True))
    for binding, meant in zip(named, meanings, strict=True):
        if meant and not meant.fields and not (capitals_bind and meant.name != binding.name):
            type_ = shape(binding.type or ANYTHING) if trusts_types else ANYTHING
            if (not type_.rigid) if isinstance(type_, Meta) else type_[0] == meant.type_key:
                yield binding, meant


def _is_plain(binding: Binding, meant: Meant, arm: Arm, arms: int) -> bool:
    """It is a whole word that stands for the whole value, or for one of that type in a choice."""
    pattern = bare(arm.pattern)
    type_ = shape(binding.type or ANYTHING)
    is_typed = not isinstance(type_, Meta) and type_[0] == meant.type_key
    return len(binding.name) > 1 and (isinstance(pattern, Use) or (is_typed and arms > 1))


def as_variable(clause: Clause, binding: Binding, meant: Meant) -> Finding:
    """The warning, with a fix for each mention."""
    written = f"[{meant.name}]"
    mentions = [it for it in subterms(clause.arm.pattern, clause.arm.body) if isinstance(it, Use)]
    edits = sorted([Edit(it.span, written) for it in mentions if it.binding is binding])
    unused = "" if binding.uses else " and is never used"
    diagnostic = Diagnostic(
        "bare-constructor",
        "warning",
        f"`{binding.name}` is a new variable here, which matches anything{unused}. Did you mean `{written}`?",
        binding.span,
        hint=f"A constructor is written in square brackets: `{written}`.",
        fixes=(Fix(f"Write `{written}`", tuple(edits)),),
    )
    return Finding(
        clause.declaration, diagnostic, needs_import=meant.name if meant.type_key is None else None
    )


def check_head(clause: Clause, lookups: Lookups) -> None:
    """In `f suc n = …`, the constructor reads as a function parameter, which nothing calls."""
    declaration, node = clause.declaration, clause.declaration.tree
    if not isinstance(node, tree.Clause) or not node.parameters or declaration.errors:
        return
    name, head = node.parameters[0], Span(node.parameters[0].span.start, node.pattern.span.end)
    meant = constructor_meant(name.text, lookups.constructor)
    edits = bracketed(meant, declaration.text, head) if meant else ()
    is_called = (
        edits and name.text.islower() and not declaration.is_curried and name.text in free_names(node)[0]
    )
    if meant is None or not edits or is_called:
        return
    hint, fixes = (
        f"A constructor is written in square brackets: `[{meant.name} …]`.",
        (Fix(f"Write `[{meant.name} …]`", edits),),
    )
    for index, problem in enumerate(clause.problems):
        if isinstance(problem, Finding) and problem.diagnostic.span in (node.name.span, head):
            clause.problems[index] = replace(
                problem, diagnostic=replace(problem.diagnostic, hint=hint, fixes=fixes)
            )
            return
    message = (
        f"`{name.text}` is a function parameter here, and matches nothing. Did you mean `[{meant.name} …]`?"
    )
    clause.problems.append(
        Finding(declaration, Diagnostic("bare-constructor", "warning", message, name.span, (), hint, fixes))
    )
