"""Random grammars, written as printers. Many are only just ambiguous.

A grammar is a list of rules, and `$` is the first. An item of a production is the text of one token,
a `_Print`, or a `_Tokens`.
"""

from typing import NamedTuple

from tests.meaning.assembly import assembled
from tests.meaning.choices import listed
from tests.meaning.model import MARKS, SELF, Data, ListOf, Program
from tests.meaning.notation import functions_in

_FIELDS = {
    "atom": {"n": "nat"},
    "unit": {},
    "wrap": {"a": SELF},
    "plus": {"a": SELF, "b": SELF},
    "times": {"a": SELF, "b": SELF},
    "tag": {"n": "nat", "a": SELF},
    "group": {"es": ListOf(SELF)},
}


class _Rule(NamedTuple):
    name: str
    type: str
    productions: list


class _Print(NamedTuple):
    rule: str
    argument: str


class _Tokens(NamedTuple):
    term: str


def grammar_program(random, size):
    branching = random.sample(list(_FIELDS)[2:], random.one(1, 2, 2, 3))
    shapes = random.one(["atom"], ["atom"], ["unit"], ["atom", "unit"]) + sorted(branching)
    tree = Data("expr", tuple((shape, tuple(_FIELDS[shape].values())) for shape in shapes))
    names = [f"f{number}" for number in range(size)]
    texts = []
    for name in names:
        grammar = random.one(
            _one_level, _one_level, _one_level, _precedence, _precedence, _escapes, _code, _table
        )
        texts.append(_printer(random, grammar(_Marks(random), shapes)).replace("$", name))
    return Program(assembled(random, functions_in(" ".join(texts), tree), random.slips / 3), names)


class _Marks:
    """Hands out tokens: as a rule, ones that the grammar has not used yet."""

    def __init__(self, random):
        self.random = random
        self._unused = [f"[name {number}]" for number in range(12)] + [
            f"[{each}]" for each in random.sample(MARKS, len(MARKS))
        ]
        self._used = []

    def next(self):
        if self._used and (not self._unused or self.random.chance(self.random.slips)):
            return self.random.choice(self._used)
        self._used.append(self._unused.pop())
        return self._used[-1]


def _pattern(shape):
    return f"[{' '.join([shape, *_FIELDS[shape]])}]"


def _production(marks, shape, fixity, operand="$"):
    random = marks.random
    inside = {
        "n": "[num n]",
        "a": _Print(operand, "a"),
        "b": _Print(operand, "b"),
        "es": _Print("$-all", "es"),
    }
    items = [inside[field] for field in _FIELDS[shape]]
    if shape in ("atom", "unit"):
        bare = items or [marks.next()]
        return _pattern(shape), random.usually(bare, [], [*bare, marks.next()], [marks.next(), *bare])
    if shape == "tag" and random.chance(0.5):
        closing = random.one("[name n]", "[name n]", "[num n]", "[name [suc n]]")
        return _pattern(shape), [
            *random.usually([marks.next()], []),
            "[name n]",
            items[1],
            marks.next(),
            closing,
        ]
    if len(items) == 2 and (fixity == "infix" or random.chance(0.3)):
        items.insert(1, marks.next())
    if shape == "group":
        fixity = random.usually("brackets", fixity)
    opens = fixity in ("prefix", "brackets") or (fixity == "infix" and len(items) == 1)
    closes = fixity in ("postfix", "brackets")
    return _pattern(shape), [marks.next()] * opens + items + [marks.next()] * closes


def _sequence(marks, name, type_, item):
    """The rule for a list, each of whose members `x` prints as `item`."""
    random, mark, rest = marks.random, marks.next(), _Print(name, "xs")
    productions = random.one(
        [("[]", []), ("(x : xs)", [item, rest])],
        [("[]", []), ("(x : xs)", [item, mark, rest])],
        [("[]", []), ("(x : xs)", [mark, item, rest])],
        [("[]", []), ("(x : xs)", [rest, item, mark])],
        [("[]", [mark]), ("(x : xs)", [item, rest])],
        [("[]", []), ("(x : [])", [item]), ("(x : xs)", [item, mark, rest])],
        [("(x : [])", [item]), ("(x : xs)", [item, mark, rest])],
    )
    return _Rule(name, f"list ({type_})", productions)


def _groups(marks, shapes):
    return [_sequence(marks, "$-all", "expr", _Print("$", "x"))] if "group" in shapes else []


def _one_level(marks, shapes):
    random = marks.random
    fixity = random.one("prefix", "postfix", "brackets")
    productions = [
        _production(marks, shape, random.usually(fixity, "prefix", "postfix", "infix")) for shape in shapes
    ]
    if "wrap" in shapes and random.chance(0.2):
        # A shorthand, which the general production then never prints.
        productions.insert(0, ("[wrap [wrap a]]", [marks.next(), _Print("$", "a")]))
    return [_Rule("$", "expr", productions), *_groups(marks, shapes)]


