"""What is published after an edit: the first pass, the verdicts, and stale examples."""

from tests.server.editor import PROBED_SERVER, eventually
from tests.server.programs import LOSSY, SPIN, TWICE


def with_code(publication, code):
    return [it for it in publication["diagnostics"] if it["code"] == code]


async def test_a_mistake_comes_and_goes_as_it_is_typed(editor):
    file = editor.open(TWICE + "outer n = twice n.")
    assert await file.diagnostics() == []
    file.replace("= twice", "= twise")
    [mistake] = await file.diagnostics()
    assert (mistake["code"], mistake["severity"], mistake["source"]) == ("unknown-function", 1, "jeopardy")
    assert file.under(mistake["range"]) == "twise"
    assert "`twice`" in mistake["message"]
    file.replace("twise", "twice")
    assert await file.diagnostics() == []
    versions = [it["version"] for it in file.publications]
    assert versions == sorted(versions)
    assert set(versions) == {1, 2, 3}


async def test_related_places_go_to_the_editors_that_show_them(start):
    file = (await start("vscode")).open(LOSSY, "file:///100%25.jeo")
    [overlap] = await file.diagnostics("overlapping-results")
    [earlier] = overlap["relatedInformation"]
    assert earlier["location"]["uri"] == file.uri
    assert (earlier["location"]["range"]["start"]["line"], overlap["range"]["start"]["line"]) == (0, 1)
    [overlap] = await (await start("emacs")).open(LOSSY).diagnostics("overlapping-results")
    assert "relatedInformation" not in overlap


async def test_an_unreachable_branch_is_greyed_out(editor):
    [unreachable] = await editor.open("same x = x.\nsame 0 = 0.").diagnostics("unreachable-branch")
    assert unreachable["tags"] == [1]


async def test_a_message_may_quote_any_character(vscode):
    file = vscode.open('same x = x % "d\\ \x00 \ud800.')
    assert "syntax-error" in await file.codes()


async def test_verdicts_and_stale_examples_follow_the_text_without_flickering(editor):
    file = editor.open(f"{LOSSY}-- >>> previous 5\n-- 77\n")
    await file.diagnostics("stale-example")
    seen = len(file.publications)
    for piece in ["-- é😀\n", "same (x)", " = x", ".\n", "\n"]:
        file.edit(file.text.index("previous"), file.text.index("previous"), piece + "\n")
        await file.diagnostics()
        for publication in file.publications[seen:]:
            [verdict], [stale] = (
                with_code(publication, "not-invertible"),
                with_code(publication, "stale-example"),
            )
            assert (file.under(verdict["range"]), file.under(stale["range"])) == ("previous", "77")
        seen = len(file.publications)


async def test_a_verdict_goes_with_the_text_that_it_was_about(editor):
    file = editor.open(TWICE + LOSSY)
    await file.diagnostics("not-invertible")
    file.replace(LOSSY, "")
    await file.diagnostics()
    assert [it["diagnostics"] for it in file.publications if it["version"] == 2] == [[]]


async def test_editing_a_callee_changes_its_callers_verdict(vscode):
    file = vscode.open(f"{TWICE}outer n = twice n.\nmain outer.")
    assert await file.codes() == []
    file.replace("[suc [suc (twice n)]]", "0")
    [verdict] = await file.diagnostics("not-invertible")
    assert verdict["severity"] == 1
    main = {"function": "outer", "verdict": "not-invertible", "label": "✗ not invertible"}
    assert vscode.statuses[-1] == {"uri": file.uri, "version": 2, "semantics": "invertible", "main": main}


async def test_a_wrong_example_is_found_and_follows_edits_of_what_it_calls(editor):
    file = editor.open(f"{TWICE}outer n = twice n.\n-- >>> outer 2\n-- 5\n-- >>> outer 1\n-- [suc [suc 0]]\n")
    [stale] = await file.diagnostics("stale-example")
    assert (file.under(stale["range"]), stale["severity"]) == ("5", 2)
    assert "`outer 2` gives `4`" in stale["message"]
    file.replace("= 0.", "= 1.")

    async def only_the_second_is_stale():
        return [file.under(it["range"]) for it in await file.diagnostics("stale-example")] == [
            "[suc [suc 0]]"
        ]

    await eventually(only_the_second_is_stale)


async def test_an_example_is_not_stale_for_being_slow_or_for_an_error_elsewhere(vscode):
    examples = "-- >>> spin 0\n-- 1\n-- >>> slip 0\n-- 2\n-- >>> twice 0\n-- 3\n"
    file = vscode.open(f"{SPIN}{TWICE}slip n = m.\n{examples}")
    assert [file.under(it["range"]) for it in await file.diagnostics("stale-example")] == ["3"]


async def test_a_long_verdict_pass_shows_progress_and_holds_up_nothing(start):
    editor = await start(command=PROBED_SERVER, extension=True)
    file = editor.open(f"{TWICE}outer n = twice n.\nsame x = x.\n")
    await file.judged()
    editor.progress_reports.clear()
    await editor.request("test/holdVerdicts", {"held": True})
    file.replace("[suc [suc (twice n)]]", "0")
    bar = await eventually(
        lambda: next((it for it in editor.progress_reports.values() if it and it[-1].kind != "end"), None)
    )
    assert bar[0].title == "Deciding invertibility"
    await eventually(lambda: bar[-1].percentage == 25)

    file.append("slip n = m.")
    await eventually(lambda: with_code(file.publications[-1], "unbound-variable"))
    assert (await file.ask("run", "outer", value="3"))["values"] == ["0"]
    lenses = [it["command"] for it in await file.request("codeLens")]
    # The first lens of each row.
    verdicts = {it["arguments"][0]["function"]: it["title"] for it in reversed(lenses)}
    assert verdicts == {
        "twice": "checking…",
        "outer": "checking…",
        "same": "✓ invertible",
        "slip": "⚠ has an error",
    }

    editor.refreshes.clear()
    await editor.request("test/holdVerdicts", {"held": False})
    await eventually(lambda: "codeLens" in editor.refreshes)
    assert "✗ not invertible" in await file.lenses("outer")
    await eventually(lambda: all(it[-1].kind == "end" for it in editor.progress_reports.values() if it))
