"""What can be written at the cursor, the likeliest first."""

import re
from collections.abc import Iterator
from functools import partial
from heapq import nsmallest
from typing import NamedTuple, get_args

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import TypeInfo
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.candidates import MOST_ITEMS, Candidate, Completion, Kind, Values, ready
from jeopardy_core.ide.cursor import Cursor, cursor_at, is_literal
from jeopardy_core.ide.descriptions import (
    data_form,
    doc_of_type,
)
from jeopardy_core.ide.fit import Fit
from jeopardy_core.ide.import_completion import ListFolder, in_import, in_path, is_in_import
from jeopardy_core.ide.offers import import_edit, offered
from jeopardy_core.ide.prose import Code
from jeopardy_core.ide.slots import Slot, slots, words_allowed
from jeopardy_core.ide.symbols import closeness
from jeopardy_core.ide.units import line_at
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import KEYWORDS, NAME, TYPEVAR, tokenize

_ORDER: tuple[Kind, ...] = get_args(Kind)
_SNIPPETS = {
    "case": ("case … of", "case ${1:_} of\n; ${2:_} -> ${3:_}"),
    "let": ("let … in", "let ${1:x} = ${2:_} in\n$0"),
    "data": ("data … = […]", "data ${1:name} = [${2:constructor}]$0."),
    "main": ("main …", "main $1."),
    "import": ("import …", "import $1."),
}
_NEW_FUNCTION = ("function", "${1:name} ${2:x} = ${0:x}.", "a new function")
_NEW_CONSTANT = ("constant", "${1:name} = ${0:todo}.", "a new constant")
_NEW_EXAMPLE = ("example", "-- >>> $0", "a term to evaluate")
_SEMANTICS = ("semantics", "-- semantics: ${1|reversible,invertible|}", "choose this file's semantics")


class Completions(NamedTuple):
    span: Span
    """Of the word to replace."""
    items: list[tuple[str, Completion]]
    """Each with the word that finds it."""
    is_complete: bool = True
    """If not, the list holds only what suits the letters typed so far."""


def completions(snapshot: Snapshot, offset: int, list_folder: ListFolder = lambda _: ((), ())) -> Completions:
    cursor, nothing = cursor_at(snapshot, offset), Completions(Span(offset, offset), [])
    if cursor is None:
        return nothing
    if is_literal(snapshot, cursor.word):
        if not is_in_import(cursor):
            return nothing
        span, candidates = in_path(snapshot, cursor, offset, list_folder)
        return _best(
            snapshot, span, snapshot.text[span.start : offset], candidates, len(candidates) < MOST_ITEMS
        )
    typed = snapshot.text[cursor.word.start : offset]
    # These open the list for the sake of paths.
    if snapshot.text.endswith(('"', "/"), 0, offset):
        return nothing
    if is_in_import(cursor):
        candidates = list(in_import(snapshot, cursor))
    elif cursor.before or cursor.in_example:
        candidates = list(_inside(snapshot, cursor, typed))
    else:
        candidates = list(_between_declarations(snapshot, cursor))
    # After a `[`, the first letter brings in what could start a list.
    is_complete = bool(typed) or not cursor.before.endswith("[")
    is_complete &= max(len(candidates), len(snapshot.checked) + len(snapshot.imports.functions)) < MOST_ITEMS
    return _best(snapshot, cursor.word, typed, candidates, is_complete)


def _best(
    snapshot: Snapshot, span: Span, typed: str, candidates: list[Candidate], is_complete: bool
) -> Completions:
    ranked = [
        (closeness(typed, it.word), it.offer is not None, it.fit, _ORDER.index(it.kind), number)
        for number, it in enumerate(candidates)
    ]
    # What starts with the typed letters must not be crowded out by what merely contains them.
    kept = nsmallest(
        MOST_ITEMS,
        [(near is None or near > 1, *rank) for near, *rank in ranked if is_complete or near is not None],
    )
    chosen = sorted([candidates[rank[-1]] for rank in kept], key=lambda it: it.offer is not None)
    items = [
        (it.word, it.describe()._replace(import_=it.offer and import_edit(snapshot, it.offer)))
        for it in chosen
    ]
    return Completions(span, items, is_complete)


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
    if above and isinstance(above.tree, tree.Clause):
        name = above.tree.name.text
        head = " ".join([name, *[each.text for each in above.tree.parameters]])
        snippet = None if cursor.after.strip() else f"{head} ${{1:_}} = ${{0:_}}."
        yield ready(name, Completion(name, "function", name, snippet, "another clause"))
    for word in ("data", "import") if snapshot.main else ("data", "import", "main"):
        yield from _keyword(word, Fit.POSSIBLE)
    for word, snippet, detail in (_NEW_FUNCTION, _NEW_CONSTANT, _NEW_EXAMPLE, _SEMANTICS):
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
            values = Values(snapshot, cursor, slot, typed).candidates()
            yield from (it._replace(fit=Fit.NONE) for it in values) if slot.is_unlikely else values
    if found and found[0].wants == "constructor":
        return  # A list may start with `case`, but hardly ever does.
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
    for name, info in infos:
        if name and ("type", name) not in snapshot.catalogue.ambiguous:
            yield Candidate(name, "type", fit, partial(describe, info))
    for home, (_, _, name), offer in offered(snapshot, "type"):
        yield Candidate(name, "type", fit, partial(describe, home.catalogue.types[name]), offer)
    root = slot.path[0]
    if isinstance(root, tree.Data):
        names = [parameter.name for parameter in root.parameters]
    else:
        tokens = tokenize(f"{cursor.before} {cursor.after}")
        names = [tokens.word(index) for index, kind in enumerate(tokens.kinds) if kind == TYPEVAR] or ["'a"]
    yield from (ready(name, Completion(name, "typevar", name), fit) for name in dict.fromkeys(names))