def _precedence(marks, shapes):
    random = marks.random
    operators = [shape for shape in shapes if shape in ("wrap", "plus", "times")]
    random.shuffle(operators)
    levels = ["$", *(f"$-{number + 1}" for number in range(len(operators)))]
    rules = []
    for shape, level, tighter in zip(operators, levels, levels[1:], strict=False):
        if shape == "wrap":
            items = [marks.next(), _Print(random.usually(level, "$", tighter), "a")][:: random.one(1, -1)]
        else:
            grouping = random.one((level, tighter), (level, tighter), (tighter, level), (tighter, tighter))
            left, right = random.usually(grouping, (level, level), (tighter, "$"))
            items = [_Print(left, "a"), *random.one(*[[marks.next()]] * 4, []), _Print(right, "b")]
        rules.append(_Rule(level, "expr", [(_pattern(shape), items), ("e", [_Print(tighter, "e")])]))
    closed = [_production(marks, shape, "brackets") for shape in shapes if shape not in operators]
    if operators:
        bracketed = [marks.next(), _Print("$", "e"), marks.next()]
        closed.append(("e", random.usually(bracketed, bracketed[1:], bracketed[:2])))
    return [*rules, _Rule(levels[-1], "expr", closed), *_groups(marks, shapes)]


def _escapes(marks, _shapes):
    random = marks.random
    # The first two tokens, so that small inputs hold them.
    quote, escape = random.sample([f"[{each}]" for each in MARKS[:2]], 2)
    guards = random.one(
        [(quote, [escape, quote]), (escape, [escape, escape])],
        [(quote, [escape, marks.next()]), (escape, [escape, marks.next()])],
        [(quote, [quote, quote])],
    )
    letter = _Rule("$-letter", "token", [*random.usually(guards, guards[:1], guards[1:]), ("c", ["c"])])
    text = _Rule(
        "$-text", "list token", [("[]", []), ("(c : cs)", [_Print(letter.name, "c"), _Print("$-text", "cs")])]
    )
    quoted = [*random.one([], [quote]), _Print(text.name, "cs"), random.usually(quote, escape)]
    field = _Rule("$-field", "list token", [("cs", quoted)])
    two = _Rule(
        "$", "(list token, list token)", [("(x, y)", [_Print(field.name, "x"), _Print(text.name, "y")])]
    )
    return [
        random.one(two, _sequence(marks, "$", "list token", _Print(field.name, "x"))),
        field,
        text,
        letter,
    ]


def _code(marks, _shapes):
    random = marks.random
    alphabet = [f"[{each}]" for each in random.sample(MARKS, random.one(2, 2, 3))]
    words = [[each] for each in alphabet]
    for _ in range(random.randint(1, 2)):
        stem = words.pop(random.randrange(len(words)))
        words += [[*stem, each] for each in alphabet]
    random.shuffle(words)
    words[0] = random.usually(words[0], words[0][:-1], words[0][1:], words[1] + words[2], words[0] + words[1])
    if random.chance(0.25):
        words = [word[::-1] for word in words]
    looked_up = [("n", [_Tokens(f"get (n, {listed(map(listed, words))})")])]
    word = _Rule("$-word", "nat", random.one(looked_up, [(str(at), each) for at, each in enumerate(words)]))
    return [
        _Rule("$", "list nat", [("[]", []), ("(x : xs)", [_Print(word.name, "x"), _Print("$", "xs")])]),
        word,
    ]


def _table(marks, _shapes):
    random = marks.random
    cell = random.one(
        [("n", ["[num n]"])],
        [("0", random.usually([marks.next()], [])), ("[suc n]", [marks.next(), _Print("$-cell", "n")])],
        [("0", random.usually([marks.next()], [])), ("n", ["[num n]"])],
    )
    row = _sequence(marks, "$-row", "nat", _Print("$-cell", "x"))
    line = random.one([_Print(row.name, "xs")], ["[name (length xs)]", _Print(row.name, "xs")])
    rows = _sequence(marks, "$", "list nat", _Print("$-line", "x"))
    return [rows, _Rule("$-line", "list nat", [("xs", line)]), row, _Rule("$-cell", "nat", cell)]


def _printer(random, rules):
    style = random.one(_appended, _appended, _appended_leftwards, _concatenated, _before_rest, _after_done)
    lines = []
    if style in (_before_rest, _after_done):
        whole = "$-onto (x, [])" if style is _before_rest else "reverse ($-onto (x, []))"
        lines.append(f"$ : {rules[0].type} -> list token. $ x = {whole}.")
        for name, type_, productions in rules:
            lines.append(f"{name}-onto : ({type_}, list token) -> list token.")
            lines += [f"{name}-onto ({pattern}, acc) = {style(items)}." for pattern, items in productions]
    else:
        for name, type_, productions in rules:
            lines.append(f"{name} : {type_} -> list token.")
            lines += [f"{name} {pattern} = {style(items)}." for pattern, items in productions]
    return " ".join(lines)


def _as_list(item):
    if isinstance(item, str):
        return listed([item])
    return item.term if isinstance(item, _Tokens) else f"{item.rule} {item.argument}"


def _appended(items):
    if len(items) < 2:
        return _as_list(items[0]) if items else "[]"
    first, rest = items[0], _appended(items[1:])
    return f"{first} : {rest}" if isinstance(first, str) else f"append ({_as_list(first)}, {rest})"


def _appended_leftwards(items):
    if len(items) < 2:
        return _appended(items)
    front, last = _appended_leftwards(items[:-1]), items[-1]
    return f"snoc ({front}, {last})" if isinstance(last, str) else f"append ({front}, {_as_list(last)})"


def _concatenated(items):
    return f"concat {listed(map(_as_list, items))}" if len(items) > 1 else _appended(items)


def _before_rest(items, put="append"):
    term = "acc"
    for item in reversed(items):
        if isinstance(item, _Print):
            term = f"{item.rule}-onto ({item.argument}, {term})"
        else:
            term = f"{item} : {term}" if isinstance(item, str) else f"{put} ({item.term}, {term})"
    return term


def _after_done(items):
    return _before_rest(items[::-1], "onto")
