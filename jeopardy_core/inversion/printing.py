"""Expressions as source text, with names for their variables."""

from collections import Counter
from collections.abc import Sequence

from jeopardy_core.inversion.expressions import (
    Branch,
    Call,
    Cases,
    Constant,
    Expression,
    Make,
    NoAnswer,
    Variable,
    let,
    variables,
    within,
)
from jeopardy_core.inversion.translation import Definition
from jeopardy_core.inversion.vocabulary import Vocabulary
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.terms import ANY_TYPE, Slot
from jeopardy_core.syntax.tokens import KEYWORDS
from jeopardy_core.values import Name, Value, show
from jeopardy_core.verdicts.given import names_for


class Printer:
    """The text is on long lines, for the formatter to lay out."""

    def __init__(self, knowledge: Knowledge, vocabulary: Vocabulary) -> None:
        self._knowledge = knowledge
        self._words = vocabulary
        self._names: dict[Variable, str] = {}

    def definition(self, definition: Definition) -> str:
        lines = [f"-- {line}" for line in definition.comment.splitlines()]
        for clause in definition.clauses:
            self._names = {}
            pattern, body = self._branch(clause, [], atom=True)
            lines.append(f"{definition.name} {pattern} = {body}.")
        return "\n".join(lines)

    def _branch(self, branch: Branch, owed: Sequence[Variable], atom: bool = False) -> tuple[str, str]:
        """`owed` are the variables that the branch has to use, if the checker is not to warn."""
        pattern, body = branch
        used = dict.fromkeys(variables(body))
        standing = Counter(variables(pattern))
        taken = {self._names[each] for each in [*used, *owed] if each in self._names}
        wanted = [each for each in standing if each in used or standing[each] > 1]
        for variable in sorted(wanted, key=lambda each: not each.slot.named):
            if variable not in self._names:
                self._names[variable] = self._choose_name(variable.slot, taken)
            taken.add(self._names[variable])
        self._names |= {each: "_" for each in standing if each not in self._names}
        text = self._simple(pattern, atom)
        owed = [*owed, *(each for each in wanted if standing[each] == 1)]
        return text, self._term(body, owed)

    def _choose_name(self, slot: Slot, taken: set[str]) -> str:
        if slot.name.startswith("_") and slot.place is None:
            return slot.name
        name = slot.name.lstrip("_")
        if name[:1].isalpha() and name not in KEYWORDS:
            while name in taken or self._is_type(name):
                name += "'"
            return name
        return next(
            each
            for each in names_for(self._knowledge, slot.type)
            if each not in taken and not self._is_type(each)
        )

    def _is_type(self, name: str) -> bool:
        """After a colon, such a name would be read as an annotation."""
        return name in self._knowledge.program.datatypes

    def _term(self, expression: Expression, owed: Sequence[Variable]) -> str:
        used = set(variables(expression))
        unused = [each for each in owed if each not in used]
        if isinstance(expression, NoAnswer):
            return f"{self._words.no_answer()} {self._simple(self._words.tuple(unused), atom=True)}"
        if unused:
            expression = let(Variable(Slot("", ANY_TYPE)), self._words.tuple(unused), expression)
        if not isinstance(expression, Cases):
            return self._simple(expression)
        later = {each for _, body in expression.branches for each in variables(body)}
        subject = self._enclosed(expression.subject, [each for each in owed if each not in later])
        owed = [each for each in owed if each in later and each not in _surely_used(expression.subject)]
        branches = [self._branch(branch, owed) for branch in expression.branches]
        if len(branches) == 1:
            return f"let {branches[0][0]} = {subject} in {branches[0][1]}"
        arms = []
        for (pattern, body), branch in zip(branches, expression.branches, strict=True):
            encloses = _is_open(branch.body) and branch is not expression.branches[-1]
            arms.append(f"; {pattern} -> ({body})" if encloses else f"; {pattern} -> {body}")
        return f"case {subject} of {' '.join(arms)}"

    def _enclosed(self, expression: Expression, owed: Sequence[Variable]) -> str:
        return (
            f"({self._term(expression, owed)})"
            if isinstance(expression, Cases | NoAnswer)
            else self._simple(expression)
        )

    def _simple(self, expression: Expression, atom: bool = False) -> str:
        return show(self._value(expression, atom), atom=atom)

    def _value(self, expression: Expression, atom: bool) -> Value:
        if isinstance(expression, Variable):
            return Name((self._names.setdefault(expression, expression.slot.name),))
        if isinstance(expression, Constant):
            return expression.value
        if isinstance(expression, Make):
            sugared = expression.name in ("pair", "cons") and len(expression.fields) == 2
            fields = [self._value(field, not sugared) for field in expression.fields]
            return (
                fields[0] + 1
                if expression.name == "suc" and isinstance(fields[0], int) and self._counts()
                else (expression.name, *fields)
            )
        if not isinstance(expression, Call):
            return Name((self._enclosed(expression, []),))
        text = f"{expression.function} {self._simple(expression.argument, atom=True)}"
        return Name((f"({text})" if atom else text,))

    def _counts(self) -> bool:
        datatype = self._knowledge.owner("suc")
        return datatype is not None and datatype.numeric


def _surely_used(expression: Expression) -> set[Variable]:
    return (
        set() if any(isinstance(each, Cases) for each in within(expression)) else set(variables(expression))
    )


def _is_open(expression: Expression) -> bool:
    """It ends in a `case`, which would take any branches that follow."""
    while isinstance(expression, Cases) and len(expression.branches) == 1:
        expression = expression.branches[0].body
    return isinstance(expression, Cases)
