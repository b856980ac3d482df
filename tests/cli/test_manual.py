"""docs/command-line.md says what the command really does."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from tests.cli.terminal import COMMAND, PATIENCE, jeopardy, save

PAGE = (Path(__file__).parents[2] / "docs/command-line.md").read_text(encoding="utf-8")
SESSIONS = re.findall(r"^```console\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)


def replayed(session):
    """The session's commands, each followed by what it prints."""
    save("tally.jeo", re.search(r"```jeopardy\n(.*?)```", PAGE, re.DOTALL)[1])
    transcript = ""
    for line in re.findall(r"^\$ (.*)", session, re.MULTILINE):
        script = f'jeopardy() {{ {shlex.join(COMMAND)} "$@"; }}; {{ {line}; }} 2>&1'
        env = os.environ | {"PYTHONIOENCODING": "utf-8"}
        done = subprocess.run(["sh", "-c", script], capture_output=True, env=env, timeout=PATIENCE)
        transcript += f"$ {line}\n{done.stdout.decode()}"
    return transcript


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("session", SESSIONS, ids=lambda session: session.partition("\n")[0][2:])
def test_an_example_prints_what_the_page_shows(session):
    assert replayed(session) == session


def test_the_page_lists_exactly_the_options_there_are():
    commands = re.findall(r"^\| \[`jeopardy (\w+)", PAGE, re.MULTILINE)
    helps = "".join(jeopardy(*command, "--help").out for command in [[], *zip(commands)])
    table = PAGE.partition("## Options")[2].partition("## Exit")[0]
    assert set(re.findall(r"`(--[a-z-]+)", table)) == set(re.findall(r"(?<= )--[a-z][a-z-]+", helps))


def test_the_page_names_every_json_key():
    save("a.jeo", "f (a, b) = a.")
    printed = (
        jeopardy("check", "--json", "a.jeo").out
        + jeopardy("eval", "--json", "--trace", "a.jeo", "f (1, 2)").out
    )
    keys = set(re.findall(r'"(\w+)": ', printed))
    assert {"pattern", "related", "note", "output"} <= keys
    assert keys <= set(re.findall(r"`(\w+)`", PAGE.partition("## JSON")[2]))
