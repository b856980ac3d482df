"""Finds the inverse that a file already has: a function that is, but for names, what would be written now."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.comments import start_of_comments
from jeopardy_core.analysis.inverse import link_function
from jeopardy_core.analysis.inverse_marks import marked_as_inverses
from jeopardy_core.analysis.inverse_trial import has_reversed_type
from jeopardy_core.analysis.linker import Linked, Origin
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.core import Apply, Branch, Case, Con, Lit, Program, Suc, Var
from jeopardy_core.logic.knowledge import Knowledge


class Copy(NamedTuple):
    name: str
    text: str
    """As the file has it, with the helpers that it calls and the function does not."""


def find_copy(snapshot: Snapshot, wanted: str, written: str) -> Copy | None:
    """`written` is what `write_inverse` gives for `wanted`."""
    candidates = marked_as_inverses(snapshot, wanted)
    if not candidates:
        return None
    both = Analyser(snapshot).update(f"{written}\n{snapshot.text}", snapshot.semantics)
    linked, function = link_function(both, wanted)
    program, inverse = linked.program, next(iter(both.functions))
    new_tags = {
        name
        for name, info in both.catalogue.constructors.items()
        if info.owner.home is None and name not in snapshot.catalogue.constructors
    }
    for name in candidates:
        if (
            {name, inverse} <= program.functions.keys()
            and _Comparison(program, new_tags).is_same(inverse, name)
            and has_reversed_type(Knowledge(program), function, name)
        ):
            helpers = _reached(linked, name) - _reached(linked, function)
            shown = [name, *[each for each in snapshot.functions if each in helpers and each != name]]
            return Copy(name, "\n\n".join([_source(snapshot, each) for each in shown]) + "\n")
    return None


def _reached(linked: Linked, name: str) -> set[str]:
    """The keys of the file's own functions."""
    reached = [name]
    for each in reached:
        reached += linked.program.functions[each].callees.difference(reached)
    origins = [linked.origins.get(each) or Origin(None, each) for each in reached]
    return {each.key for each in origins if each.home is None}


def _source(snapshot: Snapshot, name: str) -> str:
    start, end = snapshot.functions[name].span
    return snapshot.text[start_of_comments(snapshot.text, start) : end]


class _Comparison:
    """Of a function that was just written, on the left, with an old one, and so of all that they call."""

    def __init__(self, program: Program, new_tags: set[str]) -> None:
        self._functions = program.functions
        self._new_tags = new_tags
        """Of the types that the new text declares. The old one gave them other names."""
        self._old_tags: dict[str, str] = {}
        self._paired: set[tuple[str, str]] = set()
        self._pending: list[tuple[Any, Any]] = []

    def is_same(self, new: str, old: str) -> bool:
        parameters = self._functions[new].assumed, self._functions[old].assumed
        if len(parameters[0]) != len(parameters[1]):
            return False
        self._paired.update(zip(*parameters, strict=True))
        is_same = self._pair_functions(new, old)
        while is_same and self._pending:
            is_same = self._pair_nodes(*self._pending.pop())
        return is_same and len(set(self._old_tags.values())) == len(self._old_tags)

    def _pair_functions(self, new: str, old: str) -> bool:
        if new == old or (new, old) in self._paired:
            return True
        self._paired.add((new, old))
        left, right = self._functions.get(new), self._functions.get(old)
        if left is None or right is None or left.opaque or right.opaque:
            return False
        return self._pair_parts([left.body], [right.body])

    def _pair_tags(self, new: str, old: str) -> bool:
        return old == (self._old_tags.setdefault(new, old) if new in self._new_tags else new)

    def _pair_parts(self, new: Sequence[Any], old: Sequence[Any]) -> bool:
        self._pending += zip(new, old, strict=False)
        return len(new) == len(old)

    def _pair_nodes(self, new: Any, old: Any) -> bool:
        match new, old:
            case Case(), Case():
                return self._pair_parts([new.scrutinee, *new.branches], [old.scrutinee, *old.branches])
            case Branch(), Branch() if new.binds == old.binds:
                return self._pair_parts([new.pattern, new.body], [old.pattern, old.body])
            case Apply(), Apply() if new.inverted == old.inverted:
                self._pending.append((new.argument, old.argument))
                return self._pair_functions(new.function, old.function)
            case Con(), Con():
                return self._pair_tags(new.name, old.name) and self._pair_parts(new.fields, old.fields)
            case Suc(), Suc():
                return (new.count, new.base.index) == (old.count, old.base.index)
            case Var(), Var():
                return bool(new.index == old.index)
            case Lit(), Lit():
                return self._pair_parts([new.value], [old.value])
            case tuple(), tuple():
                return self._pair_tags(new[0], old[0]) and self._pair_parts(new[1:], old[1:])
        return isinstance(new, int) and new == old
