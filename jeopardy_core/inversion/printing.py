"""Expressions as source text, with names for their variables."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from jeopardy_core.checking.catalogue import UNKNOWN_TYPE
from jeopardy_core.inversion.expressions import (
    NO_ARGUMENT,
    Branch,
    Call,
    Cases,
    Constant,
    Existential,
    Expression,
    Make,
    NoAnswer,
    Typed,
    Variable,
    children,
    free_variables,
    let,
    variables,
)
from jeopardy_core.inversion.translation import Definition
from jeopardy_core.inversion.vocabulary import Vocabulary
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.terms import ANY_TYPE, Slot
from jeopardy_core.syntax.tokens import KEYWORDS
from jeopardy_core.types import Type, substitute
from jeopardy_core.values import NIL, Name, Value, as_text, show
from jeopardy_core.verdicts.naming import names_for

_Names: TypeAlias = Mapping[Variable, str]
"""The variables in scope."""

_SPARE_TYPE_VARIABLE: Mapping[int, Type] = {UNKNOWN_TYPE: 25}
"""A type that nothing fixes is written `'z`."""


class Printer:
    """The text is on long lines, for the formatter to lay out."""

    def __init__(self, knowledge: Knowledge, vocabulary: Vocabulary, heads: Mapping[str, str]) -> None:
        """`heads` has each definition's name with the parameters that it takes."""
        self._knowledge = knowledge
        self._words = vocabulary
        self._heads = heads

    def definition(self, definition: Definition) -> str:
        lines = [f"-- {line}" for line in definition.comment.splitlines()]
        for clause in definition.clauses:
            pattern, body = self._branch(clause, {}, [], atom=True)
            lines.append(f"{self._heads[definition.name]} {pattern} = {body}.")
        return "\n".join(lines)

    def _branch(
        self, branch: Branch, outer: _Names, owed: Sequence[Variable], atom: bool = False
    ) -> tuple[str, str]:
        """`owed` are the variables that the branch has to use, if the checker is not to warn."""
        pattern, body = branch
        used = free_variables(body)
        standing = Counter(variables(pattern))
        owed = [each for each in owed if each not in standing]
        taken = {outer[each] for each in [*used, *owed] if each not in standing}
        wanted = [each for each in standing if each in used or standing[each] > 1]
        names = {**outer, **dict.fromkeys(standing, "_")}
        for variable in sorted(wanted, key=lambda each: not each.slot.named):
            names[variable] = self._choose_name(variable.slot, taken)
            taken.add(names[variable])
        owed += [each for each in wanted if standing[each] == 1]
        return self._simple(pattern, names, atom), self._term(body, names, owed)

    def _choose_name(self, slot: Slot, taken: set[str]) -> str:
        """Never one that starts with `_`, which would be an existential."""
        name = slot.name.lstrip("_")
        if name[:1].isalpha() and name not in KEYWORDS:
            while name in taken or not self._suits(name):
                name += "'"
            return name
        return next(
            each for each in names_for(self._knowledge, slot.type) if each not in taken and self._suits(each)
        )

    def _suits(self, name: str) -> bool:
        """After a colon, a type's name would be read as an annotation."""
        return self._words.file.suits_variable(name) and not self._words.is_type(name)

    def _term(self, expression: Expression, names: _Names, owed: Sequence[Variable]) -> str:
        used = free_variables(expression)
        unused = [each for each in owed if each not in used]
        if isinstance(expression, NoAnswer):
            return f"{self._words.no_answer()} {self._simple(self._words.tuple(unused), names, atom=True)}"
        if unused:
            expression = let(Variable(Slot("", ANY_TYPE)), self._words.tuple(unused), expression)
        if not isinstance(expression, Cases):
            return self._simple(expression, names, owed=owed)
        later = free_variables(Cases(NoAnswer(), expression.branches))
        subject = self._simple(expression.subject, names, owed=[each for each in owed if each not in later])
        owed = [each for each in owed if each in later and each not in _surely_used(expression.subject)]
        branches = [self._branch(branch, names, owed) for branch in expression.branches]
        if len(branches) == 1:
            return f"let {branches[0][0]} = {subject} in {branches[0][1]}"
        arms = []
        for (pattern, body), branch in zip(branches, expression.branches, strict=True):
            encloses = _is_open(branch.body) and branch is not expression.branches[-1]
            arms.append(f"; {pattern} -> ({body})" if encloses else f"; {pattern} -> {body}")
        return f"case {subject} of {' '.join(arms)}"

    def _simple(
        self, expression: Expression, names: _Names, atom: bool = False, owed: Sequence[Variable] = ()
    ) -> str:
        """Any `case` or `let` in it is in parentheses."""
        sure = _surely_used(expression)
        value = self._value(expression, names, atom, [each for each in owed if each not in sure])
        for tag in _tags(value):
            self._words.file.use_constructor(tag)
        return show(value, atom=atom)

    def _value(self, expression: Expression, names: _Names, atom: bool, owed: Sequence[Variable]) -> Value:
        if isinstance(expression, Variable):
            return Name((names[expression],))
        if isinstance(expression, Existential):
            return Name((expression.name,))
        if isinstance(expression, Constant):
            return expression.value
        if isinstance(expression, Make):
            return self._made(expression, names, owed)
        if isinstance(expression, Typed):
            type_ = self._words.file.show_type(substitute(expression.type, _SPARE_TYPE_VARIABLE))
            return Name((f"({self._simple(expression.inner, names, owed=owed)} : {type_})",))
        if isinstance(expression, Call):
            if expression.argument is NO_ARGUMENT:
                return Name((expression.function,))
            head = self._heads.get(expression.function, expression.function)
            text = f"{head} {self._simple(expression.argument, names, True, owed)}"
            return Name((f"({text})" if atom else text,))
        used = free_variables(expression)
        return Name((f"({self._term(expression, names, [each for each in owed if each in used])})",))

    def _made(self, made: Make, names: _Names, owed: Sequence[Variable]) -> Value:
        parts = list(made.fields)
        sugared = made.name in ("pair", "cons") and len(parts) == 2
        if (
            sugared
            and made.name == "cons"
            and isinstance(parts[1], Call)
            and self._words.is_type(parts[1].function.split()[0])
        ):
            rest = Variable(Slot("rest", ANY_TYPE))
            parts[1] = let(rest, parts[1], rest)
        fields = [self._value(part, names, not sugared, owed) for part in parts]
        if made.name == "suc" and self._counts() and isinstance(fields[0], int):
            return fields[0] + 1
        return (made.name, *fields)

    def _counts(self) -> bool:
        datatype = self._knowledge.owner("suc")
        return datatype is not None and datatype.numeric


def _tags(value: Value) -> list[str]:
    """Of the constructors that it takes to write the value. A character's literal takes none."""
    found: dict[str, None] = {}
    pending = [value]
    while pending:
        each = pending.pop()
        if type(each) is tuple and as_text(("cons", each, NIL)) is None:
            found[each[0]] = None
            pending += each[1:]
    return list(found)


def _surely_used(expression: Expression) -> set[Variable]:
    """On every way through it, going only by what stands outside its branches."""
    if isinstance(expression, Variable):
        return {expression}
    inside = [expression.subject] if isinstance(expression, Cases) else children(expression)
    return set().union(*[_surely_used(each) for each in inside])


def _is_open(expression: Expression) -> bool:
    """It ends in a `case`, which would take any branches that follow."""
    while isinstance(expression, Cases) and len(expression.branches) == 1:
        expression = expression.branches[0].body
    return isinstance(expression, Cases)
