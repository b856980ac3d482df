"""An item of a completion list, and the values and functions that can be one."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from heapq import nsmallest
from typing import Literal, NamedTuple

from jeopardy_core.analysis.import_advice import Offer
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.catalogue import ConstructorInfo
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.declaration import constant_key, is_constant_key, written_name
from jeopardy_core.checking.facts import Local
from jeopardy_core.diagnostics import Edit
from jeopardy_core.ide.cursor import Cursor
from jeopardy_core.ide.descriptions import (
    constructor_form,
    doc_of,
    doc_of_type,
    function_type,
    type_printer,
)
from jeopardy_core.ide.fit import Fit, Fitting
from jeopardy_core.ide.offers import offered
from jeopardy_core.ide.placeholders import argument_snippet
from jeopardy_core.ide.prose import Block
from jeopardy_core.ide.slots import Slot
from jeopardy_core.ide.symbols import closeness
from jeopardy_core.syntax import tree
from jeopardy_core.types import Signature

Kind = Literal[
    "variable",
    "constant",
    "constructor",
    "function",
    "type",
    "typevar",
    "module",
    "file",
    "folder",
    "keyword",
    "snippet",
]
"""In the order in which those that fit equally well are listed."""

MOST_ITEMS = 100
_WRITTEN_AS_MARKS = ("pair", "cons")
_BEFORE_NO_ARGUMENT = re.compile(
    r"[ \t]*\)(?=\s*(?:[.,:;)\]]|--|(?:in|of)(?![\w'-])|\Z))(?:[ \t]+(?=[.,)\]]|\Z))?"
)


class Completion(NamedTuple):
    label: str
    kind: Kind
    text: str
    """What replaces the word, in an editor that has no snippets. An item of the kind `snippet` has none."""
    snippet: str | None = None
    """In the syntax of LSP. No name holds a character that it would have to escape."""
    detail: str = ""
    doc: tuple[Block, ...] = ()
    import_: Edit | None = None
    """What else to write, for a name that is not imported yet."""
    overwrites: int = 0
    """How many characters after the word the snippet replaces too."""


class Candidate(NamedTuple):
    """Describing an item costs far more than ranking it, and a file may have thousands."""

    word: str
    kind: Kind
    fit: int
    describe: Callable[[], Completion]
    offer: Offer | None = None
    """How to import it, if it is not imported yet."""


def ready(word: str, item: Completion, fit: int = Fit.POSSIBLE) -> Candidate:
    return Candidate(word, item.kind, fit, lambda: item)


class Values:
    """The variables, constants, constructors and functions for one slot."""

    def __init__(self, snapshot: Snapshot, cursor: Cursor, slot: Slot, typed: str) -> None:
        self._typed = typed
        self._snapshot = snapshot
        self._cursor = cursor
        self._slot = slot
        self._fitting = Fitting(snapshot, slot)
        clause = slot.function.definition.clauses[-1] if slot.function else None
        self._printer = type_printer(snapshot, slot.function, clause)
        root = clause.tree if clause else None
        self._parameters = [each.text for each in root.parameters] if isinstance(root, tree.Clause) else []
        self._inverted = isinstance(slot.parent, tree.FunctionRef) and slot.parent.inversions % 2 == 1

    def candidates(self) -> Iterator[Candidate]:
        wants = self._slot.wants
        if wants == "term":
            yield from self._variables()
        if wants != "function" and not self._slot.is_unlikely:
            yield from self._constructors()
        if wants in ("term", "function"):
            yield from self._given_functions()
            yield from self._functions()
        if wants == "term" and not self._snapshot.lookup(constant_key("todo")):
            yield ready("todo", Completion("todo", "keyword", "todo", None, "a hole, to fill in later"))
        if wants == "term" or (self._slot.is_passed and not self._has_functions and not self._inverted):
            snippet = "((invert $1) $0)" if self._slot.is_atom else "(invert $1) $0"
            snippet = snippet if wants == "term" else "(invert $1)"
            yield ready(
                "invert", Completion("(invert …)", "snippet", "", snippet, "run a function backwards")
            )

    @property
    def _has_functions(self) -> bool:
        """What is written here is already followed by functions for it to take."""
        return isinstance(self._slot.parent, tree.FunctionRef) and bool(self._slot.parent.arguments)

    def _variables(self) -> Iterator[Candidate]:
        # Any that may suit comes before all else, and an unused one first: using each once is linear.
        fits = [(self._fitting.of_variable(local.type), local) for local in self._slot.scope]
        for fit, local in sorted(fits, key=lambda it: (it[0], it[1].existential or not it[1].dropped)):
            rank = fit if fit == Fit.NONE else Fit.SURE
            yield Candidate(local.name, "variable", rank, partial(self._variable, local))

    def _variable(self, local: Local) -> Completion:
        type_ = "" if local.type is None else self._printer.show(local.type)
        return Completion(local.name, "variable", local.name, detail=type_)

    def _constructors(self) -> Iterator[Candidate]:
        catalogue = self._snapshot.catalogue
        found: list[tuple[ConstructorInfo, Offer | None]] = [
            (it, None)
            for it in sorted(catalogue.constructors.values(), key=lambda it: it.owner.prelude)
            if ("constructor", it.name) not in catalogue.ambiguous
            and (self._slot.wants == "constructor" or not (it.owner.prelude and it.name in _WRITTEN_AS_MARKS))
        ]
        found += [
            (it.home.catalogue.constructors[it.entity.name], it.offer)
            for it in offered(self._snapshot, "constructor")
        ]
        for it, offer in found:
            fit = self._fitting.of_constructor(it.result)
            yield Candidate(it.name, "constructor", fit, partial(self._constructor, it), offer)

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

    def _given_functions(self) -> Iterator[Candidate]:
        own = self._slot.function
        for name, signature in zip(self._parameters, (own and own.parameters) or (), strict=False):
            if name != "_" and not self._has_functions:
                fit = self._fitting.of_function(signature, self._inverted)
                rank = fit if fit == Fit.NONE else Fit.SURE
                yield Candidate(name, "function", rank, partial(self._given_function, name, signature))

    def _given_function(self, name: str, signature: Signature) -> Completion:
        type_ = self._printer.show_signature(signature, self._inverted)
        argument = partial(argument_snippet, self._snapshot, signature[self._inverted], (), self._inverted)
        return self._calling(Completion(name, "function", name, None, type_), [], argument)

    def _functions(self) -> Iterator[Candidate]:
        """Constants too. A file may have ten thousand, so only those that can make the list are kept."""
        snapshot, own, imports = self._snapshot, self._slot.function, self._snapshot.imports
        offers = {it.entity.key: it for kind in ("function", "constant") for it in offered(snapshot, kind)}
        functions = {key: it.home.checked[key] for key, it in offers.items()}
        functions |= {key: imports.modules[path].checked[key] for key, path in imports.functions.items()}
        functions |= snapshot.checked
        if own and own.definition.name:
            functions[own.definition.name] = own
        hidden = [*self._parameters, *[constant_key(local.name) for local in self._slot.scope]]
        for key in (*hidden, *([own.definition.name] if own and own.definition.is_constant else ())):
            functions.pop(key, None)
        if self._has_functions:
            functions = {key: it for key, it in functions.items() if it.parameters}
        typed = self._typed if len(functions) > MOST_ITEMS else ""
        of_function, wants_value = self._fitting.of_function, self._slot.wants == "term"
        # The type of the function being written may suit the cursor only because it comes from there.
        ranked = [
            (near > 1, key in offers, of_function(it.signature, self._inverted), it is own, key)
            for key, it in functions.items()
            if (near := closeness(typed, key) if typed else 0) is not None
            and (it.function or it is own or not _is_stray_text(it))
            and (wants_value or not is_constant_key(key))
        ]
        for _, is_offered, fit, _, key in nsmallest(MOST_ITEMS + 1, ranked):
            symbol = snapshot.lookup(key)
            home = offers[key].home if is_offered else symbol.home if symbol else snapshot
            yield Candidate(
                written_name(key),
                "constant" if is_constant_key(key) else "function",
                fit,
                partial(self._function, home, functions[key]),
                offers[key].offer if is_offered else None,
            )

    def _function(self, home: Snapshot, function: CheckedFunction) -> Completion:
        definition = function.definition
        name, written = definition.title, home.checked.get(definition.name)
        doc = tuple(doc_of(self._snapshot, home, written.definition.clauses[0]) if written else ())
        type_ = function_type(home, function, self._inverted)
        if definition.is_constant:
            return Completion(name, "constant", name, None, type_, doc)
        taken = [each.text for each in definition.parameters or ()]
        clauses = (written or function).definition.clauses
        argument = partial(
            argument_snippet, home, function.signature[self._inverted], clauses, self._inverted
        )
        return self._calling(Completion(name, "function", name, None, type_, doc), taken, argument)

    def _calling(self, item: Completion, taken: list[str], argument: Callable[[int], str]) -> Completion:
        """With a place for each function that it takes and, if it is called here, for its argument."""
        parts = [f"${{{number}:{each}}}" for number, each in enumerate(taken, 1) if not self._has_functions]
        if self._slot.wants == "term":
            parts.append(argument(len(taken) + 1))
        call = " ".join([item.text, *parts])
        snippet = f"({call})" if parts and self._slot.is_atom else call
        if closing := self._end_of_inverse():
            return item._replace(snippet=f"{snippet}) {argument(len(taken) + 1)}", overwrites=closing)
        return item._replace(snippet=snippet if parts else None)

    def _end_of_inverse(self) -> int:
        """The length of the `)` that ends `(invert f)`, if that is a call which still lacks its argument."""
        slot = self._slot
        is_called = self._inverted and slot.wants == "function" and isinstance(slot.path[-3], tree.Call)
        closing = _BEFORE_NO_ARGUMENT.match(self._cursor.after) if is_called else None
        is_single = isinstance(slot.parent, tree.FunctionRef) and slot.parent.inversions == 1
        return closing.end() if closing and is_single and not self._has_functions else 0


def _is_stray_text(function: CheckedFunction) -> bool:
    """Any word that starts a line is read as the name of a function, however little follows."""
    return all("=" not in clause.text for clause in function.definition.clauses)
