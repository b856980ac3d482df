"""From a file and its imports to one first-order program.

Each use of a function with parameters becomes a function of its own, an *instance*. An imported function
is taken in if it is reached, under its own name unless that means something else here.

A constant is a function of a hidden argument, and is put in place if it is a plain value. A hole is a call
of an *opaque* function, and so is a parameter while its function is judged by itself.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import chain, count
from typing import TYPE_CHECKING, NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.call_graph import components
from jeopardy_core.analysis.instances import HOLE_FUNCTION, Passed, Typing, copy_of, opaque, value_of
from jeopardy_core.checking.catalogue import MAX_TYPE_SIZE, qualified
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.declaration import is_constant_key, written_name
from jeopardy_core.checking.unify import TooLarge
from jeopardy_core.limits import MAX_INSTANCES, MAX_INSTANCES_PER_USE, MAX_NAMES_IN_INSTANCE
from jeopardy_core.records import record
from jeopardy_core.syntax import tree
from jeopardy_core.types import Signature

if TYPE_CHECKING:
    from jeopardy_core.analysis.snapshot import Snapshot

_MAX_INSTANCES_FOR_A_VERDICT = 50
"""Of a function with parameters, taken by itself. Needing more is no error."""


class Copies:
    """What the last link made. A copy that is still right keeps its identity, and so its proofs."""

    def __init__(self) -> None:
        self.made: dict[Hashable, core.Function] = {}
        self.values: dict[core.Function, core.Lit | None] = {}


class Unlinked(NamedTuple):
    functions: Mapping[str, core.Function]
    """The file's own, by key."""
    unready: frozenset[str]
    """Those of them that cannot stand in a program as they are."""
    copies: Copies


def needs_linking(checked: CheckedFunction) -> bool:
    function = checked.function
    return function is not None and bool(
        function.references or checked.parameters or checked.definition.is_constant
    )


class Origin(NamedTuple):
    """Where a function of the program is declared, and what it is given."""

    home: str | None
    """None for the file itself."""
    key: str
    arguments: tuple[Passed, ...] = ()


class Excess(NamedTuple):
    """A use that needs more instances than are allowed."""

    function: CheckedFunction
    reference: core.Reference
    message: str


@record(frozen=True, eq=False)
class Linked:
    program: core.Program
    origins: Mapping[str, Origin]
    """For all but the opaque functions, and the file's own that go by their key."""
    excesses: tuple[Excess, ...] = ()
    """Their functions are left out of the program."""
    _names: Mapping[tuple[str | None, str], str] | None = None


class _TooMany(Exception):
    pass


class _Node(NamedTuple):
    origin: Origin
    checked: CheckedFunction
    signature: Signature
    given: tuple[Signature, ...]
    size: int
    callees: dict[core.Reference, Passed]


def link(snapshot: "Snapshot", unlinked: Unlinked, checkpoint: Callable[[], None] | None = None) -> Linked:
    catalogue = snapshot.catalogue
    constructors = {
        it.tag: it.owner.datatype
        for it in (catalogue.char, *catalogue.constructors.values())
        if not it.owner.broken
    }
    program = core.Program(
        unlinked.functions, snapshot.groups, catalogue.datatypes, constructors, snapshot.semantics
    )
    main = snapshot.checked_main
    if not (unlinked.unready or snapshot.imports.functions or (main and needs_linking(main))):
        return Linked(program, {})
    linker = _Linker(snapshot, Linked(program, {}), unlinked.copies, checkpoint)
    linker.take_file(unlinked)
    linked = linker.finish()
    unlinked.copies.made, unlinked.copies.values = linker.made, linker.values
    return linked


def link_term(
    snapshot: "Snapshot",
    linked: Linked,
    term: core.Function,
    copies: Copies,
    home: str | None = None,
    parameters: Mapping[str, Passed] = {},
) -> tuple[Linked, core.Function | str]:
    """With what the term needs besides. A text says why it cannot be linked.

    A name means one of the `parameters`, or else what it does in the module `home`, or else in the file.
    """
    if not (term.references or home or parameters) and all(name in snapshot.checked for name in term.callees):
        return linked, term
    linker = _Linker(snapshot, linked, copies)
    try:
        callees = {
            each: linker.use(
                _numbered(each, [*parameters]), MAX_INSTANCES_PER_USE, (*parameters.values(),), home
            )
            for each in _references(term)
        }
    except _TooMany as excess:
        return linked, str(excess)
    extended = linker.finish() if linker.has_additions else linked
    copies.made |= linker.made
    return extended, linker.copy(term, term.name, callees, None)


def _numbered(reference: core.Reference, parameters: list[str]) -> core.Reference:
    name, inverted, passed = reference
    arguments = tuple([_numbered(each, parameters) for each in passed])
    return core.Reference(parameters.index(str(name)) if name in parameters else name, inverted, arguments)


def _references(function: core.Function) -> list[core.Reference]:
    return [*map(core.Reference, sorted(function.callees)), *function.references]


