"""The one definition of names, keywords, literals, comments and white space.

A text's tokens are held as a string with one character for each token's kind. The grammar is matched
against that string, so it never meets layout, and a position in it is a token's index.
"""

import re
import unicodedata
from array import array
from dataclasses import field

from jeopardy_core.diagnostics import Span
from jeopardy_core.records import record

NAME, NUMERAL, TYPEVAR, ARROW, STRAY = "n", "0", "'", ">", "?"
DATA, MAIN, INVERT, CASE, OF, LET, IN = "DMVCOLI"
CHARACTER, TEXT = "c", "t"
CHARACTER_OR_TYPEVAR = "q"
"""`'a'`, which is a typevar in a type and a character elsewhere."""
LITERALS = CHARACTER + CHARACTER_OR_TYPEVAR + TEXT
ATOMS = NAME + NUMERAL + LITERALS
"""The tokens that are a term by themselves."""
END = "$"
IMPORT = "U"
"""The name `import` where it starts a declaration that has no `=`. The parser marks it."""
LIST = "{"
"""A `[` that holds a comma. It is marked only while the grammar is matched."""
TYPE_COLON = "T"
"""A colon before something that starts like a type. The parser tells it from `:`; the lexer cannot."""

KEYWORDS = {"data": DATA, "main": MAIN, "invert": INVERT, "case": CASE, "of": OF, "let": LET, "in": IN}
_KINDS = {**KEYWORDS, "->": ARROW, **{mark: mark for mark in "()[],:;=."}}
SPELLINGS = {TYPE_COLON: ":", IMPORT: "import", **{kind: text for text, kind in _KINDS.items()}}

# What a PDF or a word processor puts in place of plain characters. Such text is read as it was meant,
# so that it costs one message.
DASHES, _QUOTES, _DOUBLE_QUOTES = "‐‑–—−", "‘’′´", "“”„"
_PLAIN = str.maketrans({**dict.fromkeys(DASHES, "-"), **dict.fromkeys(_QUOTES, "'"), "→": "->", "⟶": "->"})

_SPACE = r"\s\ufeff\u200b"
DASH = f"[-{DASHES}]"
# `\w` lacks combining marks, so a word takes in all that is not known punctuation, and is checked later.
_LETTER = (
    rf"[^{_SPACE}\x00-&(-/:-@\[-^`{{-\xa9\xab-\xb1\xb6-\xb8\xbb\xbf×÷"
    r"\u2010-\u2017\u201a-\u2031\u2033-\u206f\u2190-\u2bff]"
)
COMMENT = r"--[^\r\n]*+"
ANY_COMMENT = rf"(?<!{_LETTER})(?<!{DASH}){DASH}{{2}}[^\r\n]*+"
"""A comment wherever it is met, pasted dashes included. Inside a word, two dashes are part of the word."""
LAYOUT = rf"(?:[{_SPACE}]++|{COMMENT})*+"
FOREIGN_COMMENT = re.compile(
    rf"(?:[#%]|//|[{DASHES}][-{DASHES} ]|-[{DASHES}])[^\r\n]*"
    r"|(?:\{-|/\*)(?s:.*?)(?:-\}|\*/|(?=\n\r?\n|\r\r)|\Z)"
    r'|(?:\(\*|""")(?s:.*?)(?:\*\)|"""|(?=\n\r?\n|\r\r)|\Z)'
)
"""Another language's comment, or a pasted one. Between declarations, it is a broken one of its own."""

QUOTE_MARKS = f"'\"{_QUOTES}{_DOUBLE_QUOTES}"
QUOTE = f"['{_QUOTES}]"
# A character that could be a word, as `'a'` could, is read as one. A text with no end takes its line.
_CHARACTER = rf"{QUOTE}(?:\\[^\r\n][^'{_QUOTES}\s]*+|(?!{_LETTER}|{DASH})[^\r\n]){QUOTE}"
_TEXT = (
    r'"(?:[^"\\\r\n]++|\\[^\r\n]?)*+"?'
    r"|“[^“”\\\r\n]*+”"
    rf'|[{_DOUBLE_QUOTES}](?:[^"{_DOUBLE_QUOTES}\\\r\n]++|\\[^\r\n]?)*+["{_DOUBLE_QUOTES}]?'
)
ANY_LITERAL = rf"{_TEXT}|(?<!{_LETTER})(?<!{DASH})(?:{_CHARACTER})++(?:{DASH}{{2}}[^\r\n]*+)?"
"""A literal that may hold punctuation, wherever it is met, with a comment that touches it."""

