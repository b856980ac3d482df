import pytest

from jeopardy_core.ide.lenses import MAIN, can_run, function_lenses, row_verdict, rows, subject
from tests.ide.support import verdicts_of
from tests.support import analyse

PROGRAM = "import list.\nk = 1.\non f x = f x.\nup n = [suc n].\n"
RUNS = ["▶ Run", "◀ Run backwards"]


def titles(snapshot, row):
    verdict = row_verdict(snapshot, verdicts_of(snapshot), row)
    return [lens.title for lens in function_lenses(verdict, can_run(snapshot, row))]


def test_a_constant_has_no_row_and_a_function_with_parameters_does_not_run():
    snapshot = analyse(PROGRAM + "main on.")
    assert list(rows(snapshot)) == ["on", "up"]
    assert titles(snapshot, "on") == ["✓ invertible if f is", "Show inverse"]


@pytest.mark.parametrize(("written", "name"), [("(map up)", "map up"), ("(invert reverse)", "reverse")])
def test_a_main_that_is_a_use_or_an_import_has_a_full_row(written, name):
    snapshot = analyse(f"{PROGRAM}main {written}.")
    assert MAIN in rows(snapshot) and subject(snapshot, MAIN).function == name
    assert titles(snapshot, MAIN) == ["✓ invertible", *RUNS, "Show inverse"]
