import sys

import pytest

from jeopardy_core.analysis import judge
from jeopardy_core.cli.commands import check
from tests.cli.terminal import jeopardy, save

pytestmark = pytest.mark.skipif(sys.flags.dev_mode, reason="development mode shows tracebacks")


def fail(*_):
    raise KeyError("planted")


def test_an_internal_error_is_one_line(monkeypatch):
    monkeypatch.setattr(check, "file_analyser", fail)
    status, _, err = jeopardy("check", "tally.jeo")
    assert (status, err.count("\n")) == (1, 1)
    assert err.startswith("jeopardy: internal error (KeyError)")


def test_one_that_the_analysis_survives_is_one_line_too(monkeypatch):
    monkeypatch.setattr(judge, "finding", fail)
    _, out, err = jeopardy("check", save("a.jeo", "f x = x."))
    assert "? undecided" in out
    assert err.count("\n") == 1
    assert err.startswith("jeopardy: internal error (KeyError)")
