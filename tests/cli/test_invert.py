from pathlib import Path

import pytest

from jeopardy_core.syntax.source import read_source
from tests.cli.terminal import TALLY, finish, jeopardy, save, start


@pytest.mark.parametrize("text", [TALLY, TALLY + "-- no line end"])
def test_the_output_can_be_appended_as_it_stands(text):
    status, out, _ = jeopardy("invert", save("a.jeo", text), "double")
    assert status == 0
    assert jeopardy("run", "-f", "double-inverse", save("a.jeo", text + out), "8").out == "4\n"
    assert jeopardy("fmt", "--check", "a.jeo").status == 0


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_appended_by_the_shell_it_has_the_encoding_and_line_ends_of_the_file(encoding):
    save("a.jeo", "après n = [suc n].\r\n".encode(encoding))
    with Path("a.jeo").open("ab") as file:
        assert finish(start("invert", "a.jeo", "après", stdout=file)).status == 0
    assert jeopardy("run", "-f", "après-inverse", "a.jeo", "8").out == "7\n"
    assert "\n" not in read_source("a.jeo").text.replace("\r\n", "")


@pytest.mark.parametrize(("name", "reason"), [("add", "both give"), ("triple", "no function `triple`")])
def test_a_refusal_gives_the_reason(name, reason):
    status, out, err = jeopardy("invert", "tally.jeo", name)
    assert (status, out) == (1, "")
    assert reason in err
