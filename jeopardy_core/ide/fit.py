"""How well a type suits the place of the cursor. Lower is better."""

from enum import IntEnum

from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.unify import Inferred, TooLarge, instantiate, unify
from jeopardy_core.ide.slots import Slot
from jeopardy_core.syntax import tree
from jeopardy_core.types import DataRef, Signature, Type, substitute


class Fit(IntEnum):
    SURE = 0
    STARTS = 1
    """It can be the first item of the tuple or the list that is expected."""
    POSSIBLE = 2
    """Too little is known of one side to tell."""
    NONE = 3


class Fitting:
    def __init__(self, snapshot: Snapshot, slot: Slot) -> None:
        self._expected, self._argument = slot.expected, slot.argument
        self._first = _first_item(snapshot, slot)
        self._functions: dict[tuple[Type | None, Type], Fit] = {}

    def of_variable(self, type_: Type | None) -> Fit:
        """Its type variables are those of the expected type."""
        if type_ is None:
            return Fit.POSSIBLE
        if type_ in (self._expected, self._first):
            return Fit.SURE if type_ == self._expected else Fit.STARTS
        return self._of(None, type_, shared=True)

    def of_constructor(self, result: Type) -> Fit:
        return self._of(None, result)

    def of_function(self, signature: Signature, inverted: bool) -> Fit:
        sides = (None if self._argument is None else signature[inverted], signature[not inverted])
        fit = self._functions.get(sides)
        if fit is None:
            fit = self._functions[sides] = self._of(*sides)
        return fit

    def _of(self, input_: Type | None, output: Type, shared: bool = False) -> Fit:
        given = [] if input_ is None or self._argument is None else [(self._argument, input_)]
        pairs = given if self._expected is None else [*given, (self._expected, output)]
        if _agree(pairs, shared):
            is_sure = any(
                isinstance(wanted, DataRef) and isinstance(found, DataRef) for wanted, found in pairs
            )
            return Fit.SURE if is_sure else Fit.POSSIBLE
        if self._first is not None and _agree([*given, (self._first, output)], shared):
            return Fit.STARTS if isinstance(self._first, DataRef) else Fit.POSSIBLE
        return Fit.NONE


def _first_item(snapshot: Snapshot, slot: Slot) -> Type | None:
    """What comes before the `,` or the `:`, if the cursor is where one can follow."""
    path = slot.path[:-1] if slot.wants == "constructor" else slot.path
    parent = path[-2] if len(path) > 1 else None
    if not isinstance(slot.expected, DataRef) or isinstance(
        parent, tree.Construct | tree.Call | tree.FunctionRef
    ):
        return None
    for name in ("pair", "cons") if isinstance(parent, tree.Parentheses) else ("cons",):
        constructor = snapshot.catalogue.constructors[name]
        if constructor.result.key == slot.expected.key and constructor.fields:
            return substitute(constructor.fields[0], dict(enumerate(slot.expected.arguments)))
    return None


def _agree(pairs: list[tuple[Type, Type]], shared: bool) -> bool:
    """Each pair is what is wanted and what is found."""
    for wanted, found in pairs:
        if isinstance(wanted, DataRef) and isinstance(found, DataRef) and wanted.key != found.key:
            return False
    ours: dict[int, Inferred] = {}
    theirs = ours if shared else {}
    try:
        return not any(
            unify(instantiate(wanted, ours), instantiate(found, theirs), None) for wanted, found in pairs
        )
    except TooLarge:
        return False
