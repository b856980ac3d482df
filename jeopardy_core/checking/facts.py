"""What an editor wants to know about one declaration, by position.

Get them from `Snapshot.facts` or `Snapshot.term_facts`. Every span and offset is relative to the
declaration, and a cursor at either end of a span counts as inside it. The types of one function share
their variables with its signature; `Catalogue.show_type` prints them. A declaration with errors has
facts too, for as much as could be read.
"""

from bisect import bisect_right
from collections.abc import Mapping
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from jeopardy_core.checking import terms
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.declaration import Declaration, constant_key, walk
from jeopardy_core.checking.problems import Namespace
from jeopardy_core.checking.unify import ANYTHING, Inferred, Numbering, TooLarge
from jeopardy_core.core import HOLE
from jeopardy_core.diagnostics import Span
from jeopardy_core.records import record
from jeopardy_core.syntax import tree
from jeopardy_core.types import Signature, Type


@record(frozen=True, slots=True, eq=False)
class Local:
    """One variable. Two with one name, of which one shadows the other, are two `Local`s."""

    name: str
    span: Span
    """Its binder or, for an existential, its first mention."""
    type: Type | None
    existential: bool
    scope: Span
    """Where its name means it, unless shadowed: its branch's body, or for an existential the clause."""
    mentions: tuple[Span, ...]
    """In source order, the binder included."""
    uses: int
    """The most on any one way through the clause, tests for equality included. 0 for an existential."""
    dropped: bool
    """Some way through the clause does not use it."""
    compared: bool
    """A pattern tests it for equality."""

    @property
    def linear(self) -> bool:
        return self.uses == 1 and not (self.dropped or self.compared or self.existential)


class Occurrence(NamedTuple):
    """A name as it is written. Sugar (`:`, tuples, literals) has none."""

    span: Span
    namespace: Namespace | Literal["hole", "module", "listed"]
    """The last two are what an import names, by name or by path, and each name in its list."""
    name: str
    """In NFC; a typevar has its quote. It may name nothing."""
    defines: bool
    """A clause's name, a binder, or a name that a `data` declaration introduces."""
    whole: Span
    """The call, constructor term, applied type or declaration that it heads; else `span`."""
    local: Local | None = None
    """For a variable, unless it is unbound."""
    inversions: int = 0
    """For a function: the `invert`s around it."""
    signature: Signature | None = None
    """For a parameter, a hole, or a use of a function or constant: its input and output here, not flipped."""
    parameter: int | None = None
    """For a function that its clause takes, which one."""
    passed: tuple[Signature, ...] = ()
    """The types here of the functions that it is given."""

    @property
    def key(self) -> str | None:
        """What `Snapshot.lookup` takes, if this names a function or a constant of any file."""
        if self.namespace == "constant":
            return constant_key(self.name)
        return self.name if self.namespace == "function" and self.parameter is None else None


class Typed(NamedTuple):
    """A term or pattern. One that is missing or unreadable is here too."""

    span: Span
    type: Type | None
    """What its context expects, which is its own type unless it has an error. None if nothing is known."""
    in_pattern: bool


@record(frozen=True, slots=True)
class Facts:
    occurrences: tuple[Occurrence, ...]
    """In source order."""
    locals: tuple[Local, ...] = ()
    terms: tuple[Typed, ...] = ()
    """Each comes before those inside it."""

    def occurrence_at(self, offset: int) -> Occurrence | None:
        index = bisect_right(self.occurrences, offset, key=lambda each: each.span.start) - 1
        return self.occurrences[index] if index >= 0 and offset <= self.occurrences[index].span.end else None

    def term_at(self, offset: int) -> Typed | None:
        """The innermost."""
        return next(
            (each for each in reversed(self.terms) if each.span.start <= offset <= each.span.end), None
        )

    def scope_at(self, offset: int) -> dict[str, Local]:
        """The variables that can be named there, outermost first. A bare `_` is never one."""
        visible = [each for each in self.locals if each.scope.start <= offset <= each.scope.end]
        visible.sort(key=lambda each: each.scope.start)
        return {each.name: each for each in visible if each.name != "_"}


_KNOWN: WeakKeyDictionary[CheckedFunction, dict[Declaration, Facts]] = WeakKeyDictionary()


def plain_facts(declaration: Declaration) -> Facts:
    """Without types, and with no variable told from a constant."""
    return Facts(_occurrences(declaration, {}, {}, {}))


def clause_facts(function: CheckedFunction, declaration: Declaration) -> Facts:
    if function not in _KNOWN:
        numbering = Numbering(function.type_variables)
        _KNOWN[function] = {
            each.declaration: _Collector(each, numbering).facts(function.parameters or ())
            for each in function.clauses
        }
    return _KNOWN[function][declaration]


