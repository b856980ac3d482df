"""Written inverses of functions that use imports, instances, constants and literals."""

import re
from collections import Counter

import pytest

from jeopardy_core.analysis.inverse import NoInverse, write_inverse
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.syntax.formatter import format_source
from tests.meaning.families import FAMILIES
from tests.meaning.model import datatypes, source
from tests.meaning.terms import reached
from tests.support import analyser_with

FILES = {
    "lib/steps.jeo": """
        import nat (add, mul).
        import "inner.jeo".
        stride = mul (2, 3).
        twice n = add (n, n).
        tagged (n, x) = (n, shifted (size n, x)).
        size [] = 0.
        size (_ : xs) = [suc (size xs)].
        shifted ([suc k], x) = 0 : shifted (k, x).
        shifted (0, x) = x.
        unclear n = (n, (invert twice) n).
        checked (xs, x) = (xs, shifted (measure xs, x)).
        measure xs = (invert twice) (twice (size xs)).
    """,
    "lib/inner.jeo": """
        data side = [left] [right].
        side-of 0 = [left].
        side-of 1 = [right].
        side-of [suc [suc n]] = side-of n.
        turn ([left], p) = p.
        turn ([right], (a, b)) = (b, a).
        mix (n, p) = (n, turn (side-of n, p)).
    """,
    "lib/outer.jeo": """
        import "inner.jeo".
        blend x = mix x.
    """,
    "slow.jeo": "inc n = [suc n]. big = (invert inc) 5. tag n = (n, big).",
    "one.jeo": "data flag = [up] [down]. flip [up] = [down]. flip [down] = [up]. size _ = 1. plus _ = 1.",
    "two.jeo": "data mark = [up] [none]. size _ = 2. plus _ = 2.",
}
ESCAPE = """escape '*' = "!*". escape '!' = "!!". escape c = [c,].\n"""
INC = "inc n = [suc n].\n"


def appended(text, name="f"):
    """The inverse, and the file with it at its end, where nothing else has changed."""
    analyser = analyser_with(FILES)
    before = analyser.update(text)
    assert not before.first_error
    written = write_inverse(before, name)
    after = analyser.update(f"{text}\n{written}")
    assert [each for each in after.diagnostics if each.severity in ("error", "warning")] == []
    assert [each.type for each in before.functions.values()] == [
        after.functions[each].type for each in before.functions
    ]
    assert format_source(written) == written
    return written, after


def value(snapshot, term):
    result = Runner().evaluate(snapshot, term)
    return result.values[0] if result.outcome == "value" else result.outcome


MIX = "(3, 4, 5)"
# Each has an input of `f`, and something that its inverse says.
CASES = {
    "an instance": ("import list (map).\n" + INC + "f xs = map inc xs.", "1 : 2 : []", "map-inc-inverse"),
    "an instance at an inverse": (
        "import list (map).\n" + INC + "f xs = map (invert inc) xs.",
        "1 : 2 : []",
        "map-invert-inc-inverse",
    ),
    "an instance that is run forwards": (
        "import list (map).\n" + INC + "f xs = (xs, map inc xs).",
        "1 : []",
        "map inc xs",
    ),
    "an instance at an inverse that is run forwards": (
        "import list (map).\n" + INC + "f xs = (xs, map (invert inc) xs).",
        "1 : []",
        "map-invert-inc xs",
    ),
    "a function that is not in scope": (
        'import "lib/steps.jeo" (tagged). f p = tagged p.',
        "(7 : [], 3 : [])",
        'import "lib/steps.jeo" (size).',
    ),
    "a function that the file hides": (
        'import "lib/steps.jeo". size n = n. f p = tagged p.',
        "(7 : [], 3 : [])",
        "steps-size",
    ),
    "a function whose name is ambiguous": (
        'import "lib/steps.jeo" (tagged). import "one.jeo". import "two.jeo". f p = tagged p.',
        "(7 : [], 3 : [])",
        "size-2",
    ),
    "a hidden function that makes an inverse call": (
        'import "lib/steps.jeo" (checked). measure n = n. f p = checked p.',
        "(7 : [], 3 : [])",
        "steps-measure",
    ),
    "a file that is reached through another": (
        'import "lib/outer.jeo". f x = blend x.',
        MIX,
        'import "lib/inner.jeo" (side',
    ),
    "a constructor that the file has too": (
        'import "lib/outer.jeo". data tree = [left nat] [other]. f x = blend x.',
        MIX,
        "data inner-side = [inner-left] [inner-right].",
    ),
    "a type that the file has too": (
        'import "lib/outer.jeo". data side = [a]. f x = blend x.',
        MIX,
        "[left]",
    ),
    "a type that would turn a cons into an annotation": (
        'import "lib/outer.jeo". rest (_ : side) = side. f x = blend x.',
        MIX,
        "data inner-side",
    ),
    "a constant": (
        "import list (reverse, append). key = reverse [1, 2]. f xs = append (key, xs).",
        "5 : []",
        "2 : 1 : ",
    ),
    "a constant that takes long to work out": (
        "import list (length). ones 0 = []. ones [suc n] = 1 : ones n. n = length (ones 3000).\n"
        "g n = [suc n]. f m = (g m, n).",
        "5",
        ", n)",
    ),
    "a constant that is not in scope": (
        'import "slow.jeo" (tag). f n = tag n.',
        "5",
        'import "slow.jeo" (big).',
    ),
    "a constant that the file hides": ('import "slow.jeo" (tag). big = 1. f n = tag n.', "5", "slow-big"),
    "a variable that is named like a constant": ("n = 3. f n = [suc n].", "5", "[suc n']"),
    "a variable that is named like a hole": ("f todo = [suc todo].", "5", "[suc todo']"),
    "a helper's name that an import has": (
        'import "one.jeo" (plus). import text (decimal). f n = decimal n.',
        "51",
        "plus-2",
    ),
    "the name of the inverse, taken by a constant": ("f-inverse = 1. f n = [suc n].", "1", "f-inverse-2"),
    "characters": ("""f 0 = "no". f 1 = 'y' : "es".""", "1", '"yes"'),
    "a character that is taken apart": ("import text (decimal). f n = decimal n.", "1205", "[char "),
    "a character that is passed on": (ESCAPE + "f (c, n) = (escape c, n).", "('x', 1)", "(c : []) "),
    "its own constructor `char`": (
        "import text (char). import list (append). data glyph = [char char] [twice glyph].\n"
        + ESCAPE
        + """f [char c] = escape c. f [twice g] = append ("*", f g).""",
        "[twice [char '*']]",
        "[char (escape-inverse",
    ),
    "its own `bool`": (
        "import text (decimal). data bool = [true nat] [maybe]. f n = decimal n.",
        "1205",
        "",
    ),
    "its own arithmetic, which is not the library's": (
        "import text (decimal). add _ = 0. sub _ = 0. less _ = 0. f n = decimal n.",
        "1205",
        "",
    ),
    "its own type `list`": (
        "import text (decimal). data list = [empty] [more nat list]. f n = decimal n.",
        "1205",
        "",
    ),
    "its own type `char`": ("import text (decimal). data char = [a] [b]. f n = decimal n.", "1205", "[char "),
}


