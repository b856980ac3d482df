"""Random changes to a program, from new layout to nonsense."""

import re
from itertools import pairwise

from jeopardy_core.syntax.tokens import ATOMS, tokenize

WORDS = [
    *("(", ")", "[", "]", ",", ":", ";", "=", ".", "->", "data", "main", "invert", "case", "of", "let", "in"),
    *("x", "n", "_", "_p", "0", "3", "'a", "nat", "list", "[]", "[zero]", "suc", "cons", "pair", "é", "語"),
    *("|", "::", "=>", "→", "−", "’", "#", "{-", "-}", "?", "-", "where", "\x0c", "\ufeff", "\u2028"),
    *("'", '"', "\\", "'a'", "'.'", "' '", "'\\''", "x'", '"a. -- (b"', '"\\u{e9}"', "“", "”", "import"),
    *("\n", "\r\n", "\r", "\n\n", "-- note\n", "-- >>> 1\n", "\n-- semantics: reversible\n"),
]
_GAPS = [" "] * 12 + ["  ", "\t", "\xa0", "\n", "\n\n", "\n    "]
_COMMENTS = [
    " -- beside. it\n",
    "\n-- above\n",
    "\n  -- >>> 1\n  -- 1\n",
    "\n-- >>> 2\n\n-- apart\n",
    " --\n",
]
_PIECE = re.compile(r"--[^\r\n]*|->|[\w'-]+|\s+|.", re.DOTALL)
_CLOSERS = {"(": ")", "[": "]"}


def relaid(text, random):
    """The same tokens, with random space and comments between them."""
    tokens = tokenize(text)
    words = [tokens.written(index) for index in range(len(tokens.kinds))]
    gaps = random.choices(_GAPS * 3 + _COMMENTS * random.randrange(3), k=len(words))
    # At the margin, a name after a name may be taken to start a declaration.
    gaps = [
        gap + " " * (gap.endswith("\n") and kinds == "nn")
        for gap, kinds in zip(gaps, map("".join, pairwise(" " + tokens.kinds)), strict=True)
    ]
    return "".join(gap + word for gap, word in zip(gaps, words, strict=True))


def damaged(text, random):
    """One token or a short run of them dropped, doubled, moved or replaced."""
    pieces = _PIECE.findall(text) or [""]
    start = random.randrange(len(pieces))
    length = random.choice([0, 1, 1, 1, 2, 5])
    source = random.randrange(len(pieces))
    choices = [[], [random.choice(WORDS)], [" ", random.choice(WORDS), " "], pieces[source : source + 8]]
    pieces[start : start + length] = random.choice(choices)
    return "".join(pieces)


def varied(text, random):
    """One name or bracketed part in place of another. That mostly parses, and so reaches the later passes."""
    tokens = tokenize(text)
    atoms, opened = [], []
    for index, kind in enumerate(tokens.kinds):
        if kind in ATOMS:
            atoms.append((kind, *tokens.span(index)))
        elif kind in _CLOSERS:
            opened.append(index)
        elif opened and kind == _CLOSERS[tokens.kinds[opened[-1]]]:
            atoms.append((kind, tokens.starts[opened.pop()], tokens.ends[index]))
    if not atoms:
        return text
    place = random.randrange(len(atoms))
    _, start, end = atoms[place]
    nearby = [text[first:last] for _, first, last in atoms[max(place - 10, 0) : place + 10]]
    old = text[start:end]
    wrapped = [f"[suc {old}]", f"(invert {old})", f"({old}, {old})", f"[{old},]", f"{old} {old}"]
    new = random.choice([*nearby, "_", "_e", "0", "'a'", '"ab"', "todo", *wrapped])
    return text[:start] + new + text[end:]