_TOKEN = re.compile(
    rf"[{_SPACE}]*+({DASH}{{2}}[^\r\n]*+|{DASH}>|{_CHARACTER}|(?:{_LETTER}++|{DASH}(?!>))++|{_TEXT}|=>|::|.|\Z)"
)
_QUOTED = re.compile(rf"{_CHARACTER}|{QUOTE}.?{QUOTE}|{_TEXT}")
_ASCII_NAME = re.compile(r"[\w-][\w'-]*")


@record(slots=True)
class Tokens:
    text: str
    kinds: str
    starts: "array[int]"
    ends: "array[int]"
    comments: list[Span] = field(default_factory=list)
    pasted: list[Span] = field(default_factory=list)
    """Tokens and comment marks written with typographic characters."""

    def span(self, index: int) -> Span:
        return Span(self.starts[index], self.ends[index])

    def written(self, index: int) -> str:
        return self.text[self.starts[index] : self.ends[index]]

    def word(self, index: int) -> str:
        """The token as it is compared."""
        word = self.text[self.starts[index] : self.ends[index]]
        return word if word.isascii() else unicodedata.normalize("NFC", plain(word))

    def starts_line(self, index: int) -> bool:
        gap = self.text[self.ends[index - 1] : self.starts[index]] if index else "\n"
        return "\n" in gap or "\r" in gap


def plain(text: str) -> str:
    """The text with typographic dashes, quotes and arrows replaced by the ones Jeopardy uses."""
    return text.translate(_PLAIN)


def without_comments(code: str) -> str:
    """For a message, in whose one line a comment would take in the rest. One with no line end stays."""
    if "--" not in code:
        return code
    for start, end in reversed(tokenize(code).comments):
        if end < len(code):
            code = f"{code[:start].rstrip()} {code[end:].lstrip()}"
    return code


def plain_token(word: str) -> str:
    """Of a literal, only the quotes are replaced."""
    if word[0] not in QUOTE_MARKS or not _QUOTED.fullmatch(word):
        return plain(word)
    if word[0] == '"':
        return word
    if word[0] not in _DOUBLE_QUOTES:
        return r"'\''" if word[1:-1] == "'" and word != "'''" else f"'{word[1:-1]}'"
    if len(word) == 1 or word[-1] not in _DOUBLE_QUOTES + '"':
        return '"' + word[1:]
    return '"' + (word[1:-1] if "\\" in word else word[1:-1].replace('"', r"\"")) + '"'


def mark_import(tokens: Tokens) -> None:
    if tokens.kinds.startswith(NAME) and "=" not in tokens.kinds and tokens.written(0) == "import":
        tokens.kinds = IMPORT + tokens.kinds[1:]


def is_name(text: str) -> bool:
    """Whether the text is one name: no keyword, numeral or comment."""
    return not text.startswith("--") and _kind(text) == NAME


def tokenize(text: str) -> Tokens:
    tokens = Tokens(text, "", array("i"), array("i"))
    kinds: list[str] = []
    known = _KINDS.copy()
    add_start, add_end = tokens.starts.append, tokens.ends.append
    for match in _TOKEN.finditer(text):
        word = match[1]
        start, end = match.span(1)
        kind = known.get(word)
        if kind is None:
            meant = word if word.isascii() else plain_token(word)
            if not word:
                break
            if meant.startswith("--"):
                tokens.comments.append(Span(start, end))
                if not word.startswith("--"):
                    tokens.pasted.append(Span(start, start + 2))
                continue
            kind = _kind(meant)
            if meant == word:
                known[word] = kind
            elif kind != STRAY:
                tokens.pasted.append(Span(start, end))
        kinds.append(kind)
        add_start(start)
        add_end(end)
    tokens.kinds = "".join(kinds)
    return tokens


def _kind(word: str) -> str:
    if word in _KINDS:
        return _KINDS[word]
    if word.startswith('"'):
        return TEXT
    if word.startswith("'"):
        if _QUOTED.fullmatch(word):
            return CHARACTER_OR_TYPEVAR if _is_word(word[1:]) else CHARACTER
        return TYPEVAR if _is_word(word[1:]) else STRAY
    if word.isascii() and word.isdigit():
        return NUMERAL
    return NAME if _is_word(word) else STRAY


def _is_word(word: str) -> bool:
    if word.isascii():
        return _ASCII_NAME.fullmatch(word) is not None
    if word[0] == "'" or unicodedata.category(word[0])[0] == "M":
        return False
    return all(letter in "-_'" or unicodedata.category(letter)[0] in "LMN" for letter in word)
