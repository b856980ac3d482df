"""A program on standard input, as editors give it."""

from pathlib import Path

import pytest

from jeopardy_core.cli.commands import fmt
from jeopardy_core.limits import MAX_SOURCE_BYTES
from tests.cli.terminal import TALLY, jeopardy, save
from tests.cli.test_files import FORMS

IMPORTER = 'import "steps.jeo".\ntwo n = up (up n).\n'


def filtered(data):
    status, out, err = jeopardy("fmt", "-", stdin=data, encoding="latin-1")
    return status, out.encode("latin-1"), err


@pytest.mark.parametrize("form", FORMS)
def test_any_form_is_checked_and_formatted_as_a_file_is(form):
    data = FORMS[form]
    path = save("a.jeo", data)
    assert jeopardy("check", "--json", "--stdin-filename", path, "-", stdin=data) == jeopardy(
        "check", "--json", path
    )
    jeopardy("fmt", path)
    assert filtered(data) == (0, Path(path).read_bytes(), "")


@pytest.mark.parametrize(
    "command", [["check"], ["test"], ["run", "3"], ["eval", "double 2"], ["invert", "double"]], ids=str
)
def test_every_command_takes_it(command):
    piped = jeopardy(command[0], "-", *command[1:], stdin=TALLY)
    assert piped == (
        0,
        jeopardy(command[0], "tally.jeo", *command[1:]).out.replace("tally.jeo", "<stdin>"),
        "",
    )


def test_it_is_read_once_and_beside_other_paths():
    save("-/a.jeo", "")
    (report,) = jeopardy("check", "--json", "-", "tally.jeo", "-", stdin="f x = y.").json
    assert [each["path"] for each in report["files"]] == ["<stdin>", "tally.jeo"]
    assert [each["code"] for each in report["files"][0]["diagnostics"]] == ["unbound-variable"]


def test_imports_start_from_the_working_folder_or_from_the_name():
    save("steps.jeo", "up n = [suc n].")
    save("far/steps.jeo", "up n = [suc [suc n]].")
    assert jeopardy("eval", "-", "two 0", stdin=IMPORTER).out == "2\n"
    assert jeopardy("eval", "--stdin-filename", "far/new.jeo", "-", "two 0", stdin=IMPORTER).out == "4\n"


def test_fmt_leaves_the_named_file_alone():
    assert jeopardy("fmt", "--stdin-filename", "tally.jeo", "-", stdin="f  x=x.") == (0, "f x = x.\n", "")
    assert Path("tally.jeo").read_text() == TALLY


def test_fmt_check_prints_no_text():
    assert jeopardy("fmt", "--check", "-", stdin="f  x=x.") == (1, "Would format <stdin>\n", "")
    assert jeopardy("fmt", "--check", "-", stdin=TALLY) == (0, "1 file already formatted.\n", "")


def test_fmt_hands_back_a_broken_declaration():
    status, out, err = filtered(b"f  x=x.\ng  x = (x.\n")
    assert (status, out) == (1, b"f x = x.\ng  x = (x.\n")
    assert err.startswith("<stdin>:2:10: error: ")


@pytest.mark.parametrize(
    ("data", "expected", "cause"),
    [
        ("größe  x=x.\n".encode() + b"-- \xe9", 2, "a byte on line 2"),
        (b"f  x=x.\0\1", 2, "binary"),
        (b" " * (MAX_SOURCE_BYTES + 1), 1, "larger than 10 MB"),
    ],
    ids=["damaged", "binary", "large"],
)
def test_fmt_hands_back_what_it_refuses(data, expected, cause):
    status, out, err = filtered(data)
    assert (status, out == data, cause in err) == (expected, True, True)


def test_fmt_hands_back_the_text_when_memory_runs_out(monkeypatch):
    def refuse(_):
        raise MemoryError

    monkeypatch.setattr(fmt, "format_with_errors", refuse)
    assert filtered(b"f  x=x.")[:2] == (1, b"f  x=x.")


@pytest.mark.parametrize(
    "line", ["run - -", "eval -", "eval - -", "fmt - tally.jeo", "check --stdin-filename a.jeo tally.jeo"]
)
def test_a_clash_is_misuse(line):
    assert jeopardy(*line.split(), stdin=TALLY)[:2] == (2, "")
