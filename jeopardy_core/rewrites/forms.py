"""A rewrite of paths, applied to a whole recursive group."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeAlias

from jeopardy_core.logic.groups import root
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Key, Path, Relation
from jeopardy_core.logic.relations import Derived, Restatement, function_of, nearby, summary
from jeopardy_core.records import record
from jeopardy_core.rewrites.simplify import simplified

Rewrite: TypeAlias = Callable[[Knowledge, Relation, Path], list[Path]]
"""From a path of a simplified relation to paths with the same runs: just that path, if it does not apply."""


@record(frozen=True)
class Rewritten(Restatement):
    """Its calls within the group are rewritten too, so that an induction can go round."""

    rewrite: Rewrite

    def goes_round(self) -> bool:
        return isinstance(self.key, str)

    def root(self, knowledge: Knowledge) -> Key:
        return replace(self, key=root(knowledge, self.key))

    def paths(self, knowledge: Knowledge) -> Iterator[Path]:
        home = summary(knowledge, self.key).home
        for path in _rewritten(knowledge, self):
            calls = [
                call._replace(key=replace(self, key=call.key))
                if not isinstance(call.key, Derived) and summary(knowledge, call.key).home & home
                else call
                for call in path.calls
            ]
            yield replace(path, calls=tuple(calls))


@remembered
def _rewritten(knowledge: Knowledge, form: Rewritten) -> tuple[Path, ...]:
    found = simplified(knowledge, form.key)
    return tuple(each for path in found.paths for each in form.rewrite(knowledge, found, path))


def rewritten(knowledge: Knowledge, key: Key, rewrite: Rewrite) -> list[Key]:
    """The form, if it differs from the relation anywhere in its group."""
    is_new = _changes(knowledge, Rewritten(knowledge.group(function_of(key))[0], rewrite))
    return [Rewritten(key, rewrite)] if is_new else []


@remembered
def _changes(knowledge: Knowledge, form: Rewritten) -> bool:
    for key in nearby(knowledge, form.key, simplified):
        if _rewritten(knowledge, replace(form, key=key)) != simplified(knowledge, key).paths:
            return True
    return False
