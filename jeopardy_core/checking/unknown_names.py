"""What is said about a name that means nothing, and what it may have been meant for."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.checking.declaration import constant_key, is_constant_key, written_name
from jeopardy_core.checking.problems import Unresolved, count
from jeopardy_core.checking.spelling import Speller, nearest
from jeopardy_core.diagnostics import Diagnostic, Edit, Fix, Span
from jeopardy_core.syntax import tree

_HEADLINES = {
    "function": ("unknown-function", "There is no function `{}`."),
    "variable": ("unbound-variable", "There is no variable `{}` here."),
    "constructor": ("unknown-constructor", "There is no constructor `{}`."),
    "type": ("unknown-type", "There is no type `{}`."),
    "typevar": ("unknown-type", "The type variable `{}` is not a parameter of this type."),
}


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
        advice = self._other_namespace(problem) or (self._misspelling(problem) if guess else None)
        message = headline.format(problem.name) + (f" {advice.text}" if advice else "")
        return Diagnostic(code, "error", message, problem.span, fixes=advice.fixes if advice else ())

    def has_other_meaning(self, problem: Unresolved) -> bool:
        return self._other_namespace(problem) is not None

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
        if namespace == "variable" and constructor and not constructor.fields:
            return _rewrite(f"A constructor is written in square brackets: `[{name}]`.", problem, f"[{name}]")
        if namespace == "function" and constructor and len(constructor.fields) == 1:
            start, end = problem.whole
            edits = (Edit(Span(start, start), "["), Edit(Span(end, end), "]"))
            fixes = (Fix(f"Write `[{name} …]`", edits),) if start == problem.span.start < end else ()
            return _Advice(f"A constructor is written in square brackets: `[{name} …]`.", fixes)
        if namespace in ("variable", "function") and constructor:
            fields = count(len(constructor.fields), "field")
            return _Advice(f"The constructor `{name}` is written in square brackets, with {fields}.")
        if namespace == "variable" and (name in self._functions or name in problem.parameters):
            return _Advice(f"The function `{name}` is not a value: it needs an argument, as in `({name} x)`.")
        if namespace == "function" and name in problem.variables:
            return _Advice(f"The variable `{name}` cannot be called, as a value is never a function.")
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

    def _misspelling(self, problem: Unresolved) -> _Advice | None:
        name, namespace = problem.name, problem.namespace
        if namespace == "variable":
            meant = nearest(name, problem.variables) or self._speller.suggest(
                namespace, name, self._named(True)
            )
        elif namespace == "type":
            meant = self._similar_type(name)
        else:
            known = self._named(False) if namespace == "function" else self._catalogue.constructors
            meant = nearest(name, problem.parameters) if namespace == "function" else None
            meant = meant or self._speller.suggest(namespace, name, known)
        return None if meant is None else _rewrite(f"Did you mean `{meant}`?", problem, meant, whole=False)

    def _similar_type(self, name: str) -> str | None:
        return self._speller.suggest("type", name, self._catalogue.types)

    def _named(self, constants: bool) -> Iterator[str]:
        return (written_name(key) for key in self._functions if is_constant_key(key) == constants)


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
