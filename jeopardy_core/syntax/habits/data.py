"""Habits in a `data` declaration. They come together, so one message shows the whole of it rewritten."""

import re

from jeopardy_core.syntax.habits.atoms import Atoms
from jeopardy_core.syntax.habits.rewrite import Habit, rewrite
from jeopardy_core.syntax.repair import Fault
from jeopardy_core.syntax.tokens import NAME, NUMERAL

_HEAD = re.compile(r"Dn([n'q]*)=")


def foreign_data(reader: Atoms, fault: Fault) -> Habit | None:
    """`data tree a = leaf | node (tree a) a deriving Show`, or any one of its habits."""
    tokens, kinds = reader.tokens, reader.kinds
    head = _HEAD.match(kinds)
    if head is None:
        return None
    last = len(tokens.kinds) - tokens.kinds.endswith(".")
    deriving = next((index for index in range(head.end(), last) if tokens.written(index) == "deriving"), last)
    choices = reader.split(range(head.end(), deriving), lambda index: tokens.written(index) == "|")
    has_bars = len(choices) > 1
    choices = choices if choices[0] else choices[1:]
    if not all(choice and kinds[choice.start] in "[" + NAME + NUMERAL for choice in choices):
        return None
    bare = [choice for choice in choices if kinds[choice.start] != "["]
    if any(re.search(r"[^n0'q(),]", kinds[choice.start : choice.stop]) for choice in bare):
        return None
    parameters = {tokens.word(index) for index in range(*head.span(1)) if kinds[index] == NAME}
    message = _message(has_bars, bool(bare), parameters)
    if message is None or fault.noticed >= last:
        return None
    labels = {choice.start for choice in bare}

    def with_quotes(part: range) -> str:
        pieces = []
        for index in part:
            is_use = tokens.word(index) in parameters and kinds[index - 1] != "[" and index not in labels
            is_apart = index > part.start and tokens.starts[index] > tokens.ends[index - 1]
            pieces.append(" " * is_apart + "'" * is_use + tokens.written(index))
        return "".join(pieces)

    constructors = [
        f"[{with_quotes(each)}]" if each.start in labels else with_quotes(each) for each in choices
    ]
    if parameters:
        part, pieces = range(2, last), [with_quotes(range(2, head.end())), *constructors]
    else:
        part, pieces = range(head.end(), last), constructors
    return rewrite(reader, message, fault.noticed, part, " ".join(pieces))


def _message(has_bars: bool, has_bare: bool, parameters: set[str]) -> str | None:
    rules = []
    if parameters:
        rules.append("a type's parameter starts with a quote")
    if has_bare:
        rules.append("each constructor goes in square brackets" + ", with no `|` between them" * has_bars)
    elif has_bars:
        rules.append("constructors are written side by side, with no `|` between them")
    return ", and ".join(rules) or None
