"""Printed values back to values, without the product's parser. A name stays a string."""

import re

from tests.meaning.model import make


def read(text):
    tokens = re.findall(r"\[\]|[\w'-]+|\S", text)[::-1]
    value = _list(tokens)
    assert not tokens, text
    return value


def _list(tokens):
    head = _atom(tokens)
    if tokens[-1:] != [":"]:
        return head
    tokens.pop()
    return ("cons", head, _list(tokens))


def _tuple(tokens):
    first = _list(tokens)
    return ("pair", first, _tuple(tokens)) if tokens.pop() == "," else first


def _atom(tokens):
    token = tokens.pop()
    if token == "(":
        return _tuple(tokens)
    if token != "[":
        return ("nil",) if token == "[]" else int(token) if token.isdigit() else token
    name, fields = tokens.pop(), []
    while tokens[-1] != "]":
        fields.append(_atom(tokens))
    tokens.pop()
    return make(name, fields)
