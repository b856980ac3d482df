"""The terms that an editor is given to debug."""

import pytest

from tests.server.programs import COUNTING, LOSSY, TWICE

EXAMPLES = f"""\
-- >>> twice 2
-- 4
-- >>> (invert twice) 3
{TWICE}
-- >>> wrap (twice 1)
wrap n = n : [].

-- >>> wrap 5
"""


async def offered(file, at):
    answer = await file.ask("terms", None, position=file.at(at))
    return answer["current"] or [(it["origin"], it["term"], it["given"]) for it in answer["terms"]]


def examples(*terms):
    return [("example", term, None) for term in terms]


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("-- >>> twice 2", "twice 2"),
        ("4\n", "twice 2"),
        ("\ntwice 0", "(invert twice) 3"),
        ("(twice n)", examples("twice 2", "(invert twice) 3", "wrap (twice 1)")),
        ("n : []", examples("wrap (twice 1)", "wrap 5")),
        ("\n-- >>> wrap 5", examples("twice 2", "(invert twice) 3", "wrap (twice 1)", "wrap 5")),
    ],
)
async def test_the_cursor_chooses_an_example_or_those_of_a_function(vscode, at, expected):
    assert await offered(vscode.open(EXAMPLES), at) == expected


async def test_between_functions_it_offers_samples_of_main_and_then_its_last_run(vscode):
    file = vscode.open(COUNTING)
    samples = await offered(file, "\ntally (m")
    assert [(origin, term.rpartition(" (")[0]) for origin, term, _ in samples] == [
        ("sample", "tally"),
        ("sample", "(invert tally)"),
    ]
    await file.ask("run", "total", backward=True, value="5", given="2")
    file.replace("= n.", "= [suc n].")
    assert await offered(file, "(0, n)") == [("last run", "(invert total) 5", "2")]


async def test_a_function_that_cannot_run_has_no_samples(vscode):
    assert await offered(vscode.open("f x = nope x.\n"), "nope") == []


async def test_a_typed_term_is_checked(vscode):
    file = vscode.open(TWICE)
    assert await file.ask("checkTerm", None, term="(invert twice) 4") == {"message": None}
    assert "twise" in (await file.ask("checkTerm", None, term="twise 4"))["message"]


async def test_examples_and_results_have_a_lens_in_the_extension_only(vscode, start):
    file = vscode.open(EXAMPLES)
    debug = (await file.lenses("-- >>> twice 2"))["Debug"]
    assert (debug["command"], debug["arguments"]) == (
        "jeopardy.debug",
        [{"uri": file.uri, "term": "twice 2"}],
    )
    await file.ask("run", "wrap", value="1")
    assert (await file.result_lenses("wrap"))["Debug"]["command"] == "jeopardy.debugResult"
    assert list(await (await start()).open(EXAMPLES).lenses("-- >>> twice 2")) == ["Refresh"]


@pytest.mark.parametrize("row", ["previous", "main"])
async def test_a_counterexample_is_debugged_from_each_end(vscode, row):
    file = vscode.open(LOSSY + "main (invert previous).")
    verdict = (await file.ask("panel", row, wait=True))["verdict"]
    runs = verdict["counterexample"]["debug"]
    assert sorted(it["arguments"][0]["term"] for it in runs) == ["previous 0", "previous 1"]
    assert verdict["actions"][-1]["arguments"] == [
        {"uri": file.uri, "term": "(invert previous) 0", "stopOnEntry": False}
    ]
