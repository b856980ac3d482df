"""Examples leave what is inside a literal alone."""

import pytest

from jeopardy_core.ide.examples import abbreviate, call_term, holds, is_result, record_result
from jeopardy_core.results import RunResult
from tests.support import analyse


def test_white_space_is_kept_in_literals_only():
    value = "( '\"',\n  \"a  -- b\" , '\xa0') -- it's \"\n"
    assert call_term("f", False, value) == "f ( '\"', \"a  -- b\" , '\xa0')"
    assert call_term("f", True, ' "a ) b" ') == '(invert f) "a ) b"'
    assert abbreviate('f   "a  b' + "c" * 100 + '"', 10) == 'f "a  bcc…'


@pytest.mark.parametrize("recorded", ["['a', '-']", r'"\u{61}-" -- a remark', '[char 97] : "-"'])
def test_a_text_is_recorded_in_any_spelling(recorded):
    snapshot = analyse("")
    assert holds(snapshot, recorded, RunResult("value", ('"a-"',)))
    assert not holds(snapshot, recorded, RunResult("value", ('"a -"',)))


@pytest.mark.parametrize("comment", ["“Quoted prose”", '"a" is a letter', "it's 'a'"])
def test_prose_with_quotes_is_no_result(comment):
    assert not is_result(comment)


@pytest.mark.parametrize("old", ['"a -- b"', 'ambiguous: "a… or "b -- c…', 'no answer: not `"a…`'])
def test_a_remark_outlasts_its_result(old):
    snapshot = analyse(f"-- >>> 1\n-- {old}  -- why\n")
    (edit,) = record_result(snapshot, snapshot.examples[0], "1")
    assert snapshot.text[slice(*edit.span)] == old
