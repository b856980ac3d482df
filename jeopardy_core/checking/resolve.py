"""Name resolution: from a clause as it is written to `terms.Clause`."""

import re
from dataclasses import replace
from itertools import islice, pairwise

from jeopardy_core.checking.callees import CalleeReader, Functions
from jeopardy_core.checking.catalogue import ConstructorInfo, Lookups
from jeopardy_core.checking.datatypes import UNIT_CONSTRUCTOR, head_of
from jeopardy_core.checking.declaration import Declaration, constant_key
from jeopardy_core.checking.problems import (
    Finding,
    Namespace,
    Problem,
    Unresolved,
    error,
    wrong_field_count,
)
from jeopardy_core.checking.sugar import Sugar
from jeopardy_core.checking.terms import (
    Annotated,
    Arm,
    Binding,
    Build,
    Callee,
    Clause,
    Gap,
    Invoke,
    Match,
    Term,
    Use,
    bare,
)
from jeopardy_core.checking.written_types import Head, Pair, TypeReader
from jeopardy_core.core import HOLE
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax import tree

_LINE_END = re.compile(r"[\r\n]")
_NEAREST_VARIABLES = 30
_NOWHERE = Span(0, 0)


def resolve(declaration: Declaration, lookups: Lookups, functions: Functions) -> Clause:
    resolver = _Resolver(declaration, lookups, functions)
    clause = Clause(declaration, resolver.read(), resolver.bindings, list(resolver.typevars), resolver.cases)
    clause.whole = not (resolver.problems or declaration.errors or resolver.is_unsure)
    clause.uses_broken_type = resolver.uses_broken_type
    clause.holes = resolver.holes or ()
    clause.problems = [problem for problem in resolver.problems if not _follows_from_syntax(problem, clause)]
    return clause


