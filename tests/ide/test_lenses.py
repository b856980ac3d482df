import re

import pytest

from jeopardy_core.analysis.runner import Runner
from jeopardy_core.ide.examples import holds, record_result, result_text, stale_example
from jeopardy_core.ide.lenses import (
    MAIN,
    ROW_WIDTH,
    can_run,
    function_lenses,
    result_lenses,
    row_type,
    row_verdict,
    rows,
    shows_type,
    subject,
)
from jeopardy_core.results import RunResult, Verdict
from tests.ide.support import no_verdicts, project, verdicts_of
from tests.support import analyse, edited

PROGRAM = "import list.\nk = 1.\non f x = f x.\nup n = [suc n].\n"
RUNS = ["▶ Run", "◀ Run backwards"]


def titles(snapshot, row, verdicts=None):
    verdict = row_verdict(snapshot, verdicts or verdicts_of(snapshot), row)
    return [lens.title for lens in function_lenses(verdict, can_run(snapshot, row))]


def test_a_constant_has_no_row_and_a_function_with_parameters_does_not_run():
    snapshot = analyse(PROGRAM)
    assert list(rows(snapshot)) == ["on", "up"]
    assert titles(snapshot, "on") == ["✓ invertible if f is", "Show inverse"]


@pytest.mark.parametrize(("written", "name"), [("(map up)", "map up"), ("(invert reverse)", "reverse")])
def test_a_main_that_is_a_use_or_an_import_has_a_full_row(written, name):
    snapshot = analyse(f"{PROGRAM}main {written}.")
    assert MAIN in rows(snapshot) and subject(snapshot, MAIN).function == name
    assert titles(snapshot, MAIN) == ["✓ invertible", *RUNS, "Show inverse"]


@pytest.mark.parametrize(
    ("source", "row", "label"),
    [
        ("f x = (x.", "f", "⚠ has an error"),
        ("f x = [suc []].\ng x = f x.\nh x = g x.", "h", "⚠ uses f, which has an error"),
        ("k = [suc []].\nf x = (x, k).", "f", "⚠ uses k, which has an error"),
        ("f x = y.\nmain f.", MAIN, "⚠ has an error"),
        ("f x = y.\ng x = f x.\nmain (invert g).", MAIN, "⚠ uses f, which has an error"),
        ("main missing.", MAIN, "⚠ has an error"),
        (PROGRAM + "main on.", MAIN, "⚠ has an error"),
    ],
)
def test_broken_code_has_no_buttons_before_or_after_its_verdict(source, row, label):
    snapshot = analyse(source)
    assert titles(snapshot, row, no_verdicts) == titles(snapshot, row) == [label]
    assert not shows_type(snapshot, row)


def test_an_error_in_an_import_takes_the_buttons_from_what_needs_it():
    files = project({"a.jeo": 'import "b.jeo".\nf x = g x.\nh x = x.', "b.jeo": "g x = bad x.\nbad x = y."})
    assert [title[0] for title in titles(files["a.jeo"], "f", no_verdicts)] == ["⚠"]
    assert titles(files["a.jeo"], "h", no_verdicts) == ["checking…", *RUNS]


@pytest.mark.parametrize(
    ("row", "typed", "rest"), [("f", "f (a", ", b) = (up b, a)."), (MAIN, "main", " (map up).")]
)
def test_a_row_stays_while_its_declaration_is_typed(row, typed, rest):
    for end in range(len(rest) + 1):
        snapshot = analyse(PROGRAM + typed + rest[:end])
        assert row in rows(snapshot) and subject(snapshot, row)
        assert (RUNS[0] in titles(snapshot, row, no_verdicts)) == (RUNS[0] in titles(snapshot, row))


def test_a_type_is_shown_unless_it_is_written():
    snapshot = analyse("f (n : nat) : nat = n.\ng (n : nat) = n : [].")
    assert not shows_type(snapshot, "f")
    assert shows_type(snapshot, "g") and row_type(snapshot, "g") == "nat -> list nat"


