"""Levels of precedence that repeat one another's productions, folded into a chain that a parser can follow.

A printer with a precedence for a parameter writes `a * b` at each level that needs no brackets for it, and
`(a * b)` at the others. Here the first becomes a call of the next level down, and the second of the top one.
"""

from collections.abc import Sequence

from jeopardy_core.logic.conjunction import inline
from jeopardy_core.logic.frames import Goal
from jeopardy_core.logic.paths import Path
from jeopardy_core.logic.terms import identical, resolve, unknowns
from jeopardy_core.rewrites.drafts import Draft
from jeopardy_core.rewrites.sequences.phrases import TOKEN, Output, Phrase, Rule, Symbol, symbols
from jeopardy_core.types import type_variables

_HANDOVERS = 4
_MAX_PATHS = 50


def folded(rules: dict[Phrase, Rule]) -> dict[Phrase, Rule]:
    """Each new call is of a shorter text or of a lower level, so no phrase comes to rest on itself."""
    families: dict[object, list[Phrase]] = {}
    for phrase, rule in rules.items():
        types = tuple(slot.type for slot in (*rule.slots, rule.text))
        if isinstance(phrase, Output) and not any(map(type_variables, types)):
            families.setdefault(types, []).append(phrase)
    found = dict(rules)
    for family in families.values():
        spelt = {phrase: _spelt_out(rules, phrase, family) for phrase in family}
        levels = sorted(family, key=lambda phrase: -sum(_is_bare(path) for path in spelt[phrase]))
        for number, phrase in enumerate(levels):
            paths = [_fold(path, levels[number + 1 :], levels[0], spelt) for path in spelt[phrase]]
            found[phrase] = rules[phrase]._replace(productions=tuple(paths))
    return found


def _spelt_out(rules: dict[Phrase, Rule], phrase: Phrase, family: Sequence[Phrase]) -> list[Path]:
    """With the productions that only hand over to another level replaced by that level's."""

    def unfolded(path: Path) -> list[Path]:
        other = next((each for each in family if [each] == [call.key for call in path.calls]), None)
        return inline(path, 0, rules[other].productions) if other else [path]

    paths = list(rules[phrase].productions)
    for _ in range(_HANDOVERS):
        paths = [each for path in paths for each in unfolded(path)] if len(paths) < _MAX_PATHS else paths
    return paths


def _is_bare(production: Path) -> bool:
    spelt = symbols(production)
    return len(spelt) < 3 or not spelt[0].key == spelt[-1].key == TOKEN


def _fold(production: Path, lower: Sequence[Phrase], top: Phrase, spelt: dict[Phrase, list[Path]]) -> Path:
    options = [(phrase, 0) for phrase in lower] + ([] if _is_bare(production) else [(top, 1)])
    for phrase, margin in options:
        draft = Draft(production)
        goals = [goal for goal in draft.goals if isinstance(goal.key, Symbol)]
        stretch = goals[margin : len(goals) - margin]
        if stretch and _writes(draft, spelt[phrase], stretch):
            for goal in stretch[1:]:
                draft.state.discharge(goal)
            draft.replace(stretch[0], [Goal(phrase, draft.head)])
            return draft.state.freeze(draft.head)
    return production


def _writes(draft: Draft, productions: Sequence[Path], stretch: Sequence[Goal]) -> bool:
    """Whether a phrase with these productions writes just that for the draft's value, whatever is in it."""
    state, call = draft.state, Goal(None, draft.head)
    paths = state.candidates(call, productions)
    own, mark = unknowns(draft.head), state.mark()
    is_alike = (
        len(paths) == 1
        and state.unfold(call, paths[0])
        and all(resolve(each) is each for each in own)
        and len(state.guards) == len(mark.guards)
        and [goal.key for goal in state.goals[mark.goals :]] == [goal.key for goal in stretch]
        and all(
            identical(*pair)
            for new, old in zip(state.goals[mark.goals :], stretch, strict=True)
            for pair in zip(new.parts, old.parts, strict=True)
        )
    )
    state.undo(mark)
    return is_alike
