"""What is said about a name that means nothing, and what it may have been meant for."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.checking.constructor_habits import Meant, bracketed, constructor_meant
from jeopardy_core.checking.declaration import constant_key, is_constant_key, written_name
from jeopardy_core.checking.foreign_names import foreign_advice, is_number_type
from jeopardy_core.checking.problems import Unresolved, count, quoted
from jeopardy_core.checking.spelling import Speller, nearest
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import tokenize

_HEADLINES = {
    "function": ("unknown-function", "There is no function `{}`."),
    "variable": ("unbound-variable", "There is no variable `{}` here."),
    "constructor": ("unknown-constructor", "There is no constructor `{}`."),
    "type": ("unknown-type", "There is no type `{}`."),
    "typevar": ("unknown-type", "The type variable `{}` is not a parameter of this type."),
}
_CALL_IN_PATTERN = "Match the value with a name, and call the function or its inverse on that."
_HYPHEN = (
    "A `-` is part of a name. The pattern `[suc n]` takes one off, and `import nat.` brings `sub (m, n)`."
)


class _Advice(NamedTuple):
    text: str
    fixes: tuple[Fix, ...] = ()


class Adviser:
    def __init__(self, catalogue: Catalogue, functions: Collection[str], speller: Speller) -> None:
        self._catalogue = catalogue
        self._functions = functions
        self._speller = speller

    def describe(self, problem: Unresolved, guess: bool = True) -> Diagnostic:
        """`guess` allows a search for a similar name, which takes time in proportion to the program."""
        code, headline = _HEADLINES[problem.namespace]
        advice = self._other_namespace(problem) or (self._guess(problem) if guess else None)
        message = headline.format(problem.name) + (f" {advice.text}" if advice else "")
        return Diagnostic(code, "error", message, problem.span, fixes=advice.fixes if advice else ())

    def has_other_meaning(self, problem: Unresolved) -> bool:
        return self._other_namespace(problem) is not None

    def missing_import(self, problem: Unresolved) -> str | None:
        """The constructor of the library that the advice names, if that is not imported."""
        meant = self._constructor_meant(problem)
        return meant.name if meant and meant.type_key is None else None

    def as_construction(self, error: Diagnostic, text: str) -> Diagnostic:
        """For a syntax error that shows a name with arguments, now that it is known what the name is."""
        if error.applied is None:
            return error
        span, in_pattern = error.applied
        name = tokenize(text[span.start : span.end]).word(0)
        meant = constructor_meant(name, self._catalogue.constructors.get)
        is_function = name in self._functions
        if name in self._catalogue.unreadable or (is_function and not in_pattern):
            return error
        if meant is None and name[0].isupper() and not is_function:
            return replace(error, hint=_undeclared(name, " …"))
        if meant is None:
            hint = (
                _CALL_IN_PATTERN
                if is_function
                else error.hint and f"There is no constructor `{name}` either."
            )
            return replace(error, hint=hint) if in_pattern else error
        edits = bracketed(meant, text, span)
        hint = (
            f"Write {quoted(_shown(text, edits))}."
            if edits
            else f"`[{meant.name}]` takes {count(meant.fields, 'field')}."
        )
        fixes = (Fix(f"Write `[{meant.name} …]`", edits),) if edits else ()
        return replace(error, message="A constructor goes in square brackets.", hint=hint, fixes=fixes)

    def as_annotation(self, diagnostic: Diagnostic, name: str) -> Diagnostic:
        """For the dropped variable in `(x : name)`, which a slip in a type's name makes a list pattern."""
        meant = self._similar_type(name)
        if meant is None:
            return diagnostic
        hint = f"There is no type `{name}`, so this `:` matches a list. Did you mean the type `{meant}`?"
        fix = Fix(f"Change to `{meant}`", (Edit(diagnostic.span, meant),))
        return replace(diagnostic, hint=hint, fixes=(fix, *diagnostic.fixes))

    def _other_namespace(self, problem: Unresolved) -> _Advice | None:
        name, namespace = problem.name, problem.namespace
        constructor = self._catalogue.constructors.get(name)
        if namespace == "typevar":
            return _new_parameter(problem)
        if meant := self._constructor_meant(problem):
            return _as_constructor(problem, meant)
        if namespace == "variable" and (name in self._functions or name in problem.parameters):
            return _Advice(f"The function `{name}` is not a value: it needs an argument, as in `({name} x)`.")
        if namespace == "function" and name in problem.variables:
            text = f"The variable `{name}` cannot be called, as a value is never a function."
            return _Advice(text + _instead_of_call(problem))
        is_constant = constant_key(name) in self._functions
        if namespace == "function" and is_constant:
            return _Advice(f"The constant `{name}` cannot be called, as a value is never a function.")
        if namespace == "constructor" and (name in problem.variables or is_constant or name.isdecimal()):
            text = f"Square brackets hold a constructor. A list of one item needs a comma: `[{name},]`."
            alone = problem.whole.end - problem.whole.start == len(name) + 2
            return _rewrite(text, problem, f"[{name},]") if alone else _Advice(text)
        if namespace == "constructor" and (name in self._functions or name in problem.parameters):
            return _Advice(
                f"`{name}` is a function, and a call takes no square brackets. "
                f"A list of one item needs a comma: `[{name} x,]`."
            )
        if namespace == "constructor" and (info := self._catalogue.types.get(name)):
            names = ", ".join(
                [f"`[{it.name}{' …' if it.fields else ''}]`" for it in list(info.constructors.values())[:5]]
            )
            return _Advice(f"`{name}` is a type, whose values are built with {names}.") if names else None
        if namespace == "type" and constructor:
            return _Advice(f"`{name}` is a constructor of the type `{constructor.owner.datatype.name}`.")
        if namespace == "type" and len(name) == 1 and name.isalpha():
            return _rewrite(
                f"A type variable starts with a quote: `'{name}`.", problem, f"'{name}", whole=False
            )
        return None

    def _constructor_meant(self, problem: Unresolved) -> Meant | None:
        name, namespace = problem.name, problem.namespace
        if namespace not in ("variable", "function", "constructor"):
            return None
        meant = constructor_meant(name, self._catalogue.constructors.get)
        if meant is None or meant.name == name:
            return meant if namespace != "constructor" else None
        own = self._functions if namespace == "function" else problem.variables
        return None if name in own or name.lower() in own else meant

    def _guess(self, problem: Unresolved) -> _Advice | None:
        name, namespace = problem.name, problem.namespace
        if namespace == "variable" and (parts := re.fullmatch(r"(.*)-(\w+)", name)):
            left, right = parts.groups()
            if left in ("", *problem.variables) and (right.isdecimal() or right in problem.variables):
                return _Advice(_HYPHEN if left else "Jeopardy's only numbers are 0, 1, 2, and so on.")
        if advice := self._misspelling(problem):
            return advice
        if text := foreign_advice(namespace, name):
            return _Advice(text)
        if namespace in ("variable", "function") and name[0].isupper():
            return _Advice(_undeclared(name, " …" * (namespace == "function")))
        return None

    def _misspelling(self, problem: Unresolved) -> _Advice | None:
        name, namespace = problem.name, problem.namespace
        if namespace == "variable":
            # One capital is a slip from any other, and likelier a constructor.
            near = [it for it in problem.variables if not (name.isupper() and it.isupper())]
            meant = nearest(name, near) or self._speller.suggest(namespace, name, self._named(True))
        elif namespace == "type":
            meant = self._similar_type(name)
        else:
            known = self._named(False) if namespace == "function" else self._catalogue.constructors
            meant = nearest(name, problem.parameters) if namespace == "function" else None
            meant = meant or self._speller.suggest(namespace, name, known)
        return None if meant is None else _rewrite(f"Did you mean `{meant}`?", problem, meant, whole=False)

    def _similar_type(self, name: str) -> str | None:
        if is_number_type(name) and "nat" in self._catalogue.types:
            return "nat"
        return self._speller.suggest("type", name, self._catalogue.types)

    def _named(self, constants: bool) -> Iterator[str]:
        return (written_name(key) for key in self._functions if is_constant_key(key) == constants)