class _Resolver:
    def __init__(self, declaration: Declaration, lookups: Lookups, functions: Functions) -> None:
        self._declaration = declaration
        self._lookups = lookups
        self.problems: list[Problem] = []
        self.bindings: list[Binding] = []
        self.typevars: dict[str, int] = {}
        self.cases: list[Match] = []
        self.holes: list[Invoke] = []
        self.uses_broken_type = False
        self._scope: dict[str, Binding] = {}
        self._existentials: dict[str, Binding] = {}
        self._from_inverse: set[Binding] = set()
        self._mentioned: dict[Binding, None] = {}
        """The existentials met and the variables used on the way here, in order."""
        self._pattern: dict[str, Binding] | None = None
        """While a pattern is being read, the names met in it."""
        self._introduced: list[Binding] = []
        self._matching_inverse = False
        self._callees = CalleeReader(declaration, functions, self._scope, self.problems)

    @property
    def _sugar(self) -> Sugar:
        """Not kept: it refers back to this, and the server never collects a first pass's cycles."""
        return Sugar(self._declaration, self._lookups, self._constructor, self.problems)

    @property
    def is_unsure(self) -> bool:
        return self._callees.is_unsure

    def read(self) -> Arm:
        """A constant is a function of a hidden argument, and `main` one that hands its argument on."""
        written = self._declaration.tree
        if isinstance(written, tree.Constant):
            if written.name.text.startswith("_"):
                message = "A constant's name cannot start with `_`, which marks an existential."
                self.problems.append(error(self._declaration, "syntax-error", message, written.name.span))
            unit = Build(_NOWHERE, UNIT_CONSTRUCTOR, ())
            return Arm(written.span, unit, (), self._term(written.body), written.name.span.end)
        if isinstance(written, tree.Main):
            callee = written.function and self._callees.read(written.function, None)
            self.bindings.append(binding := Binding("x", _NOWHERE, False))
            body = Invoke(callee.span, callee, Use(_NOWHERE, binding, False)) if callee else Gap(_NOWHERE)
            return Arm(written.span, Use(_NOWHERE, binding, True), (binding,), body)
        assert isinstance(written, tree.Clause)
        pattern = written.pattern
        if self._declaration.is_curried:
            meant = [tree.Variable(each.span, each.text) for each in written.parameters]
            pattern = tree.Parentheses(Span(meant[0].span.start, pattern.span.end), (*meant, pattern), None)
        arm = self.arm(written.span, pattern, written.body, from_inverse=False)
        arm.body = self.annotated(arm.body, written.result_type, arm.body.span)
        return arm

    def arm(self, span: Span, pattern: tree.Term, body: tree.Term, from_inverse: bool) -> Arm:
        names: dict[str, Binding] = {}
        self._pattern, self._introduced, self._matching_inverse = names, [], from_inverse
        resolved = self._term(pattern)
        self._pattern, binds = None, tuple(self._introduced)
        scope = self._scope
        shadowed = [(name, scope.get(name)) for name in names]
        scope.update(names)
        arm = Arm(span, resolved, binds, self._term(body), pattern.span.end)
        for name, outer in shadowed:
            if outer is None:
                del scope[name]
            else:
                scope[name] = outer
        return arm

    def annotated(self, term: Term, annotation: tree.TypeExpression | None, span: Span) -> Term:
        if annotation is None:
            return term
        reader = TypeReader(self._declaration, self.problems, self._head, self._pair, self._typevar)
        return Annotated(span, term, reader.read(annotation), annotation.span)

    def _term(self, term: tree.Term) -> Term:
        if isinstance(term, tree.Variable):
            return self._variable(term)
        if isinstance(term, tree.Parentheses):
            if term.annotation and (typed := self._typed_items(term)):
                return typed
            return self.annotated(self._chain("pair", term.items, term.span), term.annotation, term.span)
        if isinstance(term, tree.Construct):
            return self._construct(term)
        if isinstance(term, tree.Call):
            return self._call(term)
        if isinstance(term, tree.Cons):
            return self._chain("cons", term.items, term.span)
        if isinstance(term, tree.Numeral):
            return self._sugar.numeral(term)
        if isinstance(term, tree.EmptyList):
            return self._sugar.listed([], term.span)
        if isinstance(term, tree.ListLiteral):
            return self._sugar.listed([self._term(item) for item in term.items], term.span)
        if isinstance(term, tree.Character):
            return self._sugar.character(term.value, term.span)
        if isinstance(term, tree.Text):
            return self._sugar.text(term)
        if isinstance(term, tree.Case):
            return self._case(term)
        if isinstance(term, tree.Let):
            value = self._term(term.value)
            value = self.annotated(value, term.annotation, value.span)
            span = Span(term.pattern.span.start, term.span.end)
            arm = self.arm(span, term.pattern, term.body, _is_inverse(value))
            arm.scope_start = min(term.value.span.end + 1, term.body.span.start)
            return Match(term.span, "let", value, (arm,))
        return Gap(term.span)

    def _typed_items(self, term: tree.Parentheses) -> Term | None:
        """`(x : nat, y : nat)`, which reads as a list and `y`, with a type that no tuple has."""
        *items, last = term.items
        typed = {
            it: it.items[0] for it in items if isinstance(it, tree.Cons) and self._names_type(it.items[-1])
        }
        if not typed or not isinstance(term.annotation, tree.NamedType):
            return None
        owner, pair = self._lookups.type(term.annotation.name.text), self._constructor("pair")
        if owner is None or pair is None or pair.owner is owner:
            return None
        spans = [*[it.span for it in typed], Span(last.span.start, term.annotation.span.end)]
        message = "An annotation is of all that is in its parentheses, so each item needs its own."
        hint = "Write `((x : nat), (y : nat))`, or annotate the whole: `((x, y) : (nat, nat))`."
        fixes = _enclosing(spans, "Put each item in parentheses")
        self.problems.append(
            Finding(
                self._declaration, Diagnostic("type-mismatch", "error", message, term.span, (), hint, fixes)
            )
        )
        return Gap(
            term.span,
            tuple([self._term(typed.get(it, it) if isinstance(it, tree.Cons) else it) for it in term.items]),
        )

    def _names_type(self, term: tree.Term) -> bool:
        return isinstance(term, tree.Variable) and self._lookups.type(term.name) is not None

    def _call(self, term: tree.Call) -> Term:
        callee = self._callees.read(term.function, term)
        before = len(self.problems)
        argument = self._term(term.argument)
        if callee and not self._callees.misuses_a_variable(term.function):
            return Invoke(term.span, callee, argument)
        # In `map inc`, `map (inc, xs)` and `map xs inc`, that `inc` is no variable is the same mistake.
        items = term.argument.items if isinstance(term.argument, tree.Parentheses) else (term.argument,)
        names = {item.span for item in items if isinstance(item, tree.Variable)}
        if isinstance(term.argument, tree.Construct) and term.argument.name.text.isdecimal():  # `xs[0]`
            names.add(term.argument.name.span)
        self.problems[before:] = [each for each in self.problems[before:] if _span(each) not in names]
        return Gap(term.span, (argument,))

    def _free_variable(self, name: str, span: Span) -> Term:
        if constant := self._callees.constant(name, span):
            return Invoke(span, constant, None)
        if name == "todo":
            self.holes.append(Invoke(span, Callee(span, HOLE), None))
            return self.holes[-1]
        self._unresolved("variable", name, span, span)
        return Gap(span)

    def _variable(self, term: tree.Variable) -> Term:
        name = term.name
        if name[0] == "_":
            return self._existential(name, term.span)
        if self._pattern is not None:
            return self._binder(name, term.span, self._pattern)
        binding = self._scope.get(name)
        if binding is None:
            return self._free_variable(name, term.span)
        if binding in self._from_inverse:
            self._mentioned[binding] = None
        return Use(term.span, binding, False)

    def _binder(self, name: str, span: Span, pattern: dict[str, Binding]) -> Use:
        if name in pattern:
            return Use(span, pattern[name], False)
        outer = self._scope.get(name)
        if self._matching_inverse and outer and outer in self._from_inverse and outer not in self._mentioned:
            # The paper's `swap-inverse`: two inverse calls each tell a part of one value.
            pattern[name] = outer
            outer.compared = True
            return Use(span, outer, False)
        binding = pattern[name] = Binding(name, span, False)
        self.bindings.append(binding)
        self._introduced.append(binding)
        if self._matching_inverse:
            self._from_inverse.add(binding)
        return Use(span, binding, True)

    def _existential(self, name: str, span: Span) -> Use:
        binding = self._existentials.get(name)
        if binding is None:
            binding = Binding(name, span, True)
            self.bindings.append(binding)
            if name != "_":
                self._existentials[name] = binding
        if binding in self._mentioned:
            binding.compared |= self._pattern is not None
            return Use(span, binding, False)
        if name != "_":
            self._mentioned[binding] = None
        if self._pattern is not None:
            self._introduced.append(binding)
        return Use(span, binding, True)

    def _case(self, term: tree.Case) -> Term:
        scrutinee = self._term(term.scrutinee)
        scrutinee = self.annotated(scrutinee, term.annotation, scrutinee.span)
        from_inverse = _is_inverse(scrutinee)
        mentioned, before = self._mentioned, len(self._mentioned)
        arms: list[Arm] = []
        in_siblings: dict[Binding, None] = {}
        for branch in term.branches:
            while len(mentioned) > before:
                in_siblings[mentioned.popitem()[0]] = None
            arms.append(self.arm(branch.span, branch.pattern, branch.body, from_inverse))
            arms[-1].open_case = _open_case(branch.body)
        mentioned.update(in_siblings)
        self.cases.append(Match(term.span, "case", scrutinee, tuple(arms)))
        return self.cases[-1]

    def _construct(self, term: tree.Construct) -> Term:
        name = term.name
        constructor = self._constructor(name.text)
        if constructor is None and name.text == "char" and self._declaration.function_name == "":
            constructor = self._lookups.char()  # So that any value that a run prints reads back.
        if constructor is None and self._is_one_item(term):
            self.problems.append(
                Unresolved(self._declaration, "constructor", name.text, name.span, term.span, (name.text,))
            )
            return Gap(term.span, (self._variable(tree.Variable(name.span, name.text)),))
        if constructor is None:
            self._unresolved("constructor", name.text, name.span, term.span)
        fields = tuple([self._term(field) for field in term.fields])
        if constructor is None:
            return Gap(term.span, fields)
        wanted = len(constructor.fields)
        if len(fields) == wanted:
            return Build(term.span, constructor, fields)
        if not constructor.owner.declaration.garbled:
            message = wrong_field_count(name.text, wanted, len(fields))
            diagnostic = Diagnostic("wrong-arity", "error", message, term.span)
            calls = self._loose_calls(term) if len(fields) > wanted and self._pattern is None else {}
            if inner := self._loose_constructor(term) if len(fields) > wanted else None:
                hint = f"A constructor that is a field needs square brackets of its own: `[{inner} …]`."
                diagnostic = replace(diagnostic, hint=hint)
                self._forget_unbound(term)
            elif calls:
                hint = "A call that is a field needs parentheses, as in `[suc (f x)]`."
                fixes = (
                    _enclosing(list(calls), "Put the call in parentheses")
                    if len(fields) - len(calls) == wanted
                    else ()
                )
                diagnostic = replace(diagnostic, hint=hint, fixes=fixes)
                self._forget_unbound(term)
            elif (
                len(fields) == 1
                and isinstance(only := term.fields[0], tree.Parentheses)
                and len(only.items) == wanted
            ):
                diagnostic = replace(
                    diagnostic, hint="Fields stand side by side, as in `[cons x xs]`, and not in a tuple."
                )
            called = frozenset(calls.values()).difference(self._callees.parameters)
            self.problems.append(Finding(self._declaration, diagnostic, fix_calls=called))
        # Its type is still known, though not which field is which.
        return Build(term.span, constructor, (Gap(Span(term.span.end, term.span.end), fields),))

    def _is_one_item(self, term: tree.Construct) -> bool:
        """The pattern `[x]`, where the clause goes on to use `x`, and `[_]`."""
        is_variable = term.name.text == "_" or constant_key(term.name.text) in self._declaration.callees
        return self._pattern is not None and not term.fields and is_variable

    def _loose_constructor(self, term: tree.Construct) -> str | None:
        """The second `suc` of `[suc suc n]`."""
        for field in term.fields[:-1]:
            if isinstance(field, tree.Variable) and not self._callees.is_function(field.name):
                found = self._lookups.constructor(field.name)
                if found and found.fields and (self._pattern is not None or field.name not in self._scope):
                    return field.name
        return None

    def _loose_calls(self, term: tree.Construct) -> dict[Span, str]:
        """Each field that names no value, up to the end of the field after it."""
        return {
            Span(field.span.start, argument.span.end): field.name
            for field, argument in pairwise(term.fields)
            if isinstance(field, tree.Variable)
            and field.name[0] != "_"
            and field.name not in self._scope
            and not self._callees.is_constant(field.name)
        }

    def _forget_unbound(self, term: tree.Construct) -> None:
        spans = {field.span for field in term.fields}
        inside = []
        while self.problems and _span(self.problems[-1]).start >= term.span.start:
            inside.append(self.problems.pop())
        self.problems += [problem for problem in reversed(inside) if _span(problem) not in spans]

    def _chain(self, name: str, items: tuple[tree.Term, ...], span: Span) -> Term:
        """A tuple or a list: both nest to the right."""
        if len(items) == 1:
            return self._term(items[0])
        constructor = self._sugar.constructor(name, 2, span)
        parts = [self._term(item) for item in items]
        if constructor is None:
            return Gap(span, tuple(parts))
        result, end = parts.pop(), items[-1].span.end
        for index in range(len(parts) - 1, 0, -1):
            result = Build(Span(items[index].span.start, end), constructor, (parts[index], result))
        return Build(span, constructor, (parts[0], result))

    def _unresolved(self, namespace: Namespace, name: str, span: Span, whole: Span) -> None:
        if namespace == "variable":
            variables = tuple(islice(reversed(self._scope), _NEAREST_VARIABLES))
        else:
            variables = (name,) if name in self._scope else ()
        if namespace == "constructor" and self._pattern is not None:
            variables = ()
        parameters = tuple(self._callees.parameters)
        self.problems.append(
            Unresolved(self._declaration, namespace, name, span, whole, variables, parameters)
        )

    def _constructor(self, name: str) -> ConstructorInfo | None:
        constructor = self._lookups.constructor(name)
        if constructor and constructor.owner.broken:
            self.uses_broken_type = True
        return constructor

    def _head(self, name: str) -> Head | None:
        info = self._lookups.type(name)
        if info and info.broken:
            self.uses_broken_type = True
        return head_of(info) if info else None

    def _pair(self) -> Pair | None:
        pair = self._constructor("pair")
        return Pair(pair.fields, pair.result) if pair else None

    def _typevar(self, written: tree.TypeVariable) -> int:
        return self.typevars.setdefault(written.name, len(self.typevars))


