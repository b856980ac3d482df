"""Programs written for the first release mean what they did. Nothing in tests/released/ may be edited.

`verdicts.json` is what that release said of them.
"""

import json
from pathlib import Path

import pytest

from jeopardy_core import analyse
from tests.cli.terminal import jeopardy

RELEASED = Path(__file__).parent / "released"
RECORDED = json.loads((RELEASED / "verdicts.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RECORDED)
def test_types_verdicts_and_warnings_are_the_same(name):
    program = analyse((RELEASED / name).read_text(encoding="utf-8"))
    assert {
        "warnings": [[it.line, it.code] for it in program.diagnostics if it.severity in ("error", "warning")],
        "functions": {name: [it.type, it.verdict] for name, it in program.functions.items()},
    } == RECORDED[name]


@pytest.mark.parametrize("command", [["test"], ["fmt", "--check"]])
def test_their_examples_hold_and_their_layout_stays(command):
    done = jeopardy(*command, str(RELEASED))
    assert done.status == 0, done


@pytest.mark.parametrize(
    ("source", "term", "value"),
    [
        ("data char = [char nat]. f n = [char n] : [].", "f 97", "[char 97] : []"),
        ("data bool = [true] [false]. not b = b.", "not [true]", "[true]"),
        ("data cell 'a' = [cell 'a']. f (x : 'a') = [cell x].", "f 1", "[cell 1]"),
        ("f (first : char) = (char, first).", "f (1 : [])", "([], 1)"),
        ("import x = [suc x].", "import 1", "2"),
        ("todo x = x. f todo = todo todo.", "f 1", "1"),
    ],
)
def test_no_name_has_been_taken_from_programs(source, term, value):
    program = analyse(source)
    assert not [each for each in program.diagnostics if each.severity == "error"]
    assert program.evaluate(term).values == (value,)
