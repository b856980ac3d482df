"""The project's own programs in examples/ are what they claim to be."""

import pytest

from jeopardy_core import analyse
from tests.cli.terminal import jeopardy
from tests.shipped import EXAMPLES


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_everything_is_decided_and_only_the_mistakes_have_warnings(path):
    program = analyse(path.read_text(encoding="utf-8"), path=path)
    assert "unknown" not in {function.verdict for function in program.functions.values()}
    severities = {each.severity for each in program.diagnostics} & {"error", "warning"}
    assert severities == ({"warning"} if path.stem == "mistakes" else set())


@pytest.mark.parametrize("command", [["test"], ["fmt", "--check"]])
def test_they_hold_and_are_formatted(command):
    done = jeopardy(*command, *map(str, EXAMPLES))
    assert done.status == 0, done
