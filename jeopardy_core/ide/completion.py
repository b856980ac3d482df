"""What can be written at the cursor, the likeliest first."""

import re
from collections.abc import Iterator
from functools import partial
from heapq import nsmallest
from typing import NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import TypeInfo
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.candidates import MOST_ITEMS, Candidate, Completion, Kind, Values, ready
from jeopardy_core.ide.cursor import Cursor, cursor_at
from jeopardy_core.ide.descriptions import (
    data_form,
    doc_of_type,
)
from jeopardy_core.ide.fit import Fit
from jeopardy_core.ide.prose import Code
from jeopardy_core.ide.slots import Slot, slots, words_allowed
from jeopardy_core.ide.symbols import closeness
from jeopardy_core.ide.units import line_at
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import KEYWORDS, NAME, TYPEVAR, tokenize

_ORDER: tuple[Kind, ...] = ("variable", "constructor", "function", "type", "typevar", "keyword", "snippet")
_SNIPPETS = {
    "case": ("case … of", "case ${1:_} of\n; ${2:_} -> ${3:_}"),
    "let": ("let … in", "let ${1:x} = ${2:_} in\n$0"),
    "data": ("data … = […]", "data ${1:name} = [${2:constructor}]$0."),
    "main": ("main …", "main $1."),
}
_NEW_FUNCTION = ("function", "${1:name} ${2:x} = ${0:x}.", "a new function")
_NEW_EXAMPLE = ("example", "-- >>> $0", "a term to evaluate")
_SEMANTICS = ("semantics", "-- semantics: ${1|reversible,invertible|}", "choose this file's semantics")


class Completions(NamedTuple):
    span: Span
    """Of the word to replace."""
    items: list[tuple[str, Completion]]
    """Each with the word that finds it."""
    is_complete: bool = True
    """If not, the list holds only what suits the letters typed so far."""


def completions(snapshot: Snapshot, offset: int) -> Completions:
    cursor = cursor_at(snapshot, offset)
    if cursor is None:
        return Completions(Span(offset, offset), [])
    typed = snapshot.text[cursor.word.start : offset]
    if cursor.before or cursor.in_example:
        candidates = list(_inside(snapshot, cursor, typed))
    else:
        candidates = list(_between_declarations(snapshot, cursor))
    is_complete = max(len(candidates), len(snapshot.checked)) < MOST_ITEMS
    ranked = [
        (closeness(typed, it.word), it.fit, _ORDER.index(it.kind), number)
        for number, it in enumerate(candidates)
    ]
    # What starts with the typed letters must not be crowded out by what merely contains them.
    kept = nsmallest(
        MOST_ITEMS,
        [(near is None or near > 1, *rank) for near, *rank in ranked if is_complete or near is not None],
    )
    chosen = [candidates[rank[-1]] for rank in kept]
    return Completions(cursor.word, [(it.word, it.describe()) for it in chosen], is_complete)


def _keyword(word: str, fit: int, one_line: bool = False) -> Iterator[Candidate]:
    yield ready(word, Completion(word, "keyword", word), fit)
    if word in _SNIPPETS:
        label, snippet = _SNIPPETS[word]
        yield ready(
            word, Completion(label, "snippet", "", snippet.replace("\n", " ") if one_line else snippet), fit
        )


def _between_declarations(snapshot: Snapshot, cursor: Cursor) -> Iterator[Candidate]:
    start = cursor.word.start
    if snapshot.text[line_at(snapshot.text, start).start : start].strip():
        return
    above = snapshot.declaration_before(start - 1)
    if above and (function := snapshot.owner(above)):
        name = function.definition.name
        snippet = None if cursor.after.strip() else f"{name} ${{1:_}} = ${{0:_}}."
        yield ready(name, Completion(name, "function", name, snippet, "another clause"))
    for word in ("data",) if snapshot.main else ("data", "main"):
        yield from _keyword(word, Fit.POSSIBLE)
    for word, snippet, detail in (_NEW_FUNCTION, _NEW_EXAMPLE, _SEMANTICS):
        yield ready(word, Completion(word, "snippet", "", snippet, detail))


def _inside(snapshot: Snapshot, cursor: Cursor, typed: str) -> Iterator[Candidate]:
    allowed = words_allowed(cursor)
    found = slots(snapshot, cursor) if NAME in allowed else []
    if typed.isdigit() and not any(slot.wants == "constructor" for slot in found):
        return
    for slot in found:
        if slot.wants == "type":
            # In a clause's head, a colon is likelier to start a type than elsewhere.
            is_likely = len(found) == 1 or found[0].wants == "pattern"
            yield from _types(snapshot, cursor, slot, Fit.STARTS if is_likely else Fit.NONE)
        elif not typed.startswith("'"):
            yield from Values(snapshot, cursor, slot, typed).candidates()
    for word in [word for word, kind in KEYWORDS.items() if kind in allowed]:
        # `of` and `in` are due where they are allowed. The others only start one more kind of term.
        yield from _keyword(word, Fit.SURE if word in ("of", "in") else Fit.POSSIBLE, cursor.in_example)


def _types(snapshot: Snapshot, cursor: Cursor, slot: Slot, fit: Fit) -> Iterator[Candidate]:
    def describe(info: TypeInfo) -> Completion:
        name, parameters = info.datatype.name, info.datatype.parameters
        applied = " ".join([name, *[f"${number + 1}" for number in range(parameters)]])
        is_bare = parameters and not re.match(r"\s*[\w'(]", cursor.after)
        snippet = (f"({applied})" if slot.is_atom else applied) if is_bare else None
        form = data_form(snapshot, info)
        return Completion(
            name, "type", name, snippet, form.split(" =")[0], (Code(form), *doc_of_type(snapshot, info))
        )

    infos = sorted(snapshot.catalogue.types.items(), key=lambda item: (item[1].prelude, item[0]))
    yield from (Candidate(key, "type", fit, partial(describe, info)) for key, info in infos if key)
    root = slot.path[0]
    if isinstance(root, tree.Data):
        names = [parameter.name for parameter in root.parameters]
    else:
        tokens = tokenize(f"{cursor.before} {cursor.after}")
        names = [tokens.word(index) for index, kind in enumerate(tokens.kinds) if kind == TYPEVAR] or ["'a"]
    yield from (ready(name, Completion(name, "typevar", name), fit) for name in dict.fromkeys(names))
