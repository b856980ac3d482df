"""The commands of `eval`, through a pipe and on a terminal."""

import io
import os
from pathlib import Path

import pytest

from tests.cli.terminal import jeopardy, on_a_terminal, save

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX terminal")
UP = b"\x1b[A"


@pytest.mark.parametrize(
    ("operand", "shown"),
    [
        ("map", "map : ('a -> 'b) -> list 'a -> list 'b"),
        ("map inc -- a remark", "map inc : list nat -> list nat"),
        ("(invert wrap)", "(invert wrap) : list 'a -> 'a"),
        ("ten", "ten : nat"),
        ("inc", "inc : nat -> nat\ninc : list char"),
        ('(wrap  "a  b", [])', '(wrap "a  b", []) : (list (list char), list \'a)'),
    ],
)
def test_type(operand, shown):
    save("a.jeo", 'import list. inc n = [suc n]. inc = "+1". ten = 10. wrap x = [x,].')
    assert jeopardy("eval", "a.jeo", stdin=f":type {operand}") == (0, shown + "\n", "")


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        (":t doubel", "There is no function `doubel`. Did you mean `double`?"),
        (":t double []", "[type-mismatch]"),
        (":type", "Give `:type` a term or a function"),
        (":load a.jeo", "There is no command `:load`."),
        (":", "There is no command `:`."),
        (":quit now", "Nothing may follow `:quit`."),
    ],
)
def test_a_mistaken_command(line, complaint):
    status, out, err = jeopardy("eval", "tally.jeo", stdin=line + "\ndouble 1")
    assert (status, out) == (1, "2\n")
    assert complaint in err


def test_json_has_a_line_for_each_line_up_to_quit():
    finished = jeopardy("eval", "--json", "tally.jeo", stdin=":t double\n:help\n:r\n:x\n1\n:q\n2\n")
    assert [(each["outcome"], each["values"]) for each in finished.json] == [
        ("value", ["nat -> nat"]),
        ("value", []),
        ("value", []),
        ("error", []),
        ("value", ["1"]),
    ]


def test_reload_follows_the_file_and_its_imports():
    def typist():
        yield "n"
        save("b.jeo", "n = 2.")
        yield from ("n", ":reload", "n")
        save("a.jeo", "n = 3. f x = y.")
        yield from (":reload", "n")
        Path("a.jeo").unlink()
        yield from (":reload", "n")

    class Typed(io.BytesIO):
        lines = typist()

        def readline(self):
            return next(self.lines, "").encode()

    save("b.jeo", "n = 1.")
    status, out, err = jeopardy("eval", save("a.jeo", 'import "b.jeo".'), stdin=Typed())
    assert (status, out) == (1, "1\n1\nReloaded a.jeo.\n2\n3\n3\n")
    assert "a.jeo:1:14: error: " in err
    assert "Reloaded a.jeo, which has 1 error." in err
    assert "The version read before stays in use." in err


@posix_only
def test_history_lasts_from_one_run_to_the_next():
    pytest.importorskip("readline")
    assert on_a_terminal("eval", "tally.jeo", typed=b"double (\ndouble 21\n\x04\n")[0] == 0
    assert Path("state/jeopardy/history").read_text() == "double (\ndouble 21\n"
    status, shown = on_a_terminal("eval", "tally.jeo", typed=UP + b"0\n:q\n")
    assert status == 0
    assert "420\r\n" in shown


@posix_only
def test_tab_completes_though_no_history_can_be_written():
    pytest.importorskip("readline")
    save("state", "not a folder")
    status, shown = on_a_terminal("eval", "tally.jeo", typed=b"(dou\t 21)\n:he\t\n:q\n")
    assert status == 0
    assert "42\r\n" in shown
    assert ":help\r\n" in shown
