"""Printers and codecs, written with `append`. Each defines `f`."""

BRACKETS = """
    data doc = [word nat] [group (list doc)].
    data mark = [text nat] [open] [close].
    f [word n] = [text n] : [].
    f [group docs] = [open] : append (all docs, [close] : []).
    all [] = [].
    all (d : docs) = append (f d, all docs).
"""

ROWS = """
    data mark = [cell nat] [newline].
    cells [] = [].
    cells (n : ns) = [cell n] : cells ns.
    f [] = [].
    f (row : rows) = append (cells row, [newline] : f rows).
"""

ESCAPES = """
    escape 0 = 1 : 2 : [].
    escape 1 = 1 : 1 : [].
    escape c = c : [].
    body [] = [].
    body (c : cs) = append (escape c, body cs).
    f (one, other) = append (body one, 0 : body other).
"""

QUOTES = """
    data char = [quote] [comma] [letter nat].
    inside [] = [].
    inside ([quote] : cs) = [quote] : [quote] : inside cs.
    inside (c : cs) = c : inside cs.
    field cs = [quote] : append (inside cs, [quote] : []).
    f (cs : []) = field cs.
    f (cs : more) = append (field cs, [comma] : f more).
"""

CODE_TABLE = """
    code n = find (n, (0, [o] : []) : (1, [i] : [o] : []) : (2, [i] : [i] : [o] : []) : []).
    f [] = [].
    f (n : ns) = append (code n, f ns).
"""

EXPRESSION = """
    data expression = [number nat] [plus expression expression] [by expression expression].
    data mark = [digit nat] [cross] [star] [open] [close].
"""

PRECEDENCE = f"""{EXPRESSION}
    f [plus a b] = append (f a, [cross] : product b).
    f e = product e.
    product [by a b] = append (product a, [star] : factor b).
    product e = factor e.
    factor [number n] = [digit n] : [].
    factor e = [open] : append (f e, [close] : []).
"""

POSTFIX = f"""{EXPRESSION}
    f [number n] = [digit n] : [].
    f [plus a b] = append (f a, append (f b, [cross] : [])).
    f [by a b] = append (f a, append (f b, [star] : [])).
"""

COUNTED = """
    f [] = [].
    f (xs : xss) = length xs : append (xs, f xss).
"""

JOINED = """
    data mark = [digit nat] [dot] [gap].
    spell (a, b) = [digit a] : [dot] : [digit b] : [].
    spell-all [] = [].
    spell-all (p : ps) = spell p : spell-all ps.
    join (_, []) = [].
    join (_, w : []) = w.
    join (between, w : ws) = append (w, append (between, join (between, ws))).
    f ps = join ([gap] : [], spell-all ps).
"""


def left_nested(constructor, depth):
    """`0 + 1 + … + depth`, grouped to the left."""
    return f"[{constructor} " * depth + "[number 0]" + "".join(f" [number {n + 1}]]" for n in range(depth))


def deep_group(depth):
    return "[group (" * depth + "[word 7]" + " : [])]" * depth
