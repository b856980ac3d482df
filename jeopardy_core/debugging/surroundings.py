"""The declarations that a term can name in a frame, and the checking and linking of such a term."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from jeopardy_core import core
from jeopardy_core.analysis.instances import Passed
from jeopardy_core.analysis.linker import Copies, Linked, Origin, link_term
from jeopardy_core.analysis.queries import term_query_with
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.checking.declaration import constant_key
from jeopardy_core.checking.interfaces import Interface
from jeopardy_core.logic.functions import mentions
from jeopardy_core.syntax import tree
from jeopardy_core.types import UNIT_TYPE, Signature, Type


class NoValue(Exception):
    """Says why, in words for the user."""


class Checked(NamedTuple):
    linked: Linked
    function: core.Function
    """The term. Nothing in it binds the variables that it takes from the frame."""
    taken: Mapping[str, int]
    """Those that it uses, with their indices in it."""

    @property
    def body(self) -> core.Term:
        return self.function.body.branches[0].body


class Surroundings:
    """The names of the file that declares a function, and then those of the program, whose values it gets."""

    def __init__(self, snapshot: Snapshot, linked: Linked, function: core.Function) -> None:
        self._snapshot, self._linked = snapshot, linked
        self._path, key, passed = linked.origins.get(function.name) or Origin(None, function.name)
        self._home = home = snapshot.imports.modules[self._path] if self._path else snapshot
        clauses = [each.tree for each in home.checked[key].definition.clauses] if passed else []
        self.parameters: Mapping[str, Passed] = {
            name.text: given
            for clause in reversed(clauses)
            if isinstance(clause, tree.Clause)
            for name, given in zip(clause.parameters, passed, strict=False)
            if name.text != "_"
        }
        near, far = home.catalogue, snapshot.catalogue
        self.catalogue = near._replace(
            types=_either(near.types, far.types),
            constructors=_either(near.constructors, far.constructors),
            by_key=far.by_key,
            datatypes=far.datatypes,
        )

    def interface(self, key: str) -> Interface | None:
        if passed := self.parameters.get(key):
            signature = self._linked.program.functions[passed.name].signature
            return Interface(Signature(*reversed(signature)) if passed.inverted else signature)
        scope = self._home.scope._replace(semantics=self._snapshot.semantics)
        return scope.interface(key) or self._snapshot.scope.interface(key)

    def declares(self, name: str) -> bool:
        home = self._home
        return name in self.parameters or bool(home.lookup(name) or home.lookup(constant_key(name)))

    def check(self, text: str, variables: Mapping[str, Type]) -> Checked:
        """Each variable is checked as if a `let` bound it to a constant of its type."""
        constants = {name: f"'{number}" for number, name in enumerate(variables)}
        types = {constant_key(constants[name]): type_ for name, type_ in variables.items()}

        def interface(key: str) -> Interface | None:
            return Interface(Signature(UNIT_TYPE, types[key])) if key in types else self.interface(key)

        scope = self._home.scope._replace(catalogue=self.catalogue)
        query = term_query_with(text, constants, interface, scope)
        if query.function is None:
            raise NoValue(query.message)
        function, taken = _without_lets(query.function, list(variables))
        references = tuple([each for each in function.references if each.name not in types])
        function = replace(function, references=references, linear=False)
        linked, term = link_term(
            self._snapshot, self._linked, function, Copies(), self._path, self.parameters
        )
        if isinstance(term, str):
            raise NoValue(term)
        return Checked(linked, term, taken)


def _either(near: Any, far: Any) -> Any:
    return near if near is far else ChainMap(near, far)


def _without_lets(function: core.Function, names: Sequence[str]) -> tuple[core.Function, dict[str, int]]:
    (clause,) = function.body.branches
    body, indices = clause.body, {}
    for name in names:
        assert isinstance(body, core.Case)
        (indices[name],), body = body.branches[0].binds, body.branches[0].body
    clause = replace(clause, body=body)
    used = set(mentions([clause]))
    taken = {name: index for name, index in indices.items() if index in used}
    return replace(function, body=replace(function.body, branches=(clause,))), taken
