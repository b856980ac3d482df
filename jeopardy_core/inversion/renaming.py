"""A program in which some data types and their constructors have other names."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from jeopardy_core import core
from jeopardy_core.types import DataRef, DataType, Type, substitute
from jeopardy_core.values import Value


def renamed(program: core.Program, functions: Iterable[str], types: Mapping[str, DataType]) -> core.Program:
    """`types` are by key. Only the given functions are kept, so they must include their callees."""
    renamer = _Renamer(program.datatypes, types)
    kept = {
        name: replace(program.functions[name], body=renamer.case(program.functions[name].body))
        for name in functions
    }
    return replace(program, functions=kept, datatypes={**program.datatypes, **types})


class _Renamer:
    """A tag does not tell its type, so it follows the types down."""

    def __init__(self, old: Mapping[str, DataType], new: Mapping[str, DataType]) -> None:
        self._old, self._new = old, new

    def case(self, case: core.Case) -> core.Case:
        branches = [
            replace(
                each,
                pattern=self._pattern(each.pattern, case.subject_type),
                body=self._term(each.body, case.type),
            )
            for each in case.branches
        ]
        return replace(
            case, scrutinee=self._term(case.scrutinee, case.subject_type), branches=tuple(branches)
        )

    def _term(self, term: core.Term, type_: Type) -> core.Term:
        if isinstance(term, core.Case):
            return self.case(term)
        if isinstance(term, core.Apply):
            return replace(term, argument=self._pattern(term.argument, term.signature[term.inverted]))
        return self._pattern(term, type_)

    def _pattern(self, pattern: core.Pattern, type_: Type) -> core.Pattern:
        if isinstance(pattern, core.Lit):
            return core.Lit(self._value(pattern.value, type_))
        if not isinstance(pattern, core.Con):
            return pattern
        tag, types = self._constructor(pattern.name, type_)
        return core.Con(
            tag, tuple([self._pattern(*each) for each in zip(pattern.fields, types, strict=True)])
        )

    def _value(self, value: Value, type_: Type) -> Value:
        if isinstance(value, int):
            return value
        tag, types = self._constructor(value[0], type_)
        return (tag, *[self._value(*each) for each in zip(value[1:], types, strict=True)])

    def _constructor(self, tag: str, type_: Type) -> tuple[str, list[Type]]:
        assert isinstance(type_, DataRef)
        old = self._old[type_.key]
        number = [each.name for each in old.constructors].index(tag)
        name, fields = self._new.get(type_.key, old).constructors[number]
        return name, [substitute(field, dict(enumerate(type_.arguments))) for field in fields]
