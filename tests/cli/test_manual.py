"""docs/command-line.md lists what the command really has."""

import re
from pathlib import Path

from tests.cli.terminal import jeopardy, save

PAGE = (Path(__file__).parents[2] / "docs/command-line.md").read_text(encoding="utf-8")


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
