"""An item of a completion list, and the variables, constructors and functions that can be one."""

from collections.abc import Callable, Iterator
from functools import partial
from heapq import nsmallest
from typing import Literal, NamedTuple

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import ConstructorInfo
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.facts import Local
from jeopardy_core.ide.cursor import Cursor
from jeopardy_core.ide.descriptions import (
    constructor_form,
    doc_of,
    doc_of_type,
    function_type,
    tuple_items,
    type_printer,
)
from jeopardy_core.ide.fit import Fit, Fitting
from jeopardy_core.ide.prose import Block
from jeopardy_core.ide.slots import Slot
from jeopardy_core.ide.symbols import closeness
from jeopardy_core.syntax import tree

Kind = Literal["variable", "constructor", "function", "type", "typevar", "keyword", "snippet"]

MOST_ITEMS = 100
_WRITTEN_AS_MARKS = ("pair", "cons")


class Completion(NamedTuple):
    label: str
    kind: Kind
    text: str
    """What replaces the word, in an editor that has no snippets. An item of the kind `snippet` has none."""
    snippet: str | None = None
    """In the syntax of LSP. No name holds a character that it would have to escape."""
    detail: str = ""
    doc: tuple[Block, ...] = ()


class Candidate(NamedTuple):
    """Describing an item costs far more than ranking it, and a file may have thousands."""

    word: str
    kind: Kind
    fit: int
    describe: Callable[[], Completion]


def ready(word: str, item: Completion, fit: int = Fit.POSSIBLE) -> Candidate:
    return Candidate(word, item.kind, fit, lambda: item)


class Values:
    """The variables, constructors and functions for one slot."""

    def __init__(self, snapshot: Snapshot, cursor: Cursor, slot: Slot, typed: str) -> None:
        self._typed = typed
        self._snapshot = snapshot
        self._cursor = cursor
        self._slot = slot
        self._fitting = Fitting(snapshot, slot)
        clause = slot.function.definition.clauses[-1] if slot.function else None
        self._printer = type_printer(snapshot, slot.function, clause)

    def candidates(self) -> Iterator[Candidate]:
        wants = self._slot.wants
        if wants == "term":
            yield from self._variables()
        if wants != "function":
            constructors = self._snapshot.catalogue.constructors.values()
            for it in sorted(constructors, key=lambda it: it.owner.prelude):
                if wants == "constructor" or not (it.owner.prelude and it.name in _WRITTEN_AS_MARKS):
                    fit = self._fitting.of_constructor(it.result)
                    yield Candidate(it.name, "constructor", fit, partial(self._constructor, it))
        if wants in ("term", "function"):
            yield from self._functions()
        if wants == "term":
            snippet = "((invert $1) $0)" if self._slot.is_atom else "(invert $1) $0"
            yield ready(
                "invert", Completion("(invert …)", "snippet", "", snippet, "run a function backwards")
            )

    def _variables(self) -> Iterator[Candidate]:
        # Any that may suit comes before all else, and an unused one first: using each once is linear.
        fits = [(self._fitting.of_variable(local.type), local) for local in self._slot.scope]
        for fit, local in sorted(fits, key=lambda it: (it[0], it[1].existential or not it[1].dropped)):
            rank = fit if fit == Fit.NONE else Fit.SURE
            yield Candidate(local.name, "variable", rank, partial(self._variable, local))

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

    def _functions(self) -> Iterator[Candidate]:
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
            yield Candidate(name, "function", fit, partial(self._function, functions[name], inverted))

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
