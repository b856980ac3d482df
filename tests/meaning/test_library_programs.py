"""Formats and ciphers as they are written with the library: each is proved, and a slip in it is not."""

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import write_inverse
from jeopardy_core.analysis.judge import Judge
from tests.meaning.ordinary import changed
from tests.meaning.promises import PLAIN, Example

COMMON = """
import bool. import nat. import list. import text.
mod (n, d) = let (_, r) = div-mod (n, d) in r.
within (low, [char c], high) = and (not (less (c, low)), not (less (high, c))).
"""

EXAMPLES = {
    "numbers before a later character": Example(
        'f (h, m) = concat ["<", decimal h, ":", decimal m, ">"].',
        "(19, 305)",
        '"<19:305>"',
        ['"<19:05>"', '"<19:>"'],
        ('":"', '"1"'),
    ),
    "digits from a helper": Example(
        """
        digit d = case less (d, 10) of [true] -> [char (add (d, 48))]; [false] -> [char (add (d, 87))].
        hex n = case div-mod (n, 16) of (0, d) -> [digit d,]; (q, d) -> append (hex q, [digit d,]).
        f ns = join (" ", map hex ns).
        """,
        "255 : 0 : 4096 : []",
        '"ff 0 1000"',
        ['"0f"', '"fg"'],
        ('" "', '"a"'),
    ),
    "a separator that a helper passes on": Example(
        """
        data tree = [tip nat] [fork (list tree)].
        bracket items = concat ["(", join (", ", items), ")"].
        f [tip n] = decimal n. f [fork kids] = bracket (map f kids).
        """,
        "[fork ([tip 10] : [fork []] : [])]",
        '"(10, ())"',
        ['"(10,())"', '"(10, )"'],
        ('", "', '""'),
    ),
    "a list that is not empty": Example(
        """
        cell 0 = "". cell n = decimal n.
        f (n, ns) = join (",", map cell (n : ns)).
        """,
        "(0, 12 : 0 : [])",
        '",12,"',
        ['"0"'],
        ('f (n, ns) = join (",", map cell (n : ns))', 'f ns = join (",", map cell ns)'),
    ),
    "quotes only where they are needed": Example(
        r"""
        is-odd [] = [false]. is-odd (c : cs) = or (or (equal (c, ';'), equal (c, '`')), is-odd cs).
        double '`' = "``". double c = [c,].
        cell s = case is-odd s of [false] -> s; [true] -> concat ["`", concat (map double s), "`"].
        f (a, b) = concat [cell a, ";", cell b].
        """,
        '("a;`", "b")',
        '"`a;```;b"',
        ['"`a`;b"', '"a;b;c"'],
        ("equal (c, ';')", "equal (c, ',')"),
    ),
    "fixed widths": Example(
        """
        pad (0, 0) = "". pad ([suc w], n) = append (pad (w, fst (div-mod (n, 10))), decimal (mod (n, 10))).
        fst (a, _) = a.
        two n = case less (n, 10) of
          [true] -> '0' : decimal n; [false] -> let [true] = less (n, 100) in decimal n.
        f (y, m, d) = concat [pad (3, y), two m, two d].
        """,
        "(24, 1, 31)",
        '"0240131"',
        ['"024131"', '"02401310"'],
        ("less (n, 100)", "less (n, 1000)"),
    ),
    "a fold that appends": Example(
        'line (text, n) = concat [text, decimal n, "\\n"]. f ns = fold line ("", ns).',
        "1 : 20 : []",
        '"1\\n20\\n"',
        ['"1\\n20"'],
        ('"\\n"', '"0"'),
    ),
    "ranges of characters": Example(
        """
        is-safe c = or (within (97, c, 122), or (within (65, c, 90), within (48, c, 57))).
        digit d = get (d, "0123456789ABCDEF").
        escape [char n] = case is-safe [char n] of
          [true] -> [[char n],]; [false] -> let (h, l) = div-mod (n, 16) in ['%', digit h, digit l].
        f s = concat (map escape s).
        """,
        '"a b%"',
        '"a%20b%25"',
        ['"%41"', '"a b"', '"%2"'],
        ("within (48, c", "within (37, c"),
    ),
    "positions in an alphabet": Example(
        """
        letters = "abcdefg". find (c, c : _) = 0. find (c, _ : cs) = [suc (find (c, cs))].
        position c = find (c, letters).
        turn c = get (mod (add (position c, 3), length letters), letters). f s = map turn s.
        """,
        '"badge"',
        '"edgca"',
        ['"h"'],
        ("length letters", "6"),
    ),
    "rounds over constant keys": Example(
        """
        size = power (2, 4).
        round ((l, r), key) = (r, mod (add (l, mul (r, add (r, key))), size)).
        f (l, r) = let [true] = and (less (l, size), less (r, size)) in fold round ((l, r), [3, 1, 4]).
        """,
        "(1, 2)",
        "(6, 7)",
        ["(16, 0)"],
        ("less (l, size)", "less (l, 17)"),
    ),
    "two sums modulo one number": Example(
        """
        f (x, y) = let [true] = and (less (x, 26), less (y, 26)) in
          (mod (add (mul (3, x), mul (3, y)), 26), mod (add (mul (2, x), mul (5, y)), 26)).
        """,
        "(12, 7)",
        "(5, 7)",
        ["(26, 0)"],
        ("mul (5, y)", "mul (4, y)"),
    ),
    "a fold that drops its running total": Example(
        """
        step ((total, sums), x) = let sum = add (total, x) in (sum, sum : sums).
        f xs = let (_, sums) = fold step ((0, []), xs) in reverse sums.
        """,
        "1000000 : 0 : 5 : []",
        "1000000 : 1000000 : 1000005 : []",
        ["2 : 1 : []"],
        ("add (total, x)", "max (total, x)"),
    ),
}


@pytest.mark.parametrize("kind", EXAMPLES)
def test_runs_both_ways(kind):
    example = EXAMPLES[kind]
    snapshot = Analyser().update(COMMON + example.source)
    assert Judge().verdict(snapshot, "f").label == PLAIN
    written = write_inverse(snapshot, "f")
    assert "(invert" not in written, written
    program = analyse(f"{COMMON}{example.source}\n{written}")
    assert program.run("f", example.input).values == (example.output,)
    for name, backward in (("f", True), ("f-inverse", False)):
        assert program.run(name, example.output, backward=backward).values == (example.input,), name
        for value in example.outside:
            assert program.run(name, value, backward=backward).outcome == "no-answer", (name, value)


@pytest.mark.parametrize(
    "source",
    [
        r"""escape '<' = "&lt;". escape c = [c,]. f s = concat (map escape s).""",
        r"""cell s = concat ["`", s, "`"]. f (s : ss) = join (";", map cell (s : ss)).""",
        r"""f (m, n) = concat [decimal m, "77", decimal n].""",
    ],
)
def test_a_text_that_reads_two_ways_is_a_counterexample(source):
    program = analyse(COMMON + source)
    (one, text), (other, same) = program.functions["f"].counterexample
    assert one != other
    assert program.run("f", one).values == program.run("f", other).values == (text,) == (same,)


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_near_miss_is_not_proved(kind):
    snapshot = Analyser().update(COMMON + changed(EXAMPLES[kind].source, *EXAMPLES[kind].slip))
    assert not [each.message for each in snapshot.diagnostics if each.severity == "error"]
    assert Judge().verdict(snapshot, "f").kind != "invertible"
