"""The inverse, written out as Jeopardy."""

from collections import Counter
from textwrap import dedent

import pytest

from jeopardy_core import analyse
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.inverse import NoInverse, write_inverse
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.limits import Limits
from jeopardy_core.syntax.formatter import format_source
from jeopardy_core.values import show
from tests.meaning.library import LIBRARY, PLANNED, SEARCHED
from tests.meaning.model import smallest
from tests.meaning.trial import Trial


def inverse(text, name="f"):
    return write_inverse(Analyser().update(text), name)


@pytest.mark.parametrize("kind", PLANNED)
def test_needs_no_search_and_undoes_the_function(kind):
    source, value = PLANNED[kind]
    written = inverse(LIBRARY + source)
    assert "(invert" not in written
    assert format_source(written) == written
    program = analyse(f"{LIBRARY}{source}\n{written}main f-inverse.")
    assert [each for each in program.diagnostics if each.severity == "error"] == []
    assert program.evaluate(f"f-inverse (f ({value}))").values == (value,)


@pytest.mark.parametrize("kind", SEARCHED)
def test_where_search_is_needed_a_comment_says_so(kind):
    written = inverse(LIBRARY + SEARCHED[kind][0])
    assert "(invert f)" in written and "searches" in written


def test_an_available_argument_becomes_a_parameter():
    assert inverse(LIBRARY + "f (m, n) = (m, add (m, n)).") == dedent("""\
        -- The inverse of `f`.
        f-inverse (m, n) = (m, add-inverse-given-m (m, n)).

        -- Undoes `add (m, n)`, given `m` and its result.
        add-inverse-given-m (0      , n)       = n.
        add-inverse-given-m ([suc m], [suc n]) = add-inverse-given-m (m, n).
        """)


def test_a_loop_runs_from_its_exit_to_its_entry():
    assert inverse(LIBRARY + "f xs = onto (xs, []).") == dedent("""\
        -- The inverse of `f`.
        f-inverse xs = onto-rewind ([], xs).

        -- Steps the loop `onto` backwards until it is in the state it was called in.
        onto-rewind (xs, [])      = xs.
        onto-rewind (xs, x : acc) = onto-rewind (x : xs, acc).
        """)


def test_a_name_that_is_taken_is_not_used_again():
    assert "f-inverse-2 [suc n] = n." in inverse("f n = [suc n]. f-inverse n = n.")


def test_a_program_with_its_own_pairs_and_lists():
    text = """
        data list = [nil] [cons nat list]. data pair = [pair nat list].
        shift (_, []) = []. shift (k, x : xs) = plus (k, x : []) : shift (k, xs).
        plus (0, x : []) = x. plus ([suc k], xs) = [suc (plus (k, xs))].
        f (k, xs) = (k, shift (k, xs)).
    """
    program = analyse(text + inverse(text))
    assert program.evaluate("f-inverse (2, 5 : 2 : [])").values == ("(2, 3 : 0 : [])",)


def test_refuses_with_the_reason():
    with pytest.raises(NoInverse, match="both give"):
        inverse(LIBRARY, "add")
    with pytest.raises(NoInverse, match="Did you mean `twice`"):
        inverse(LIBRARY, "twise")


def compare_with_backward_runs(seed, tally, linear=False, semantics="invertible"):
    trial = Trial(seed, linear, semantics)
    verdicts = trial.report().verdicts
    for function in [each for each in trial.functions if verdicts[each.name].kind == "invertible"]:
        name = function.name
        written = write_inverse(trial.snapshot, name)
        whole, runner = Analyser().update(trial.text + written, semantics), Runner()
        new = [each for each in whole.diagnostics if each.span.start >= len(trial.text)]
        assert not [each for each in new if each.severity in ("error", "warning")], trial.text + written
        tally["searching" if "(invert" in written else "direct"] += 1
        outputs = [output for _, output in trial.oracle.runs(name)[:20:4]] + smallest(function.output, 6)
        for output in map(show, outputs):
            expected = trial.runner.call(trial.snapshot, name, output, True, Limits(seconds=0.2))
            found = runner.call(whole, f"{name}-inverse", output, False, Limits(seconds=0.2))
            if "limit" not in (expected.outcome, found.outcome):
                assert found.values == expected.values, (output, trial.text + written)
            tally[found.outcome] += 1


def test_written_inverses_of_generated_programs_agree_with_backward_runs():
    tally = Counter()
    for seed in range(200, 250):
        compare_with_backward_runs(seed, tally)
    for seed in range(8):
        compare_with_backward_runs(seed, tally, True, "reversible")
    assert min(tally["value"], tally["no-answer"]) > 100
    assert tally["direct"] > 2 * tally["searching"]
