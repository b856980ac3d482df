"""Examples as tests: listing them, and judging them as `jeopardy test` does."""

import asyncio
import subprocess
import sys
from collections import Counter

import pytest
from pygls.exceptions import JsonRpcException, JsonRpcRequestCancelled

from tests.server.editor import eventually
from tests.server.processes import all_end, children
from tests.server.programs import LOSSY, SPIN, TWICE

EVERY_MARK = f"""\
-- >>> twice 2
-- [suc 3]
-- >>> twice 2
-- 5 -- a remark
-- >>> twice 3
-- >>> twice 4
-- Doubles.
{TWICE}
-- >>> (invert previous) 0
-- ambiguous
{LOSSY}
-- >>> spin 0
-- 0
-- >>> spin 1
-- limit
-- >>> spin 2
{SPIN}
-- >>> slip 1
-- 1
slip n = m.
"""


async def listed(editor, uri):
    return (await editor.request("jeopardy/examples", {"uris": [uri]}))[0]


async def judged(editor, uri, id_=None):
    return await editor.request("jeopardy/test", {"uri": uri, "id": id_})


async def all_judged(editor, uri):
    return [await judged(editor, uri, it["id"]) for it in await listed(editor, uri)]


async def test_an_example_belongs_to_the_function_that_it_is_about(vscode):
    for text, function in [
        (f"{LOSSY}-- >>> previous (twice 1)\n{TWICE}", "twice"),
        (f"{TWICE}-- >>> twice 1\n\n{LOSSY}", "twice"),
        (f"{TWICE}-- >>> (invert twice) 2", "twice"),
        (f"{TWICE}-- >>> map twice []\nmain twice.", "twice"),
        (f"{LOSSY}f n =\n  -- >>> previous (f 1)\n  n.\n{TWICE}", "f"),
        (f"-- >>> 1\n-- 1\n{TWICE}", "twice"),
        (f"-- >>> 1\n\n{TWICE}", None),
        ("-- >>> (invert reverse) []\nimport list.", "reverse"),
        ("-- >>> [suc 0]\nimport list.", None),
        ("-- >>> broken 1\nbroken n = (", "broken"),
        ("-- >>>\n-- >>> 1", None),
    ]:
        assert [it["function"] for it in await listed(vscode, vscode.open(text).uri)] == [function], text


async def test_ids_tell_equal_terms_apart_and_last_while_lines_move(editor):
    file = editor.open(f'-- >>> "é😀"\n-- >>> "é😀"\n{TWICE}', "untitled:Untitled-1")
    before = await listed(editor, file.uri)
    file.edit(0, 0, "-- >>> twice 1\n\n")
    after = (await listed(editor, file.uri))[1:]
    assert [it["id"] for it in before] == [it["id"] for it in after]
    assert after[0]["id"] != after[1]["id"]
    assert [(it["range"]["start"]["line"], file.under(it["range"])) for it in after] == [
        (2, '"é😀"'),
        (3, '"é😀"'),
    ]


async def test_examples_are_judged_as_on_the_command_line(start, tmp_path):
    (path := tmp_path / "marks.jeo").write_text(EVERY_MARK)
    editor = await start(extension=True, settings={"run": {"timeLimit": 1}})
    answers = await all_judged(editor, path.as_uri())
    assert [(it["mark"], it["canAccept"]) for it in answers] == [
        ("passed", False),
        ("stale", True),
        ("unrecorded", True),
        ("stale", True),
        ("passed", False),
        ("limit", False),
        ("passed", False),
        ("unrecorded", False),
        ("error", False),
    ]
    assert [(it["expected"], it["actual"]) for it in answers if it["mark"] == "stale"] == [
        ("5", "4"),
        ("Doubles.", "8"),
    ]
    whole = await judged(editor, path.as_uri())
    assert (whole["mark"], [it["range"]["start"]["line"] for it in whole["problems"]]) == ("error", [24])

    command = [sys.executable, "-m", "jeopardy_core", "test", "--time-limit", "1", path]
    printed = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    marks = Counter(it["mark"] for it in answers)
    tally = f"{marks['passed']} passed, {marks['stale'] + marks['error']} failed, {marks['limit']} reached a"
    assert f"{tally} limit, {marks['unrecorded']} not recorded. The code has 1 error." in printed
    for answer in [*answers, whole]:
        assert all(problem["message"] in printed for problem in answer["problems"])


async def test_a_closed_file_runs_as_it_is_on_disk_with_the_unsaved_text_of_its_imports(vscode, tmp_path):
    for name, number in (("left", 1), ("right", 2)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "a.jeo").write_text('import "b.jeo".\n-- >>> f 0\n-- 1\n')
        (tmp_path / name / "b.jeo").write_text(f"f 0 = {number}.\n")

    async def results(folder):
        return [it["actual"] for it in await all_judged(vscode, (tmp_path / folder / "a.jeo").as_uri())]

    assert [await results(it) for it in ("left", "right", "left")] == [["1"], ["2"], ["1"]]
    (imported := tmp_path / "left/b.jeo").write_text("f 0 = 3.\n")
    assert await results("left") == ["3"]
    (tmp_path / "left/a.jeo").write_text('import "b.jeo".\n-- >>> (f 0, 0)\n')
    assert await results("left") == ["(3, 0)"]
    vscode.open("f 0 = 4.\n", imported.as_uri())
    assert await results("left") == ["(4, 0)"]
    assert (await judged(vscode, (tmp_path / "left/a.jeo").as_uri()))["imports"] == [imported.as_uri()]


async def test_an_open_file_is_listed_and_run_unsaved_also_through_a_link(vscode, tmp_path):
    (path := tmp_path / "a.jeo").write_text(f"-- >>> twice 1\n{TWICE}")
    (link := tmp_path / "link.jeo").symlink_to(path)
    vscode.open(f"-- >>> twice 2\n-- 4\n{TWICE}", path.as_uri())
    for uri in (path.as_uri(), link.as_uri()):
        assert [it["mark"] for it in await all_judged(vscode, uri)] == ["passed"]


async def test_what_is_not_there_has_no_examples_and_says_why_it_does_not_run(vscode, tmp_path):
    (tmp_path / "binary.jeo").write_bytes(b"\0\1\2-- >>> 1")
    for uri, reason in [
        ((tmp_path / "gone.jeo").as_uri(), "cannot read"),
        ((tmp_path / "binary.jeo").as_uri(), "binary.jeo"),
        (tmp_path.as_uri(), "is a folder"),
        ("untitled:Untitled-9", "is not open"),
        (vscode.open(TWICE).uri, "no longer there"),
    ]:
        assert await listed(vscode, uri) == []
        with pytest.raises(JsonRpcException, match=reason):
            await judged(vscode, uri, "1 1")


async def test_an_endless_example_holds_up_nothing_and_ends_when_cancelled(start, tmp_path):
    (path := tmp_path / "spin.jeo").write_text(f"-- >>> spin 0\n-- >>> twice 1\n-- 2\n{SPIN}{TWICE}")
    editor = await start(extension=True, settings={"run": {"timeLimit": 600}})
    endless, quick = await listed(editor, path.as_uri())
    params = {"uri": path.as_uri(), "id": endless["id"]}
    run = asyncio.create_task(editor.request("jeopardy/test", params, "spin"))
    workers = await eventually(lambda: children(editor.process.pid))
    assert (await judged(editor, path.as_uri(), quick["id"]))["mark"] == "passed"
    editor.notify("$/cancelRequest", {"id": "spin"})
    with pytest.raises(JsonRpcRequestCancelled):
        await run
    await all_end(workers)
