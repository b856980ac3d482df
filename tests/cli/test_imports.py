"""The commands on a file that imports another."""

from pathlib import Path

import pytest

from tests.cli.terminal import jeopardy, save


@pytest.fixture(autouse=True)
def programs(folder):
    save("src/lib/down.jeo", "-- >>> down 1\n-- 7\ndown [suc n] = n.\nlater n = todo.\n")
    save("src/a.jeo", 'import list.\nimport "lib/down.jeo".\n\n-- >>> two 2\n-- 0\ntwo n = down (down n).\n')


def test_a_failure_in_another_file_names_and_quotes_it():
    assert jeopardy("run", "-f", "two", "src/a.jeo", "1").out.splitlines()[:2] == [
        "no answer: no branch of `down` accepts `0` (line 3 of down.jeo)",
        "  3 | down [suc n] = n.",
    ]
    assert "  4 | later n = todo.\n" in jeopardy("eval", "src/a.jeo", "later 1").err


def test_a_trace_names_the_other_file():
    command = ("run", "--trace", "-f", "two", "src/a.jeo", "2")
    assert jeopardy(*command).out.splitlines()[:2] == [
        "two 2 = 0  line 6",
        "├ down 2 = 1  line 3 of down.jeo",
    ]
    (outer,) = jeopardy(*command, "--json").json[0]["steps"]
    assert "path" not in outer
    assert Path(outer["steps"][0]["path"]).samefile("src/lib/down.jeo")


def test_run_takes_a_function_with_its_functions():
    assert jeopardy("run", "-b", "-f", "map down", "src/a.jeo", "[1, 2]") == (0, "2 : 3 : []\n", "")


def test_only_the_files_own_examples_run():
    assert jeopardy("test", "src/a.jeo") == (0, "Ran 1 example in 1 file: 1 passed.\n", "")


def test_a_folder_is_checked_as_its_files_are():
    save("src/lib/z.jeo", 'import "../a.jeo".\nfour n = two (two n).')
    together = jeopardy("check", "--json", "src").json[0]["files"]
    assert len(together) == 3
    assert together == [jeopardy("check", "--json", each["path"]).json[0]["files"][0] for each in together]