class _Collector:
    def __init__(self, clause: terms.Clause, numbering: Numbering) -> None:
        self._clause = clause
        self._numbering: Numbering | None = numbering
        self._typed: list[Typed] = []
        self._scopes: dict[terms.Binding, Span] = {}
        self._mentions: dict[terms.Binding, list[Span]] = {binding: [] for binding in clause.bindings}
        self._compared: set[terms.Binding] = set()
        self._free: dict[Span, Literal["constant", "hole"]] = {}
        self._signatures: dict[Span, Signature] = {}

    def facts(self, parameters: tuple[Signature, ...]) -> Facts:
        root = self._clause.declaration.tree
        if isinstance(root, tree.Clause):
            self._signatures.update(zip([each.span for each in root.parameters], parameters, strict=False))
        literals = {node.span for node in walk(root) if isinstance(node, tree.Text | tree.Character)}
        pending = self._enter(self._clause.arm)
        while pending:
            term, in_pattern = pending.pop()
            self._note(term, in_pattern)
            if isinstance(term, terms.Match):
                for arm in reversed(term.arms):
                    pending += self._enter(arm)
                pending.append((term.scrutinee, False))
            elif term.span not in literals or isinstance(term, terms.Annotated):
                pending += [(part, in_pattern) for part in reversed(terms.parts(term))]
        # The argument that a closed term ignores is written nowhere.
        found = [self._local(each) for each in self._clause.bindings if each.span.start < each.span.end]
        by_span = {span: local for local in found for span in local.mentions}
        occurrences = _occurrences(self._clause.declaration, by_span, self._signatures, self._free)
        return Facts(occurrences, tuple(found), tuple(self._typed))

    def _enter(self, arm: terms.Arm) -> list[tuple[terms.Term, bool]]:
        self._scopes.update(dict.fromkeys(arm.binds, Span(arm.scope_start, arm.span.end)))
        written = arm.pattern.span.start < arm.pattern.span.end or arm is not self._clause.arm
        return [(arm.body, False), (arm.pattern, True)] if written else [(arm.body, False)]

    def _note(self, term: terms.Term, in_pattern: bool) -> None:
        self._typed.append(Typed(term.span, self._export(term.type), in_pattern))
        if isinstance(term, terms.Use):
            self._mentions[term.binding].append(term.span)
            if in_pattern and not term.binds:
                self._compared.add(term.binding)
        elif isinstance(term, terms.Invoke):
            if term.argument is None:
                self._free[term.span] = "hole" if term.callee.name == HOLE else "constant"
            for callee in term.callee.within():
                input_, output = map(self._export, callee.signature)
                if input_ is not None and output is not None:
                    self._signatures[callee.span] = Signature(input_, output)

    def _local(self, binding: terms.Binding) -> Local:
        return Local(
            name=binding.name,
            span=binding.span,
            type=self._export(binding.type or ANYTHING),
            existential=binding.existential,
            scope=self._clause.arm.span if binding.existential else self._scopes[binding],
            mentions=tuple(sorted(self._mentions[binding])),
            uses=binding.uses,
            dropped=binding.dropped,
            compared=binding in self._compared,
        )

    def _export(self, type_: Inferred) -> Type | None:
        if type_ is ANYTHING or self._numbering is None:
            return None
        try:
            return self._numbering.export(type_)
        except TooLarge:
            self._numbering = None
            return None


def _occurrences(
    declaration: Declaration,
    locals_: dict[Span, Local],
    signatures: dict[Span, Signature],
    free: Mapping[Span, Literal["constant", "hole"]],
) -> tuple[Occurrence, ...]:
    root = declaration.tree
    parameters = set(root.parameters if isinstance(root, tree.Data) else ())
    head = root.parameters if isinstance(root, tree.Clause) else ()
    taken = {} if declaration.is_curried else {it.text: n for n, it in reversed(list(enumerate(head)))}
    calls: dict[tree.FunctionRef, Span] = {}
    found = []

    def variable(span: Span, name: str) -> Occurrence:
        local = locals_.get(span)
        signature = None if local else signatures.get(span)
        defines = bool(local and local.span == span)
        return Occurrence(span, free.get(span, "variable"), name, defines, span, local, 0, signature)

    for node in walk(root):
        span = node.span
        if isinstance(node, tree.Variable):
            found.append(variable(span, node.name))
        elif isinstance(node, tree.Call):
            calls[node.function] = span
        elif isinstance(node, tree.FunctionRef):
            name, whole = node.name, calls.get(node, span)
            use = None, node.inversions, signatures.get(span), taken.get(name.text), _passed(node, signatures)
            found.append(Occurrence(name.span, "function", name.text, False, whole, *use))
        elif isinstance(node, tree.TypeVariable):
            found.append(Occurrence(span, "typevar", node.name, node in parameters, span))
        elif isinstance(node, tree.Construct | tree.ConstructorDeclaration):
            defines = isinstance(node, tree.ConstructorDeclaration)
            found.append(Occurrence(node.name.span, "constructor", node.name.text, defines, span))
        elif isinstance(node, tree.NamedType | tree.Data):
            found.append(Occurrence(node.name.span, "type", node.name.text, node is root, span))
        elif isinstance(node, tree.Clause):
            found.append(Occurrence(node.name.span, "function", node.name.text, True, span))
            found += [
                variable(it.span, it.text)
                if declaration.is_curried
                else Occurrence(
                    it.span, "function", it.text, True, it.span, None, 0, signatures.get(it.span), n
                )
                for n, it in enumerate(head)
            ]
        elif isinstance(node, tree.Constant):
            found.append(Occurrence(node.name.span, "constant", node.name.text, True, span))
        elif isinstance(node, tree.Import):
            if module := node.module:
                named = module.text if isinstance(module, tree.Name) else module.value
                found.append(Occurrence(module.span, "module", named, False, span))
            found += [Occurrence(it.span, "listed", it.text, False, it.span) for it in node.names or ()]
    written = [each for each in found if each.span.start < each.span.end]
    return tuple(sorted(written, key=lambda each: each.span))


def _passed(function: tree.FunctionRef, signatures: Mapping[Span, Signature]) -> tuple[Signature, ...]:
    known = [(signatures[it.span], it.inversions) for it in function.arguments if it.span in signatures]
    return tuple([Signature(*reversed(it)) if inversions % 2 else it for it, inversions in known])
