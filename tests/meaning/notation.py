"""Reads the generators' templates into the model, without the product's parser.

A template is Jeopardy clauses, with a signature such as `half : nat -> nat.` before each function.
"""

import re

from tests.meaning.model import BIT, BOOL, TOKEN, Call, Case, Con, Function, ListOf, Num, Var
from tests.meaning.terms import nested

_WORD = re.compile(r"[\w'-]+")
_KEYWORDS = ("case", "of", "let", "in")


def functions_in(text, *datatypes):
    return _Reader(text, datatypes).functions()


class _Reader:
    def __init__(self, text, datatypes):
        self._text = text
        self._tokens = ["", *re.findall(r"\[\]|->|[\w'-]+|\S", text)[::-1]]
        self._datatypes = {data.name: data for data in (BIT, BOOL, TOKEN, *datatypes)}

    def functions(self):
        found = {}
        while name := self._tokens.pop():
            if self._accept(":"):
                input_ = self._type()
                self._expect("->")
                found[name] = Function(name, input_, self._type(), (), False)
            else:
                pattern = self._atom()
                self._expect("=")
                found[name] = found[name]._replace(clauses=(*found[name].clauses, (pattern, self._term())))
            self._expect(".")
        return list(found.values())

    def _accept(self, token):
        return self._tokens[-1] == token and self._tokens.pop()

    def _expect(self, token):
        if not self._accept(token):
            raise ValueError(f"expected {token} before {self._tokens[:-6:-1]} in {self._text}")

    def _bracketed(self, item):
        items = [item()]
        while self._accept(","):
            items.append(item())
        self._expect(")")
        return items

    def _type(self):
        token = self._tokens.pop()
        if token == "(":
            return nested(self._bracketed(self._type), lambda *both: both)
        return ListOf(self._type()) if token == "list" else self._datatypes.get(token, token)

    def _term(self):
        if self._accept("let"):
            pattern = self._term()
            self._expect("=")
            subject = self._term()
            self._expect("in")
            return Case(subject, ((pattern, self._term()),), True)
        if self._accept("case"):
            subject, branches = self._term(), []
            self._expect("of")
            while self._accept(";"):
                pattern = self._term()
                self._expect("->")
                branches.append((pattern, self._term()))
            return Case(subject, tuple(branches))
        head = self._atom()
        if isinstance(head, Var) and self._at_atom():
            head = Call(head.name, False, self._atom())
        return Con("cons", (head, self._term())) if self._accept(":") else head

    def _at_atom(self):
        token = self._tokens[-1]
        return token in ("(", "[", "[]") or (token not in _KEYWORDS and _WORD.fullmatch(token))

    def _atom(self):
        token = self._tokens.pop()
        if token == "(":
            return nested(self._bracketed(self._term))
        if token != "[":
            return Con("nil", ()) if token == "[]" else Num(int(token)) if token.isdigit() else Var(token)
        name, fields = self._tokens.pop(), []
        while not self._accept("]"):
            fields.append(self._atom())
        return Con(name, tuple(fields))
