import re
import shlex

import pytest

from jeopardy_core.cli.arguments import read_arguments
from tests.cli.terminal import jeopardy, save

COMMANDS = ["check", "run", "eval", "test", "fmt", "invert"]


@pytest.mark.parametrize("command", [[], *([each] for each in COMMANDS)], ids=str)
def test_help_has_examples_that_are_valid_command_lines(command):
    status, out, err = jeopardy(*command, "--help")
    assert (status, err) == (0, "")
    examples = re.findall(r"^  jeopardy (.*?)(?:  | [|<>]|$)", out.partition("examples:\n")[2], re.MULTILINE)
    assert len(examples) >= 2
    for example in examples:
        assert read_arguments(shlex.split(example)).command in (command or COMMANDS)


def test_no_command_is_misuse_and_shows_the_help():
    assert jeopardy() == (2, "", jeopardy("--help").out)


def test_version():
    assert re.fullmatch(r"jeopardy \d+\.\d+\.\d+\n", jeopardy("--version").out)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("chek tally.jeo", "did you mean `check`?"),
        ("format tally.jeo", "did you mean `fmt`?"),
        ("tally.jeo", "as in `jeopardy check tally.jeo`"),
        ("--json", "expected a command"),
        ("check", "required: PATH"),
        ("run tally.jeo", "required: VALUE"),
        ("check --jso tally.jeo", "there is no option --jso"),
        ("run tally.jeo 1 : []", "put a term with spaces in quotes"),
        ("run --time-limit 0 tally.jeo 1", "expected a number above 0, found `0`"),
        ("run --time-limit nan tally.jeo 1", "expected a number above 0"),
        ("run --memory-limit lots tally.jeo 1", "expected a number above 0"),
        ("check --semantics linear tally.jeo", "invalid choice"),
    ],
)
def test_misuse(line, complaint):
    status, out, err = jeopardy(*line.split())
    assert (status, out) == (2, "")
    assert complaint in err


def test_a_flag_may_stand_between_operands():
    assert jeopardy("eval", "tally.jeo", "--json", "double 2").json[0]["values"] == ["4"]


def test_two_dashes_end_the_flags():
    assert jeopardy("run", "--", save("-odd.jeo", "f x = x. main f."), "1") == (0, "1\n", "")


def test_a_limit_may_be_endless():
    assert jeopardy("run", "--time-limit", "inf", "--memory-limit", "inf", "tally.jeo", "1").out == "(1, 2)\n"
