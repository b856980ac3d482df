import pytest

from tests.cli.terminal import jeopardy


def test_a_term():
    assert jeopardy("eval", "tally.jeo", "let (2, n) = (invert add) 5 in n") == (0, "3\n", "")


def test_an_empty_term_is_an_error():
    assert jeopardy("eval", "--json", "tally.jeo", "", stdin="1").json[0]["outcome"] == "error"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_term_on_each_line_without_blanks_and_comments(encoding, end):
    stdin = end.join(["double 1", "", "  -- café", "double 2"]).encode(encoding)
    assert jeopardy("eval", "tally.jeo", stdin=stdin) == (0, "2\n4\n", "")


def test_it_goes_on_after_a_failure_and_fails_at_the_end():
    finished = jeopardy("eval", "--json", "tally.jeo", stdin="double (\n(invert double) 1\ndouble 1\n")
    assert [result["outcome"] for result in finished.json] == ["error", "no-answer", "value"]
    assert finished.status == 1


def test_no_terms():
    assert jeopardy("eval", "tally.jeo") == (0, "", "")
