import os
from pathlib import Path

import pytest

from tests.cli.terminal import jeopardy, save

MESSY, TIDY = "-- café\r\nf  x=x .", "-- café\r\nf x = x.\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_it_writes_in_the_encoding_it_read(encoding):
    assert jeopardy("fmt", save("a.jeo", MESSY.encode(encoding))) == (0, "Formatted a.jeo\n", "")
    assert Path("a.jeo").read_bytes() == TIDY.encode(encoding)


def test_a_tidy_file_is_not_written():
    os.utime("tally.jeo", (1, 1))
    assert jeopardy("fmt", ".") == (0, "1 file already formatted.\n", "")
    assert Path("tally.jeo").stat().st_mtime == 1


def test_check_fails_and_changes_nothing():
    save("a.jeo", MESSY.encode())
    assert jeopardy("fmt", "--check", ".") == (1, "Would format a.jeo\n1 file already formatted.\n", "")
    assert Path("a.jeo").read_bytes() == MESSY.encode()


def test_a_broken_declaration_stays_and_is_reported_at_its_new_line():
    status, _, err = jeopardy("fmt", save("a.jeo", "f x=let y=x in y.\ng  x = (x.\n"))
    assert Path("a.jeo").read_bytes() == b"f x =\n  let y = x in\n  y.\ng  x = (x.\n"
    assert status == 1
    assert err.startswith("a.jeo:4:10: error: Expected `)`")


def test_a_file_that_cannot_be_written_does_not_stop_the_rest(monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, _: path.name != "a.jeo")
    finished = jeopardy("fmt", save("a.jeo", MESSY.encode()), save("b.jeo", MESSY.encode()))
    assert finished == (2, "Formatted b.jeo\n", "jeopardy: cannot write a.jeo: it is read-only\n")
    assert Path("a.jeo").read_bytes() == MESSY.encode()
