"""Installs the project into an empty environment outside the checkout, as a user would."""

import os
import sys

import pytest

from tests.packaging.installed import LIBRARY_USER, PROGRAM, ROOT, assert_serves, run


def built_wheel(folder):
    # `build` makes the wheel from the source distribution, so this checks both.
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    [wheel] = folder.glob("*-py3-none-any.whl")
    return wheel


def git_url(_folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [built_wheel, git_url])
async def test_both_commands_work(source, tmp_path):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    elsewhere = {"cwd": tmp_path, "env": env}
    commands = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(sys.executable, "-m", "venv", commands.parent)
    run(commands / "pip", "install", source(tmp_path), **elsewhere)

    (tmp_path / "twice.jeo").write_text(PROGRAM + "main twice.\n")
    assert run(commands / "jeopardy", "run", "--backward", "twice.jeo", "42", **elsewhere) == "21\n"
    (tmp_path / "back.jeo").write_text(LIBRARY_USER + "main back.\n")
    assert run(commands / "jeopardy", "run", "back.jeo", "42", **elsewhere) == '"24"\n'
    await assert_serves(commands / "jeopardy-lsp", **elsewhere)