@pytest.mark.parametrize("kind", CASES)
def test_works_at_the_end_of_its_file_with_no_inverse_call(kind):
    text, input_, part = CASES[kind]
    written, both = appended(text)
    assert part in written
    assert "(invert" not in re.sub("--.*", "", written)
    inverse = next(name for name in both.functions if name.startswith("f-inverse"))
    assert value(both, f"{inverse} (f ({input_}))") == input_


@pytest.mark.parametrize(
    "text",
    [
        "import text (decimal). data token = [char nat]. f n = decimal n.",
        'import "one.jeo" (flip). data way = [up] [down]. f x = flip x.',
        'import "one.jeo" (flip). data way = [up nat]. f x = flip x.',
        "import text (decimal). data nat = [zero] [suc nat]. f n = decimal n.",
        'import "one.jeo" (flip). import "two.jeo". f x = flip x.',
    ],
)
def test_searches_where_a_constructor_has_no_name(text):
    written, _ = appended(text)
    assert "cannot be named here" in written
    assert "f-inverse result = (invert f) result." in written


@pytest.mark.parametrize(
    ("name", "inverse", "output", "input_"),
    [
        ("map inc", "map-inc-inverse", "[1, 2]", "0 : 1 : []"),
        ("(map (map inc))", "map-map-inc-inverse", "[[1,],]", "(0 : []) : []"),
        ("reverse", "reverse-inverse", '"ab"', '"ba"'),
    ],
)
def test_takes_any_function_that_main_could_be(name, inverse, output, input_):
    _, both = appended("import list.\n" + INC, name)
    assert value(both, f"{inverse} {output}") == input_


@pytest.mark.parametrize(
    ("name", "reason"),
    [("map", "takes 1 function"), ("(invert inc)", "`inc` itself"), ("map length", "both give")],
)
def test_says_why_a_use_has_none(name, reason):
    with pytest.raises(NoInverse, match=reason):
        appended("import list.\n" + INC, name)


def check_imported(seed, family):
    """Each function is imported by a file that has taken the names of its helpers and constructors."""
    functions, subjects = FAMILIES[family](seed)
    library, tally = source(functions), Counter()
    whole = analyser_with({}).update(library)
    for name in [each for each in subjects if Judge().verdict(whole, each).kind == "invertible"]:
        alone = write_inverse(whole, name)
        text = f'import "lib.jeo" ({name}).\ntop x = {name} x.\n'
        helpers = "".join(f"{each.name} x = x.\n" for each in reached(functions, name)[1:])
        inner = [each for each in datatypes(functions) if each.name not in whole.functions[name].type]
        types = "".join(f"data own-{it.name} = [{it.constructors[0][0]} nat nat].\n" for it in inner)
        for own in ("", helpers + types):
            written = write_inverse(analyser_with({"lib.jeo": library}).update(text + own), "top")
            tally["searches" if "(invert" in written and "(invert" not in alone else "written"] += 1
    return tally


def test_generated_functions_are_written_from_another_file():
    tally = check_imported(1, "mutants") + check_imported(5, "random")
    assert tally["written"] >= 6
    assert not tally["searches"]