@pytest.mark.parametrize("caveat", ["", "undone by search", "a caveat " * 20])
@pytest.mark.parametrize("size", [1, 5, 50])
def test_a_function_s_row_fits_a_narrow_editor(caveat, size):
    row = function_lenses(Verdict("invertible", (), caveat=caveat), True, "list " * size + "nat -> nat")
    assert len(" | ".join(lens.title for lens in row)) <= ROW_WIDTH
    assert row[0].title.startswith("✓ invertible") and row[1].title.startswith("list ")
    assert [lens.action for lens in row[2:]] == ["run", "run-backwards", "inverse"]


@pytest.mark.parametrize(
    ("term", "title"),
    [
        ("f 'a'", "● Result: f 'a' = 0"),
        ("f '`'", "⊘ No answer: f '`' — no branch of f accepts '`'"),
        ("(invert f) 0", "⊘ Ambiguous: (invert f) 0 = 'a' or 'b'"),
        ("g 0", "⊘ Error: g 0 — the run comes to the todo in g"),
    ],
)
def test_a_result_says_first_how_it_went(term, title):
    result = Runner().evaluate(analyse("f 'a' = 0.\nf 'b' = 0.\ng _ = todo."), term)
    assert result_lenses(term, result)[0].title == title


@pytest.mark.parametrize("outcome", ["value", "ambiguous", "no-answer", "limit", "error"])
@pytest.mark.parametrize("size", [1, 4, 10, 1000])
def test_a_result_s_row_fits_a_narrow_editor(outcome, size):
    value = "1234 : " * size + "[]"
    row = result_lenses(f"f ({value})", RunResult(outcome, (value, value), f"`f` refuses `{value}`"))
    assert len(" | ".join(lens.title for lens in row)) <= ROW_WIDTH
    assert "`" not in row[0].title and set(re.findall(r"\d+", row[0].title)) == {"1234"}


@pytest.mark.parametrize(
    "program",
    [
        "f 0 = 0.",
        "-- semantics: reversible\nf 0 = 0.",
        "-- semantics: reversible\nf 0 = 0.\nf [suc n] = n.",
        'import "b (2).jeo".\nf n = g n.',
    ],
)
def test_a_recorded_failure_is_the_same_wherever_the_lines_are(program):
    recorded = set()
    for gap in ("", "\n\n"):
        snapshot = project({"a.jeo": gap + program, "b (2).jeo": gap + "g 0 = 0."})["a.jeo"]
        result = Runner().evaluate(snapshot, "f 1")
        assert "line" in result.message
        assert holds(snapshot, f"no answer: {result.message}", result)
        recorded.add(result_text(result))
    (text,) = recorded
    assert text.startswith("no answer: ") and not re.search("line|`|jeo", text)


def test_a_recorded_limit_does_not_say_which():
    assert result_text(RunResult("limit", (), "10 s passed")) == "limit"


def test_a_result_that_looks_as_if_it_had_a_remark_is_up_to_date():
    result = 'no answer: no branch of f accepts "a… -- b"'
    snapshot = analyse(f"-- >>> 1\n-- {result} -- why\n")
    assert record_result(snapshot, snapshot.examples[0], result) == []


@pytest.mark.parametrize(
    ("written", "meant"),
    [("No answer", "no answer"), ("no-answer.", "no answer"), ("Ambiguous", "ambiguous")],
)
def test_a_misspelt_outcome_is_named_as_that_and_written_over(written, meant):
    snapshot = analyse(f"-- >>> f 1\n-- {written}\nf 0 = 0.")
    (example,) = snapshot.examples
    assert f"Did you mean `{meant}`?" in stale_example(example, RunResult(meant.replace(" ", "-"))).message
    assert "no longer holds" in stale_example(example, RunResult("value", ("1",))).message
    assert edited(snapshot.text, record_result(snapshot, example, meant)) == snapshot.text.replace(
        written, meant
    )
