"""A label says what was found, in the author's names, and each reason knows its place."""

import re

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from tests.meaning.families import FAMILIES, random_program
from tests.meaning.model import source as source_of
from tests.support import analyse, analyser_with, marked

IMPORTS = "import nat (add, div-mod, mod). import list (length, map).\n"
REVERSIBLE = "-- semantics: reversible\n"
NEVER = "✓ invertible (but never returns)"


def verdict(source, name="f"):
    return Judge().report(analyse(source)).verdicts[name]


@pytest.mark.parametrize(
    ("source", "phrase"),
    [
        ("f (m, n) = add (m, n).", "m"),
        ("f (a, b, c) = add (a, add (b, c)).", "a and b"),
        ("f (0, n) = n. f ([suc k], n) = f (k, [suc n]).", "k in (k, n)"),
        ("f ([], p) = p. f (key : keys, a, b) = f (keys, b, add (key, a)).", "keys in (keys, p)"),
        ("f (0, 0) = 0. f (0, 1) = 1. f ([suc k], 0) = 0.", "k in (k, _)"),
        ("f (0, n) = n. f (n, 0) = n.", "n in (n, _)"),
        ("f (0, b) = b. f (1, b) = b.", "its first part"),
        ("f (a, _) = a.", "its second part"),
        ("f (a, _, c) = (a, c).", "the second of its 3 parts"),
        ("f ((a, _), c) = (a, c).", "the second part of its first part"),
        ("f ((_, b, c), d) = (b, c, d).", "the first of the 3 parts of its first part"),
        ("f (a, _, c) = c.", "a and the second of its 3 parts"),
        ("data box = [box nat nat]. f [box _ n] = n.", "its first part"),
        ("data box = [box (nat, nat)]. f [box (n, _)] = n.", "its second part"),
        ("f (a, rest) = let (0, _) = rest in a.", "the third of its 3 parts"),
    ],
)
def test_what_is_given_is_named_as_the_author_does_or_by_position(source, phrase):
    assert verdict(IMPORTS + source).label == f"✗ not invertible (invertible given {phrase})"


@pytest.mark.parametrize(
    ("source", "label", "broken"),
    [
        ("f x = nothing x.", "⚠ has an error", True),
        ("f x = (x.", "⚠ has an error", True),
        ("f x = g x. g x = h x. h x = y.", "⚠ uses h, which has an error", True),
        ("c = y. f x = (x, c).", "⚠ uses c, which has an error", True),
        ("f g x = h g x. h g x = y.", "⚠ uses h, which has an error", True),
        ("f x = g x. g x = todo.", "? unfinished (it can come to a todo)", False),
    ],
)
def test_what_was_not_judged_is_not_called_undecided(source, label, broken):
    found = verdict(source)
    assert (found.kind, found.label, found.broken) == ("unknown", label, broken)


@pytest.mark.parametrize(
    "source",
    [
        "f x = f x.",
        "f x = (x, g x). g x = g x.",
        "f x = g x. g x = f [suc x].",
        "f x = (invert g) x. g x = g x.",
        "f n = n : f [suc n].",
        "f n = up [suc n]. up 0 = 0. up [suc n] = up [suc [suc n]].",
        "f x = map g [x,]. g x = g x.",
        "f n = div-mod (n, 0).",
        "f x = let 0 = 1 in x.",
    ],
)
def test_a_function_with_no_runs_has_no_bare_tick(source):
    found = verdict(IMPORTS + source)
    assert (found.kind, found.label) == ("invertible", NEVER)


def test_nor_has_it_with_parameters_or_under_the_reversible_semantics():
    assert verdict("f g x = f g (g x).").label == "✓ invertible if g is (but never returns)"
    assert verdict(REVERSIBLE + "f x = [suc (g x)]. g x = g x.").label == NEVER


@pytest.mark.parametrize(
    "source",
    ["f 1000000 = 0. f n = f n.", "f xs = map g xs. g x = g x.", "f n = g [suc n]. g 0 = g 0. g 9 = 1."],
)
def test_one_run_is_enough_to_return(source):
    assert "never returns" not in verdict(IMPORTS + source).label


@pytest.mark.parametrize(
    ("source", "input_"),
    [
        ("f 0 = 0. f [suc n] = n.", "1"),
        ("f (a, b) = (g a, b). g 0 = 0. g [suc n] = n.", "(1, 0)"),
        ("import list (map). f xs = map g xs. g 0 = 0. g [suc n] = n.", "(1 : [])"),
        ("f n = g [suc n]. g 123456 = 77777. g n = n.", "77776"),
        ('f "hello" = "bye". f text = text.', '"bye"'),
    ],
)
def test_a_run_time_check_that_fails_is_shown_with_its_input(source, input_):
    found = verdict(REVERSIBLE + source)
    assert (found.kind, found.label) == (
        "invertible",
        f"✓ invertible (but f {input_} fails its run-time check)",
    )
    result = Runner().call(analyse(REVERSIBLE + source), "f", input_)
    assert result.outcome == "no-answer" and "as the earlier one" in result.message


@pytest.mark.parametrize(
    "source",
    ["f 0 = 0. f [suc n] = [suc (f n)].", "f n = g [suc [suc n]]. g 0 = 0. g [suc n] = n.", "f [suc n] = n."],
)
def test_a_check_that_never_fails_and_a_missing_case_leave_the_tick_bare(source):
    assert verdict(REVERSIBLE + source).label == "✓ invertible"


