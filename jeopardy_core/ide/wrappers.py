"""Making a function invertible, by a wrapper that also returns the parts of the input that it loses.

The function itself stays as it is, so no caller can break.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import count

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.core import Function
from jeopardy_core.diagnostics import Edit, Fix, Span
from jeopardy_core.ide.descriptions import listing
from jeopardy_core.ide.drafts import check_draft, parse_draft
from jeopardy_core.ide.lenses import can_run, insert_after
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.results import Given, Verdict
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.verdicts.findings import finding


def make_invertible(
    snapshot: Snapshot, name: str, verdict: Verdict, checkpoint: Callable[[], None] | None = None
) -> Fix | None:
    """None unless the wrapper is proved invertible. `checkpoint` may raise to abandon the proof."""
    words = re.findall(r"[^\s()]+", name)  # What `main` names may be a use, such as `map inc`.
    if (
        verdict.kind == "invertible"
        # Returning the whole input is no advice for a function that may well be invertible as it is.
        or (verdict.kind == "unknown" and not verdict.given)
        or snapshot.semantics != "invertible"
        or name not in snapshot.program.functions
        or not (name in snapshot.entry_points or (name in snapshot.functions and can_run(snapshot, name)))
        or not snapshot.unfinished.isdisjoint(words)
    ):
        return None
    given = verdict.given or _whole_input(snapshot, name)
    is_named = verdict.given and given.phrases == tuple([f"`{each}`" for each in given.names])
    parts = given.names if is_named else ["part" if verdict.given else "input"]
    stem = "-".join([*words, "keeping", *parts])
    taken = {*snapshot.scope.keys(), *[callee for it in snapshot.checked.values() for callee in it.callees]}
    wrapper = next(it for n in count(1) if (it := stem if n == 1 else f"{stem}-{n}") not in taken)
    clause = f"{wrapper} {given.pattern} = ({name} {given.pattern}, {', '.join(given.names)})."
    draft = parse_draft(snapshot, clause)
    function = check_draft(snapshot, wrapper, [draft]).function
    if function is None or not _is_invertible(snapshot, function, checkpoint):
        return None

    kept = listing(given.phrases, len(given.phrases))
    source = (
        f"-- The result of `{name}` together with {kept}, which makes it invertible.\n{format_source(clause)}"
    )
    edits = [insert_after(snapshot, name, source)]
    title = f"Make invertible: add `{wrapper}`, which also returns {kept}"
    if (main := snapshot.main) and main.name == name and not main.inverted:
        edits.append(Edit(_named_by(snapshot), wrapper))
        title += ", and make it `main`"
    return Fix(title, tuple(sorted(edits)))


def _named_by(snapshot: Snapshot) -> Span:
    """All that follows the keyword `main`, up to the dot."""
    assert snapshot.checked_main
    (declaration,) = snapshot.checked_main.definition.clauses
    assert isinstance(declaration.tree, tree.Main) and declaration.tree.function
    return declaration.tree.function.span.shifted(snapshot.start_of(declaration))


def _whole_input(snapshot: Snapshot, name: str) -> Given:
    function = snapshot.checked.get(name)
    clauses = [clause.tree for clause in function.definition.clauses] if function else []
    patterns = [clause.pattern for clause in clauses if isinstance(clause, tree.Clause)]
    own = [it.name for it in patterns if isinstance(it, tree.Variable) and not it.name.startswith("_")]
    variable = own[0] if own else "input"
    return Given((variable,), variable, ("its input",), "its input", ((),))


def _is_invertible(snapshot: Snapshot, draft: Function, checkpoint: Callable[[], None] | None) -> bool:
    linked, wrapper = snapshot.link_term(draft)
    if isinstance(wrapper, str):
        return False
    program = linked.program
    knowledge = Knowledge(replace(program, functions={**program.functions, wrapper.name: wrapper}))
    knowledge.checkpoint = checkpoint
    return finding(knowledge, wrapper.name).verdict.kind == "invertible"