def _parameter_names(checked: CheckedFunction) -> list[str]:
    """Each as the first clause that names it has it. They all differ."""
    clauses = [each.tree for each in checked.definition.clauses if isinstance(each.tree, tree.Clause)]
    names: list[str] = []
    for index in range(len(checked.parameters or ())):
        written = [it.text for each in clauses for it in each.parameters[index : index + 1] if it.text != "_"]
        options = chain(written, (f"f{number}" for number in count(index + 1)))
        names.append(next(each for each in options if each not in names))
    return names


class _Linker:
    def __init__(
        self, snapshot: "Snapshot", base: Linked, copies: Copies, checkpoint: Callable[[], None] | None = None
    ) -> None:
        self._snapshot, self._base, self._copies = snapshot, base, copies
        self._checkpoint = checkpoint or (lambda: None)
        self.made: dict[Hashable, core.Function] = {}
        self.values: dict[core.Function, core.Lit | None] = {}
        self._names = dict(base._names or {})
        self._taken = set(self._names.values())
        self._nodes: dict[str, _Node] = {}
        self._pending: list[str] = []
        self._opaque: dict[str, core.Function] = {}
        self._built: dict[str, core.Function | None] = {}
        self._replaced: Iterable[str] = ()
        self._excesses: list[Excess] = []
        self._left_out: set[str] = set()
        self._instances = self._allowed = 0

    @property
    def has_additions(self) -> bool:
        return any(name not in self._base.program.functions for name in (*self._nodes, *self._opaque))

    def take_file(self, unlinked: Unlinked) -> None:
        snapshot, self._replaced = self._snapshot, unlinked.unready
        imported = snapshot.imports.functions.keys() - snapshot.checked.keys()
        importing = (
            [key for key, it in unlinked.functions.items() if not imported.isdisjoint(it.callees)]
            if imported
            else []
        )
        keys = sorted(
            unlinked.unready.union(importing), key=lambda key: (bool(snapshot.checked[key].parameters), key)
        )
        for key in keys:
            if key in unlinked.unready:
                self._add_own(key)
        if snapshot.checked_main and snapshot.checked_main.function:
            self._take_uses(snapshot.checked_main, None)
        for key in keys:
            self._take_uses(snapshot.checked[key], self._base_name(None, key))

    def _add_own(self, key: str) -> None:
        """A function with parameters is there as its instance at opaque ones."""
        self._checkpoint()
        checked, name = self._snapshot.checked[key], self._base_name(None, key)
        given = []
        for parameter, signature in zip(_parameter_names(checked), checked.parameters or (), strict=True):
            stand_in = core.stand_in_name(parameter, name)
            made = self._remember((stand_in, signature)) or opaque(stand_in, signature)
            self._opaque[stand_in] = self.made[stand_in, signature] = made
            given.append(Passed(stand_in))
        self._nodes[name] = _Node(Origin(None, key, tuple(given)), checked, checked.signature, (), 1, {})

    def _take_uses(self, checked: CheckedFunction, name: str | None) -> None:
        assert checked.function is not None
        self._checkpoint()
        node = self._nodes.get(name) if name else None
        given = node.origin.arguments if node else ()
        for reference in _references(checked.function):
            try:
                callee = self.use(
                    reference, _MAX_INSTANCES_FOR_A_VERDICT if given else MAX_INSTANCES_PER_USE, given
                )
            except _TooMany as excess:
                self._excesses.append(Excess(checked, reference, str(excess)))
                self._left_out.update([name] if name else [])
                return
            if node:
                node.callees[reference] = callee

    def use(
        self, reference: core.Reference, most: int, given: tuple[Passed, ...] = (), home: str | None = None
    ) -> Passed:
        """Takes in all that it reaches or, if that is too much, nothing."""
        self._pending, self._allowed = [], most
        try:
            callee = self._resolve(reference, home, given)
            for name in self._pending:
                node = self._nodes[name]
                for each in _references(node.checked.function) if node.checked.function else ():
                    node.callees[each] = self._resolve(each, node.origin.home, node.origin.arguments)
        except _TooMany:
            for name in self._pending:
                del self._nodes[name]
            raise
        return callee

    def _resolve(self, reference: core.Reference, home: str | None, given: tuple[Passed, ...]) -> Passed:
        key, inverted, passed = reference
        if isinstance(key, int):
            return Passed(given[key].name, given[key].inverted != inverted)
        if key == core.HOLE:
            self._opaque[key] = HOLE_FUNCTION
            return Passed(key)
        arguments = tuple([self._resolve(each, home, given) for each in passed])
        modules = self._snapshot.imports.modules
        if home and not modules[home].lookup(key):  # Only in a term: see `link_term`.
            home = None
        module = modules[home] if home else self._snapshot
        if key not in module.checked:
            home = module.imports.functions[key]
            module = modules[home]
        name, origin = self._base_name(home, key), Origin(home, key, arguments)
        if arguments and not (name in self._nodes and self._nodes[name].origin == origin):
            name = " ".join([name, *[self._as_argument(each) for each in arguments]])
        if name not in self._nodes and (home or arguments or is_constant_key(key)):
            self._nodes[name] = self._node(origin, module.checked[key])
            self._pending.append(name)
        return Passed(name, inverted)

    def _as_argument(self, passed: Passed) -> str:
        """A function that is taken by itself goes by its bare name, but is passed with its parameters."""
        name, inverted = passed
        given = self._nodes[name].origin.arguments if name in self._nodes and " " not in name else ()
        return core.as_function(" ".join([name, *[each.name for each in given]]), inverted)

    def _node(self, origin: Origin, checked: CheckedFunction) -> _Node:
        if not origin.arguments:
            return _Node(origin, checked, checked.signature, (), 1, {})
        size = 1 + sum([self._nodes[name].size if name in self._nodes else 1 for name, _ in origin.arguments])
        self._instances, self._allowed = self._instances + 1, self._allowed - 1
        if self._instances > MAX_INSTANCES:
            raise _TooMany(
                f"With this use, the program needs more than {MAX_INSTANCES:,} copies of functions."
            )
        if self._allowed < 0:
            raise _TooMany(f"This use needs more than {MAX_INSTANCES_PER_USE:,} copies of functions.")
        if size > MAX_NAMES_IN_INSTANCE:
            raise _TooMany(f"This use leads to a function made of more than {MAX_NAMES_IN_INSTANCE} others.")
        given = tuple(map(self._signature_of, origin.arguments))
        try:
            signature = _instance_signature(checked.signature, checked.parameters or (), given)
        except TooLarge:
            raise _TooMany(f"This use leads to a type with more than {MAX_TYPE_SIZE:,} parts.") from None
        return _Node(origin, checked, signature, given, size, {})

    def _signature_of(self, passed: Passed) -> Signature:
        name, inverted = passed
        made = self._nodes.get(name) or self._opaque.get(name)
        found = made or self._snapshot.checked.get(name) or self._base.program.functions[name]
        return Signature(*reversed(found.signature)) if inverted else found.signature

    def _base_name(self, home: str | None, key: str) -> str:
        snapshot = self._snapshot
        if not is_constant_key(key) and (
            home is None or (key not in snapshot.checked and snapshot.imports.functions.get(key) == home)
        ):
            return key
        if (home, key) not in self._names:
            plain = written_name(key)
            stem = qualified(home or "", plain).replace(" ", "-") if home else f"constant.{plain}"
            options = (
                plain if number == 0 else stem if number == 1 else f"{stem}.{number}" for number in count()
            )
            self._names[home, key] = name = next(each for each in options if self._is_free(each))
            self._taken.add(name)
        return self._names[home, key]

    def _is_free(self, name: str) -> bool:
        return not (
            name in self._taken or name in self._snapshot.checked or name in self._snapshot.imports.functions
        )

    def finish(self) -> Linked:
        base = self._base.program
        functions = dict(base.functions)
        for key in (*self._replaced, *self._left_out):
            functions.pop(key, None)
        functions |= self._opaque
        new = [name for name in self._nodes if name not in self._base.origins]
        functions |= {name: function for name in new if (function := self._build(name))}
        # A cycle through an instance also goes through the function that asks for it.
        members = {*new, *[each for key in self._replaced for each in base.groups[key]]}
        edges = {
            name: functions[name].callees if name in functions else frozenset() for name in sorted(members)
        }
        groups = {**base.groups, **{name: group for group in components(edges) for name in group}}
        origins = {**self._base.origins, **{name: self._nodes[name].origin for name in new}}
        excesses = (*self._base.excesses, *self._excesses)
        return Linked(replace(base, functions=functions, groups=groups), origins, excesses, self._names)

    def _build(self, name: str) -> core.Function | None:
        if name in self._base.origins:
            return self._base.program.functions.get(name)
        if name not in self._built:
            self._checkpoint()
            node = self._nodes[name]
            function = None if name in self._left_out else node.checked.function
            try:
                self._built[name] = function and self.copy(function, name, node.callees, node)
            except TooLarge:
                self._built[name] = None
        return self._built[name]

    def copy(
        self,
        function: core.Function,
        name: str,
        callees: Mapping[core.Reference, Passed],
        node: _Node | None,
    ) -> core.Function:
        given = node.given if node else ()
        resolved = {each: self._value(callee.name) or callee for each, callee in callees.items()}
        assumed = tuple([each.name for each in node.origin.arguments]) if node and not given else ()
        key = (function, name, given, assumed, *resolved.values())
        made = self._remember(key)
        if made is None:
            typing = (
                Typing(function.signature, node.checked.parameters or (), given) if node and given else None
            )
            made = copy_of(function, name, resolved, typing, assumed)
        if node:
            self.made[key] = made
        return made

    def _remember(self, key: Hashable) -> core.Function | None:
        return self._copies.made.get(key)

    def _value(self, name: str) -> core.Lit | None:
        node = self._nodes.get(name)
        function = self._build(name) if node and is_constant_key(node.origin.key) else None
        if function is None:
            return None
        if function not in self.values:
            known = self._copies.values
            self.values[function] = known[function] if function in known else value_of(function)
        return self.values[function]


@lru_cache(maxsize=1024)
def _instance_signature(
    own: Signature, parameters: tuple[Signature, ...], given: tuple[Signature, ...]
) -> Signature:
    return Typing(own, parameters, given).signature
