"""A quick fix must remove its message, add no error and leave comments where they were."""

import re
from collections import Counter
from pathlib import Path
from random import Random

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.diagnostics import Span
from jeopardy_core.ide.actions import quick_fixes
from jeopardy_core.ide.fix_trial import with_tried_hints
from jeopardy_core.syntax.source import File
from tests.support import analyser_with, edited, path_of
from tests.syntax.mutations import damaged, varied

RELEASED = Path(__file__).parents[1] / "released"


def offers(snapshot, **options):
    return list(quick_fixes(snapshot, [Span(0, len(snapshot.text))], **options))


def mended(text):
    return [edited(text, it.fix.edits) for it in offers(Analyser().update(text))]


@pytest.mark.parametrize(
    "text",
    [
        "g x = x.\nf x = g h x.",
        "f x = (nope x.",
        "next n = [suc n].\nf x = nxet (x, x).",
        "next n = [suc n].\nf x = nxet x.\ng x = f (x, x).",
        "f x = x.\nf 3.",
        "/* note */ f x = x.",
        "-- semantic: reversible\nf x = (x, x).",
        "next n = [suc n].\n-- >>> nxet []",
        "f x = (case x of\n  ; 0 -> 0, 1). -- none",
    ],
)
def test_a_fix_that_would_do_harm_is_not_offered(text):
    assert mended(text) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("f x = (x, 0.\ng x = nope x.", "f x = (x, 0).\ng x = nope x."),
        ("f 0 = 0. -- base\ng x = x.", "f 0 = 0. -- base\nf [suc _] = todo.\ng x = x."),
        ("f 0 = 0. -- base\r\n", "f 0 = 0. -- base\r\nf [suc _] = todo.\r\n"),
        ("f n = case n of\n  ; 0 -> 0. -- base", "f n = case n of\n  ; 0 -> 0 -- base\n  ; [suc _] -> todo."),
        ("f x = let y = x; y.", "f x = let y = x in y."),
        ("data c = r | g", "data c = [r] [g]."),
        ("f [suc m] n = [suc (f m n)].\nf (0, n) = n.", "f ([suc m], n) = [suc (f (m, n))].\nf (0, n) = n."),
    ],
)
def test_a_fix_that_does_none_is_offered(text, expected):
    assert mended(text) == [expected]


def test_a_fix_is_tried_with_the_imports_even_those_that_it_makes_readable():
    files = {"one.jeo": "next n = [suc n].", "two.jeo": "k = 1."}
    snapshot = analyser_with(files).update("import \"one.jeo\".\nimport 'two.jeo'.\nf x = next k.")
    (fix,) = offers(snapshot, files=lambda path: File(path_of("two.jeo"), files["two.jeo"]))
    assert 'import "two.jeo".' in edited(snapshot.text, fix.fix.edits)
    snapshot = analyser_with(files).update('import "one.jeo".\nf x = nxet x.\ng x = nxet (x, x).')
    assert [it.diagnostic.span.start for it in offers(snapshot)] == [snapshot.text.index("nxet")]


def test_a_hint_that_spells_out_a_fix_says_so_if_that_fails():
    text = "add (m, n) = (n, m).\nnext n = [suc n].\nf x = add 1 x.\ng x = next 1 x."
    assert [it.hint.partition("`. ")[2] for it in with_tried_hints(Analyser().update(text))] == [
        "",
        "That alone leaves an error.",
    ]


def tagged(text, random):
    """With numbered comments, some at the ends of lines and some above them."""
    lines = [line for line in text.splitlines() if line.strip() and "--" not in line]
    start = random.randrange(len(lines))
    forms = ["{line}", "{line} -- c{n}", "-- c{n}\n{line}"]
    kept = [line for line in lines[:start] if line.startswith("data") and line.endswith(".")]
    return "\n".join(
        random.choice(forms).format(line=line, n=n) for n, line in enumerate(kept + lines[start:][:12])
    )


def errors(snapshot):
    return Counter(it.code for it in snapshot.diagnostics if it.severity == "error")


def neighbours(text):
    """For each numbered comment: whether it follows code, and the words of the line that it is about."""
    return {
        name: (bool(code.strip()), Counter(re.findall(r"\w+", (code.strip() or below).lower())))
        for code, name, below in re.findall(
            r"(?m)^((?:(?!--|#|\{-).)*)(?<![\w'-])-- (c\d+)$(?=\n?([^.\n]*))", text
        )
    }


@pytest.mark.parametrize("seed", range(6))
def test_every_offered_fix_keeps_the_three_promises(seed):
    random, sources, offered = (
        Random(seed),
        [path.read_text("utf-8") for path in sorted(RELEASED.glob("*.jeo"))],
        0,
    )
    for _ in range(50):
        text = tagged(random.choice(sources), random)
        for _ in range(random.randint(1, 2)):
            text = random.choice([damaged, varied])(text, random).replace("\r", "")
        before = Analyser().update(text)
        for fix, cause, _ in offers(before):
            offered += 1
            after = Analyser().update(edited(text, fix.edits))
            assert not errors(after) - errors(before), (text, fix)
            alike = [[it.code for it in each.diagnostics].count(cause.code) for each in (before, after)]
            is_gone = cause.message not in [it.message for it in after.diagnostics]
            assert alike[1] < alike[0] or (cause.severity != "error" and is_gone), (text, fix)
            rewritten = Counter(
                re.findall(r"\w+", " ".join(text[slice(*it.span)] for it in fix.edits).lower())
            )
            now = neighbours(after.text)
            for name, (is_beside, words) in neighbours(text).items():
                assert name in now, (text, fix)
                assert now[name][0] == is_beside and not words - rewritten - now[name][1], (text, fix)
    assert offered >= 20
