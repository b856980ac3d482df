"""Names that clash with nothing in the program, and the small declarations that an inverse may need."""

from collections.abc import Sequence
from itertools import count

from jeopardy_core.core import Program
from jeopardy_core.inversion.expressions import Constant, Expression, Make
from jeopardy_core.values import NIL


class Vocabulary:
    def __init__(self, program: Program, function_names: Sequence[str], use_prelude: bool) -> None:
        """Without `use_prelude`, tuples and lists are avoided: the program's own may not be polymorphic."""
        self._use_prelude = use_prelude
        self._taken = {
            *function_names,
            *program.constructors,
            *(each.name for each in program.datatypes.values()),
        }
        self._chosen: dict[str, str] = {}
        self._declarations: dict[str, str] = {}

    @property
    def declarations(self) -> list[str]:
        return list(self._declarations.values())

    def fresh(self, stem: str) -> str:
        names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name

    def _word(self, stem: str) -> str:
        if stem not in self._chosen:
            self._chosen[stem] = self.fresh(stem)
        return self._chosen[stem]

    def alternatives(self, constructor: str) -> int:
        """How many constructors there are in the type of one that is declared here."""
        return 1 if constructor == self._chosen.get("both") else 2

    def tuple(self, items: Sequence[Expression]) -> Expression:
        if not items:
            return Constant(NIL) if self._use_prelude else self.none()
        if len(items) == 1:
            return items[0]
        name = "pair"
        if not self._use_prelude:
            name = self._word("both")
            self._declarations["both"] = f"-- Two values of any types.\ndata {name} 'a 'b = [{name} 'a 'b]."
        return Make(name, (items[0], self.tuple(items[1:])))

    def none(self) -> Expression:
        option, none, some = (self._word(stem) for stem in ("option", "none", "some"))
        self._declarations["option"] = (
            f"-- An answer, if there is one.\ndata {option} 'a = [{none}] [{some} 'a]."
        )
        return Make(none, ())

    def some(self, value: Expression) -> Expression:
        self.none()
        return Make(self._word("some"), (value,))

    def plus(self) -> str:
        name = self._word("plus")
        self._declarations["plus"] = (
            f"-- The sum of two numbers.\n{name} (n, 0) = n.\n{name} (n, [suc k]) = [suc ({name} (n, k))]."
        )
        return name

    def minus(self) -> str:
        self.none()
        name, none, some = (self._word(stem) for stem in ("try-minus", "none", "some"))
        self._declarations["minus"] = (
            f"-- The first number less the second, if it is large enough.\n{name} (n, 0) = [{some} n].\n"
            f"{name} ([suc n], [suc k]) = {name} (n, k).\n{name} _ = [{none}]."
        )
        return name

    def no_answer(self) -> str:
        name = self._word("no-answer")
        if self._use_prelude:
            body = "let x : _ = [] in x"
        else:
            self.none()
            body = f"let [{self._word('some')} x] = [{self._word('none')}] in x"
        self._declarations["no-answer"] = f"-- Has no answer, whatever it is given.\n{name} _ = {body}."
        return name
