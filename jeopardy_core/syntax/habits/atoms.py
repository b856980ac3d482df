"""Tokens seen as atoms: a name, a literal or a bracketed stretch. It needs no valid syntax."""

import re
from collections.abc import Callable

from jeopardy_core.diagnostics import Span
from jeopardy_core.syntax.tokens import ATOMS, END, Tokens


class Atoms:
    def __init__(self, tokens: Tokens, is_declaration: bool) -> None:
        self.is_declaration = is_declaration
        self.tokens, self.kinds = tokens, tokens.kinds + END
        self.partner: dict[int, int] = {}
        opened: list[int] = []
        for match in re.finditer(r"[()\[\]]", self.kinds):
            if match[0] in "([":
                opened.append(match.start())
            elif opened and self.kinds[opened[-1]] + match[0] in ("()", "[]"):
                self.partner[opened[-1]] = match.start()
                self.partner[match.start()] = opened.pop()
            else:
                opened.clear()

    def run_from(self, index: int) -> list[range]:
        atoms = []
        while self.kinds[index] in ATOMS or self.partner.get(index, 0) > index:
            atoms.append(range(index, self.partner.get(index, index) + 1))
            index = atoms[-1].stop
        return atoms

    def end_of_run(self, index: int) -> int:
        atoms = self.run_from(index)
        return atoms[-1].stop if atoms else index

    def start_of_run(self, index: int) -> int:
        while index and (self.kinds[index - 1] in ATOMS or self.partner.get(index - 1, index) < index - 1):
            index = self.partner.get(index - 1, index - 1)
        return index

    def split(self, part: range, at: Callable[[int], bool]) -> list[range]:
        """The stretches between separators, brackets skipped."""
        found, start, index = [], part.start, part.start
        while index < part.stop:
            if at(index):
                found.append(range(start, index))
                start = index + 1
            index = max(index, self.partner.get(index, index)) + 1
        return [*found, range(start, part.stop)]

    def is_function(self, atom: range) -> bool:
        """Whether it has the looks of one: a name, or several words in parentheses."""
        kinds = self.kinds[atom.start : atom.stop]
        return re.fullmatch(r"[nV()]+", kinds) is not None and not re.search(r"\((?:\(|n?\))", kinds)

    def span(self, part: range) -> Span:
        return Span(self.tokens.starts[part.start], self.tokens.ends[part.stop - 1])

    def text(self, part: range) -> str:
        return self.tokens.text[slice(*self.span(part))]
