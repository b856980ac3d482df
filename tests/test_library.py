"""The library holds its own examples, is a model of style, and is what its reference page says."""

from pathlib import Path

import pytest

from jeopardy_core import analyse, library
from scripts import library_reference
from tests.cli.terminal import jeopardy
from tests.support import analyser_with

FOLDER = str(Path(library.PRELUDE_PATH).parent)
EVERYTHING = "".join(f"import {module}.\n" for module in library.MODULES)


@pytest.mark.parametrize("command", [["test"], ["fmt", "--check"], ["check", "--strict"]])
def test_it_holds_is_formatted_and_has_no_warning(command):
    done = jeopardy(*command, FOLDER)
    assert done.status == 0, done


def test_the_page_is_up_to_date_and_each_function_has_words_and_an_example():
    page = library_reference.page()
    assert library_reference.PAGE.read_text(encoding="utf-8") == page, "run `make docs`"
    rows = [line.split(" | ")[1].split("<br>") for line in page.splitlines() if line.startswith("| **")]
    assert len(rows) > 25
    assert all(about and "`" in example for about, example in rows)


def test_its_modules_can_be_imported_together():
    imports = analyser_with({}).update(EVERYTHING).imports
    assert not imports.ambiguous and not imports.problems


def test_a_copy_of_it_gets_the_same_proofs(tmp_path):
    for module in ("list", "nat"):
        (tmp_path / f"{module}.jeo").write_text(library.source(library.path_of(module)), encoding="utf-8")
    program = """
        rows xss = concat (map row xss).
        row xs = append (map inc xs, [0,]).
        inc n = add (n, 1).
        scale (a, b) = (a, mul ([suc a], b)).
    """
    ours, theirs = (
        analyse(imports + program, path=tmp_path / "a.jeo").functions
        for imports in ("import list. import nat.", 'import "list.jeo". import "nat.jeo".')
    )
    assert ours == theirs
    assert {each.verdict for each in ours.values()} == {"invertible"}
