"""What can be written at the cursor, the likeliest first."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from heapq import nsmallest
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import HIDDEN, ConstructorInfo, TypeInfo
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.facts import Local
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.cursor import Cursor, cursor_at
from jeopardy_core.ide.descriptions import (
    constructor_form,
    data_form,
    doc_of,
    doc_of_type,
    function_type,
    tuple_items,
    type_printer,
)
from jeopardy_core.ide.fit import Fit, Fitting
from jeopardy_core.ide.prose import Block, Code
from jeopardy_core.ide.slots import Slot, slots, words_allowed
from jeopardy_core.ide.symbols import closeness
from jeopardy_core.ide.units import line_at
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import KEYWORDS, NAME, TYPEVAR, tokenize

Kind = Literal["variable", "constructor", "function", "type", "typevar", "keyword", "snippet"]

MOST_ITEMS = 100
_ORDER: tuple[Kind, ...] = ("variable", "constructor", "function", "type", "typevar", "keyword", "snippet")
_WRITTEN_AS_MARKS = ("pair", "cons")
_SNIPPETS = {
    "case": ("case … of", "case ${1:_} of\n; ${2:_} -> ${3:_}"),
    "let": ("let … in", "let ${1:x} = ${2:_} in\n$0"),
    "data": ("data … = […]", "data ${1:name} = [${2:constructor}]$0."),
    "main": ("main …", "main $1."),
}
_NEW_FUNCTION = ("function", "${1:name} ${2:x} = ${0:x}.", "a new function")
_NEW_EXAMPLE = ("example", "-- >>> $0", "a term to evaluate")
_SEMANTICS = ("semantics", "-- semantics: ${1|reversible,invertible|}", "choose this file's semantics")


class Completion(NamedTuple):
    label: str
    kind: Kind
    text: str
    """What replaces the word, in an editor that has no snippets. An item of the kind `snippet` has none."""
    snippet: str | None = None
    """In the syntax of LSP. No name holds a character that it would have to escape."""
    detail: str = ""
    doc: tuple[Block, ...] = ()


class Completions(NamedTuple):
    span: Span
    """Of the word to replace."""
    items: list[tuple[str, Completion]]
    """Each with the word that finds it."""
    is_complete: bool = True
    """If not, the list holds only what suits the letters typed so far."""


class _Candidate(NamedTuple):
    """Describing an item costs far more than ranking it, and a file may have thousands."""

    word: str
    kind: Kind
    fit: int
    describe: Callable[[], Completion]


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


def _ready(word: str, item: Completion, fit: int = Fit.POSSIBLE) -> _Candidate:
    return _Candidate(word, item.kind, fit, lambda: item)


def _keyword(word: str, fit: int, one_line: bool = False) -> Iterator[_Candidate]:
    yield _ready(word, Completion(word, "keyword", word), fit)
    if word in _SNIPPETS:
        label, snippet = _SNIPPETS[word]
        yield _ready(
            word, Completion(label, "snippet", "", snippet.replace("\n", " ") if one_line else snippet), fit
        )


def _between_declarations(snapshot: Snapshot, cursor: Cursor) -> Iterator[_Candidate]:
    start = cursor.word.start
    if snapshot.text[line_at(snapshot.text, start).start : start].strip():
        return
    above = snapshot.declaration_before(start - 1)
    if above and (function := snapshot.owner(above)):
        name = function.definition.name
        snippet = None if cursor.after.strip() else f"{name} ${{1:_}} = ${{0:_}}."
        yield _ready(name, Completion(name, "function", name, snippet, "another clause"))
    for word in ("data",) if snapshot.main else ("data", "main"):
        yield from _keyword(word, Fit.POSSIBLE)
    for word, snippet, detail in (_NEW_FUNCTION, _NEW_EXAMPLE, _SEMANTICS):
        yield _ready(word, Completion(word, "snippet", "", snippet, detail))


def _inside(snapshot: Snapshot, cursor: Cursor, typed: str) -> Iterator[_Candidate]:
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
            yield from _Values(snapshot, cursor, slot, typed).candidates()
    for word in [word for word, kind in KEYWORDS.items() if kind in allowed]:
        # `of` and `in` are due where they are allowed. The others only start one more kind of term.
        yield from _keyword(word, Fit.SURE if word in ("of", "in") else Fit.POSSIBLE, cursor.in_example)


def _types(snapshot: Snapshot, cursor: Cursor, slot: Slot, fit: Fit) -> Iterator[_Candidate]:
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
    yield from (
        _Candidate(key, "type", fit, partial(describe, info))
        for key, info in infos
        if not key.startswith(HIDDEN)
    )
    root = slot.path[0]
    if isinstance(root, tree.Data):
        names = [parameter.name for parameter in root.parameters]
    else:
        tokens = tokenize(f"{cursor.before} {cursor.after}")
        names = [tokens.word(index) for index, kind in enumerate(tokens.kinds) if kind == TYPEVAR] or ["'a"]
    yield from (_ready(name, Completion(name, "typevar", name), fit) for name in dict.fromkeys(names))


class _Values:
    """The variables, constructors and functions for one slot."""

    def __init__(self, snapshot: Snapshot, cursor: Cursor, slot: Slot, typed: str) -> None:
        self._typed = typed
        self._snapshot = snapshot
        self._cursor = cursor
        self._slot = slot
        self._fitting = Fitting(snapshot, slot)
        clause = slot.function.definition.clauses[-1] if slot.function else None
        self._printer = type_printer(snapshot, slot.function, clause)

    def candidates(self) -> Iterator[_Candidate]:
        wants = self._slot.wants
        if wants == "term":
            yield from self._variables()
        if wants != "function":
            constructors = self._snapshot.catalogue.constructors.values()
            for it in sorted(constructors, key=lambda it: it.owner.prelude):
                if wants == "constructor" or not (it.owner.prelude and it.name in _WRITTEN_AS_MARKS):
                    fit = self._fitting.of_constructor(it.result)
                    yield _Candidate(it.name, "constructor", fit, partial(self._constructor, it))
        if wants in ("term", "function"):
            yield from self._functions()
        if wants == "term":
            snippet = "((invert $1) $0)" if self._slot.is_atom else "(invert $1) $0"
            yield _ready(
                "invert", Completion("(invert …)", "snippet", "", snippet, "run a function backwards")
            )

    def _variables(self) -> Iterator[_Candidate]:
        # Any that may suit comes before all else, and an unused one first: using each once is linear.
        fits = [(self._fitting.of_variable(local.type), local) for local in self._slot.scope]
        for fit, local in sorted(fits, key=lambda it: (it[0], it[1].existential or not it[1].dropped)):
            rank = fit if fit == Fit.NONE else Fit.SURE
            yield _Candidate(local.name, "variable", rank, partial(self._variable, local))

    def _variable(self, local: Local) -> Completion:
        type_ = "" if local.type is None else self._printer.show(local.type)
        return Completion(local.name, "variable", local.name, detail=type_)

    def _constructor(self, constructor: ConstructorInfo) -> Completion:
        name, construct = constructor.name, self._slot.parent
        form, fields = constructor_form(self._snapshot, constructor)
        doc = tuple(doc_of_type(self._snapshot, constructor.owner))
        places = "".join([f" ${{{number + 1}:_}}" for number in range(len(fields))])
        if self._slot.wants != "constructor":
            if name == "nil" and not fields:
                return Completion("[]", "constructor", "[]", None, form, doc)
            text = f"[{name}{' _' * len(fields)}]"
            return Completion(
                f"[{name}]", "constructor", text, f"[{name}{places}]" if fields else None, form, doc
            )
        assert isinstance(construct, tree.Construct)
        if construct.fields:
            return Completion(name, "constructor", name, None, form, doc)
        closing = "" if self._cursor.after.lstrip().startswith("]") else "]"
        text = name if fields else name + closing
        return Completion(name, "constructor", text, name + places + closing if fields else None, form, doc)

    def _functions(self) -> Iterator[_Candidate]:
        """A file may have ten thousand, so only those that can make the list become candidates."""
        own, parent = self._slot.function, self._slot.parent
        inverted = isinstance(parent, tree.FunctionRef) and parent.inversions % 2 == 1
        functions = dict(self._snapshot.checked)
        if own and own.definition.name:
            functions[own.definition.name] = own
        typed = self._typed if len(functions) > MOST_ITEMS else ""
        of_function = self._fitting.of_function
        # The type of the function being written may suit the cursor only because it comes from there.
        ranked = [
            (near > 1, of_function(it.signature, inverted), it is own, name)
            for name, it in functions.items()
            if (near := closeness(typed, name) if typed else 0) is not None
            and (it.function or it is own or not _is_stray_text(it))
        ]
        for _, fit, _, name in nsmallest(MOST_ITEMS + 1, ranked):
            yield _Candidate(name, "function", fit, partial(self._function, functions[name], inverted))

    def _function(self, function: CheckedFunction, inverted: bool) -> Completion:
        snapshot, name, snippet = self._snapshot, function.definition.name, None
        if self._slot.wants == "term":
            count = len(tuple_items(snapshot, function.signature.input))
            places = ", ".join([f"${{{number + 1}:_}}" for number in range(count)])
            snippet = f"{name} ({places})" if count > 1 else f"{name} {places}"
            snippet = f"({snippet})" if self._slot.is_atom else snippet
        written = snapshot.checked.get(name)
        doc = doc_of(snapshot, written.definition.clauses[0]) if written else []
        return Completion(
            name, "function", name, snippet, function_type(snapshot, function, inverted), tuple(doc)
        )


def _is_stray_text(function: CheckedFunction) -> bool:
    """Any word that starts a line is read as the name of a function, however little follows."""
    return all("=" not in clause.text for clause in function.definition.clauses)