def _as_constructor(problem: Unresolved, meant: Meant) -> _Advice:
    if problem.namespace == "constructor":
        return _rewrite(f"Did you mean `{meant.name}`?", problem, meant.name, whole=False)
    written = f"[{meant.name}{' …' * bool(meant.fields)}]"
    edits = bracketed(meant, problem.declaration.text, problem.whole)
    if not edits:
        fields = count(meant.fields, "field")
        return _Advice(f"The constructor `{meant.name}` is written in square brackets, with {fields}.")
    title = f"Write `{written}`" if meant.fields else f"Change to `{written}`"
    return _Advice(f"A constructor is written in square brackets: `{written}`.", (Fix(title, edits),))


def _undeclared(name: str, fields: str) -> str:
    return f"If `{name}` is to be a constructor, declare it with `data`, and write `[{name}{fields}]`."


def _instead_of_call(problem: Unresolved) -> str:
    after = problem.declaration.text[problem.span.end : problem.whole.end]
    if after.split() == ["end"]:
        return " A `case` or `let` has no `end`."
    if after.startswith("["):
        return " After `import list.`, `get (i, xs)` gives an item."
    is_infix = re.fullmatch(r"\s+[^\W\d][\w'-]*\s+\S+", after)
    return " A function goes before its argument, as in `add (m, n)`." if is_infix else ""


def _shown(text: str, edits: tuple[Edit, ...]) -> str:
    ends = [edit.span.start for edit in edits[1:]]
    return "".join([new + text[span.end : end] for (span, new), end in zip(edits, [*ends, 0], strict=True)])


def _rewrite(text: str, problem: Unresolved, replacement: str, whole: bool = True) -> _Advice:
    edit = Edit(problem.whole if whole else problem.span, replacement)
    return _Advice(text, (Fix(f"Change to `{replacement}`", (edit,)),))


def _new_parameter(problem: Unresolved) -> _Advice:
    data = problem.declaration.tree
    assert isinstance(data, tree.Data)
    end = (data.parameters[-1] if data.parameters else data.name).span.end
    head = " ".join([data.name.text, *[parameter.name for parameter in data.parameters], problem.name])
    fix = Fix(f"Add the parameter `{problem.name}`", (Edit(Span(end, end), f" {problem.name}"),))
    return _Advice(f"Declare it: `data {head} = …`.", (fix,))
