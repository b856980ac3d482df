"""The baseline for examples/json.jeo: a parser and a printer over the same values, a character at a time.

The parser returns a value and the text that remains. It trusts the text to be in the printer's range.
"""

from typing import Any

from jeopardy_core.values import CHAR, NIL

_QUOTE, _BACKSLASH, _COMMA, _COLON, _ZERO, _NINE = b'"\\,:09'
_OPEN_ARRAY, _CLOSE_ARRAY, _OPEN_OBJECT, _CLOSE_OBJECT = b"[]{}"
_WORDS = {b"null": ("null",), b"true": ("truth", ("true",)), b"false": ("truth", ("false",))}
_BY_INITIAL = {word[0]: (value, len(word)) for word, value in _WORDS.items()}
_ESCAPES = dict(zip(b'"\\\n\r\t', b'"\\nrt', strict=True))
_UNESCAPED = {letter: (CHAR, code) for code, letter in _ESCAPES.items()}


def read(text: Any) -> tuple[Any, Any]:
    code = text[1][1]
    if code == _QUOTE:
        string, text = _read_string(text)
        return ("string", string), text
    if code == _OPEN_OBJECT:
        fields, text = _read_each(_read_field, text[2], _CLOSE_OBJECT)
        return ("object", fields), text
    if code == _OPEN_ARRAY:
        values, text = _read_each(read, text[2], _CLOSE_ARRAY)
        return ("array", values), text
    if code in _BY_INITIAL:
        value, length = _BY_INITIAL[code]
        for _ in range(length):
            text = text[2]
        return value, text
    number = 0
    while text[0] == "cons" and _ZERO <= text[1][1] <= _NINE:
        number, text = 10 * number + text[1][1] - _ZERO, text[2]
    return ("number", number), text


def _read_field(text: Any) -> tuple[Any, Any]:
    name, text = _read_string(text)
    value, text = read(text[2])
    return ("pair", name, value), text


def _read_each(read_one: Any, text: Any, closing: int) -> tuple[Any, Any]:
    items = []
    while text[1][1] != closing:
        item, text = read_one(text[2] if text[1][1] == _COMMA else text)
        items.append(item)
    return _linked(items), text[2]


def _read_string(text: Any) -> tuple[Any, Any]:
    characters = []
    _, character, text = text[2]
    while character[1] != _QUOTE:
        if character[1] == _BACKSLASH:
            character, text = _UNESCAPED[text[1][1]], text[2]
        characters.append(character)
        _, character, text = text
    return _linked(characters), text


def _linked(items: list[Any]) -> Any:
    cells: Any = NIL
    for item in reversed(items):
        cells = "cons", item, cells
    return cells


def write(value: Any) -> Any:
    characters: list[Any] = []
    _write(value, characters)
    return _linked(characters)


def _write(value: Any, out: list[Any]) -> None:
    if value[0] == "string":
        _write_string(value[1], out)
    elif value[0] == "object":
        _write_each(_write_field, value[1], b"{}", out)
    elif value[0] == "array":
        _write_each(_write, value[1], b"[]", out)
    else:
        word = value[1][0] if value[0] == "truth" else value[-1]
        out += [(CHAR, ord(letter)) for letter in str(word)]


def _write_field(field: Any, out: list[Any]) -> None:
    _write_string(field[1], out)
    out.append((CHAR, _COLON))
    _write(field[2], out)


def _write_each(write_one: Any, items: Any, brackets: bytes, out: list[Any]) -> None:
    out.append((CHAR, brackets[0]))
    while items[0] == "cons":
        _, item, items = items
        write_one(item, out)
        if items[0] == "cons":
            out.append((CHAR, _COMMA))
    out.append((CHAR, brackets[1]))


def _write_string(string: Any, out: list[Any]) -> None:
    out.append((CHAR, _QUOTE))
    while string[0] == "cons":
        _, character, string = string
        if character[1] in _ESCAPES:
            out.append((CHAR, _BACKSLASH))
            character = CHAR, _ESCAPES[character[1]]
        out.append(character)
    out.append((CHAR, _QUOTE))
