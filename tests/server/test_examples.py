"""Writing examples and their results: in the right place, and never over the user's text."""

import asyncio
import os
import re
import signal

import pytest

from tests.server.editor import eventually
from tests.server.processes import all_end, children
from tests.server.programs import LOSSY, SPIN, TWICE

EVALUATE = "jeopardy.server.evaluateExamples"
EXAMPLE = "-- >>> twice 2\n"


async def test_a_result_is_written_below_its_example_wherever_that_is(editor):
    first, second = TWICE.splitlines(keepends=True)
    for before, after in [
        (f"{EXAMPLE}{TWICE}", f"{EXAMPLE}-- 4\n{TWICE}"),
        (f"\ufeff{EXAMPLE}{TWICE}", f"\ufeff{EXAMPLE}-- 4\n{TWICE}"),
        (f"{first}{EXAMPLE}{second}", f"{first}{EXAMPLE}-- 4\n{second}"),
        (f"{TWICE}-- >>> twice 2", f"{TWICE}{EXAMPLE}-- 4"),
        (f"{TWICE}\t {EXAMPLE}", f"{TWICE}\t {EXAMPLE}\t -- 4\n"),
        (f"{TWICE}-- >>> twice 2 -- é😀\n", f"{TWICE}-- >>> twice 2 -- é😀\n-- 4\n"),
        (f"{EXAMPLE}-- >>> twice 3\n{TWICE}", f"{EXAMPLE}-- 4\n-- >>> twice 3\n{TWICE}"),
        (f"{EXAMPLE}-- Doubles.\n{TWICE}", f"{EXAMPLE}-- 4\n-- Doubles.\n{TWICE}"),
    ]:
        for line_end in ("\n", "\r\n", "\r"):
            file = editor.open(before.replace("\n", line_end))
            await file.click(">>>", "Evaluate")
            assert file.text == after.replace("\n", line_end)
            file.close()


async def test_refreshing_replaces_the_result_alone(editor):
    for old, new in [("5", "4"), ("no answer: why", "4"), ("(1,  2) -- a remark", "4 -- a remark")]:
        file = editor.open(f"{EXAMPLE}-- {old}\n-- Doubles.\n{TWICE}")
        await file.click(">>>", "Refresh")
        assert file.text == f"{EXAMPLE}-- {new}\n-- Doubles.\n{TWICE}"
        editor.edits.clear()
        await file.click(">>>", "Refresh")
        assert (editor.edits, editor.shown[-1]) == ([], "The result is up to date.")


async def test_the_edit_has_a_version_if_the_editor_takes_one(start):
    editor = await start("vscode")
    file = editor.open(EXAMPLE + TWICE)
    await file.click(">>>", "Evaluate")
    assert editor.edits[0]["documentChanges"][0]["textDocument"] == {"uri": file.uri, "version": 1}


async def test_all_examples_are_evaluated_in_one_edit_and_then_hold(vscode):
    terms = ["twice 2", "(invert twice) 3", "(invert previous) 0", "twyce 1", "twice 0"]
    file = vscode.open("".join(f"-- >>> {term}\n" for term in terms) + TWICE + LOSSY)
    await vscode.execute(EVALUATE, {"uri": file.uri})
    assert len(vscode.edits) == 1
    assert re.findall(r"^-- (\w[\w ]*)", file.text, re.MULTILINE) == ["4", "no answer", "ambiguous", "0"]
    assert "‘twyce 1’ did not run" in vscode.shown[0]
    file.append("-- >>> twice 1\n-- 99")
    assert [file.under(it["range"]) for it in await file.diagnostics("stale-example")] == ["99"]


async def test_a_lens_finds_its_example_after_lines_have_moved(vscode):
    file = vscode.open(EXAMPLE + TWICE)
    lens = (await file.lenses(">>>"))["Evaluate"]
    file.edit(0, 0, "-- >>> twice 7\n\n")
    await file.follow(lens)
    assert file.text == f"-- >>> twice 7\n\n{EXAMPLE}-- 4\n{TWICE}"
    file.replace(EXAMPLE, "")
    await file.follow(lens)
    assert vscode.shown == ["That example is no longer there."]


async def test_a_line_without_an_example_gets_a_message(vscode):
    file = vscode.open(EXAMPLE + TWICE)
    await vscode.execute(EVALUATE, {"uri": file.uri, "line": 2})
    assert vscode.edits == []
    assert "no example on this line" in vscode.shown[0]


