"""The public API, which later releases must keep."""

import subprocess
import sys
from dataclasses import fields

import pytest

import jeopardy_core
from jeopardy_core import Diagnostic, Function, Result, analyse
from tests.cli.terminal import PATIENCE


def test_its_names():
    assert sorted(jeopardy_core.__all__) == ["Analysis", "Diagnostic", "Function", "Result", "analyse"]
    assert [" ".join(field.name for field in fields(each)) for each in (Diagnostic, Function, Result)] == [
        "code severity message line column end_line end_column",
        "name type linear verdict explanation counterexample given",
        "outcome values message",
    ]


def test_places_count_code_points_from_one():
    (found,) = analyse("-- 😀\r\nçà x = nope x.").diagnostics
    assert (found.code, found.line, found.column, found.end_column) == ("unknown-function", 2, 8, 12)


def test_the_text_has_the_last_word_on_its_semantics():
    def severities(text):
        return {each.severity for each in analyse(text, semantics="reversible").diagnostics}

    assert "error" in severities("copy x = (x, x).")
    assert "error" not in severities("-- semantics: invertible\ncopy x = (x, x).")


@pytest.mark.parametrize(
    ("function", "value", "outcome"),
    [("up", "3", "value"), ("up", "0", "no-answer"), ("up", "[]", "error"), ("upp", "3", "error")],
)
def test_a_run_has_an_outcome_whatever_it_is_given(function, value, outcome):
    assert analyse("up n = [suc n].").run(function, value, backward=True).outcome == outcome


def test_an_endless_run_is_stopped_and_leaves_python_fit_for_a_profiler():
    script = """if True:
        import sys, jeopardy_core
        program = jeopardy_core.analyse("spin [] = 0. spin xs = spin (0 : xs).")
        outcome = program.evaluate("spin (1 : [])", seconds=0.2).outcome
        sys.setprofile(lambda *event: None)
        print((lambda: outcome)())
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=PATIENCE)
    assert done.stdout == "limit\n"


def test_bad_options_are_refused():
    with pytest.raises(ValueError, match="semantics"):
        analyse("", semantics="quantum")
    with pytest.raises(ValueError, match="above zero"):
        analyse("").evaluate("0", seconds=0)
