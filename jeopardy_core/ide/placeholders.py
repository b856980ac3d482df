"""What to call the parts of a function's argument, in a snippet that calls it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from typing import TypeAlias

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import type_name
from jeopardy_core.checking.declaration import Declaration, constant_key
from jeopardy_core.ide.descriptions import tuple_items
from jeopardy_core.syntax import tree
from jeopardy_core.types import DataRef, Type

_Written: TypeAlias = tuple[tree.Node, ...]
"""What one clause has for a part: a term, or several that are the last items of a tuple."""

_MOST_CONSULTED = 40


def argument_snippet(
    home: Snapshot, type_: Type, clauses: Sequence[Declaration], inverted: bool, first_place: int
) -> str:
    """Such as `(${1:a}, ${2:b})`. The argument of an inverse is named by the results of the clauses."""
    roots = [it.tree for it in clauses[:_MOST_CONSULTED] if isinstance(it.tree, tree.Clause)]
    terms = _results([it.body for it in roots]) if inverted else [it.pattern for it in roots]
    parts: list[tuple[str | None, Type]] = []
    form = _form(home, type_, [(it,) for it in islice(terms, _MOST_CONSULTED)], parts)
    return form.format(*[f"${{{place}:{name}}}" for place, name in enumerate(_distinct(parts), first_place)])


def _results(pending: list[tree.Term]) -> Iterator[tree.Node]:
    for term in pending:
        if isinstance(term, tree.Case):
            pending += [branch.body for branch in term.branches]
        elif isinstance(term, tree.Let):
            pending.append(term.body)
        elif isinstance(term, tree.Parentheses) and len(term.items) == 1:
            pending.append(term.items[0])
        else:
            yield term


def _form(home: Snapshot, type_: Type, written: list[_Written], parts: list[tuple[str | None, Type]]) -> str:
    """With `{}` for each part, which it adds to `parts`. A tuple is taken apart as far as its clauses do."""
    items: list[str] = []
    while True:
        written = [_opened(it) for it in written]
        tuples = [it for it in written if len(it) > 1]
        singles = [it[0] for it in written if len(it) == 1]
        name = _best_name(home, singles)
        if len(tuple_items(home, type_)) == 1 or (name and not tuples):
            parts.append((name or _best_name(home, map(_rest, singles)), type_))
            return f"({', '.join(items)}, {{}})" if items else "{}"
        assert isinstance(type_, DataRef)
        items.append(_form(home, type_.arguments[0], [it[:1] for it in tuples], parts))
        type_, written = type_.arguments[1], [it[1:] for it in tuples]


def _opened(written: _Written) -> _Written:
    while len(written) == 1 and isinstance(written[0], tree.Parentheses):
        written = written[0].items
    return written


def _rest(term: tree.Node) -> tree.Node:
    """The `xs` of `x : xs` and the `n` of `[suc n]` lend their names to the whole, as in a verdict."""
    if isinstance(term, tree.Cons):
        return term.items[-1]
    if isinstance(term, tree.Construct) and term.name.text == "suc" and term.fields:
        return term.fields[0]
    return term


def _best_name(home: Snapshot, terms: Iterable[tree.Node]) -> str | None:
    """One of a variable that is used, then a word rather than a letter, then the commonest."""
    names = Counter(
        [it.name for it in terms if isinstance(it, tree.Variable) and not home.lookup(constant_key(it.name))]
    )
    usable = [name for name in names if name.lstrip("_")[:1].isalpha() and name != "todo"]
    best = max(usable, key=lambda name: (name[0] != "_", len(name) > 2, names[name]), default=None)
    return best and best.lstrip("_")


def _distinct(parts: list[tuple[str | None, Type]]) -> Iterator[str]:
    """A part with no name takes that of its type. Those that would share a name are numbered."""
    names = [
        name or (type_name(type_.key) if isinstance(type_, DataRef) else "") or "x" for name, type_ in parts
    ]
    uses = Counter(names)
    for name in names:
        if uses[name] > 1:
            name = next(each for number in count(1) if (each := f"{name}{number}") not in uses)
            uses[name] = 1
        yield name
