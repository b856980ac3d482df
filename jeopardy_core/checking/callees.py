"""Name resolution for what is called: a function or a parameter, and the functions that it is given."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

from jeopardy_core.checking.declaration import Declaration, Definition, constant_key
from jeopardy_core.checking.interfaces import Interface, Interfaces
from jeopardy_core.checking.problems import Finding, Problem, Unresolved, count, duplicate, error, quoted
from jeopardy_core.checking.terms import Callee
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import without_comments
from jeopardy_core.types import Signature

_ANY = Signature(0, 1)
_GROWS = "Each function that it is given makes a copy of it, so there would be no end of copies."


class Functions:
    """Those that a group of mutually recursive functions can name."""

    def __init__(self, group: Sequence[Definition], outside: Interfaces) -> None:
        self.outside = outside
        self.group: Mapping[str, Interface] = {
            each.name: Interface(_ANY, None if (taken := each.parameters) is None else (_ANY,) * len(taken))
            for each in group
        }
        """Their types are still to be inferred."""

    def get(self, key: str) -> Interface | None:
        return self.group.get(key) or self.outside(key)


class CalleeReader:
    def __init__(
        self,
        declaration: Declaration,
        functions: Functions,
        variables: Container[str],
        problems: list[Problem],
    ) -> None:
        self._declaration, self._functions = declaration, functions
        self._variables, self._problems, self._report = variables, problems, problems.append
        self._curried: dict[str, Finding] = {}
        """For a head such as `add m n`, its message, by each name that it has before the last."""
        self.parameters: dict[str, int] = {}
        self.is_unsure = False
        """A function whose own head has an error is given what may be functions or values."""
        clause = declaration.tree
        if isinstance(clause, tree.Clause) and (
            clause.parameters or functions.group[clause.name.text].parameters
        ):
            self._read_head(clause)

    def _read_head(self, clause: tree.Clause) -> None:
        declaration, own = self._declaration, self._functions.group[clause.name.text].parameters
        if declaration.is_curried:
            parts = [*clause.parameters, clause.pattern]
            span = Span(parts[0].span.start, parts[-1].span.end)
            finding = self._tuple_was_meant(clause.name.text, [each.span for each in parts], span)
            self._curried = {each.text: finding for each in clause.parameters}
            self._report(finding)
            return
        if own is not None and len(own) != len(clause.parameters):
            message = (
                f"The first clause of `{clause.name.text}` takes {count(len(own), 'function')} before its "
                f"argument, but this one takes {len(clause.parameters) or 'none'}."
            )
            self._report(error(declaration, "wrong-arity", message, clause.name.span))
        for index, name in enumerate(clause.parameters):
            first = clause.parameters[self.parameters.setdefault(name.text, index)]
            if first is not name and name.text != "_":
                places = (declaration, name.span), (declaration, first.span)
                self._report(duplicate(f"The parameter `{name.text}`", *places))
        self.parameters.pop("_", None)

    def is_function(self, name: str) -> bool:
        return name in self.parameters or self._functions.get(name) is not None

    def is_constant(self, name: str) -> bool:
        return self._functions.get(constant_key(name)) is not None

    def misuses_a_variable(self, written: tree.FunctionRef) -> bool:
        """It is one, or is given one as a function."""
        names = [each.name.text for each in (written, *written.arguments)]
        return any(name in self._variables and not self.is_function(name) for name in names)

    def constant(self, name: str, span: Span) -> Callee | None:
        interface = self._functions.get(key := constant_key(name))
        if interface and interface.objection:
            self._report(error(self._declaration, *interface.objection, span))
        return Callee(span, key) if interface else None

    def read(self, written: tree.FunctionRef, call: tree.Call | None) -> Callee | None:
        """None if the functions that it is given are wrong, or may be."""
        name, wanted = written.name, self._arity(written)
        if written.arguments and wanted != len(written.arguments) and (habit := self._foreign_word(written)):
            self._report(Finding(self._declaration, habit))
            return None
        if not self.is_function(name.text):
            variables = (name.text,) if name.text in self._variables else ()
            whole = call.span if call and not written.inversions else name.span
            self._report(
                Unresolved(
                    self._declaration, "function", name.text, name.span, whole, variables, (*self.parameters,)
                )
            )
        if wanted is None:
            self.is_unsure |= bool(written.arguments)
            return None if written.arguments else Callee(written.span, name.text, written.inversions)
        if wanted != len(written.arguments):
            self._report(self._wrong_count(written, wanted, call))
            return None
        arguments = [self.read(argument, None) for argument in written.arguments]
        passed = tuple(filter(None, arguments))
        if len(passed) < wanted:
            return None
        callee = Callee(written.span, name.text, written.inversions, passed, self.parameters.get(name.text))
        return callee if callee.parameter is not None or self._is_allowed(callee, name.span) else None

    def _foreign_word(self, written: tree.FunctionRef) -> Diagnostic | None:
        """`if a then b else c` and `n - 1` have the form of a call."""
        from jeopardy_core.syntax.habits.hints import foreign_word

        names = [each.name for each in (written, *written.arguments)]
        unknown = [
            each for each in names if not self.is_function(each.text) and each.text not in self._variables
        ]
        return next(filter(None, [foreign_word(each.text, each.span) for each in unknown]), None)

    def _arity(self, written: tree.FunctionRef) -> int | None:
        if written.name.text in self.parameters:
            return 0
        interface = self._functions.get(written.name.text)
        return None if interface is None or interface.parameters is None else len(interface.parameters)

    def _is_allowed(self, callee: Callee, span: Span) -> bool:
        interface = self._functions.get(callee.name)
        if interface and interface.objection:
            self._report(error(self._declaration, *interface.objection, span))
        for argument in callee.arguments if callee.name in self._functions.group else ():
            if inner := [each for each in argument.within()[1:] if each.parameter is not None]:
                message = (
                    f"A recursive call may pass on `{inner[0].name}` or its inverse, "
                    f"but not `{argument.written}`, which is larger."
                )
                self._report(error(self._declaration, "growing-function", message, argument.span, _GROWS))
                return False
        return True

    def _wrong_count(self, written: tree.FunctionRef, wanted: int, call: tree.Call | None) -> Finding:
        name, extra = written.name.text, written.arguments[wanted:]
        if call and extra and call.function.span.end == extra[-1].span.end:
            span = Span(extra[0].span.start, call.span.end)
            head = without_comments(self._text(Span(call.span.start, span.start))).strip()
            if all(map(self._is_value, extra)):
                parts = [*map(self._without_parentheses, extra), call.argument.span]
                return self._doubting(self._tuple_was_meant(head, parts, span), extra)
            if all(self._arity(each) == len(each.arguments) for each in extra):
                return self._parentheses_were_meant(head, extra, span)
        message = (
            f"`{name}` takes {count(wanted, 'function')} before its argument, "
            f"but here it has {len(written.arguments) or 'none'}."
        )
        if call and wanted == len(written.arguments) + 1 and isinstance(last := call.argument, tree.Variable):
            # In `h f x = twice f`, it is only for want of the argument that `f` reads as a value.
            if (curried := self._curried.get(last.name)) in self._problems:
                self._problems.remove(curried)
            if curried or (self.is_function(last.name) and last.name not in self._variables):
                message = f"{quoted(self._text(call.span))} is a function, and still needs its argument."
        example = " ".join([name, *[f"f{n + 1}" if wanted > 1 else "f" for n in range(wanted)]])
        hint = f"It is called as `{example} x`, and passed as `({example})`." if wanted else None
        return error(self._declaration, "wrong-arity", message, written.span, hint)

    def _doubting(self, finding: Finding, extra: Sequence[tree.FunctionRef]) -> Finding:
        """A name that means nothing may have been meant as a function, so no tuple can be advised."""
        for name in [each.name.text for each in extra if not each.arguments]:
            if not (name in self._variables or self.is_constant(name) or name == "todo" or name[0] == "_"):
                hint = (
                    f"There is no variable or function `{name}`. Several values go in a tuple, "
                    "a call in parentheses, and a constructor in square brackets."
                )
                return replace(finding, diagnostic=replace(finding.diagnostic, hint=hint))
        return finding

    def _is_value(self, written: tree.FunctionRef) -> bool:
        """It reads better as a term: a variable, or a call in parentheses."""
        name = written.name.text
        if written.arguments:
            return self._arity(written) == len(written.arguments) - 1
        return not written.inversions and (name in self._variables or not self.is_function(name))

    def _without_parentheses(self, written: tree.FunctionRef) -> Span:
        is_call = written.arguments and not written.inversions
        return Span(written.name.span.start, written.arguments[-1].span.end) if is_call else written.span

    def _tuple_was_meant(self, head: str, parts: list[Span], span: Span) -> Finding:
        items = f"({', '.join(map(self._text, parts))})"
        hint = f"Pass several as a tuple: {quoted(f'{head} {items}')}."
        return self._rewrite("A function takes one argument.", hint, span, items)

    def _parentheses_were_meant(self, head: str, inner: Sequence[tree.FunctionRef], span: Span) -> Finding:
        text = self._text(Span(inner[-1].span.start, span.end))
        for each in reversed(inner[:-1]):
            text = f"{self._text(each.span)} ({text})"
        hint = f"Write {quoted(f'{head} ({text})')}."
        return self._rewrite("A call goes in parentheses when it is an argument.", hint, span, f"({text})")

    def _rewrite(self, message: str, hint: str, span: Span, text: str) -> Finding:
        drops_comment = self._text(span).count("--") != text.count("--")
        fixes = () if drops_comment else (Fix(f"Replace with {quoted(text)}", (Edit(span, text),)),)
        return Finding(self._declaration, Diagnostic("wrong-arity", "error", message, span, (), hint, fixes))

    def _text(self, span: Span) -> str:
        return self._declaration.text[span.start : span.end]
