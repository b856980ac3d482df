"""What the manual shows is true. The page of diagnostics, whose programs are wrong, has its own test."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from jeopardy_core.analysis.judge import Judge
from tests.cli.terminal import COMMAND, PATIENCE, jeopardy
from tests.shipped import EXAMPLES
from tests.support import analyse

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", ROOT / "fuzz/README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def fences(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.MULTILINE | re.DOTALL)


def every(language):
    return [
        pytest.param(text, id=f"{page}-{number}")
        for page in sorted(PAGES.keys() - {"docs/diagnostics.md"})
        for number, text in enumerate(fences(page, language), 1)
    ]


@pytest.mark.parametrize("program", every("jeopardy"))
def test_a_program_has_no_errors_and_its_examples_hold(program, tmp_path):
    path = tmp_path / "page.jeo"
    path.write_text(program, encoding="utf-8")
    for command in ("check", "test"):
        done = jeopardy(command, str(path))
        assert done.status == 0, done


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("session", every("console"))
def test_commands_print_what_the_page_shows(session, tmp_path):
    for path in EXAMPLES:
        (copy := tmp_path / path.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    (tmp_path / "tally.jeo").write_text(fences("docs/command-line.md", "jeopardy")[0], encoding="utf-8")
    transcript = ""
    for line in re.findall(r"^\$ (.*)", session, re.MULTILINE):
        script = f'jeopardy() {{ {shlex.join(COMMAND)} "$@"; }}; {{ {line}; }} 2>&1'
        env = os.environ | {"PYTHONIOENCODING": "utf-8"}
        done = subprocess.run(
            ["sh", "-c", script], capture_output=True, env=env, cwd=tmp_path, timeout=PATIENCE
        )
        transcript += f"$ {line}\n{done.stdout.decode()}"
    assert transcript == session


def test_the_tutorial_shows_the_inverse_that_is_written(tmp_path):
    (steps,) = [each for each in fences("docs/tutorial.md", "jeopardy") if "main stretch" in each]
    (tmp_path / "steps.jeo").write_text(steps, encoding="utf-8")
    assert [jeopardy("invert", str(tmp_path / "steps.jeo"), "stretch").out] == fences(
        "docs/tutorial.md", "text"
    )


def test_the_readme_quotes_the_example():
    (quoted,) = fences("README.md", "text")
    assert quoted in (ROOT / "examples/json.jeo").read_text(encoding="utf-8")


def test_the_python_session_runs():
    (session,) = fences("docs/api.md", "pycon")
    failed, attempted = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(session, {}, "api", "", 0)
    )
    assert attempted and not failed


def test_the_verdicts_are_those_in_the_comments():
    program = "\n".join(fences("docs/invertibility.md", "jeopardy"))
    labels = [verdict.label for verdict in Judge().report(analyse(program)).verdicts.values()]
    assert labels == re.findall(r"^-- (.*)", program, re.MULTILINE)


def test_links_lead_somewhere():
    links = [
        (page, *link) for page in PAGES for link in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", PAGES[page])
    ]
    links += [("README.md", image, "") for image in re.findall(r'<img src="(.*?)"', PAGES["README.md"])]
    assert len(links) > 30
    for page, file, anchor in links:
        target = (ROOT / page).parent / file if file else ROOT / page
        assert target.exists(), (page, file)
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [each.lower().replace(" ", "-") for each in headings], (page, file, anchor)
