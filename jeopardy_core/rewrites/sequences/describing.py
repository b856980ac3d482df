"""Kinds of item, in words."""

from collections.abc import Iterable

from jeopardy_core.logic.constraints import system_of
from jeopardy_core.logic.terms import Unknown, printable, resolve, undo, unify
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.sequences.lookahead import END, Lookahead
from jeopardy_core.values import show

_MOST_NAMED = 8
_WIDTH = 30


def describe_kinds(ahead: Lookahead, kinds: Iterable[int]) -> str:
    names = list(dict.fromkeys(_describe(ahead, kind) for kind in sorted(kinds, key=lambda k: (k == END, k))))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"one of {len(names) - _MOST_NAMED + 1} others"]
    return _alternatives(names) if names else "nothing"


def _alternatives(names: list[str]) -> str:
    return " or ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else names[0]


def _describe(ahead: Lookahead, kind: int) -> str:
    if kind == END:
        return "the end"
    draft = Draft(ahead.kinds[kind])
    (item,) = draft.head

    def shown() -> str:
        return f"`{show(printable(item), _WIDTH)}`"

    text = "any item" if type(resolve(item)) is Unknown else shown()
    numbering, system = system_of(draft.state)
    for number in numbering.unknowns[: bool(draft.goals)]:
        low, high = system.bounds(numbering.polynomial(number))
        ends = []
        for bound in (low, low if high is None else high):
            unify(number, bound, draft.state.trail)
            ends.append(shown())
            undo(draft.state.trail, 0)
        text = f"{ends[0]} and up" if high is None else " to ".join(dict.fromkeys(ends))
    barred = []
    for guard in draft.state.guards:
        barred += [shown()] if unify(guard.left, guard.right, draft.state.trail) else []
        undo(draft.state.trail, 0)
    return f"{text} (but not {_alternatives(barred)})" if barred else text