async def test_without_the_extension_a_run_lens_adds_an_example(editor):
    file = editor.open(f"-- Doubles.\n{TWICE}")
    await file.click("twice 0   ", "▶ Run")
    await file.click("twice 0   ", "◀ Run backwards")
    pattern = r"-- Doubles\.\n-- >>> twice (\d+)\n-- (\d+)\n-- >>> \(invert twice\) \2\n-- \1\n"
    small, large = re.fullmatch(pattern + re.escape(TWICE), file.text).groups()
    assert int(large) == 2 * int(small)
    await file.click("twice 0   ", "▶ Run")
    assert "is an example already" in editor.shown[-1]


async def test_an_example_goes_on_lines_of_its_own(editor):
    file = editor.open("same x = x. one 0 = 1.")
    await file.command("addExample", "one")
    assert file.text == "same x = x. \n-- >>> one 0\n-- 1\none 0 = 1."


async def test_a_function_with_no_sample_says_what_to_write(editor):
    await editor.open(SPIN).click("spin", "▶ Run")
    assert editor.edits == []
    assert "-- >>> spin" in editor.shown[0]


async def during_the_run(editor, file, act):
    """Evaluate the file's example, with the worker paused until `act` has reached the server."""
    await file.ask("run", "twice", value="0")
    [worker] = children(editor.process.pid)
    editor.configure({"run": {"timeLimit": 3600}})
    os.kill(worker, signal.SIGSTOP)
    evaluation = asyncio.create_task(editor.execute(EVALUATE, {"uri": file.uri}))
    await asyncio.sleep(0)
    act()
    await file.request("codeLens")
    os.kill(worker, signal.SIGCONT)
    await evaluation


async def test_the_result_follows_its_example_through_edits_during_the_run(editor):
    file = editor.open(EXAMPLE + TWICE)
    await during_the_run(editor, file, lambda: file.edit(0, 0, f"{EXAMPLE}same x = x.\n"))
    assert file.text == f"{EXAMPLE}same x = x.\n{EXAMPLE}-- 4\n{TWICE}"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("twice 2", "twice 23"),
        (EXAMPLE, ""),
        (EXAMPLE, EXAMPLE + "-- 9\n"),
        ("2\n", "2\n-- 9\n"),
        ("= 0.", "= 1."),
    ],
)
async def test_no_result_is_written_if_its_example_or_function_is_edited_during_the_run(vscode, old, new):
    file = vscode.open(EXAMPLE + TWICE)
    await during_the_run(vscode, file, lambda: file.replace(old, new))
    assert vscode.edits == []
    assert "was edited during the run" in vscode.shown[0]


async def test_an_edit_that_crosses_a_keystroke_is_made_again(vscode):
    file = vscode.open(EXAMPLE + TWICE)
    vscode.before_edit = lambda: file.version == 1 and file.edit(0, 0, "\n\n")
    await file.click(">>>", "Evaluate")
    assert len(vscode.edits) == 2
    assert file.text == f"\n\n{EXAMPLE}-- 4\n{TWICE}"


async def test_an_editor_that_refuses_the_edit_is_told_so(vscode):
    vscode.apply = lambda edit: False
    await vscode.open(EXAMPLE + TWICE).click(">>>", "Evaluate")
    assert "nothing was written" in vscode.shown[0]


@pytest.mark.parametrize("how", ["its progress bar", "closing"])
async def test_an_endless_example_is_stopped_by(editor, how):
    editor.configure({"run": {"timeLimit": 3600}})
    file = editor.open(f"-- >>> spin 0\n{SPIN}{TWICE}")
    await file.ask("run", "twice", value="0")
    workers = children(editor.process.pid)
    evaluation = asyncio.create_task(file.click(">>>", "Evaluate"))
    [(token, bar)] = await eventually(
        lambda: [(token, bar) for token, bar in editor.progress_reports.items() if bar and bar[0].cancellable]
    )
    if how == "closing":
        file.close()
    else:
        editor.notify("window/workDoneProgress/cancel", {"token": token})
    await evaluation
    assert (editor.edits, bar[-1].kind) == ([], "end")
    await all_end(workers)


async def test_a_limit_is_not_written_over_a_result(start):
    editor = await start(settings={"run": {"timeLimit": 0.2}})
    file = editor.open(f"-- >>> spin 0\n-- 7\n-- >>> spin 1\n{SPIN}")
    await editor.execute(EVALUATE, {"uri": file.uri})
    assert file.text.startswith("-- >>> spin 0\n-- 7\n-- >>> spin 1\n-- limit")
    assert "keeps its result" in editor.shown[-1]
