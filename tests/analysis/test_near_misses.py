"""A comment that is meant for the tools is read, or gets a warning. Prose gets none."""

from pathlib import Path

import pytest

from jeopardy_core.analysis.analyser import Analyser
from tests.shipped import EXAMPLES
from tests.support import edited

ROOT = Path(__file__).parents[2]
PROGRAM = "\nf x = x.\nk = 1.\n"


def analysed(comments):
    return Analyser().update(comments + PROGRAM)


@pytest.mark.parametrize(
    "comment",
    [
        "-- Semantics: reversible",
        "--SEMANTICS:REVERSIBLE",
        "\t--  semantics : Reversible  ",
        "\ufeff-- semantics: reversible",
    ],
)
def test_the_semantics_is_read_in_any_case_and_spacing(comment):
    snapshot = analysed(comment)
    assert (snapshot.semantics, snapshot.diagnostics) == ("reversible", ())


@pytest.mark.parametrize(
    ("comment", "meant"),
    [
        *[
            (comment, "-- semantics: reversible")
            for comment in (
                "-- semantic: reversible",
                "-- sematics: reversible",
                "-- symantics: reversable",
                "-- smeantics: reversible",
                "-- semantics: reverse",
                "-- semantics: rev",
                "-- semantics = reversible",
                "-- semantics := reversible",
                "-- semantics reversible",
                "-- semantics - reversible",
                "-- semantics; reversible",
                "-- semantics:: reversible",
                "-- semantics: reversible.",
                '-- semantics: "reversible"',
                "--- semantics: reversible",
                "-- | semantics: reversible",
                "-- @semantics reversible",
                "-- reversible semantics",
                "-- mode: reversible",
            )
        ],
        ("-- semantics: invertable", "-- semantics: invertible"),
        *[
            (f"{opening} f 1", "-- >>> f 1")
            for opening in (
                "-- >>",
                "-- >",
                "-->",
                "--- >>>",
                "-- > > >",
                "-- | >>>",
                "-- ghci>",
                "-- »",
                "-- >>>>",
            )
        ],
        ("-- >> (invert f) 1", "-- >>> (invert f) 1"),
        ("-- >> k", "-- >>> k"),
        ("-- >> g [1, 2]", "-- >>> g [1, 2]"),
    ],
)
def test_a_near_miss_gets_a_warning_and_a_fix(comment, meant):
    snapshot = analysed(comment)
    (warning,) = snapshot.diagnostics
    assert (warning.code, warning.severity, snapshot.semantics) == (
        "ignored-comment",
        "warning",
        "invertible",
    )
    assert edited(snapshot.text, warning.fixes[0].edits) == meant + PROGRAM
    assert analysed(meant).diagnostics == ()


@pytest.mark.parametrize(
    ("comments", "cause"),
    [
        ("-- semantics: linear", "no semantics `linear`"),
        ("-- semantics: irreversible", "no semantics `irreversible`"),
        ("-- semantics:", "names no semantics"),
        ("-- semantics: reversible (for now)", "more follows"),
        ("-- semantics: reversible -- for now", "more follows"),
        ("g x = x. -- semantics: reversible", "shares its line"),
        ("g x = x. -- >>> g 1", "shares its line"),
        ("g x = x. -- >> g 1", "does not start with"),
        ("-- semantics: reversible\n-- semantics: reversible", "already says so"),
        ("-- semantics: reversible\n-- semantics: invertible", "says `reversible`"),
    ],
)
def test_where_no_fix_is_sure_the_warning_names_the_cause(comments, cause):
    (warning,) = analysed(comments).diagnostics
    assert (warning.code, warning.fixes) == ("ignored-comment", ())
    assert cause in warning.message


def test_a_file_keeps_the_semantics_that_it_had_when_capitals_were_prose():
    snapshot = analysed("-- Semantics: reversible\n-- semantics: invertible")
    assert (snapshot.semantics, snapshot.diagnostics[0].span.start) == ("invertible", 0)


@pytest.mark.parametrize(
    "comments",
    [
        "-- Semantics: the first branch that matches is taken.",
        "-- Semantics: reversible functions use each variable once.",
        "-- Semantics: strict.",
        "-- Semantics:\n-- each step is undone.",
        "-- Semantics",
        "-- Semantics of a step",
        "-- This needs the\n-- reversible semantics",
        "-- Reversible semantics\n\n-- semantics: reversible",
        "-- reversible",
        "-- verdict: invertible",
        "-- Write `-- semantics: reversible` to choose it.",
        "-- -- semantics: reversible",
        "-- -- >>> f 1",
        "-- > To be or not to be",
        "-- > f is the identity",
        "-- >> Important note",
        "-- >> see chapter 3",
        "-- > 0",
        "-- >= 1",
        "-- n> 0",
        "-- -> f 1",
        "------>",
        "g x = x. --> f 1",
        't = "-- semantic: reversible".',
        't = "-- >>> f 1".',
    ],
)
def test_prose_gets_no_warning(comments):
    assert analysed(comments).diagnostics == ()


def test_no_program_of_the_project_has_a_near_miss():
    paths = [*EXAMPLES, *ROOT.glob("tests/**/*.jeo"), *ROOT.glob("jeopardy_core/**/*.jeo")]
    codes = {it.code for path in paths for it in Analyser().update(path.read_text("utf-8")).diagnostics}
    assert paths and "ignored-comment" not in codes
