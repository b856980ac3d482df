"""Numerals, characters, texts and lists, as the constructors that they stand for in this program."""

from collections.abc import Callable

from jeopardy_core.checking.catalogue import ConstructorInfo, Lookups
from jeopardy_core.checking.declaration import Declaration
from jeopardy_core.checking.numerals import MAX_EXPANDED_NUMERAL
from jeopardy_core.checking.problems import Problem, Unresolved, count, error
from jeopardy_core.checking.terms import Build, Gap, Number, Term, Text
from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax import tree
from jeopardy_core.types import NAT

_FORMS = {"pair": "A tuple", "cons": "`:`", "nil": "`[]`", "zero": "A numeral", "suc": "A numeral"}


class Sugar:
    def __init__(
        self,
        declaration: Declaration,
        lookups: Lookups,
        find: Callable[[str], ConstructorInfo | None],
        problems: list[Problem],
    ) -> None:
        self._declaration, self._lookups = declaration, lookups
        self._find, self._problems = find, problems

    def listed(self, items: list[Term], span: Span) -> Term:
        nil = self.constructor("nil", 0, span)
        cons = self.constructor("cons", 2, span) if nil and items else nil
        if nil is None or cons is None:
            return Gap(span, tuple(items))
        result = Build(Span(span.end - 1, span.end) if items else span, nil, ())
        for item in reversed(items):
            result = Build(
                span if item is items[0] else Span(item.span.start, span.end), cons, (item, result)
            )
        return result

    def text(self, term: tree.Text) -> Term:
        def spelled(letters: str) -> Term:
            return self.listed([self.character(letter, term.span) for letter in letters], term.span)

        sample = spelled(term.value[:1])
        if not term.value or not isinstance(sample, Build):
            return sample
        cons = sample.constructor
        return Text(term.span, term.value, sample) if cons.fields[1] == cons.result else spelled(term.value)

    def character(self, letter: str, span: Span) -> Term:
        numbers = self._lookups.by_key(NAT.key)
        assert numbers is not None
        code = Number(span, ord(letter), numbers.constructors["zero"], numbers.constructors["suc"])
        return Build(span, self._lookups.char(), (code,))

    def numeral(self, term: tree.Numeral) -> Term:
        zero = self.constructor("zero", 0, term.span)
        if zero is not None and term.value == 0:
            return Number(term.span, 0, zero, zero)
        suc = zero and self.constructor("suc", 1, term.span)
        if zero is None or suc is None:
            return Gap(term.span)
        if term.value > MAX_EXPANDED_NUMERAL and not suc.owner.datatype.numeric:
            message = (
                f"A numeral of type `{suc.owner.datatype.name}` may be at most {MAX_EXPANDED_NUMERAL:,}. "
                "Only a type that is exactly `[zero] [suc …]` is stored as a number."
            )
            self._problems.append(error(self._declaration, "too-large", message, term.span))
            return Gap(term.span)
        return Number(term.span, term.value, zero, suc)

    def constructor(self, name: str, fields: int, span: Span) -> ConstructorInfo | None:
        constructor = self._find(name)
        if constructor is None:  # Two imports replace the prelude's.
            self._problems.append(Unresolved(self._declaration, "constructor", name, span, span))
            return None
        if len(constructor.fields) == fields:
            return constructor
        if not constructor.owner.declaration.garbled:
            message = (
                f"{_FORMS[name]} stands for `[{name}]` with {count(fields, 'field')}, "
                f"but this program's `[{name}]` takes {len(constructor.fields) or 'none'}."
            )
            self._problems.append(error(self._declaration, "wrong-arity", message, span))
        return None