def test_in_generated_programs_each_check_that_is_said_to_fail_does():
    failures = 0
    for seed in range(12):
        snapshot, runner = analyse(REVERSIBLE + source_of(random_program(seed, True).functions)), Runner()
        for found in Judge().report(snapshot).verdicts.values():
            if "run-time check" in found.label:
                call = found.explanation[1].split("`")[1]
                assert "as the earlier one" in runner.evaluate(snapshot, call).message, snapshot.text
                failures += 1
    assert failures >= 5


def test_an_edit_to_a_callee_reaches_the_caveat():
    analyser, judge = Analyser(), Judge()
    for edge, input_ in ((0, 1), (4, 5), (2, 3)):
        snapshot = analyser.update(f"{REVERSIBLE}f n = g n. g 0 = {edge}. g [suc n] = n.")
        assert f"f {input_} fails" in judge.report(snapshot).verdicts["f"].label


_WORD = re.compile(r"[^\W\d_][\w'-]*", re.ASCII)
_POSITION = r"(?:its|the) \w+ (?:part(?: of)?|of (?:its|the) \d+ parts(?: of)?)"
_OF_THE_LANGUAGE = {"case", "input", "invert", "number", "result", "zero", "suc"}


@pytest.mark.parametrize(
    ("family", "seeds"), [("random", range(25)), ("composed", (2, 6)), ("mutants", (5,))]
)
def test_every_name_that_is_shown_is_in_the_source(family, seeds):
    given = 0
    for seed in seeds:
        functions, subjects = FAMILIES[family](seed)
        snapshot, judge = Analyser().update(source_of(functions)), Judge()
        for name in subjects:
            found, (start, end) = judge.verdict(snapshot, name), snapshot.functions[name].span
            assert found.label[0] in "✓✗?"
            if found.given:
                phrase = re.sub(_POSITION, "", found.label.partition("given ")[2])
                own = {
                    *_WORD.findall(snapshot.text[start:end]),
                    *snapshot.catalogue.constructors,
                    "and",
                    "in",
                }
                assert set(_WORD.findall(phrase)) <= own, (found.label, snapshot.text)
                given += 1
            texts = [*found.explanation, *[note.text for note in (*found.calls, *found.cases)]]
            code = re.sub(r"\w*…", "", " ".join(re.findall("`([^`]*)`", " ".join(texts))))
            assert set(_WORD.findall(code)) <= {*_WORD.findall(snapshot.text), *_OF_THE_LANGUAGE}, texts
            assert all(snapshot.locate(reason.place) for reason in found.reasons if reason.place)
    assert given


def _places(snapshot, found):
    located = [(snapshot.locate(each.place), each.text) for each in found.reasons if each.place]
    return [(home.text[span.start : span.end], text) for (home, span), text in located]


@pytest.mark.parametrize(
    ("source", "place", "words"),
    [
        ("f 0 = 0.\nf [suc n] = n.", "f [suc n] = n", "can give the same result"),
        ("f n = case n of 0 -> 1; 1 -> 1.", "1 -> 1", "can give the same result"),
        ("f (kept, lost) = kept.", "lost", "does not keep"),
        ("f (m, n) = (m, add (m, n)).", "add (m, n)", "can hold in only one way"),
        ("f (m, n) = add (m, n).", "add (m, n)", "does not keep enough"),
        ("f (xs, n) = (xs, add (length xs, n)).", "length xs", "need not be undone"),
        ("f x = (0, case x of 0 -> 1; 1 -> 0).", "case", "told apart"),
        ("f xs = map g xs. g 0 = 0. g 1 = 0.", "g 1 = 0", "can give the same result"),
        ("f g 0 = 0. f g n = g n.", "f g n = g n", "might give the same result"),
        ("f x = (x, g x). g x = g x.", "g x", "never gives a result"),
        ("f 0 = f 1. f n = g n. g x = y.", "g n", "has an error"),
        ("f 0 = f 1. f n = [suc todo].", "todo", "not judged yet"),
        (REVERSIBLE + "f n = g n. g 0 = 0. g [suc n] = n.", "g [suc n] = n", "run-time check fails"),
    ],
)
def test_a_reason_has_its_place_also_after_an_edit_elsewhere(source, place, words):
    analyser, judge = Analyser(), Judge()
    for before in ("", "-- Moved down.\nother x = x.\n"):
        snapshot = analyser.update(IMPORTS + before + source)
        found = judge.report(snapshot).verdicts["f"]
        (quoted,) = [text for text, reason in _places(snapshot, found) if words in reason]
        assert place in quoted and len(quoted) <= len(place) + len("f (m, n) = (m, ).")
        assert not any(re.search(r"line \d", text) for text in found.explanation)


def test_a_reason_may_lie_in_another_file():
    files = {"lossy.jeo": "twice g x = g (g x).\nsquash 0 = 0.\nsquash [suc n] = n."}
    snapshot = analyser_with(files).update(marked('import "lossy.jeo".\nmain (twice squash).').text)
    ((quoted, _),) = _places(snapshot, Judge().report(snapshot).verdicts["twice squash"])
    assert quoted.startswith("squash [suc n] = n")