def _enclosing(calls: list[Span], title: str) -> tuple[Fix, ...]:
    if any(one.end > following.start for one, following in pairwise(calls)):
        return ()
    edits = [Edit(Span(at, at), mark) for span in calls for at, mark in zip(span, "()", strict=True)]
    return (Fix(title, tuple(edits)),)


def _is_inverse(term: Term) -> bool:
    call = bare(term)
    return isinstance(call, Invoke) and call.callee.inverted


def _open_case(term: tree.Term) -> int | None:
    while isinstance(term, tree.Let | tree.Cons):
        term = term.body if isinstance(term, tree.Let) else term.items[-1]
    return term.span.start if isinstance(term, tree.Case) else None


def _span(problem: Problem) -> Span:
    return problem.span if isinstance(problem, Unresolved) else problem.diagnostic.span


def _follows_from_syntax(problem: Problem, clause: Clause) -> bool:
    if not clause.declaration.excuses(_span(problem)):
        return False
    if not isinstance(problem, Unresolved) or problem.namespace == "variable":
        return True
    # What a global name means does not depend on how the lines around it were repaired.
    text, (start, end) = clause.declaration.text, problem.whole
    return not all(
        _LINE_END.search(text, min(end, fault.span.end), max(start, fault.span.start))
        for fault in clause.declaration.errors
    )
