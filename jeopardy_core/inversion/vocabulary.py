"""Names that clash with nothing in the program, and the small declarations that an inverse may need."""

import re
from collections.abc import Sequence

from jeopardy_core.core import Program
from jeopardy_core.inversion.expressions import Constant, Expression, Make
from jeopardy_core.inversion.surroundings import Surroundings
from jeopardy_core.values import NIL


class Vocabulary:
    def __init__(self, program: Program, surroundings: Surroundings, use_prelude: bool) -> None:
        """Without `use_prelude`, tuples and lists are avoided: the program's own may not be polymorphic."""
        self._use_prelude = use_prelude
        self.file = surroundings
        booleans = program.constructors.get("true")
        flags = {name for name, fields in booleans.constructors if not fields} if booleans else set()
        self._has_booleans = (
            flags == {"true", "false"}
            and program.constructors.get("false") is booleans
            and all(map(surroundings.can_make, flags))
        )
        self._chosen: dict[str, str] = {}
        self._declarations: dict[str, str] = {}

    @property
    def declarations(self) -> list[str]:
        return list(self._declarations.values())

    def is_type(self, name: str) -> bool:
        """Or it may yet become one."""
        return self.file.is_type(name) or name in map(self._word, ("both", "option", "answer"))

    def _word(self, stem: str) -> str:
        if stem not in self._chosen:
            self._chosen[stem] = self.file.fresh(stem)
        return self._chosen[stem]

    def alternatives(self, constructor: str) -> int:
        """How many constructors there are in the type of one that is declared here."""
        return 1 if constructor == self._chosen.get("both") else 2

    def tuple(self, items: Sequence[Expression]) -> Expression:
        if not items:
            return Constant(NIL) if self._use_prelude else self.none()
        if len(items) == 1:
            return items[0]
        return Make("pair" if self._use_prelude else self._pair(), (items[0], self.tuple(items[1:])))

    def _pair(self) -> str:
        name = self._word("both")
        self._declarations["both"] = f"-- Two values of any types.\ndata {name} 'a 'b = [{name} 'a 'b]."
        return name

    def none(self) -> Expression:
        option, none, some = (self._word(stem) for stem in ("option", "none", "some"))
        self._declarations["option"] = (
            f"-- An answer, if there is one.\ndata {option} 'a = [{none}] [{some} 'a]."
        )
        return Make(none, ())

    def some(self, value: Expression) -> Expression:
        self.none()
        return Make(self._word("some"), (value,))

    def _declare(self, stem: str, template: str, **words: str) -> str:
        """In the template, `{f}` is the function's name, and `<a | b>` a pair."""
        name = self._word(stem)
        pair = "(\\1, \\2)" if self._use_prelude else f"[{self._pair()} \\1 \\2]"
        self._declarations[stem] = re.sub(r"<(.*?) \| (.*?)>", pair, template).format(f=name, **words)
        return name

    def plus(self) -> str:
        return self._declare(
            "plus", "-- The sum of two numbers.\n{f} <n | 0> = n.\n{f} <n | [suc k]> = [suc ({f} <n | k>)]."
        )

    def times(self) -> str:
        clauses = "{f} <_ | 0> = 0.\n{f} <n | [suc k]> = let sum = {f} <n | k> in {plus} <sum | n>."
        return self._declare("times", f"-- The product of two numbers.\n{clauses}", plus=self.plus())

    def minus(self) -> str:
        clauses = "{f} <n | 0> = n.\n{f} <[suc n] | [suc k]> = {f} <n | k>."
        return self._declare("minus", f"-- The first number less the second.\n{clauses}")

    def try_minus(self) -> str:
        self.none()
        return self._declare(
            "try-minus",
            "-- The first number less the second, if it is large enough.\n"
            "{f} <n | 0> = [{some} n].\n{f} <[suc n] | [suc k]> = {f} <n | k>.\n{f} _ = [{none}].",
            some=self._word("some"),
            none=self._word("none"),
        )

    def divide(self) -> str:
        return self._declare(
            "divide",
            "-- The quotient and the remainder.\n{f} <n | d> = case {minus} <n | d> of"
            " ; [{none}] -> <0 | n> ; [{some} k] -> let <q | r> = {f} <k | d> in <[suc q] | r>.",
            minus=self.try_minus(),
            some=self._word("some"),
            none=self._word("none"),
        )

    def truth_values(self) -> list[str]:
        if self._has_booleans:
            return ["true", "false"]
        type_, yes, no = (self._word(stem) for stem in ("answer", "yes", "no"))
        self._declarations["answer"] = f"data {type_} = [{no}] [{yes}]."
        return [yes, no]

    def less(self) -> str:
        yes, no = self.truth_values()
        return self._declare(
            "less",
            "-- Whether the first number is the smaller.\n"
            "{f} <_ | 0> = [{no}].\n{f} <0 | _> = [{yes}].\n{f} <[suc m] | [suc n]> = {f} <m | n>.",
            yes=yes,
            no=no,
        )

    def no_answer(self) -> str:
        name = self._word("no-answer")
        if self._use_prelude:
            body = "let x : _ = [] in x"
        else:
            self.none()
            body = f"let [{self._word('some')} x] = [{self._word('none')}] in x"
        self._declarations["no-answer"] = f"-- Has no answer, whatever it is given.\n{name} _ = {body}."
        return name
